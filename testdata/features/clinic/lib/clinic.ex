# What a rename makes of the uses whose maps have no type.
defmodule Clinic do
  def create_visit(attrs), do: Unseen.store(attrs)

  def by_noun(visit), do: visit.triage # here: by_noun
  def by_holder(any), do: any.admission.triage # here: by_holder
  def by_pattern(%{triage: level} = visit), do: {level, visit} # here: by_pattern
  def by_nesting(%{visit: %{triage: level}}), do: level # here: by_nesting
  def by_update(any), do: %{any | triage: 1, ward: "A", bed: 2} # here: by_update
  def by_getter(visit), do: Map.fetch!(visit, :triage) # here: by_getter
  def by_collection(visits), do: Enum.sort_by(visits, & &1.triage) # here: by_collection
  def unknown(any), do: any.triage # here: unknown
  def other_noun(home_visit), do: home_visit.triage # here: other_noun
  def erlang, do: :triage.run()

  # The types show that this project calls another struct by that name.
  def typed(%Clinic.HomeVisit{} = next_visit), do: next_visit.triage
  def misleading(next_visit), do: next_visit.triage # here: misleading

  def merged(more), do: %{triage: 1, ward: "A", notes: ""} |> Map.merge(more) |> create_visit() # here: merged
  def from_form(form), do: create_visit(%{ward: form.ward, notes: form.notes, triage: form.level}) # here: from_form
  def as_strings, do: create_visit(%{"triage" => 1, "ward" => "A", "notes" => ""}) # here: as_strings
end
