# A half-typed part of a template leaves the rest checked, and raises no report elsewhere.
defmodule Pier.BrokenLive do
  use Phoenix.LiveView

  def mount(_params, _session, socket), do: {:ok, assign(socket, boat: %{name: "Tern"})}

  def render(assigns) do
    ~H"""
    <p>{@boat.}</p> <%!-- error: syntax --%>
    <p>{@before}</p> <%!-- warning before: key-missing --%>
    <p>{@boat.name</p> <%!-- error: syntax --%>
    <%= for mate <- do %> <%!-- error: syntax --%>
      {mate.age} {@not_evidence}
    <% end %>
    <.flag colour={@boat.} /> <%!-- error: syntax --%>
    <.flag col
    <p>{@after}</p> <%!-- warning after: key-missing --%>
    <%= if @boat do %> <%!-- error: syntax --%>
      {@boat.mast} <%!-- warning mast: key-missing --%>
    """
  end

  defp flag(assigns), do: ~H"<b>{@colour}</b>"
end
