package engine

import (
	"testing"

	"mapls/analysis/internal/report"
)

func (p *project) expectWarnings(path string, want int) {
	p.t.Helper()
	p.catchUp()
	got := 0
	for _, r := range p.published[path] {
		if r.Severity == report.Warning {
			got++
		}
	}
	if got != want {
		p.t.Fatalf("%s has %d warnings, want %d: %v", path, got, want, p.published[path])
	}
}

func TestATypespecIsExcusedWhileSomeCodeBuildsItsMap(t *testing.T) {
	const builder = "defmodule B do\n  def load, do: %{id: 1, name: 2, rank: 3}\nend\n"
	p := newProject(t, texts{
		"a.ex": "defmodule A do\n  @spec f(%{id: integer, name: integer}) :: term\n  def f(player), do: player.rank\nend\n",
		"b.ex": builder,
	}, nil)
	p.expectWarnings("a.ex", 0)
	p.edit("b.ex", "name: 2", "title: 2")
	p.expectWarnings("a.ex", 1)
	p.write("c.ex", builder)
	p.expectWarnings("a.ex", 0)
	p.remove("c.ex")
	p.expectWarnings("a.ex", 1)
}

func TestAColumnIsExcusedWhileAMigrationAddsIt(t *testing.T) {
	p := newProject(t, texts{
		"ship.ex":  "defmodule Ship do\n  use Ecto.Schema\n  schema \"ships\" do\n  end\nend\n",
		"query.ex": "defmodule Q do\n  import Ecto.Query\n  def f, do: from(s in Ship, order_by: s.rank)\nend\n",
		"1.exs":    "defmodule M do\n  use Ecto.Migration\n  def change, do: alter(table(:ships), do: add(:rank, :integer))\nend\n",
	}, nil)
	p.expectWarnings("query.ex", 0)
	p.edit("ship.ex", `"ships"`, `"boats"`)
	p.expectWarnings("query.ex", 1)
	p.edit("1.exs", ":ships", ":boats")
	p.expectWarnings("query.ex", 0)
	p.write("2.exs", "defmodule N do\n  use Ecto.Migration\n  def change, do: alter(table(:boats), do: remove(:rank))\nend\n")
	p.expectWarnings("query.ex", 1)
}
