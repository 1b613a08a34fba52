defmodule Depot.JSONTest do
  use ExUnit.Case, async: true

  alias Depot.JSON

  doctest JSON

  test "decodes what it encodes" do
    value = %{"a" => [1, -2.5, true, nil, %{}, []], "text" => "é \"quoted\" \\ \n\t"}
    assert value |> JSON.encode() |> JSON.decode!() == value
  end

  test "decodes escapes and surrogate pairs" do
    assert JSON.decode(~S("\u00e9\/\ud83d\ude00")) == {:ok, "é/😀"}
  end

  test "says where the text is malformed" do
    for {text, message} <- [
          {"[1, 2", "the JSON ends too soon"},
          {"[1,]", "the JSON is malformed at byte 3"},
          {"{} x", "the JSON is malformed at byte 3"},
          {~S("\ud83d"), "the JSON is malformed at byte 1"},
          {"1e999", "the JSON is malformed at byte 0"}
        ] do
      assert_raise Depot.Error, message, fn -> JSON.decode!(text) end
    end
  end
end
