package resolve

import (
	"fmt"
	"strings"
	"testing"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/prelude"
	"mapls/analysis/internal/syntax"
)

func BenchmarkParsePrelude(b *testing.B) {
	for b.Loop() {
		for name := range prelude.Names() {
			syntax.Parse(prelude.Module(name).File.Syntax.Text, true)
		}
	}
}

// BenchmarkCycleOfStructs builds structs that all reach one another, as the
// schemas of an application do.
func BenchmarkCycleOfStructs(b *testing.B) {
	for _, count := range []int{200, 2000} {
		var text strings.Builder
		for i := range count {
			fmt.Fprintf(&text, "defmodule S%d do\ndefstruct [:a, :b]\n@type t :: %%__MODULE__{a: S%d.t, b: [S%d.t]}\nend\n",
				i, (i+1)%count, i*7%count)
		}
		w := newWorkspace(b, text.String())
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			for b.Loop() {
				New(w.lookup).View(w.files[0]).Struct(names.Module("S0"))
			}
		})
	}
}
