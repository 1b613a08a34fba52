package main

import (
	"fmt"
	"path/filepath"
	"strings"
	"time"
)

// shape is a kind of code whose cost should grow in step with its size.
type shape struct {
	name string
	size int
	body func(size int) string
}

var shapes = []shape{
	{"keys in a map", 1000, func(size int) string {
		return "def build do\n%{\n" + repeat(size, ",\n", "key%[1]d: %[1]d") + "\n}\nend\n" +
			"def read do\nmap = build()\n" + repeat(size, "\n", "_ = map.key%d") + "\nend\n"
	}},
	{"members in a tagged union", 500, func(size int) string {
		return "# :: type event = " + repeat(size, "\n# :: or ", "%%{kind: :kind%[1]d, field%[1]d: integer}") +
			"\n\n# :: (event -> integer)\ndef read(event) do\ncase event do\n" +
			repeat(size, "\n", "%%{kind: :kind%[1]d} -> event.field%[1]d") + "\nend\nend\n"
	}},
	{"clauses", 500, func(size int) string {
		return repeat(size, "\n", "def handle(%%{kind: :kind%[1]d} = event), do: %%{value: event.field%[1]d}") +
			"\ndef run, do: handle(%{kind: :kind0, field0: 1}).value\n"
	}},
	{"conditional puts", 200, func(size int) string {
		return "def build(flag) do\nmap = %{id: 1}\n" +
			repeat(size, "\n", "map = if flag == %[1]d, do: Map.put(map, :key%[1]d, %[1]d), else: map") +
			"\nmap\nend\ndef run(flag), do: build(flag).id\n"
	}},
	{"functions that call each other with accumulators", 100, func(size int) string {
		var text strings.Builder
		for i := range size {
			fmt.Fprintf(&text, "defp step%[1]d([], seen), do: seen\n"+
				"defp step%[1]d([:a | rest], seen), do: step%[2]d(rest, [:a | seen])\n"+
				"defp step%[1]d([_ | rest], seen), do: step%[3]d(rest, [:b | seen])\n", i, (i+1)%size, (i+3)%size)
		}
		return text.String() + "# :: (list(atom) -> list(atom))\ndef run(items), do: step0(items, [])\n"
	}},
	{"maps in an attribute's table", 20_000, table},
	{"lookups in a cond", 4000, func(size int) string {
		return "def pick(map) do\ncond do\n" + repeat(size, "\n", "map[:key%[1]d] -> map.key%[1]d") + "\nend\nend\n"
	}},
	{"calls of one helper", 10_000, func(size int) string {
		return repeat(size, "\n", "def call%[1]d, do: help(%%{id: 1, key%[1]d: 2})") + "\ndefp help(map), do: Map.put(map, :last, map.id)\n"
	}},
	{"fields in a struct, built, updated and read", 5000, func(size int) string {
		values := repeat(size, ",\n", "field%[1]d: %[1]d")
		return "defstruct [" + repeat(size, ",\n", ":field%d") + "]\ndef new, do: %__MODULE__{" + values + "}\n" +
			"def reset, do: %{new() | " + values + "}\ndef read do\ns = reset()\n" + repeat(size, "\n", "_ = s.field%d") + "\nend\n"
	}},
	{"reports on one line", 5000, func(size int) string {
		return "def read do\nmap = %{id: 1}\n[" + repeat(size, ", ", "fn -> map.key%d end") + "]\nend\n"
	}},
	{"users of a component", 5000, func(size int) string {
		return "use Phoenix.Component\ndef card(assigns), do: ~H(<b>{@item.id}</b>)\n" +
			repeat(size, "\n", "def page%[1]d(assigns), do: ~H(<.card item={%%{id: 1}} key%[1]d={@key%[1]d} />)") + "\n"
	}},
	{"pages in a layout", 3000, func(size int) string {
		return "defmodule Layouts do\nuse Phoenix.Component\ndef app(assigns), do: ~H(<b>{@title}{@inner_content}</b>)\nend\n" +
			repeat(size, "\n", "defmodule Page%[1]d do\nuse Phoenix.LiveView, layout: {Layouts, :app}\n"+
				"def mount(_, _, socket), do: {:ok, assign(socket, title: %[1]d, key%[1]d: 1)}\n"+
				"def render(assigns), do: ~H(<b>{@key%[1]d}</b>)\nend") + "\n"
	}},
}

func table(size int) string {
	return "@rows [" + repeat(size, ",\n", `%%{code: "c%[1]d", id: :id%[1]d, n: %[1]d}`) + "]\ndef codes, do: Enum.map(@rows, & &1.code)\n"
}

func repeat(count int, separator, format string) string {
	parts := make([]string, count)
	for i := range parts {
		parts[i] = fmt.Sprintf(format, i)
	}
	return strings.Join(parts, separator)
}

// stressTotal is the size that the copies of a small shape add up to, so that starting up counts for little.
const stressTotal = 10_000

// stress compares each shape with a tenth of itself, checked gradually and strictly.
func (b *bench) stress() error {
	b.heading("Growth with size: CPU time of `mapls check` for one module, less the start-up",
		"Shape", "Mode", "A tenth", "Full size", "Ratio", "Peak memory", "Reports")
	for _, s := range shapes {
		copies := min(max(stressTotal/s.size, 1), 20)
		for _, mode := range []struct{ name, extension string }{{"gradual", ".ex"}, {"strict", ".exm"}} {
			var costs []time.Duration
			var last checkRun
			for _, body := range []string{"", s.body(s.size / 10), s.body(s.size)} {
				g := &generator{dir: filepath.Join(b.scratch, "stress", s.name, mode.name)}
				for i := range copies {
					g.write(fmt.Sprint("m", i, mode.extension), fmt.Appendf(nil, "defmodule M%d do\n%send\n", i, body))
				}
				if g.err != nil {
					return g.err
				}
				var err error
				if last, err = b.check(g.dir, 1); err != nil {
					return err
				}
				costs = append(costs, last.cpu/time.Duration(copies))
			}
			tenth, full := costs[1]-costs[0], costs[2]-costs[0]
			b.row(fmt.Sprint(s.size, " ", s.name), mode.name, tenth, full, ratio(full, tenth), last.peak, last.reports/copies)
		}
	}
	return nil
}
