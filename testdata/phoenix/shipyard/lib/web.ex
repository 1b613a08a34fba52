defmodule ShipyardWeb do
  def controller do
    quote do
      use Phoenix.Controller, namespace: ShipyardWeb
      plug ShipyardWeb.Shift
    end
  end

  def view, do: quote(do: use(Phoenix.View, root: "lib/templates", namespace: ShipyardWeb))

  defmacro __using__(which), do: apply(__MODULE__, which, [])
end

defmodule Shipyard.Hull do
  defstruct [:keel, :planks] # here: fields
end

defmodule ShipyardWeb.Shift do
  def call(conn, _options), do: Plug.Conn.assign(conn, :shift, :day)
end

defmodule ShipyardWeb.Options do
  def call(conn, options), do: Enum.reduce(options, conn, fn {key, value}, conn -> Plug.Conn.assign(conn, key, value) end)
end

defmodule ShipyardWeb.Auth do
  import Plug.Conn

  def call(conn, _options), do: with_wright(conn)
  def require_owner(conn, _options), do: assign(conn, :owner, true)

  defp with_wright(conn), do: assign(conn, :wright, %{name: "Ola"}) # here: wright
end

defmodule ShipyardWeb.Endpoint do
  use Phoenix.Endpoint, otp_app: :shipyard
  plug Plug.RequestId, assign_as: :request_id
end

defmodule ShipyardWeb.Router do
  use Phoenix.Router
  import ShipyardWeb.Auth, only: [require_owner: 2]

  pipeline :browser do
    plug :accepts, ["html"]
  end

  pipeline :owner do
    plug :require_owner
  end

  pipeline :owners do
    plug :owner
  end

  scope "/", ShipyardWeb do
    pipe_through [:browser, ShipyardWeb.Auth]
    resources "/hulls", HullController, assigns: %{section: :hulls}
    get "/dock", DockController, :show

    scope "/office", Office do
      pipe_through :owners
      get "/", LedgerController, :index
    end
  end
end
