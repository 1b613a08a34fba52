# Options and arguments are followed into a quote. Whatever is computed leaves the struct open.
defmodule Fair.Stall do
  defmacro __using__(options) do
    fields = Keyword.get(options, :fields, [])

    quote bind_quoted: [fields: fields] do
      @base [:owner]
      defstruct @base ++ fields

      def priced(stall, price \\ 1), do: %{stall: stall, price: price}
    end
  end

  defmacro shape(keys), do: quote(do: defstruct(unquote(keys)))
  defmacro money(name), do: quote(do: field(unquote(name), :integer))
end

defmodule Fair.Plain do
  use Fair.Stall
end

defmodule Fair.Cakes do
  use Fair.Stall, fields: [:flavour] # here: flavour
end

defmodule Fair.Computed do
  use Fair.Stall, fields: Unknown.fields()
end

defmodule Fair.Ride do
  require Fair.Stall
  Fair.Stall.shape([:height])
end

defmodule Fair.Ticket do
  use Ecto.Schema
  import Fair.Stall

  schema "tickets" do
    money(:adult)
    money(:child)
  end
end

defmodule Fair.Map do
  use TypedStruct

  typedstruct module: Spot do
    field :ride, Fair.Ride.t()
    field :at, %{x: integer, y: integer}
  end

  @spec depth(Spot.t()) :: integer
  def depth(spot), do: spot.at.z # warning: key-maybe-missing
end

defmodule Fair do
  def plain(%Fair.Plain{} = stall), do: {stall.owner, stall.flavour} # error: key-missing
  def cakes(%Fair.Cakes{} = stall), do: stall.flavour # goto flavour: flavour
  def computed(%Fair.Computed{} = stall), do: stall.anything
  def ride(%Fair.Ride{} = ride), do: ride.height # keys height: height
  def ticket(%Fair.Ticket{} = ticket), do: ticket.child # keys child: id, adult, child
  def cost, do: Fair.Cakes.priced(%Fair.Cakes{}).cost # error: key-missing
end
