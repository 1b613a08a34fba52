# Valid code in layouts that the formatter would change. None of it gets a report.
defmodule Quiet.OddLayouts do
  defstruct [:name, count: 0]

  def name_on_the_next_line(text) do
    user = %{name: %{first: text}}

    String.
    upcase(user.
    name. # a comment
    first)
  end

  def keyword_as_a_name do
    span = %{end: 1, in: 2}
    span. in + span.
      end
  end

  def trailing_commas(map) do
    changed = %{map | count: 1,}
    changed[:count,]
  end

  def brace_on_the_next_line do
    %__MODULE__
    {
      name: "a"
    }.name
  end

  def semicolons(value) do
    case value do
      nil -> ;
      %{count: count} -> user = %{count: count};
        user.count;
    end
  end

  def nothing do ; end

  def block_after_a_function(fun) do
    fun.(1) do
      2
    end
  end

  def space_before_a_lookup, do: Map.new(a: 1) [:a]

  def captures(rest) do
    {&..///3, [&abs/1 | rest], %{&abs/1 => 1}, & (&1).name}
  end

  def tilde_after_an_interpolation(name), do: "#{name}~S("
end
