# Everyday code that works, and so must get no report.
defmodule User do
  defstruct [:name, :age, meta: %{}, tags: []]
  @type t :: %__MODULE__{name: String.t() | nil, age: integer | nil}
end

defmodule Idioms do
  @defaults %{a: 1, b: 2}
  @keys [:a, :b]
  def correlated(flag) do
    m = if flag, do: %{a: 1, b: 2}, else: %{a: 1}
    if flag, do: m.b, else: m.a
  end
  def correlated2(opts) do
    m = %{id: 1}
    m = if opts[:x], do: Map.put(m, :x, 1), else: m
    if opts[:x], do: m.x
  end
  def tagged(x) do
    r = case x do
      1 -> {:circle, %{r: 1}}
      _ -> {:sq, %{s: 2}}
    end
    case r do
      {:circle, c} -> c.r
      {:sq, s} -> s.s
    end
  end
  def tagged2(x) do
    {kind, m} = if x, do: {:circle, %{r: 1}}, else: {:sq, %{s: 2}}
    if kind == :circle, do: m.r, else: m.s
  end
  def tagged3(x) do
    m = if x, do: %{ok: true, v: 1}, else: %{ok: false, e: 2}
    if m.ok, do: m.v, else: m.e
  end
  def tagged4(x) do
    m = if x, do: %{type: "a", v: 1}, else: %{type: "b", e: 2}
    %{type: type} = m
    case type do
      "a" -> m.v
      "b" -> m.e
    end
  end
  def aliased(x) do
    m = if x, do: %{a: 1}, else: %{}
    has = Map.has_key?(m, :a)
    if has, do: m.a
  end
  def size(x) do
    m = if x, do: %{a: 1}, else: %{}
    if map_size(m) > 0, do: m.a
    if m != %{}, do: m.a
    if :a in Map.keys(m), do: m.a
    unless Enum.empty?(m), do: m.a
  end
  def rescued(x) do
    m = if x, do: %{a: 1}, else: %{}
    try do
      m.a
    rescue
      KeyError -> nil
    end
  end
  def reduce_keys, do: Enum.reduce(@keys, %{}, fn k, acc -> Map.put(acc, k, 0) end).a
  def for_keys, do: (for k <- @keys, into: %{}, do: {k, 0}).a
  def for_reduce(l), do: (for x <- l, reduce: %{n: 0}, do: (acc -> %{acc | n: acc.n + x})).n
  def into(opts), do: Enum.into(opts, @defaults).c
  def merged(opts), do: Map.merge(@defaults, Map.new(opts)).c
  def each_key(m), do: for(k <- @keys, do: Map.fetch!(@defaults, k) + m)
  def dyn_key(k), do: %{@defaults | k => 3}.a
  def meta(%User{} = u), do: {u.meta.foo, u.meta[:bar], u.__struct__}
  def fresh, do: %User{}.meta.foo
  def from_struct(%User{} = u), do: Map.from_struct(u).name
  def retag2(%User{} = u), do: %{u | __struct__: Other}.name
  def restruct(m), do: struct(User, m).name
  def mod(m \\ String), do: m.length
  def try_mod, do: mod()
  def pop(m) do
    {v, rest} = Map.pop(%{a: 1, b: m}, :a)
    {v, rest.b}
  end
  def loop(0, acc), do: acc
  def loop(n, acc), do: loop(n - 1, Map.put(acc, :last, n))
  def looped, do: loop(3, %{}).last
  def looped2, do: loop(3, %{first: 1}).last
  def kw, do: [a: %{x: 1}, b: %{y: 2}][:b].y
  def zip, do: Enum.zip([:a, :b], [1, 2]) |> Map.new() |> Map.fetch!(:a)
  def with_else(x) do
    with {:ok, m} <- f(x), %{a: _} <- m do
      m.a
    else
      {:error, e} -> e.reason
      other -> other.b
    end
  end
  defp f(1), do: {:ok, %{a: 1}}
  defp f(2), do: {:ok, %{b: 1}}
  defp f(_), do: {:error, %{reason: 1}}
  def cnd(x) do
    m = elem(f(x), 1)
    cond do
      Map.has_key?(m, :a) -> m.a
      is_map_key(m, :b) -> m.b
      true -> m.reason
    end
  end
  def hetero, do: for(%{a: _} = m <- [%{a: 1}, %{b: 2}], do: m.a)
  def first, do: List.first([%{a: 1}, %{b: 2}]).a
  def at, do: Enum.at([%{a: 1}, %{b: 2}], 1).b # hint: maybe-nil
  def nilfirst(l) do
    Enum.reduce(l, nil, fn x, nil -> %{max: x}; x, acc -> %{acc | max: max(x, acc.max)} end).max # hint: maybe-nil
  end
  def nilinit(l), do: Enum.reduce(l, nil, fn x, acc -> if acc, do: %{v: acc.v + x}, else: %{v: x} end)
  def date(%Date{} = d), do: {d.year, DateTime.utc_now().microsecond, URI.parse("x").host, __ENV__.line}
  def exc do
    raise "x"
  rescue
    e in [ArgumentError, RuntimeError] -> e.message
    e in File.Error -> e.reason
    e -> if Map.has_key?(e, :message), do: e.message, else: e.__struct__
  end
  def upd(%User{} = u), do: put_in(u.meta[:a], 1).meta.b
  def upd2, do: put_in(%{a: %{}}, [:a, Access.key(:b, %{}), :c], 1).a.b.c
  def upd3, do: update_in(%{l: [%{a: 1}]}, [:l, Access.all()], &Map.put(&1, :b, 2)).l |> hd() |> Map.fetch!(:b)
  def gu, do: elem(Map.get_and_update(%{}, :a, fn v -> {v, 1} end), 1).a
  def erl, do: :maps.put(:a, 1, %{}).a
  def thrown(l) do
    Enum.each(l, fn x -> throw(%{found: x}) end)
    nil
  catch
    r -> r.found
  end
  def use_thrown, do: thrown([1]).found # hint: maybe-nil
  def anon(x) do
    get = fn m, :a -> m.a; m, :b -> m.b end
    {get.(%{a: 1}, :a), get.(%{b: 1}, :b), x}
  end
  def rebind(x) do
    m = %{a: 1}
    if x, do: (m = %{b: 1}; m.b)
    m.a
  end
  def raise_guard(x) do
    m = if x, do: %{a: 1}, else: %{}
    Map.has_key?(m, :a) || raise "no"
    m.a
  end
  def assert_guard(x) do
    m = if x, do: %{a: 1}, else: %{}
    true = Map.has_key?(m, :a)
    m.a
  end
  def twice(x) do
    m = if x, do: %{a: 1}, else: %{}
    case Map.get(m, :a) do
      nil -> 0
      _ -> m.a
    end
  end
  def sorted(l), do: l |> Enum.map(&%{v: &1}) |> Enum.sort_by(& &1.v) |> Enum.with_index() |> Enum.map(fn {m, i} -> Map.put(m, :i, i) end) |> Enum.map(& &1.i)
  def dflt(m \\ %{}), do: m.a
  def apply_it, do: apply(__MODULE__, :dflt, [%{a: 1}])
end

# What chooses a key may choose its value too.
defmodule Idioms.Tables do
  def stops(name, lines) do
    table = if name == "trips", do: :trips, else: :stops
    tables = Map.put(%{trips: [], stops: []}, table, Enum.map(lines, &row(name, &1)))
    Enum.map(tables.stops, & &1.stop_id)
  end

  defp row("trips", line), do: %{trip_id: line}
  defp row("stops", line), do: %{stop_id: line}
end
