# In a gradual @spec, an enumerable may be any struct or map.
defmodule Span do
  @spec start(Enumerable.t(integer)) :: integer
  def start(range), do: range.first
end
