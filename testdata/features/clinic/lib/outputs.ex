# These maps have only a visit's fields, but do not fill one.
defmodule Clinic.Outputs do
  def view(id) do
    visit = get_visit(id)
    %{ward: visit.ward, notes: visit.notes, triage: 0} # here: view
  end

  def sent(id), do: {get_visit(id), Unseen.post("/visits", json: %{triage: 1, ward: "A", notes: ""})} # here: sent
  def described(id), do: {get_visit(id), %{triage: %{type: :integer}, ward: %{type: :string}, notes: %{}}} # here: described
  def no_call, do: Unseen.log([%{triage: 1, ward: "A", notes: "", at: 0}]) # here: no_call

  defp get_visit(id), do: Unseen.get(id)
end
