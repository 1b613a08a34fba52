defmodule EitherFunction do
  # One of the two functions takes an integer, so the line can work.
  def run(flag), do: if(flag, do: fn x -> x end, else: fn m -> m.a end).(0)

  def fail(flag) do
    if(flag, do: fn m -> m.a end, else: fn m -> {m.a} end).(%{b: 1}) # error: key-missing
  end
end
