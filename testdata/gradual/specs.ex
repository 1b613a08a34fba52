defmodule Specs do
  defstruct [:name]

  @spec count(list) :: integer # hint: spec-mismatch
  def count([]), do: :none
  def count([_]), do: :one

  # Tags, sizes and nil are what specs most often leave out.
  @spec fetch(term) :: {:ok, term}
  def fetch(nil), do: nil
  def fetch(:bad), do: {:error, :bad, []}
  def fetch(value), do: {:ok, value}

  @spec greet(%{name: String.t()}) :: String.t()
  def greet(user), do: user.name

  def lacking, do: greet(%{id: 1}) # warning: key-missing
  def surplus, do: greet(%{id: 1, name: "a"})
  def wrong_kind, do: count(1) # warning: type-mismatch

  # Where the spec says only `map`, the code says more.
  @spec options() :: map
  def options, do: %{retries: 1}

  def retries, do: options().retrys # error: key-missing

  # One member of the union is any struct.
  @spec rename(%{optional(atom) => term, __struct__: atom} | keyword) :: term
  def rename(%__MODULE__{} = specs), do: specs.nmae # error: key-missing

  # The default adds a clause to size/1.
  def size(%__MODULE__{name: name}), do: size(name, :bytes)
  def size(text, _unit \\ :bytes) when is_binary(text), do: byte_size(text)

  def sized, do: size("text")
end

defmodule Specs.Handler do
  @callback handle(%Specs{}) :: term
end

defmodule Specs.Unmarked do
  @behaviour Specs.Handler

  def handle(specs), do: specs.title # warning: key-missing
end
