defmodule Flow do
  def run(flag), do: {pick(%{left: 1, right: 2}, flag), unsupplied(%{left: 1}, flag), needs(%{b: 1})} # error: key-missing

  defp pick(map, flag), do: if(flag, do: map.left, else: map.right)
  defp unsupplied(map, flag), do: if(flag, do: map.left, else: map.rihgt) # error: key-missing
  defp needs(map), do: map.a

  # Joined arguments do not say which went together.
  def pairs, do: {side(%{left: 1}, true), side(%{right: 1}, false)}

  defp side(map, left?), do: if(left?, do: map.left, else: map.right)

  def functions, do: {over(%{a: 1}, & &1.a), over(%{b: 1}, & &1.b), over(Unknown.value(), & &1.c)}

  defp over(value, read), do: if(value, do: read.(value))

  # One clause prepares the arguments for another.
  def fold(text, state, step) when is_binary(text), do: fold(String.split(text), state, step)
  def fold(words, state, step), do: Enum.reduce(words, state, step)

  def counted(text) do
    fold(text, %{words: 0}, fn _word, state -> Unknown.step(state) end).wrds # warning: key-maybe-missing
  end

  def with_config(use), do: use.(%{port: 80})

  def observed(flag), do: with_config(fn config -> if flag, do: config.prot end) # warning prot: key-maybe-missing
end

defmodule Flow.Computed do
  def dispatched(name), do: handle(name, %{count: 0})

  for name <- [:open] do
    defp handle(unquote(name), state), do: unquote(name)(state, true)
  end

  defp open(state, flag), do: if(flag, do: state.cuont) # warning: key-maybe-missing
end

defmodule Flow.Server do
  use GenServer

  def start_link(name), do: GenServer.start_link(__MODULE__, %{name: name, monitor: nil})

  def init(state), do: {:ok, state}

  def handle_cast(:stamp, state), do: {:noreply, Map.put(state, :stamp, 1)}

  def handle_call(:stamp, _from, state), do: {:reply, state.stamp, state}
  def handle_call(:name, _from, state), do: {:reply, state.nmae, state} # warning: key-maybe-missing

  def handle_info({:down, ref}, state) when ref == state.monitr, do: {:noreply, state} # warning: key-maybe-missing
  def handle_info(_other, state), do: {:noreply, state}
end

# The spec describes one clause, and the other starts the server.
defmodule Flow.Overloaded do
  use GenServer

  @spec init(list) :: {:ok, %{flags: list}} # hint: spec-mismatch
  def init(flags) when is_list(flags), do: {:ok, %{flags: flags}}
  def init({:start, limit}), do: {:ok, %{limit: limit}}

  def handle_call(:limit, _from, state), do: {:reply, state.limit, state}
  def handle_call(_other, _from, state), do: {:reply, nil, state}
end

# A misspelt update must not supply its own key on the next round.
defmodule Flow.Updates do
  use GenServer

  def init(_), do: {:ok, %{count: 0, seen: %{}}}

  def handle_cast(:reset, state), do: {:noreply, %{state | cuont: 0}} # error: key-missing
  def handle_cast({:see, id}, state), do: {:noreply, put_in(state.sean[id], true)} # error: key-missing
  def handle_cast({:set, n}, state), do: {:noreply, set(state, n)}

  defp set(state, n), do: if(n > 0, do: %{state | conut: n}, else: state) # report: key
end

defmodule Flow.Stage do
  use GenStage

  def init(_), do: {:producer, %{pending: 0}}

  def handle_demand(demand, state), do: {:noreply, [%{id: 1}], Map.put(state, :last, demand + state.pending)}
  def handle_call(:last, _from, state), do: {:reply, state.last, [], state}
  def handle_cast(:flush, state), do: {:noreply, [state.pendng], state} # error: key-missing
end

defmodule Flow.Machine do
  @behaviour :gen_statem

  def command(client, name, options), do: {client, name, options.timeout}

  def init(_), do: {:ok, :closed, %{attempts: 0}}

  def closed(:internal, :connect, data), do: {:next_state, :open, Map.put(data, :socket, 1)}
  def closed({:call, from}, :attempts, data), do: {:keep_state_and_data, {:reply, from, data.atempts}} # error: key-missing

  def open(:cast, :send, data), do: {:keep_state, %{data | attempts: data.socket}}
end
