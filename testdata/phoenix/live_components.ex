defmodule Cabin.DoorComponent do
  use Phoenix.LiveComponent

  def handle_event("open", _params, socket), do: {:noreply, assign(socket, :open, socket.assigns.code)}

  def render(assigns) do
    ~H"""
    <div id={@id} phx-target={@myself}> <%!-- refuses id: key, :id --%>
      <.form for={%{}}>{@locked}</.form> <%!-- warning locked: key-maybe-missing --%>
      <p :if={@code}>{@alarm}</p>
      {@live_action} <%!-- warning live_action: key-missing --%>
    </div>
    """
  end
end

defmodule Cabin.BunkComponent do
  use Phoenix.LiveComponent

  def update(%{sleeper: sleeper}, socket), do: {:ok, assign(socket, :name, sleeper.name)}
  def render(assigns), do: ~H"{@name} {@id}" # warning id: key-missing
end

# No tag is in sight.
defmodule Cabin.ModalComponent do
  use Phoenix.LiveComponent

  def render(assigns), do: ~H"{@title}"
end

# A library assigns for it.
defmodule Cabin.LampComponent do
  use Phoenix.LiveComponent

  def update(assigns, socket), do: {:ok, Events.handle_or_assign(socket, assigns)}
  def render(assigns), do: ~H"{@code} {@locked}" # warning locked: key-missing
end

defmodule Cabin.CabinLive do
  use Phoenix.LiveView

  def handle_info(:ring, socket) do
    send_update(Cabin.DoorComponent, id: "front", alarm: true)
    {:noreply, socket}
  end

  def render(assigns) do
    ~H"""
    <.live_component module={Cabin.DoorComponent} id="front" code={1} locked />
    <.live_component module={Cabin.DoorComponent} id="back" code={2} />
    <.live_component module={Cabin.BunkComponent} id="bunk" sleeper={%{name: "Odd"}} />
    <.live_component module={Cabin.LampComponent} id="lamp" code={3} />
    """
  end
end
