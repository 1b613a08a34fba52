# A seed is where a fold starts. It comes out only if the collection may be empty.
defmodule Seeds do
  def listed, do: Enum.reduce([1, 2], %{}, fn n, acc -> Map.put(acc, :last, n) end).last
  def consed(more), do: List.foldl([1 | more], nil, fn n, _ -> %{last: n} end).last
  def ranged(n), do: Enum.reduce(1..n, %{}, &Map.put(&2, :last, &1)).last
  def halted, do: Enum.reduce_while([1], %{}, fn n, _ -> {:halt, %{last: n}} end).last
  def looped, do: for(n <- [1, 2], reduce: %{}, do: (acc -> Map.put(acc, :last, n))).last
  def scanned(all), do: all |> Enum.scan(%{}, &Map.put(&2, :last, &1)) |> Enum.map(& &1.last)
  def streamed(all), do: all |> Stream.scan(%{}, &Map.put(&2, :last, &1)) |> Enum.map(& &1.last)
  def keyed, do: Enum.reduce(%{"a" => :a, "b" => :b}, %{c: 1}, fn {_, key}, acc -> Map.put(acc, key, 1) end).a
  def first, do: List.first([%{a: 1}]).a

  def maybe_empty(all), do: Enum.reduce(all, %{n: 0}, &Map.put(&2, :last, &1)).last # warning: key-maybe-missing
  def filtered, do: for(n <- [1], n > 1, reduce: %{n: 0}, do: (acc -> Map.put(acc, :last, n))).last # warning: key-maybe-missing
  def never, do: Enum.reduce([1], %{n: 0}, &Map.put(&2, :last, &1)).lsat # error: key-missing
end

defmodule Seeds.Defaults do
  defstruct options: %{retry: %{times: 1}}

  def deep(%__MODULE__{} = job), do: job.options.retry.backoff

  @fields %{}
  Unseen.add_field(:name)
  def name, do: @fields.name

  @later %{a: 1}
  def later, do: @later.b # error: key-missing
end

defmodule Seeds.Component do
  use Phoenix.Component

  attr :rest, :global
  attr :title, :string
  slot :footer
  defp card(assigns), do: {assigns.rest, assigns.footer, assigns.title}

  def titled, do: card(%{title: "a"})
  def untitled, do: card(%{}) # error: key-missing
end
