defmodule Computed do
  fields = Enum.map(["name"], &String.to_atom/1)
  defstruct fields # here: fields

  def name(%Computed{} = value), do: value.name # goto name: fields ; refuses name: other, not defined in this project
end
