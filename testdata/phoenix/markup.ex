# What is code in HEEx, and what is text.
defmodule Pier.BracesLive do
  use Phoenix.LiveView

  def mount(_params, _session, socket), do: {:ok, assign(socket, tide: 3, boats: [%{name: "Tern", crew: [%{age: 40}]}])}

  def render(assigns) do
    ~H"""
    <script>let a = {b: @in_script}; <%= @tag_in_script %></script> <%!-- warning tag_in_script: key-missing --%>
    <style>p {color: @in_style}</style>
    <!-- {@in_comment} <%= @tag_in_comment %> --> <%!-- warning tag_in_comment: key-missing --%>
    <%!-- {@in_note} <%= @tag_in_note %> --%>
    <p title="{@quoted}" data-a='{@quoted}'>a - b < c <%% @escaped %></p>
    <div phx-no-curly-interpolation>
      <b class={@attribute}>{@kept}</b> <%!-- warning attribute: key-missing --%>
    </div>
    <textarea>{@typed}</textarea> <%!-- warning typed: key-missing --%>
    <br><input value={@tide}>
    <li :if={boat.name} id={boat.hull} :for={boat <- @boats}> <%!-- warning hull: key-missing --%>
      <i :for={boat <- boat.crew} title={boat.age}>{boat.name}</i> <%!-- warning name: key-missing ; keys age: age --%>
    </li>
    <% deep = @tide + 1 # a remark %>
    <%= case deep do %>
      <% 1 -> %>
      <% other -> %>
        {other} {"#{@inside}"} <%!-- warning inside: key-missing --%>
    <% end %>
    <%= Enum.map(@boats, fn boat -> %>
      {boat.mast} <%!-- warning mast: key-missing --%>
    <% end) %>
    {unknown(@argument)} {unknown(:a / :b)} <%!-- warning argument: key-missing --%>
    <a href={~p"/boats/#{@route}"} {@spread} /> <%!-- warning route: key-missing ; warning spread: key-missing --%>
    <%= if @wrong == :yes do %> <%!-- warning wrong: key-missing --%>
      {@still_checked} <%!-- warning still_checked: key-missing --%>
    <% end %>
    <%!-- mapls:ignore key-missing --%>
    {@silenced}
    {@silenced_too} <!-- mapls:ignore -->
    {@tide} <%!-- type tide: integer ; keys tide: boats, flash, live_action, socket, tide --%>
    <p>tide</p> <%!-- hover tide: none ; keys tide: none --%>
    """
  end
end
