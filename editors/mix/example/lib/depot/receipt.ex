defmodule Depot.Receipt do
  @moduledoc "An order as text. This module is plain Elixir, in the midst of the dialect."

  alias Depot.{Money, Order, Pricing}

  @width 40

  @doc "One row for each line of the order, and then its totals."
  @spec render(Order.t()) :: String.t()
  def render(%Order{totals: totals} = order) do
    lines =
      for line <- order.lines do
        row("#{line.quantity} x #{line.product}", Pricing.line_total(line))
      end

    extras =
      for {label, amount} <- [
            Discount: totals.discount,
            Tax: totals.tax,
            Shipping: totals.shipping
          ],
          amount > 0 do
        row(Atom.to_string(label), amount)
      end

    heading = "Order #{order.id} for #{order.customer}"
    Enum.join([heading] ++ lines ++ extras ++ [row("Total", totals.total)], "\n")
  end

  defp row(label, amount) do
    String.pad_trailing(label, @width - 12) <> String.pad_leading(Money.format(amount), 12)
  end
end
