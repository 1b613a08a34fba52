# The arguments of every call in sight are the type of a parameter, in any module.
defmodule Post.Parcel do
  defstruct [:grams, :town] # here: shape
end

defmodule Post.Desk do
  def accept(parcel), do: Post.Van.load(parcel) # here: desk

  def open do
    accept(%Post.Parcel{grams: 40}) # here: opened
    Post.Van.drive(:town, %{street: "High"})
    Post.Van.drive(:country, %{lane: "Low"})
    Post.Van.run(%{command: "park", bay: 2})
  end
end

defmodule Post.Van do
  # Unseen code may call a public function, so it is a warning. Its related places show the way.
  def load(parcel) do
    if Unknown.full?(), do: parcel.weight # warning: key-missing ; related: shape, desk, opened
  end

  # Each clause gets only the calls that its literal takes.
  def drive(:town, address), do: Unknown.late?() && address.street # keys street: street
  def drive(:country, address), do: Unknown.late?() && address.street # warning: key-missing
  def drive(:abroad, address), do: address.port

  def run(%{command: "park"} = order), do: Unknown.late?() && order.bay
  def run(%{command: "wash"} = order), do: Unknown.late?() && order.soap

  # All the callers of a private function are in sight, so this cannot work.
  defp label(tag), do: if(Unknown.late?(), do: tag.colour) # error: key-missing
  def labelled, do: label(%{text: "urgent"})

  # What an earlier clause leaves of a parameter that no caller shows is still the typespec's map.
  @spec route(%{zone: atom, depot: atom}) :: atom # here: route
  def route(%{zone: :near}), do: :bike
  def route(trip), do: trip.depot # goto depot: route

  # Several keys are lacking, so the clause is for another map than the one in sight.
  def bill(customer), do: if(Unknown.late?(), do: {customer.name, customer.iban}) # hint: key-missing ; hint: key-missing
  def bill_nobody, do: bill(%{anonymous: true})
end
