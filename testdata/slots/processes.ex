# The answers of a server, and the state of an agent.
defmodule Till do
  use GenServer

  def totals, do: GenServer.call(__MODULE__, :totals)
  def receipt(pid, id), do: GenServer.call(pid, {:receipt, id})
  def later, do: GenServer.call(__MODULE__, :later)

  def init(_), do: {:ok, %{cash: 0, cards: 0}} # here: state

  def handle_call(:totals, _from, state), do: {:reply, state, state}
  def handle_call({:receipt, id}, _from, state), do: {:reply, %{id: id, lines: []}, state}
  def handle_call(:later, _from, state), do: {:noreply, state}
end

# An update needs its key, so it is no writer of it, though the state may also be one that is not known.
defmodule Till.Tally do
  use GenServer

  def start_link(_), do: GenServer.start_link(__MODULE__, %{count: 0})
  def init(state), do: {:ok, state}
  def handle_cast(:reset, state), do: {:noreply, %{state | total: 0}} # warning: key-maybe-missing
end

defmodule Till.Report do
  def cash, do: Till.totals().cash # goto cash: state
  def cheques, do: Till.totals().cheques # warning: key-maybe-missing
  def lines(pid), do: Till.receipt(pid, 1).lines # keys lines: id, lines
  def direct, do: GenServer.call(Till, :totals).coins # warning: key-maybe-missing
  def later, do: Till.later().anything
  def elsewhere, do: GenServer.call(Unknown, :totals).coins
end

defmodule Till.Drawer do
  def start_link, do: Agent.start_link(fn -> %{notes: 0} end, name: __MODULE__)
  def lock, do: Agent.update(__MODULE__, &Map.put(&1, :locked, true))
  def locked?, do: Agent.get(__MODULE__, & &1.locked)
  def coins, do: Agent.get(__MODULE__, & &1.coins) # warning: key-missing
end
