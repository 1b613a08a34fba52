package soundness

import (
	"testing"

	"mapls/analysis/internal/soundness/generate"
)

// FuzzCheck wants no crash, and every report within the text.
func FuzzCheck(f *testing.F) {
	for seed := range uint64(20) {
		_, term := drawTerm(seed)
		f.Add(term.String(), true)
		f.Add(generate.Strict(seed).Source.Text(), true)
		f.Add(generate.Gradual(seed).Source.Text(), false)
	}
	f.Add(declarations, false)
	f.Add(declarations, true)
	f.Fuzz(func(t *testing.T, source string, dialect bool) {
		checked := check(t, source, dialect)
		if crash := checked.crash(); crash != "" {
			t.Fatal(crash)
		}
		for _, reported := range checked.reports {
			if reported.Start < 0 || reported.Start > reported.End || reported.End > len(source) || reported.Message == "" {
				t.Fatalf("a malformed report: %+v", reported)
			}
		}
		checked.engine.Signatures(checked.path)
	})
}

// declarations has what the generators do not write.
const declarations = `defmodule A do
  use GenServer
  alias __MODULE__.{B, C}
  @enforce_keys [:a]
  defstruct [:a, b: %{c: 1}]
  @type t(x) :: %A{a: x | nil, b: %{optional(atom) => [t(x), ...]}}
  @spec f(t(x), keyword) :: {:ok, x} when x: term
  @limit %{low: 1}
  defguard is_low(x) when x < 3
  defdelegate get(m, k), to: Map
  # :: type u(a) = nil or %<v: a, next: u(a), ...>
  # :: (r -> r ++ %<a: r.b> - :b) when r <: %<b: atom, ...>
  def g(r), do: r |> Map.put(:a, r.b) |> Map.delete(:b)
  def f(%A{a: a} = s, o \\ []) when is_low(a), do: {:ok, put_in(s.b.c, o[:x] || @limit.low)}
  def init(<<n::8, rest::binary-size(2)>>), do: {:ok, struct!(A, a: n, b: ~w(a b)a ++ ["#{rest}"])}
  def handle_call(_, _, s), do: (receive do {:a, ^s} -> {:reply, s.a, %{s | a: 1..2}} after 0 -> &(&1.b) end)
  def h(x), do: (try do Enum.group_by(x, & &1.k) rescue e in KeyError -> e.key catch _, v -> v end)
end
`
