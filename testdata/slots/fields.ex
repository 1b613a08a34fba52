# A field that no `t` describes has the maps that the project writes to it.
defmodule Loom do
  defstruct [:pattern, :rows, :spools]

  def new(pattern), do: %__MODULE__{pattern: pattern}
  def page, do: %__MODULE__{rows: Unknown.rows()}
  def sample, do: %__MODULE__{rows: %{count: 1}}
  def wound(yarns), do: %__MODULE__{spools: Enum.map(yarns, & &1.spool)}
  def spare, do: %__MODULE__{spools: [%{length: 1}]}
end

defmodule Loom.Weaver do
  def start, do: Loom.new(%{warp: 40, weft: 60}) # here: written

  def warp(%Loom{} = loom), do: loom.pattern.warp # goto warp: written ; keys warp: warp, weft
  def twill(%Loom{} = loom), do: loom.pattern.twill # warning: key-maybe-missing

  # Another write is unknown, so the field may hold any map.
  def first(%Loom{} = loom), do: loom.rows.first # hint: none
  def colours(%Loom{} = loom), do: Enum.map(loom.spools, & &1.colour) # hint: none
end
