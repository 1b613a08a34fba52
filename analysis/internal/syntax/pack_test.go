package syntax

import (
	"slices"
	"strings"
	"testing"
)

func TestPackedTreesReadTheSame(t *testing.T) {
	file := Parse(`defmodule A do
  type t = %<a: integer or nil, ...>
  def f(%{a: a} = m), do: {:a, :a, &(&1 + -a), "`+strings.Repeat("long ", 9000)+`#{m.a}", [1 | m[:a]]}
  def half(, do
end`, true)
	var before [][]node
	trees := []*Tree{file.Items[0].Tree}
	for _, item := range file.Items[0].Body {
		trees = append(trees, item.Tree)
	}
	for _, tree := range trees {
		before = append(before, tree.nodes())
	}
	for range 2 {
		file.Pack()
		for i, tree := range trees {
			if tree.first.Load() != nil || tree.Root().End() != int(before[i][len(before[i])-1].end) || !slices.Equal(tree.nodes(), before[i]) {
				t.Errorf("tree %d: got %v, want %v", i, tree.nodes(), before[i])
			}
		}
	}
}
