defmodule DepotTest do
  use ExUnit.Case, async: true

  alias Depot.{JSON, Warehouse}

  doctest Depot
  doctest Depot.Money
  doctest Depot.Product

  setup do
    warehouse = start_supervised!(Warehouse)

    ask(warehouse, %{action: :add_product, sku: "TEA-1", name: "Tea", price: 450, category: :food})

    ask(warehouse, %{action: :add_product, sku: "POT-1", name: "Pot", price: 2000, grams: 900})
    ask(warehouse, %{action: :restock, sku: "TEA-1", quantity: 30})
    ask(warehouse, %{action: :restock, sku: "POT-1", quantity: 5})
    %{warehouse: warehouse}
  end

  test "an order is priced, and reserves its goods", %{warehouse: warehouse} do
    items = [%{sku: "TEA-1", quantity: 10}, %{sku: "POT-1"}]

    assert %{"result" => %{"id" => 1, "status" => "placed", "totals" => totals}} =
             ask(warehouse, %{action: :order, customer: "Cafe", items: items, coupon: "fiver"})

    assert totals ==
             %{
               "subtotal" => 6275,
               "discount" => 500,
               "tax" => 614,
               "shipping" => 550,
               "total" => 6939
             }

    assert stock(warehouse, "TEA-1") == %{"available" => 20, "reserved" => 10}
  end

  test "an order that cannot be filled reserves nothing", %{warehouse: warehouse} do
    assert order(warehouse, [%{sku: "TEA-1"}, %{sku: "POT-1", quantity: 6}]) ==
             %{"error" => %{"code" => "out_of_stock", "message" => "only 5 of POT-1 left"}}

    assert stock(warehouse, "TEA-1") == %{"available" => 30, "reserved" => 0}
  end

  test "cancelling returns the goods, and shipping does not", %{warehouse: warehouse} do
    order(warehouse, [%{sku: "TEA-1", quantity: 2}])
    order(warehouse, [%{sku: "TEA-1", quantity: 3}])
    ask(warehouse, %{action: :cancel, id: 1})
    ask(warehouse, %{action: :ship, id: 2})

    assert stock(warehouse, "TEA-1") == %{"available" => 27, "reserved" => 0}
    assert refusal(warehouse, %{action: :ship, id: 1}) == "order 1 is already cancelled"
  end

  test "bad input is refused with its path", %{warehouse: warehouse} do
    request = %{action: :order, customer: "Cafe", items: [%{sku: "TEA-1"}, %{quantity: 1}]}
    product = %{action: :add_product, sku: "MUG-1", name: "Mug", price: 1}

    assert refusal(warehouse, request) == "items.1.sku is required"

    assert refusal(warehouse, %{request | items: []}) ==
             "items must be an array that is not empty"

    assert refusal(warehouse, %{product | price: 0}) == "price must be a positive integer"
    assert refusal(warehouse, %{product | sku: "mug"}) == "sku must look like TEA-12"
    assert refusal(warehouse, %{product | sku: "TEA-1"}) == "TEA-1 is already in the catalogue"
    assert refusal(warehouse, %{action: :dance}) == "there is no action dance"
    assert Depot.handle("[1, 2]", max_bytes: 3) =~ "at most 3 bytes"
  end

  test "a receipt lists lines and totals", %{warehouse: warehouse} do
    order(warehouse, [%{sku: "TEA-1", quantity: 2}])
    assert %{"result" => receipt} = ask(warehouse, %{action: :receipt, id: 1})

    assert String.split(receipt, "\n") == [
             "Order 1 for Cafe",
             "2 x Tea (TEA-1)                    $9.00",
             "Tax                                $0.45",
             "Shipping                           $3.00",
             "Total                             $12.45"
           ]
  end

  test "reports leave cancelled orders out of revenue", %{warehouse: warehouse} do
    order(warehouse, [%{sku: "TEA-1", quantity: 2}])
    order(warehouse, [%{sku: "POT-1"}])
    ask(warehouse, %{action: :cancel, id: 2})

    assert %{"result" => report} = ask(warehouse, %{action: :report})

    assert report == %{
             "orders" => %{"placed" => 1, "cancelled" => 1},
             "revenue" => 1245,
             "largest" => %{"id" => 1, "total" => 1245},
             "by_family" => %{"TEA" => 900},
             "best_sellers" => [%{"sku" => "TEA-1", "name" => "Tea", "units" => 2}]
           }
  end

  test "CSV quotes the cells that need it", %{warehouse: warehouse} do
    ask(warehouse, %{action: :order, customer: ~s(Cafe "A", Inc), items: [%{sku: "TEA-1"}]})

    assert warehouse |> Warehouse.orders() |> Depot.Report.csv() |> Enum.to_list() ==
             ["id,customer,status,total\n", ~s(1,"Cafe ""A"", Inc",placed,773\n)]
  end

  test "a watcher hears of low stock", %{warehouse: warehouse} do
    Warehouse.watch(warehouse)
    order(warehouse, [%{sku: "TEA-1"}, %{sku: "POT-1"}])
    assert_receive {:low_stock, ["POT-1"]}, 5_000
  end

  defp ask(warehouse, request) do
    request |> JSON.encode() |> Depot.handle(warehouse: warehouse) |> JSON.decode!()
  end

  defp order(warehouse, items),
    do: ask(warehouse, %{action: :order, customer: "Cafe", items: items})

  defp stock(warehouse, sku) do
    assert %{"result" => level} = ask(warehouse, %{action: :stock, sku: sku})
    level
  end

  defp refusal(warehouse, request) do
    assert %{"error" => %{"message" => message}} = ask(warehouse, request)
    message
  end
end
