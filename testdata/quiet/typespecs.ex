# A typespec that the code contradicts gets one hint, and its uses get none.
defmodule Post.Parcel do
  defstruct [:label, :route, :extras]
  @type t :: %__MODULE__{label: String.t(), route: %{integer => atom}, extras: keyword} # hint: spec-mismatch

  def text(%__MODULE__{} = parcel), do: parcel.label.text
  def stop(%__MODULE__{} = parcel), do: parcel.route["first"].name
  def stops(%__MODULE__{} = parcel), do: Enum.map(parcel.route, & &1.name)
  def extras(%__MODULE__{} = parcel), do: Enum.map(parcel.extras, & &1.name)
end

defmodule Post.Scale do
  @spec weigh(integer) :: integer # hint: spec-mismatch ; related: light, heavy
  def weigh(thing), do: round(Unknown.grams(thing))

  @spec code(binary) :: binary
  def code(text) when is_binary(text), do: text

  @spec store(%{name: binary}) :: :ok # hint: spec-mismatch
  def store(%Post.Parcel{} = parcel), do: IO.inspect(parcel.route) && :ok
  def store(%{name: _}), do: :ok

  @spec zone() :: :near | :far # hint: spec-mismatch
  def zone, do: Unknown.zone()
end

defmodule Post.Counter do
  alias Post.Scale

  def light, do: Scale.weigh("feather") # here: light
  def heavy, do: Scale.weigh(%{tons: 1}) # here: heavy
  def silenced, do: Scale.weigh(:air) # mapls:ignore type-mismatch

  # The clauses refuse it too, so the call is at fault.
  def wrong, do: Scale.code(7) # warning: type-mismatch

  def stored, do: Scale.store(%Post.Parcel{})

  # The branch that only the typespec rules out still counts.
  def price do
    price =
      case Scale.zone() do
        :abroad -> %{cents: 1, duty: 2}
        _ -> %{cents: 1}
      end

    if Unknown.abroad?(), do: price[:duty]
  end
end

defmodule Post.Sorter do
  @callback sort(binary) :: term # hint: spec-mismatch
end

defmodule Post.ByCode do
  @behaviour Post.Sorter

  def sort(letter), do: {letter.code, letter.town}
end
