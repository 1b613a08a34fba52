defmodule Shop.Cart do
  alias Shop.Item

  def total(%Item{} = item), do: item.prize

  @spec code(Item.discount()) :: binary
  def code(discount), do: discount.code

  def note, do: %{count: 0}[:note]

  def empty?(items) do
    cart = %{items: items}

    cart.item == []
  end
end
