defmodule Shop.Item do
  defstruct sku: "", price: 0, stock: 0

  @type t :: %__MODULE__{sku: binary, price: integer, stock: integer}
end
