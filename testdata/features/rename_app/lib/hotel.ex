defmodule Hotel do
  import Ecto.Query

  def create_guest(params), do: Hotel.Guest.changeset(%Hotel.Guest{}, params)
  def walk_in, do: create_guest(%{nickname: "Ann"}) # here: caller

  # No caller is in sight, but the value is named after the struct and is asked only for its fields.
  def badge(guest), do: {guest.nickname, guest.floor} # here: view
  def tag(guest), do: {guest.nickname, guest.breed} # here: other

  def export, do: Unknown.send(%{nickname: "Bob"}) # here: export
  def column, do: from(guest in "guests", select: guest.nickname) # here: column
end
