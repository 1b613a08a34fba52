defmodule Dock.Crane do
  defstruct [:name, :reach] # here: fields
end

defmodule Dock.Parts do
  use Phoenix.Component

  attr :title, :string, required: true # here: title ; rename title: title, shown, passed, also_passed
  attr :note, :string
  attr :tone, :string, default: "calm"
  attr :rest, :global
  slot :inner_block
  slot :footer # here: footer ; rename footer: footer, rendered, opened, closed

  def panel(assigns) do
    ~H"""
    <section {@rest}>
      {@title} {@tone} {assigns[:note]} {@rest[:class]} <%!-- here: shown ; goto title: title --%>
      {@class} <%!-- warning class: key-missing --%>
      {render_slot(@inner_block)}
      <p :for={entry <- @footer}>{entry.align} {render_slot(entry)}</p> <%!-- here: rendered --%>
    </section>
    """
  end

  attr :rows, :list, required: true
  attr :row_item, :any, default: &Function.identity/1
  slot :col

  def table(assigns) do
    ~H"""
    <tr :for={row <- @rows}><td :for={col <- @col}>{render_slot(col, @row_item.(row))}</td></tr>
    """
  end

  attr :crane, Dock.Crane, required: true

  def unused(assigns), do: ~H"{@crane.reach} {@crane.height} {@undeclared}" # warning height: key-missing ; warning undeclared: key-missing ; goto reach: fields

  def rebound(assigns) do
    assigns = assigns |> assign(:loud, true) |> assign_new(:size, fn -> 1 end)
    ~H"{@loud} {@size}"
  end

  def page(assigns) do
    cranes = [%Dock.Crane{name: "Tall"}]
    assigns = assign(assigns, cranes: cranes, ropes: [%{length: 9}])

    ~H"""
    <.panel title="Quay" class="wide"> <%!-- here: passed ; goto title: title --%>
      <:footer align="left"> <%!-- here: opened --%>
      </:footer> <%!-- here: closed --%>
    </.panel>
    <Dock.Parts.panel title="Yard" class="narrow" /> <%!-- here: also_passed --%>
    <.panel class="bare" /> <%!-- warning: key-missing ; message: key :title is undefined --%>
    <.rebound />
    <.rebound {unknown()} />
    <.table rows={@cranes}>
      <:col :let={crane}>{crane.reach} {crane.length}</:col> <%!-- error length: key-missing ; keys reach: name, reach --%>
    </.table>
    <.table rows={@ropes}>
      <:col :let={rope} :if={@ropes != []}>{rope.length} {rope.reach}</:col> <%!-- error reach: key-missing --%>
    </.table>
    """
  end
end

# Components that call each other have no schemes.
defmodule Dock.Tree do
  use Phoenix.Component

  def tree(assigns), do: ~H"<.branch :for={node <- @nodes} node={node} depth={@depth} />" # warning depth: key-maybe-missing
  def branch(assigns), do: ~H"<.tree nodes={@node.children} />"
  def root(assigns), do: ~H"<.tree nodes={@nodes} depth={0} />"
end

# A macro out of sight may declare more.
defmodule Dock.Styled do
  use Variants
  use Phoenix.Component

  variant :size, [:small]
  attr :label, :string

  def badge(assigns), do: ~H"{@label} {@size} {@title}"
end
