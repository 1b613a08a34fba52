# A guard that raises on its left side fails, whatever the right side says, so the call goes to the second clause.
defmodule Lamp do
  def reset(%{on: _} = lamp) when lamp.level != 0 or is_map_key(lamp, :on), do: %{lamp | level: 0}
  def reset(lamp), do: lamp

  def plain, do: reset(%{on: true})
end
