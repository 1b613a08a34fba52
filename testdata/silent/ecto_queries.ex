defmodule Port.Repo do
  use Ecto.Repo, otp_app: :port
end

defmodule Port.Ship do
  use Ecto.Schema

  schema "ships" do
    field :tonnage, :integer # here: tonnage
    belongs_to :pier, Port.Pier
  end
end

defmodule Port.Pier do
  use Ecto.Schema

  schema "piers" do
    field :depth, :integer # here: depth
  end
end

defmodule Port.Repo.Migrations.CreateShips do
  use Ecto.Migration

  def up do
    create table(:ships) do
      add :tonnage, :integer
      add :ranking, :integer
      add :draught, :integer
      add :weight, :integer
      timestamps()
    end

    alter table("ships"), do: remove(:draught)
    rename table(:ships), :weight, to: :ballast
  end

  def down, do: alter(table(:ships), do: remove(:ranking))
end

defmodule Port.Ships do
  import Ecto.Query
  alias Port.{Pier, Repo, Ship}

  # The schema comes through a fold over helpers whose typespecs say only that they take a query.
  def list(filters), do: from(s in Ship) |> filter(id: 1) |> filter(filters) |> newest() |> Repo.all()

  @spec filter(Ecto.Query.t(), list | nil) :: Ecto.Query.t()
  defp filter(query, nil), do: query
  defp filter(query, filters), do: Enum.reduce(filters, query, fn {key, value}, query -> by(query, key, value) end)

  @spec by(Ecto.Query.t(), atom, term) :: Ecto.Query.t()
  defp by(query, :id, id), do: from(s in query, where: s.id == ^id)

  defp newest(query), do: from(s in query, order_by: s.launched) # warning: key-maybe-missing

  # A named binding has the schema of the source or the join before it.
  defp moored, do: from(s in Ship, as: :ship, join: p in assoc(s, :pier), as: :pier)
  def deep, do: where(moored(), [pier: p], p.depth > 9) # goto depth: depth
  def heavy, do: from([ship: s] in moored(), where: s.tonnage > 9) # goto tonnage: tonnage
  def mixed, do: where(moored(), [s, pier: p], p.tonnage > s.tonnage) # warning: key-missing
  def piped, do: Ship |> join(:inner, [s], p in Pier, as: :pier, on: true) |> select([pier: p], p.width) # warning: key-missing
  def elsewhere, do: where(moored(), [crew: c], c.size > 9)

  # A column that only the migrations know works in a query, until one takes it away.
  def ranked, do: from(s in Ship, order_by: [s.ranking, s.ballast, desc: :inserted_at]) # hint ranking: key-missing ; hint ballast: key-missing ; hint inserted_at: key-missing
  def removed, do: from(s in Ship, order_by: s.draught) # warning: key-missing
  def renamed, do: from(s in Ship, order_by: s.weight) # warning: key-missing
  def other_table, do: from(p in Pier, order_by: p.ranking) # warning: key-missing

  # What a query selects becomes the rows that are inserted.
  def copy, do: Repo.insert_all(Ship, from(p in Pier, where: p.depth > 9, select: %{pier_id: p.id}))
  def miscopy, do: Repo.insert_all(Ship, from(p in Pier, select: %{depth: p.depth})) # error: key-missing
end
