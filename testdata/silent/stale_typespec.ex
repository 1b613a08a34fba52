# A typespec that lacks a key which the code builds has fallen behind, and the reads of that key work.
defmodule League do
  @type player :: %{id: integer, name: String.t(), rating: float}

  def load(row), do: %{id: row.id, name: row.name, rating: row.rating, rank: row.rank}
  def prize, do: %{id: 1, amount: 10, currency: :eur}

  @spec novice?(player) :: boolean # hint: spec-mismatch
  def novice?(player), do: player.rank < 2

  @spec rich?(player) :: boolean
  def rich?(player), do: player.amount > 2 # warning: key-maybe-missing

  # A function that cannot take the typespec's value says nothing of its result.
  @spec scores(term) :: %{list: {integer, integer}}
  def scores(any), do: any
  def latest(any), do: List.last(scores(any).list).points # hint: maybe-nil
end
