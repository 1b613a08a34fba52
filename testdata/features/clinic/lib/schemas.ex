defmodule Clinic.Visit do
  use Ecto.Schema
  import Ecto.Changeset

  schema "visits" do
    field :triage, :integer # here: field ; rename triage: field, cast, by_noun, by_holder, by_pattern, by_nesting, by_update, by_getter, by_collection, listed, merged, from_form, as_strings, named_call, named_entry, fixture ; leaves triage: unknown, other_noun, misleading, view, sent, described, no_call, expected
    field :ward, :string
    field :notes, :string
    field :bed, :integer
  end

  def changeset(visit, attrs), do: cast(visit, attrs, [:triage, :ward, :notes]) # here: cast
end

defmodule Clinic.HomeVisit do
  use Ecto.Schema

  schema "home_visits" do
    field :triage, :integer
    field :street, :string
  end
end

defmodule Clinic.Patient do
  use Ecto.Schema

  schema "patients" do
    has_one :admission, Clinic.Visit
  end
end
