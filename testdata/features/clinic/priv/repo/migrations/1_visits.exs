defmodule Clinic.Migrations.Visits do
  use Ecto.Migration

  def change, do: alter(table(:visits), do: add(:triage, :integer))
end
