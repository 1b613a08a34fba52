defmodule Hotel.GuestTest do
  use ExUnit.Case

  test "has a badge" do
    insert(:guest, nickname: "Cy", floor: 2) # here: factory
    Hotel.create_guest(%{"nickname" => "Di"}) # here: text
  end
end
