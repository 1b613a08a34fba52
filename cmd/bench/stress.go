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
}

func repeat(count int, separator, format string) string {
	parts := make([]string, count)
	for i := range parts {
		parts[i] = fmt.Sprintf(format, i)
	}
	return strings.Join(parts, separator)
}

// stressCopies is how many modules hold a shape, so that starting up counts for little.
const stressCopies = 20

// stress compares each shape with a tenth of itself, checked gradually and strictly.
func (b *bench) stress() error {
	b.heading("Growth with size: CPU time of `mapls check` for one module, less the start-up",
		"Shape", "Mode", "A tenth", "Full size", "Ratio", "Reports")
	for _, s := range shapes {
		for _, mode := range []struct{ name, extension string }{{"gradual", ".ex"}, {"strict", ".exm"}} {
			var costs []time.Duration
			var last checkRun
			for _, body := range []string{"", s.body(s.size / 10), s.body(s.size)} {
				g := &generator{dir: filepath.Join(b.scratch, "stress", mode.name)}
				for i := range stressCopies {
					g.write(fmt.Sprint("m", i, mode.extension), fmt.Appendf(nil, "defmodule M%d do\n%send\n", i, body))
				}
				if g.err != nil {
					return g.err
				}
				var err error
				if last, err = b.check(g.dir, 1); err != nil {
					return err
				}
				costs = append(costs, last.cpu/stressCopies)
			}
			tenth, full := costs[1]-costs[0], costs[2]-costs[0]
			b.row(fmt.Sprint(s.size, " ", s.name), mode.name, tenth, full, ratio(full, tenth), last.reports/stressCopies)
		}
	}
	return nil
}
