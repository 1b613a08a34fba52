# Typespecs may be wrong, so what rests on them alone is at most a warning.
defmodule Graded.Filter do
  defstruct [:expression, :created_at]
  @type t :: %__MODULE__{}
end

defmodule Graded.Sort do
  defstruct [:direction, :expression]
  @type t :: %__MODULE__{}
end

defmodule Graded.Steps do
  @spec first :: Graded.Filter.t() | Graded.Sort.t()
  def first, do: Unknown.step()
end

defmodule Graded.Query do
  alias Graded.{Filter, Sort}

  defstruct [:label, :filter, :steps]
  @type t :: %__MODULE__{label: binary, filter: Filter.t(), steps: [Filter.t() | Sort.t()]} # hint: spec-mismatch

  def misspelt(%__MODULE__{} = query), do: query.filter.expresion # warning: key-missing ; message: did you mean :expression?
  def shortened(%__MODULE__{} = query), do: query.filter.created # warning: key-missing
  def another_struct(%__MODULE__{} = query), do: query.filter.limit # warning: key-missing
  def no_map(%__MODULE__{label: label}), do: label.text
  def named(%Filter{} = filter), do: filter.limit # error: key-missing

  @spec declared(Filter.t()) :: term
  def declared(filter), do: filter.limit # warning: key-missing

  def limit_of(query), do: query.filter.limit
  def nested(%__MODULE__{} = query), do: limit_of(query) # warning: key-missing

  @spec direction(Filter.t() | Sort.t()) :: term
  def direction(step), do: step.direction # warning: key-maybe-missing
  def directions(%__MODULE__{} = query), do: Enum.map(query.steps, & &1.direction)

  def limits(filters), do: Enum.map(filters, & &1.limit)
  def looped, do: limits([%Filter{}]) # warning: key-missing
  def returned, do: Graded.Steps.first().direction # warning: key-maybe-missing
  def never_returned, do: Graded.Steps.first().limit # warning: key-missing

  # A tag that is bound beside the map says which keys it has.
  @spec handle(%{required(:type) => :ping | :find, optional(:ref) => reference}) :: term
  def handle(%{type: type} = message) do
    case type do
      :ping -> :pong
      :find -> message.ref
    end
  end

  # A callback, or the body of a loop, may never run.
  def each(items, options), do: for(item <- items, do: {item, options.width})
  def none, do: each([], %{height: 1}) # warning: key-missing
  def width(options), do: options.width
  def absent(key), do: Map.update(%{a: %{height: 1}}, key, 0, &width/1) # warning: key-missing
end

defmodule Graded.Time do
  import Kernel, except: [inspect: 1]

  # A module's body cannot call its own functions.
  IO.puts(inspect(__MODULE__))

  @spec inspect(integer) :: binary
  def inspect(time), do: "#{time} ns"
end

defmodule Graded.QueryTest do
  use ExUnit.Case

  @spec run :: %{optional(:errors) => list, data: map}
  def run, do: Unknown.run()

  test "a test knows which value it gets" do
    assert run().errors == [] # hint: key-maybe-missing
    assert run().erors == [] # warning: key-unwritten
  end
end
