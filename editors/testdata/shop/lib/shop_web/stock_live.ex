defmodule Shop.Stock do
  use Ecto.Schema

  schema "stocks" do
    field :shelf, :string
  end
end

defmodule ShopWeb.StockLive do
  use Phoenix.LiveView

  def mount(%{"id" => id}, _session, socket) do
    {:ok, assign(socket, stock: Shop.Repo.get!(Shop.Stock, id), heading: "Stock")}
  end
end

defmodule Shop.Repo do
  use Ecto.Repo, otp_app: :shop
end
