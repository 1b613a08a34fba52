defmodule Lock.GateLive do
  use Phoenix.LiveView

  def mount(_params, _session, socket), do: {:ok, assign(socket, :gate, %{level: 1})} # here: made
  def handle_info({:gate, gate}, socket), do: {:noreply, assign(socket, :gate, gate)}
  def handle_event("ask", _params, socket), do: {:reply, %{now: socket.assigns.gate.level}, socket} # here: asked

  def render(assigns) do
    ~H"""
    {@gate.level} <%!-- here: shown ; rename level: made, asked, shown, again --%>
    <Lock.Parts.gauge of={@gate} at={@gate.level} /> <%!-- here: again --%>
    """
  end
end

# Other tags may give it other maps.
defmodule Lock.Parts do
  use Phoenix.Component

  def gauge(assigns), do: ~H"{@of.level}"
end
