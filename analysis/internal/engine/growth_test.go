package engine

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/report"
)

func numbered(count int, line string) string {
	var text strings.Builder
	for i := range count {
		text.WriteString(strings.ReplaceAll(line, "$", fmt.Sprint(i)) + "\n")
	}
	return text.String()
}

func inModule(body string) string { return "defmodule M do\n" + body + "\nend\n" }

func table(rows int) string {
	return inModule("@rows [" + numbered(rows, `%{code: "c$", id: :i$},`) + "]\ndef codes, do: Enum.map(@rows, & &1.code)")
}

// What a check allocates does not vary with the machine, and shows each of these quadratic costs.
func TestAllocationGrowsInStepWithSize(t *testing.T) {
	for name, text := range map[string]func(n int) string{
		"a table": table,
		"a cond": func(n int) string {
			return inModule("def f(m) do\ncond do\n" + numbered(n, "m[:k$] -> m.k$") + "end\nend")
		},
		"clauses": func(n int) string { return inModule(numbered(n, "def f(:k$), do: $")) },
		"calls": func(n int) string {
			return inModule(numbered(n, "def f$, do: h(%{a: 1, k$: 2})") + "defp h(m), do: Map.put(m, :z, m.a)")
		},
		"reports on a wide map": func(n int) string {
			return inModule("def f do\nm = %{" + numbered(n, "key$: 1,") + "}\n[" + numbered(n, "fn -> m.kye$ end,") + "]\nend")
		},
		"a wide struct": func(n int) string {
			return inModule("defstruct [" + numbered(n, ":f$,") + "]\ndef f, do: %{%M{" + numbered(n, "f$: 1,") + "} | " + numbered(n, "f$: 2,") + "}")
		},
		"users of a component": func(n int) string {
			return inModule("use Phoenix.Component\ndef c(assigns), do: ~H({@item.id})\n" + numbered(n, "def p$(assigns), do: ~H(<.c item={%{id: 1}} k$={1} />)"))
		},
	} {
		allocated := func(size int) uint64 {
			var before, after runtime.MemStats
			p := newProject(t, texts{"m.ex": text(size)}, nil)
			runtime.ReadMemStats(&before)
			p.catchUp()
			runtime.ReadMemStats(&after)
			return after.TotalAlloc - before.TotalAlloc
		}
		allocated(1) // the prelude is read once
		if small, large := allocated(500), allocated(2500); large > 9*small {
			t.Errorf("%s: five times the size allocates %d times as much", name, large/small)
		}
	}
}

func TestASlowCheckStopsWhenInterrupted(t *testing.T) {
	p := newProject(t, texts{"slow.ex": table(5000), "quick.ex": "defmodule Q do\ndef codes, do: 1\nend"}, nil)
	ended := make(chan struct{})
	close(ended)
	for path, finishes := range map[string]bool{"slow.ex": false, "quick.ex": true} {
		fn := p.function(path, "codes")
		request := p.request(p.node(fn))
		if request.Interrupt = ended; (infer.Check(request) != nil) != finishes {
			t.Errorf("%s: finishing should be %v", path, finishes)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := p.publish(ctx, "slow.ex"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	p.catchUp()
	p.expect("slow.ex")
}

func TestATraceLeavesAHugeFileForLater(t *testing.T) {
	p := newProject(t, texts{
		"table.ex": table(12_000),
		"small.ex": "defmodule S do\ndef f, do: g(%{a: 1})\ndefp g(m), do: m\nend",
	}, nil)
	if p.Trace(t.Context(), p.function("small.ex", "g")) == nil {
		t.Fatal("there is no trace")
	}
	if _, err := p.Glance(t.Context(), "small.ex"); err != nil || p.node(p.function("table.ex", "codes")).checked {
		t.Errorf("the table was checked, or %v", err)
	}
	if g := p.node(p.function("small.ex", "g")); p.slots.graph.Rows(g.flow.Role().Callers[0]) == nil {
		t.Error("the other files' values did not arrive")
	}
}

func TestAUseThatExpandsTooMuchSaysSo(t *testing.T) {
	for count, want := range map[int]int{150: 0, 250: 1} {
		var chain strings.Builder
		for i := range count {
			fmt.Fprintf(&chain, "defmodule U%d do\ndefmacro __using__(_), do: quote(do: use(U%d))\nend\n", i, i+1)
		}
		p := newProject(t, texts{"chain.ex": chain.String(), "m.ex": inModule("use U0")}, nil)
		p.catchUp()
		if found := p.published["m.ex"]; len(found) != want || want == 1 && (found[0].Code != report.TooComplex || found[0].Severity != report.Hint) {
			t.Errorf("%d macros give %v", count, found)
		}
	}
}
