# Spelling alone is evidence only where two words are unlikely to be so close by chance.
defmodule Dock do
  def ship, do: %{tonnage: 1, tick: 0, berth1: 0, crane: 0, changes: [], id: 1}

  def slip(any), do: any.tonnege # warning: key-unwritten
  def in_pattern(%{tonage: tons}), do: tons # warning: key-unwritten

  def rhyme(any), do: any.nick
  def plural(any), do: any.cranes
  def past(any), do: any.craned
  def question(any), do: any.crane?
  def asked, do: %{anchor?: true}
  def two_forms(any), do: any.anchors
  def numbered(any), do: any.berth_1

  # A short key needs the same map to be asked for its twin.
  def short(any), do: any.ip
  def right(ship), do: ship.id
  def wrong(ship), do: ship.ib # warning: key-unwritten

  # Data from outside has other keys that nothing here writes.
  def foreign(payment), do: {payment.charges, payment.livemode}

  # A module that is not in sight writes keys of its own.
  def direct, do: Harbour.Client.fetch().tonnige
  def nested(%Harbour.Error{details: %{tonnoge: tons}}), do: tons

  def bound do
    with {:ok, reply} <- Harbour.Client.fetch(), do: reply.body[:tonnuge]
  end

  def matched do
    case Harbour.Client.fetch() do
      [%{tonnnage: tons}] -> tons
    end
  end

  # A string may become the atom.
  def decoded(any), do: {any.tonnages_x, "tonnages_x"}
end

# It also passes them to the callbacks of those who use it.
defmodule Dock.Upload do
  use Harbour.Uploader

  def validate({file, _scope}), do: file.tonnagee
end
