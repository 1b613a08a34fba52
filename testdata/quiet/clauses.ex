defmodule Clauses.Fallback do
  defmacro __using__(_) do
    quote do
      def handle_info(_message, state), do: {:noreply, state}
      def size(list) when is_list(list), do: length(list)
      defoverridable size: 1
    end
  end
end

defmodule Clauses.Server do
  use GenServer
  use Clauses.Fallback

  def init(_), do: {:ok, %{count: 0}}

  # The injected callback writes nothing.
  def handle_call(:read, _from, state), do: {:reply, state.cuont, state} # error: key-missing

  def size(%{count: count}), do: count
  def overridden, do: size(%{total: 1}) # error: key-missing
end

defmodule Clauses.Replaced do
  use GenServer

  def init(_), do: {:ok, %{count: 0}}
  def limit(pid), do: :sys.replace_state(pid, &Map.put(&1, :limit, 1))
  def handle_cast(:arm, state), do: {:noreply, state |> Unknown.reset() |> Map.put(:timer, 1)}
  def handle_call(:read, _from, state), do: {:reply, {state.limit, state.timer}, state}
  def handle_call(:misread, _from, state), do: {:reply, state.timre, state} # warning: key-maybe-missing
end

defmodule Clauses.View do
  use Phoenix.View, root: "templates"

  def render("row.json", %{row: row}), do: row
  def rows, do: render("row.json", row: 1)
end

defmodule Clauses.Unseen do
  use Unseen.Library

  def show(%{id: id}), do: id
  def listed, do: show(id: 1)
end

# A `use` gives nothing to the modules inside.
defmodule Clauses.Outer do
  use GenServer

  defmodule Inner do
    def init(_), do: {:ok, %{count: 0}}
    def handle_call(:read, _from, state), do: state.other
  end
end

# Options and a block are two arguments.
defmodule Clauses.Blocks do
  def link(assigns), do: assigns.href
  def link(options, do: text), do: {options, text}

  def home do
    link to: "/" do
      "Home"
    end
  end
end

defmodule Clauses.Expected do
  def rescued do
    %{a: 1}.b
  rescue
    KeyError -> nil
  end

  def other_exception do
    %{a: 1}.b # error: key-missing
  rescue
    ArgumentError -> nil
  end

  def raised_again do
    %{a: 1}.b # error: key-missing
  rescue
    error -> reraise error, __STACKTRACE__
  end

  def grouped(flags) do
    groups = flags |> Enum.map(&if(&1, do: %{type: :a, a: 1}, else: %{type: :b})) |> Enum.group_by(& &1.type)
    Enum.map(groups.a, & &1.a)
  end

  @spec hour(Date.t() | DateTime.t(), atom) :: integer
  def hour(date, period), do: if(period == :hour, do: date.hour, else: 0)

  @spec slug(%{required(:found) => boolean, optional(:slug) => binary}) :: term
  def slug(result), do: if(result.found, do: result.slug)
end
