defmodule ShipyardWeb.HullView do
  use ShipyardWeb, :view
  alias Shipyard.Hull

  def render("show.json", %{hull: hull}), do: %{keel: hull.keel, mast: hull.mast} # warning mast: key-missing
  def render("saved.json", %{outcome: :ok} = given), do: %{id: given.id}
  def render("saved.json", %{reason: reason}), do: %{reason: reason}
  def render("count.json", given), do: %{count: given.count} # warning: key-maybe-missing
  def render("_sum.html", assigns), do: render_template("_sum.html", Map.put(assigns, :sum, 1))

  defp spare, do: %Hull{}
end

defmodule ShipyardWeb.LayoutView do
  use ShipyardWeb, :view
end

defmodule ShipyardWeb.MailView do
  use ShipyardWeb, :view
end

defmodule ShipyardWeb.ErrorView do
  use ShipyardWeb, :view
end
