package erase

import "mapls/analysis/internal/names"

var builtins = map[function]bool{
	{names.Of("extend"), 3}: true,
	{names.Of("remove"), 2}: true,
	{names.Of("modify"), 3}: true,
	{names.Of("rename"), 3}: true,
}

// builtinsSource is a format whose argument is the wrapper's name.
const builtinsSource = `
defmodule %s.Builtins do
  def extend(map, key, value) do
    if Map.has_key?(map, key) do
      raise ArgumentError, "key #{inspect(key)} is already defined in: #{inspect(map)}"
    end

    Map.put(map, key, value)
  end

  def remove(map, key), do: elem(Map.pop!(map, key), 1)

  def modify(map, key, value), do: Map.replace!(map, key, value)

  def rename(map, old, new), do: extend(remove(map, old), new, Map.fetch!(map, old))
end
`
