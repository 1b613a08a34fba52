defmodule Mix.Tasks.Mapls do
  @shortdoc "Checks the project with mapls"

  @moduledoc """
  Runs `mapls check` on the whole project, its `.ex` and `.exs` files included.

      mix mapls
      mix mapls --warnings-as-errors lib/billing

  The arguments and the exit status are those of `mapls check`. Nothing is compiled.
  """

  use Mix.Task

  @impl true
  @spec run([String.t()]) :: :ok
  def run(args) do
    # The program gets the terminal itself, for its colours and its progress.
    options = [:nouse_stdio, :exit_status, args: ["check" | args]]
    port = Port.open({:spawn_executable, Mapls.Binary.path!()}, options)

    receive do
      {^port, {:exit_status, 0}} -> :ok
      {^port, {:exit_status, status}} -> exit({:shutdown, status})
    end
  end
end
