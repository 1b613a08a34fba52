package main

import (
	"path/filepath"
	"slices"
	"time"
)

const (
	// neighbourRows makes a file of 1.5 MB, with one definition that is slow to check.
	neighbourRows = 40_000
	hovers        = 200
)

// measureNeighbour times hovers from the moment when the workspace has been read, and is being checked.
func (b *bench) measureNeighbour() error {
	b.heading("Hovers while an unopened file is checked", "Rows of a table in that file", "p50", "p95", "Slowest")
	for _, rows := range []int{1, neighbourRows} {
		g := &generator{dir: filepath.Join(b.scratch, "neighbour")}
		g.write("mix.exs", nil)
		g.write("lib/table.ex", []byte("defmodule Table do\n"+table(rows)+"end\n"))
		g.write("lib/small.ex", []byte("defmodule Small do\n  def f, do: %{name: 1}.name\nend\n"))
		if g.err != nil {
			return g.err
		}
		c, err := startClient(b.mapls, g.dir, true)
		if err != nil {
			return err
		}
		d := c.open(filepath.Join(g.dir, "lib/small.ex"))
		about := object{"textDocument": object{"uri": d.uri}, "position": position{1, 25}}
		c.call("textDocument/documentSymbol", about) // it waits for the reading
		var times samples
		for range hovers {
			time.Sleep(10 * time.Millisecond)
			start := time.Now()
			c.call("textDocument/hover", about)
			times = append(times, time.Since(start))
		}
		if _, err := c.stop(); err != nil {
			return err
		}
		b.row(rows, times.percentile(50), times.percentile(95), slices.Max(times))
	}
	return nil
}
