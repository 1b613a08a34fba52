# Read to the letter, these two types have no value.
defmodule Cyclic.Team do
  defstruct [:name, :captain]
  @type t :: %__MODULE__{name: String.t(), captain: Cyclic.Player.t()}

  @spec captain(t) :: String.t()
  def captain(team), do: team.captain.nmae # report: key
end

defmodule Cyclic.Player do
  defstruct [:name, :team]
  @type t :: %__MODULE__{name: String.t(), team: Cyclic.Team.t()}

  def team(%__MODULE__{} = player), do: player.team.captain.name
  def sample, do: Cyclic.Team.captain(%Cyclic.Team{captain: %__MODULE__{}})
end
