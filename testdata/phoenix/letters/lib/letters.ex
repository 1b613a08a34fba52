defmodule Letters.LayoutView do
  use Phoenix.View, root: "lib/letters", namespace: Letters
end

defmodule Letters do
  def send(letter), do: letter.assigns |> Map.put(:subject, letter.subject) |> html(letter.template)
  def call(conn, _options), do: Plug.Conn.assign(conn, :signature, "Ola")

  defp html(assigns, template) do
    Phoenix.View.render_to_string(Letters.View, template, Map.put(assigns, :layout, {Letters.LayoutView, "letter.html"}))
  end
end
