defmodule Hotel.Guest do
  use Ecto.Schema
  import Ecto.Changeset

  schema "guests" do
    field :nickname, :string # here: field ; rename nickname: field, cast, caller, view, factory, text ; leaves nickname: export, other, column
    field :floor, :integer
  end

  def changeset(guest, params), do: cast(guest, params, [:nickname, :floor]) # here: cast
end
