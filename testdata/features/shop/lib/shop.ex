defmodule Shop do
  alias Shop.{Fee, Item}

  def run do
    item = Item.new(1) # goto new: none ; hover Item: none ; inlay: :: Item.t
    item.price # here: read ; goto item: none ; hover price: a field of %Shop.Item{}
    %{price: _} = item # here: matched
    %{item | price: 2} # here: updated
    Map.get(item, :price) # here: got
    Map.take(item, [:sku, :price]) # here: taken
    struct(item, price: 3) # here: restructured
    put_in(item.price, 4) # here: put
    Enum.map([item], & &1.price) # here: mapped
    tax(item) + either(item) + either(%Fee{})
    item.price # here: again ; rename price: derived, enforced, price, typed, built, read, matched, updated, got, taken, restructured, put, mapped, again, taxed
    item.sku # goto sku: sku
  end

  defp tax(item), do: item.price # here: taxed ; goto price: price ; leaves price: shared, unknown, keyword, quoted, asked, relayed, specced, option, given

  defp either(thing), do: thing.price # here: shared ; goto price: price, fee ; refuses price: other, a key of both

  def unknown(thing), do: thing.price # here: unknown ; goto price: none ; refuses price: other, is unknown here

  def options, do: [price: 1] # here: keyword ; rename price: none

  defmacro cost(item), do: quote(do: unquote(item).price) # here: quoted

  def unrelated do
    offer = %{price: 1} # here: offer
    offer.price # here: offer_read ; refs price: offer, offer_read ; rename price: offer, offer_read
  end

  def foreign(%Money{} = money, %URI{} = uri) do
    money.amount # goto amount: amount ; refuses amount: other, defined in a dependency
    uri.host # refuses host: other, the standard library
  end
end

defmodule Shop.Relay do
  def start(%{price: _} = thing), do: finish(thing) # here: asked
  defp finish(thing), do: thing.price # here: relayed ; goto price: none

  @spec priced(%{price: integer}) :: integer
  def priced(thing), do: thing.price # here: specced

  def both, do: {pick(:item, Shop.Item.new(1)), pick(:options, price: 1)} # here: given
  defp pick(:item, item), do: item.sku
  defp pick(:options, options), do: options[:price] # here: option
end
