defmodule ClinicTest do
  use ExUnit.Case

  def fixture(attrs), do: Enum.into(attrs, %{triage: 1, ward: "A", notes: ""}) # here: fixture

  test "admits" do
    Unseen.insert(:visit, triage: 1) # here: named_call
    Unseen.insert(:patient, admission: %{triage: 1}) # here: named_entry
    for field <- [:triage, :ward, :notes, :bed], do: assert(Unseen.blank?(field)) # here: listed
    assert Unseen.show() == %{triage: 1, ward: "A", notes: ""} # here: expected
  end
end
