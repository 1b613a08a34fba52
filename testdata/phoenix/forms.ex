defmodule Chart.Buoy do
  use Ecto.Schema

  embedded_schema do
    field :colour, :string # here: colour
  end
end

defmodule Chart.Route do
  use Ecto.Schema

  schema "routes" do
    field :heading, :integer # here: heading ; rename heading: heading, by_assign, by_let, by_helper
    embeds_many :buoys, Chart.Buoy
  end
end

defmodule Chart.RouteLive do
  use Phoenix.LiveView
  use Phoenix.HTML

  def mount(_params, _session, socket) do
    changeset = Ecto.Changeset.change(%Chart.Route{})
    {:ok, assign(socket, changeset: changeset, form: to_form(changeset), search: to_form(%{"q" => ""}))}
  end

  defp simple_form(assigns), do: ~H"<.form :let={f} for={@for}>{render_slot(@inner_block, f)}</.form>"

  def render(assigns) do
    ~H"""
    {@form[:heading].value} <%!-- here: by_assign ; goto heading: heading ; keys heading: buoys, heading, id --%>
    {@form[:heeding].value} <%!-- warning heeding: key-missing --%>
    {@form[:terms_accepted].value} {@search[:q].value} {@form[:id][:value]}
    <.simple_form :let={f} for={@changeset}>
      {f[:heading].id} <%!-- here: by_let --%>
      <.inputs_for :let={buoy} field={f[:buoys]}>{buoy[:colour].name}</.inputs_for> <%!-- goto colour: colour --%>
    </.simple_form>
    <%= form_for @changeset, "/", fn f -> %>
      <%= number_input f, :heading %> <%!-- here: by_helper --%>
      <%= inputs_for f, :buoys, fn buoy -> %><%= text_input buoy, :color %><% end %> <%!-- warning color: key-missing --%>
    <% end %>
    """
  end
end
