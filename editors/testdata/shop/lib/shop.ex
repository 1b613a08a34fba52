defmodule Shop do
  alias Shop.Item

  # :: type order = %<item: Item.t, count: integer,
  # ::                optional(:coupon) => binary>

  # :: (order -> integer)
  def total(order) do
    order.item.price * order.count
  end

  def free?(%Item{price: cost}), do: cost == 0

  def shipping, do: %{price: 5, days: 2}
end
