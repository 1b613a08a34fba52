# One misspelt key a line, each reached another way.
defmodule Typos do
  defstruct [:id, :child]
  @type t :: %__MODULE__{id: integer, child: t | nil}
  @defaults %{a: 1}
  def a1, do: @defaults.b1 # report: key
  def a2(l), do: l |> Enum.map(&%{v: &1}) |> Enum.sort_by(& &1.v) |> Enum.with_index() |> Enum.map(fn {m, _} -> m.b2 end) # report: key
  def a3(l), do: Enum.reduce(l, %{n: 0}, fn _, acc -> %{acc | n: acc.b3} end) # report: key
  def a4(l), do: for(x <- l, y = %{x: x}, do: y.b4) # report: key
  def a5(%__MODULE__{} = j), do: j.child.b5 # report: key ; hint: maybe-nil
  def a6, do: (with {:ok, d} <- Date.new(1, 1, 1), do: d.b6) # report: key
  def a7, do: File.stat!("x").b7 # report: key
  def a8(l), do: l |> Stream.map(&%{v: &1}) |> Enum.map(& &1.b8) # report: key
  def a9(l), do: l |> Enum.map(&%{v: &1}) |> Enum.group_by(& &1.v) |> Enum.map(fn {_, [m | _]} -> m.b9 end) # report: key
  def a10, do: %{a: 1} |> then(& &1.b10) # report: key
  def a11, do: get_in(%{a: %{b: 1}}, [:a]).b11 # report: key
  def a12, do: Keyword.fetch!([c: %{a: 1}], :c).b12 # report: key
  def a13, do: %{b13: _} = %{a: 1} # report: key
  def a14, do: Map.update!(%{a: 1}, :b14, & &1) # report: key
  def a15(x), do: (receive do {:m, ^x} -> %{a: 1} after 0 -> %{a: 2} end).b15 # report: key
  defdelegate conf, to: Counter
  def a16, do: conf().b16 # report: key
  def a17, do: Task.await(Task.async(fn -> %{a: 1} end)).b17 # report: key
  def a18, do: Agent.get(:x, fn _ -> %{a: 1} end).b18 # report: key
  def a19, do: (1..2).b19 # report: key
  def a20(l), do: Enum.map_reduce(l, %{n: 0}, fn x, acc -> {x, acc} end) |> elem(1) |> Map.fetch!(:b20) # report: key
  def a21(l), do: Enum.reduce_while(l, %{n: 0}, fn _, acc -> {:cont, acc} end).b21 # report: key
  def a22, do: put_in(%{a: %{b: 1}}.a.b22, 1) # report: key
  def a23, do: "#{%{a: 1}.b23}" # report: key
  def a24, do: struct!(Typos, b24: 1) # report: key
  def a25(l) when is_list(l), do: Enum.find(Enum.map(l, &%Typos{id: &1}), & &1.id).b25 # report: key ; hint: maybe-nil
  def a26, do: need(%{a: 1}) # report: key
  def need(%{b26: x}), do: x
  def a27, do: Counter.count(3, %{n: 0}).b27 # report: key
  def a28, do: Enum.each(%{a: %{x: 1}}, fn {_, v} -> v.b28 end) # report: key
  def a29, do: Map.fetch!(%{"b29" => 1}, :b29) # report: key
  def a30, do: Counter.outer(%{a: 1}) # report: key
end
defmodule Counter do
  def conf, do: %{a: 1}
  def count(0, acc), do: acc
  def count(n, acc), do: count(n - 1, %{acc | n: n})
  def outer(m), do: inner(m)
  defp inner(m), do: m.b30
end
