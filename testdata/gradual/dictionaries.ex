defmodule Dictionaries do
  @spec sometimes(map, boolean) :: term
  def sometimes(map, flag) do
    map = if flag, do: Map.put(map, :extra, 1), else: map
    map.extra
  end

  def totals(rows) do
    sizes =
      Enum.reduce(rows, %{}, fn {name, size}, sizes ->
        sizes |> Map.put(name, size) |> Map.update(:total, size, &(&1 + size))
      end)

    sizes.total
  end

  def from_list, do: Map.new([:a, :b], &{&1, 0}).a
  def from_keywords, do: Map.new(a: 1, b: 2).c # error: key-missing
  def taken, do: Map.take(%{a: 1, b: 2}, [:a]).b # error: key-missing
  def dropped, do: Map.drop(%{a: 1, b: 2}, [:a]).a # error: key-missing
  def filtered, do: Map.filter(%{a: 1, b: 2}, fn {_key, value} -> value > 0 end).a
  def merged(other), do: Map.merge(%{a: 1}, other).b
  def fallback(options), do: (options[:limits] || %{}).size

  def values(users) do
    users |> Map.new(&{&1.id, %{seen: 0}}) |> Map.values() |> Enum.map(& &1.sean) # error: key-missing
  end

  def nested do
    state = put_in(%{limits: %{size: 1}}, [:limits, :depth], 2)
    state = update_in(state.limits.size, &(&1 + 1))
    {state.limits.depth, state.limits.width} # error width: key-missing
  end

  # Helpers that take the key.
  def ensure(map, key, value) do
    case map do
      %{^key => _} -> map
      %{} -> Map.put(map, key, value)
    end
  end

  def default(map, key, value), do: if(Map.has_key?(map, key), do: map, else: Map.put(map, key, value))

  def ensured, do: {ensure(%{a: 1}, :b, 2).b, default(%{a: 1}, :b, 2).b}
  def not_ensured, do: ensure(%{a: 1}, :b, 2).c # error: key-missing
end
