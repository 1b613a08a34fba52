defmodule Depot.ImportTest do
  use ExUnit.Case, async: true

  alias Depot.{Import, Warehouse}

  test "loads the good lines, and lists the others" do
    warehouse = start_supervised!(Warehouse)

    lines = [
      "# spring catalogue\n",
      ~s({"sku": "TEA-1", "name": "Tea", "price": 450, "stock": 12}\n),
      "\n",
      ~s({"sku": "POT-1", "name": "Pot", "price": 2000, "category": "toys"}\n)
    ]

    assert Import.lines(lines, warehouse) ==
             %{added: 1, failed: [{4, "category must be one of general, food, books"}]}

    assert Warehouse.level(warehouse, "TEA-1") == {:ok, %{available: 12, reserved: 0}}
  end

  test "says why a file cannot be read" do
    assert {:error, error} = Import.file("missing.jsonl")
    assert Exception.message(error) == "cannot read missing.jsonl: no such file or directory"
  end
end
