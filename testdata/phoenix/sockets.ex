defmodule Ferry.Trip do
  defstruct [:id, :port] # here: fields
end

defmodule Ferry.Hooks do
  import Phoenix.Component
  import Phoenix.LiveView

  def on_mount(:default, _params, _session, socket) do
    {:cont, socket |> assign(:captain, %{name: "Ines"}) |> attach_hook(:path, :handle_params, &note_path/3)} # here: captain
  end

  defp note_path(_params, uri, socket), do: {:cont, assign(socket, :path, uri)}

  def titled(socket, key, title), do: assign(socket, key, title)
end

defmodule Ferry.TripsLive do
  use Phoenix.LiveView

  on_mount Ferry.Hooks

  def mount(params, _session, socket) do
    socket = if connected?(socket), do: assign(socket, :clock, 0), else: socket

    if params["lost"] do
      {:ok, push_navigate(socket, to: "/")}
    else
      {:ok,
       socket
       |> assign(%{count: 0}) # here: count ; rename count: count, counted, recounted, count_shown
       |> Ferry.Hooks.titled(:heading, "Trips")
       |> stream(:trips, [%Ferry.Trip{}]) # here: trips
       |> allow_upload(:ticket, accept: :any)
       |> assign_async(:weather, fn -> {:ok, %{weather: %{wind: 4}}} end), temporary_assigns: [log: []]}
    end
  end

  def handle_event("count", _params, socket), do: {:noreply, update(socket, :count, &(&1 + 1))} # here: counted
  def handle_event("reset", _params, socket), do: {:noreply, assign(socket, :count, 0)} # here: recounted
  def handle_event("slip", _params, socket), do: {:noreply, update(socket, :total, &(&1 + 1))} # warning total: key-missing
  def handle_event("pick", _params, socket), do: {:noreply, assign(socket, chosen: %Ferry.Trip{}, seat: 1)}
  def handle_event("sail", _params, socket), do: {:reply, %{to: socket.assigns.chosen.harbour}, socket} # warning harbour: key-missing

  def render(assigns) do
    ~H"""
    {@count} {@heading} {@path} {@log} {@captain.name} <%!-- here: count_shown ; goto captain: captain --%>
    {@clock} <%!-- warning clock: key-maybe-missing --%>
    {@seat} <%!-- warning seat: key-maybe-missing --%>
    <p :if={assigns[:chosen]}>{@chosen.port}</p> <%!-- goto port: fields --%>
    <p :for={{id, trip} <- @streams.trips} id={id}>{trip.quay}</p> <%!-- warning quay: key-missing ; goto trips: trips --%>
    {@streams.voyages} <%!-- warning voyages: key-missing --%>
    {@uploads.ticket.ref} {@uploads.photo} <%!-- warning photo: key-missing --%>
    <.async_result :let={weather} assign={@weather}>
      {weather.wind} {weather.rain} {@weather.loading} <%!-- warning rain: key-missing --%>
    </.async_result>
    {@flash["info"]} <%!-- refuses flash: notice, standard library --%>
    """
  end
end

# The socket goes through functions that are not seen, and what was set on the way still counts.
defmodule Ferry.LostLive do
  use Phoenix.LiveView

  def mount(_params, _session, socket), do: {:ok, socket |> assign(:before, 1) |> Crumbs.add("Home") |> assign(:deck, %{level: 2})}

  def render(assigns) do
    ~H"""
    {@before} {@deck.level} {@crumbs_of_the_library}
    {@seat} {@deck.height} <%!-- warning seat: key-missing ; warning height: key-missing --%>
    """
  end
end

defmodule Ferry.ComputedLive do
  use Phoenix.LiveView

  def mount(_params, session, socket), do: {:ok, assign(socket, session["assigns"])}
  def render(assigns), do: ~H"{@anything}"
end

defmodule Ferry.TabsLive do
  use Phoenix.LiveView

  def mount(_params, session, socket), do: {:ok, session["tab"].connect(socket)}
  def render(assigns), do: ~H"{@seat} {@port}" # warning port: key-missing
end

defmodule Ferry.LeavingLive do
  use Phoenix.LiveView

  def mount(_params, _session, socket), do: {:ok, redirect(socket, to: "/")}
  def render(assigns), do: ~H"{@seat}"
end

defmodule Ferry.DelegatingLive do
  use Phoenix.LiveView

  def mount(_params, %{"trip" => trip}, socket), do: {:ok, assign(socket, :trip, trip)}
  defdelegate render(assigns), to: Ferry.Pages
end

defmodule Ferry.Pages do
  use Phoenix.Component

  def render(assigns), do: ~H"{@trip.port} {@trip.quay} {@seat}" # warning quay: key-missing ; warning seat: key-missing

  def nest(assigns), do: ~H|{live_render(@socket, Ferry.DelegatingLive, id: 1, session: %{"trip" => %Ferry.Trip{}})}|
end
