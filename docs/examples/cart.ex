defmodule Cart do
  @moduledoc "Ordinary Elixir, with no annotation and one misspelt key."

  def new(customer), do: %{customer: customer, items: [], discount: 0}

  def add(cart, item), do: %{cart | items: [item | cart.items]}

  def checkout(customer, item) do
    cart = customer |> new() |> add(item)
    item.price - cart.discuont
  end
end
