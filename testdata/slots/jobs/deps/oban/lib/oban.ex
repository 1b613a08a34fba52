# A stand-in with the two typespecs that matter.
defmodule Oban.Job do
  defstruct [:id, :args]
  @type t :: %__MODULE__{id: integer, args: map}
end

defmodule Oban.Worker do
  @callback perform(Oban.Job.t()) :: term
  defmacro __using__(_options), do: quote(do: @behaviour(Oban.Worker))
end
