defmodule User do
  use Ecto.Schema

  schema "users" do
    field :name, :string
    field :email, :string
  end
end

defmodule Repo do
  use Ecto.Repo, otp_app: :example, adapter: Ecto.Adapters.Postgres
end

defmodule ProfileLive do
  @moduledoc "Its template, beside this file, reads a field that the schema lacks."
  use Phoenix.LiveView

  def mount(%{"id" => id}, _session, socket) do
    {:ok, assign(socket, user: Repo.get!(User, id))}
  end
end
