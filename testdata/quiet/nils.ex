# A value may be nil only until something has ruled that out.
defmodule Nils.Org do
  defstruct [:name]
  @type t :: %__MODULE__{}
end

defmodule Nils do
  defstruct [:org, :role]
  @type t :: %__MODULE__{org: Nils.Org.t() | nil}

  defp find(1), do: %{name: "a"}
  defp find(_), do: nil
  defp all(ids), do: Enum.map(ids, &find/1)
  def name(found), do: found.name

  def compared(ids), do: ids |> all() |> Enum.filter(&(&1 != nil)) |> Enum.map(& &1.name)
  def clauses(ids), do: ids |> all() |> Enum.reject(fn nil -> true; _ -> false end) |> Enum.map(& &1.name)
  def unread(ids), do: ids |> all() |> Enum.filter(&Unknown.valid?/1) |> Enum.map(& &1.name)
  def streamed(ids), do: ids |> all() |> Stream.reject(&is_nil/1) |> Enum.map(& &1.name)
  def paired(ids), do: ids |> all() |> Enum.with_index() |> Enum.filter(fn {x, _} -> x end) |> Enum.map(fn {x, _} -> x.name end)
  def predicate(ids), do: ids |> all() |> Enum.filter(& &1.name) # hint: maybe-nil

  @spec orgs([t]) :: term
  def orgs(users), do: users |> Enum.filter(& &1.org) |> Enum.map(& &1.org.name)

  def by_clause(%__MODULE__{org: nil}), do: nil
  def by_clause(%__MODULE__{} = user), do: user.org.name

  def by_guard(:a, %__MODULE__{} = user) when user.org == nil, do: nil
  def by_guard(:a, %__MODULE__{} = user), do: user.org.name
  def by_guard(:b, %__MODULE__{} = user), do: user.org.name # hint: maybe-nil

  def again(id), do: if(find(id), do: find(id).name)
  def another(id, other), do: if(find(id), do: find(other).name) # hint: maybe-nil

  def passed(id) do
    found = find(id)
    name(found) # hint: maybe-nil
    found.name
  end

  def path(%__MODULE__{} = user) do
    first = user.org.name # hint: maybe-nil
    {first, user.org.name}
  end

  def org_name(user), do: user.org.name
  def inner(%__MODULE__{} = user), do: org_name(user) # hint: maybe-nil ; message: a value inside user may be nil
end
