defmodule ShipyardWeb.HullController do
  use ShipyardWeb, :controller
  alias Shipyard.Hull

  plug :load_slip when action in [:show]

  def index(conn, _params), do: render(conn, hulls: [%Hull{}], title: "Hulls")

  def show(conn, %{"format" => "json"}), do: render(conn, "show.json", hull: %Hull{})
  def show(conn, _params), do: conn |> assign(:hull, %Hull{}) |> put_status(200) |> render(:show) # here: shown

  def edit(conn, _params), do: render(conn, "edit.html", hull: %Hull{}, errors: [])
  def update(conn, _params), do: render(conn, "edit.html", hull: %Hull{})

  def create(conn, %{"hull" => _}), do: render(conn, "saved.json", outcome: :ok, id: 1)
  def create(conn, _params), do: render(conn, "saved.json", outcome: :refused, reason: "empty")

  def delete(conn, %{"all" => _}), do: render(conn, "count.json", count: 9)
  def delete(conn, _params), do: render(conn, "count.json", [])

  def new(conn, _params) do
    wright = signed_in(conn) || redirect(conn, to: "/")
    text(conn, wright.name <> conn.assigns.owner) # warning owner: key-missing
  end

  defp signed_in(conn), do: Session.user(conn.params)
  defp load_slip(conn, _options), do: assign(conn, :slip, conn.assigns.wright.trade) # warning trade: key-missing
end

defmodule ShipyardWeb.Office.LedgerController do
  use ShipyardWeb, :controller

  plug ShipyardWeb.Options, menu: "ledger"
  plug Loader, model: Shipyard.Hull

  def action(conn, _options), do: apply(__MODULE__, action_name(conn), [conn, conn.params, conn.assigns.wright])

  def index(conn, _params, wright) do
    text(conn, [conn.assigns.owner, conn.assigns.menu, conn.assigns.hull, conn.assigns.current_user])
    text(conn, conn.assigns.slip) # hint slip: key-missing
    text(conn, wright.age) # warning age: key-missing
  end
end

defmodule ShipyardWeb.DockController do
  use ShipyardWeb, :controller

  def show(conn, _params) do
    conn |> assign(:hull, %Shipyard.Hull{}) |> add_crumb("Dock") |> put_view(ShipyardWeb.HullView) |> render("dock.html")
  end
end

defmodule ShipyardWeb.RetiredController do
  use ShipyardWeb, :controller

  def index(conn, _params), do: render(conn, "index.html")
end

defmodule ShipyardWeb.Mail do
  use Phoenix.Swoosh, view: ShipyardWeb.MailView

  def launched, do: Swoosh.Email.new() |> assign(:yard, "North") |> render_body("launched.text", hull: %Shipyard.Hull{})
end
