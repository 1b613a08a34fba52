defmodule Enumerations do
  defp items, do: [%{id: 1, tags: [%{label: "a"}]}, %{id: 2, tags: []}]

  def filtered, do: items() |> Enum.filter(& &1.id) |> Enum.map(& &1.idd) # report: key
  def sorted, do: Enum.sort_by(items(), & &1.idd, :desc) # report: key
  def found, do: Enum.max_by(items(), & &1.id).idd # report: key
  def flat, do: items() |> Enum.flat_map(& &1.tags) |> Enum.map(& &1.lable) # report: key
  def indexed, do: items() |> Enum.with_index(1) |> Enum.map(fn {item, _} -> item.idd end) # report: key
  def zipped, do: items() |> Enum.zip(1..2) |> Enum.each(fn {item, _} -> item.idd end) # report: key
  def streamed, do: items() |> Stream.map(&%{n: &1.id}) |> Stream.take(1) |> Enum.map(& &1.m) # report: key
  def wrapped, do: %{id: 1} |> List.wrap() |> Enum.map(& &1.idd) # report: key
  def in_set, do: items() |> MapSet.new() |> MapSet.to_list() |> Enum.map(& &1.idd) # report: key
  def awaited, do: Task.await(Task.async(fn -> %{id: 1} end)).idd # report: key
  def inspected, do: IO.inspect(%{id: 1}, label: "x").idd # report: key

  def accumulated do
    Enum.reduce(items(), %{sum: 0}, fn item, acc -> %{acc | sum: acc.sum + item.id} end).summ # report: key
  end

  def halted do
    Enum.reduce_while(items(), %{sum: 0}, fn _, acc -> {:halt, acc} end).summ # report: key
  end

  def threaded do
    {_, totals} = Enum.map_reduce(items(), %{sum: 0}, fn item, acc -> {item, acc} end)
    totals.summ # report: key
  end

  # A callback may return any enumerable.
  def from_maps do
    [{_, first} | _] = Enum.flat_map(items(), fn item -> %{only: item} end)
    first.idd # report: key
  end

  # A predicate may pick one member of a union.
  def picked do
    [%{kind: :a, size: 1}, %{kind: :b}] |> Enum.filter(&(&1.kind == :a)) |> Enum.map(& &1.size)
  end

  def of_unknown(values), do: values |> Enum.reverse() |> List.wrap() |> List.first() |> then(& &1.anything) # hint: maybe-nil
end
