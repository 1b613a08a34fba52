defmodule Farm.Store do
  use Ecto.Repo, otp_app: :farm
end

# Only its name is that of a repository.
defmodule Farm.GitRepo do
end

defmodule Farm.Keyed do
  defmacro __using__(options) do
    quote do
      use Ecto.Schema

      if unquote(options)[:tagged] do
        @primary_key {:tag, :string, []}
      end
    end
  end

  defmacro harmless do
    quote do
      def table, do: :cows
    end
  end
end

defmodule Farm.Cow do
  use Farm.Keyed, tagged: true
  require Farm.Keyed
  Farm.Keyed.harmless()

  schema "cows" do
    field :name
    has_many :calves, __MODULE__
  end

  def keys(%__MODULE__{} = cow), do: {String.length(cow.tag), cow.id}
  def other(%__MODULE__{} = cow), do: cow.horns # error: key-missing
end

defmodule Farm.AfterUse do
  use Ecto.Schema
  use Unseen.Keys

  schema "a" do
    timestamps()
  end

  def key(%__MODULE__{} = row), do: {row.uuid, String.length(row.id), row.inserted_at.time_zone}
end

defmodule Farm.AfterMacro do
  use Ecto.Schema
  import Unseen.Keys
  if Unseen.on?(), do: uuid_key()

  schema "b" do
  end

  def key(%__MODULE__{} = row), do: row.uuid
end

defmodule Farm.Conditional do
  use Ecto.Schema

  if Unseen.on?() do
    @timestamps_opts [inserted_at: :born_at]
  end

  schema "c" do
    timestamps(updated_at: nil)
  end

  def born(%__MODULE__{} = row), do: row.born_at
end

defmodule Farm.Typed do
  use TypedEctoSchema

  typed_schema "d", null: false do
    field(:litres, :integer) :: pos_integer
  end

  def litres(%__MODULE__{} = row), do: {row.litres, row.gallons} # error gallons: key-missing
end

defmodule Farm.Queries do
  import Ecto.Query
  alias Farm.{Cow, GitRepo, Store}

  def stored(id), do: Store.get!(Cow, id).horns # error: key-missing
  def cloned(id), do: GitRepo.get!(Cow, id).branch

  def selected, do: from(c in Cow, select: c.horns) # warning: key-missing
  def compared(n), do: where(Cow, [c], c.horns > ^n) # warning: key-missing

  # Ecto leaves these names to the database.
  def ordered, do: from(c in Cow, order_by: fragment("abs(?)", c.horns)) # hint: key-missing
  def misspelt, do: from(c in Cow, order_by: c.nmae) # warning: key-missing

  def nested, do: from(c in Cow, where: c.name in subquery(Ecto.Query.from(c in "goats", select: c.beard)))
  def of_subquery, do: from(c in subquery(from(c in Cow, select: %{size: 1})), select: c.size)
  def merged, do: Store.one!(from(c in Cow, select_merge: %{name: %{first: 1}})).name.first

  def by_variable(%Cow{} = cow, preloads), do: Enum.map(Store.preload(cow, preloads).calves, & &1.weight)
  def by_name(%Cow{} = cow), do: Enum.map(Store.preload(cow, calves: :calves).calves, & &1.weight) # error: key-missing
  def of_list(query), do: Cow |> Store.all() |> Store.preload(calves: query) |> Enum.map(&hd(&1.calves).weight)
  def piped(query), do: hd(Store.one!(preload(Cow, calves: ^query)).calves).weight
  def columns(%Cow{} = cow, preloads), do: Store.preload(cow, preloads).horns # error: key-missing
end
