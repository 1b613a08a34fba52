defmodule ShipyardWeb.CraneLive do
  use Phoenix.LiveView

  def mount(_params, _session, socket), do: {:ok, Phoenix.LiveView.assign(socket, load: 0)}
end

defmodule ShipyardWeb.HookComponent do
  use Phoenix.LiveComponent

  def render(assigns), do: ~L"<%= @weight %> <%= @chain %>" # warning chain: key-missing
end
