defmodule Inn.Repo do
  use Ecto.Repo, otp_app: :inn
end

defmodule Inn.Room do
  use Ecto.Schema
  import Ecto.Changeset
  import Ecto.Query

  schema "rooms" do
    field :floor, :integer # here: floor
    field :beds, :integer
    has_many :stays, Inn.Stay

    embeds_one :lock, Lock do
      field :code, :string
    end
  end

  @fields ~w(floor bets)a # warning bets: key-missing ; goto floor: floor ; offers floor: floor, beds

  # No caller is in sight. The module's own schema is the likely one, or one that it holds.
  def changeset(room, params), do: room |> cast(params, @fields) |> cast_embed(:lock, with: &lock_changeset/2)
  defp lock_changeset(lock, params), do: cast(lock, params, [:code])
  def other(any, params), do: cast(any, params, [:street, :town, :floor])

  def high(query \\ __MODULE__), do: where(query, [r], r.level > 2) # warning: key-maybe-missing
  def with_stays(query), do: preload(query, :stays)
end

defmodule Inn.Stay do
  use Ecto.Schema

  schema "stays" do
    field :nights, :integer
    belongs_to :room, Inn.Room
  end
end

defmodule Inn do
  import Ecto.Query
  alias Ecto.{Changeset, Multi}
  alias Inn.{Repo, Room, Stay}

  # A query keeps its schema through functions, whatever their typespecs say.
  @spec long(Ecto.Query.t()) :: Ecto.Query.t()
  def long(query), do: from(s in query, where: s.days > 7) # warning: key-missing
  def stays, do: Stay |> long() |> Repo.all()

  def loaded(id), do: Enum.map(Repo.get!(Room.with_stays(Room), id).stays, & &1.nights) # keys nights: id, nights, room, room_id
  def nested(id), do: Repo.preload(Repo.get!(Stay, id), room: :guests) # warning: key-missing
  def by_floor, do: Repo.get_by(Room, floor: 1) # goto floor: floor ; offers floor: floor, beds
  def pairs, do: for({room, _} <- Repo.all(from r in Room, select: {r, r.id}), do: room.view) # error: key-missing
  def bare, do: from(r in "rooms", where: r.view == 1)
  def upsert, do: Repo.insert(%Room{}, conflict_target: [:number]) # warning: key-missing

  # What is loaded is not passed on, since the callee may test it.
  def floor_of(stay), do: if(Ecto.assoc_loaded?(stay.room), do: stay.room.floor)
  def first_floor, do: floor_of(Repo.get!(Stay, 1))

  def search(params) do
    {%{}, %{town: :string}} |> Changeset.cast(params, [:town]) |> Changeset.validate_required([:city]) # error: key-missing
  end

  def book(params) do
    Multi.new()
    |> Multi.insert(:room, Changeset.cast(%Room{}, params, [:floor]))
    |> Multi.run(:key, fn _repo, %{room: room} -> {:ok, %{number: room.floor}} end) # goto floor: floor
    |> Repo.transaction()
    |> case do
      {:ok, done} -> {done.key.number, done.bill} # error: key-missing
      {:error, _step, _reason, _changes} -> :error
    end
  end
end

# A changeset that a library makes is for the library's schema.
defmodule Names.Client do
  use Ecto.Schema
  import Ecto.Changeset

  schema "clients" do
    field :title, :string
  end

  def foreign(client, params), do: client |> Oauth.Client.changeset(params) |> validate_required([:redirect_uris])
  def own(client, params), do: client |> prepare(params) |> validate_required([:redirect_uris]) # warning redirect_uris: key-missing
  defp prepare(client, params), do: params.prepare.(client)
end
