defmodule Galley.MenuLive do
  use Phoenix.LiveView
  alias Phoenix.LiveView.JS

  def handle_event("order", %{"dish" => name}, socket), do: {:reply, %{name: name}, socket} # goto dish: dish
  def handle_event("cancel", %{"dish_id" => id}, socket), do: {:reply, %{id: id}, socket} # warning dish_id: key-unmatched
  def handle_event("rate", params, socket), do: {:reply, %{stars: params["star"]}, socket} # warning: always-nil
  def handle_event("pushed", %{"extra" => extra}, socket), do: {:reply, %{extra: extra}, socket}
  def handle_event("save", %{"menu" => menu}, socket), do: {:reply, %{menu: menu}, socket}
  def handle_event("from_script", %{"any" => any}, socket), do: {:reply, %{any: any}, socket}

  def render(assigns) do
    ~H"""
    <button phx-click="order" phx-value-dish="soup" /> <%!-- here: dish --%>
    <button phx-click="cancel" phx-value-id={1} />
    <button phx-click="rate" phx-value-stars={5} />
    <button phx-click="pushed" />
    <button phx-click={JS.push("pushed", value: %{extra: 1})} />
    <form phx-submit="save"><button phx-click="save" /></form>
    """
  end
end
