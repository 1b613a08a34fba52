defmodule Shop.Item do
  @derive {Inspect, only: [:price]} # here: derived
  @enforce_keys [:price] # here: enforced
  defstruct [
    :sku, # here: sku
    price: 0 # here: price ; refuses price: sku, already has a key :sku
  ]

  @type t :: %__MODULE__{sku: binary, price: integer} # here: typed ; goto price: price

  @spec new(integer) :: t
  def new(price), do: %__MODULE__{price: price} # here: built ; rename new: none
end
