defmodule Money do
  defstruct [:amount] # here: amount
end
