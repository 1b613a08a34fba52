defmodule Unions do
  defmodule Text, do: defstruct([:id, :source])
  defmodule Code, do: defstruct([:id, :source, :outputs])
  defmodule Image, do: defstruct([:id, :url])
  defmodule Rule, do: defstruct([:id])

  @type cell :: %Text{} | %Code{}
  @type any_node :: %Text{} | %Code{} | %Image{} | %Rule{}

  @spec small(cell) :: term
  def small(cell), do: cell.outputs # warning: key-maybe-missing

  # A catch-all union is no evidence, unless no member has the key.
  @spec wide(any_node) :: term
  def wide(node), do: node.url

  @spec wide_typo(any_node) :: term
  def wide_typo(node), do: node.uri # warning: key-missing

  # The key, the predicate or the filter picks the member.
  @spec by_key(%{optional(String.t()) => cell}, String.t()) :: term
  def by_key(cells, id), do: cells[id].outputs # hint: maybe-nil

  @spec by_key_typo(%{optional(String.t()) => cell}, String.t()) :: term
  def by_key_typo(cells, id), do: cells[id].output # warning: key-missing ; hint: maybe-nil

  @spec by_predicate(cell) :: term
  def by_predicate(cell), do: if(runs?(cell), do: cell.outputs)

  @spec by_filter([cell]) :: term
  def by_filter(cells), do: cells |> Enum.filter(&runs?/1) |> Enum.map(& &1.outputs)

  @spec by_capture([cell]) :: term
  def by_capture(cells), do: Enum.any?(cells, &(Map.has_key?(&1, :outputs) && &1.outputs))

  def runs?(cell), do: is_struct(cell, Code)

  # The argument decides among the members that the spec lists.
  @spec new(atom) :: cell
  def new(:text), do: %Text{}
  def new(:code), do: %Code{}

  def code, do: new(:code).outputs
  def text, do: new(:text).outputs # error: key-missing

  # Nothing shows that an unknown value is ever the struct that one clause names.
  def same(%Rule{} = rule), do: rule
  def same(other), do: other

  def through_clauses, do: same(Unknown.value()).name

  def through_case do
    value =
      case Unknown.value() do
        %Rule{} = rule -> rule
        other -> other
      end

    value.name
  end

  # A function that gives values of many kinds says nothing of this one.
  def decode({:rule, id}), do: %Rule{id: id}
  def decode({:pair, a, b}), do: {a, b}
  def decode(other), do: Unknown.decode(other)

  def decoded, do: decode(Unknown.value()).name
end
