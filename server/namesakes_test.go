package server

import (
	"os"
	"testing"
)

func TestDuplicatesComeAndGo(t *testing.T) {
	sources := shop()
	sources["lib/item.ex"] = renamedItem
	inEditor(t, setup{files: sources}, func(t *testing.T, e *editor) {
		const duplicate = "lib/item.ex:1 duplicate-module"
		e.open("lib/item.ex")
		e.save("priv/item.ex", shop()["lib/item.ex"])
		e.expectProblems(cartProblem)
		e.save("mix.exs", "defmodule P do\n  def project, do: [elixirc_paths: ~w(lib priv)]\nend\n")
		e.expectProblems(duplicate)
		e.save("priv/item.ex", "\n\n"+renamedItem)
		if found := e.diagnostics("lib/item.ex"); len(found) != 1 || found[0].RelatedInformation[0].Location.Range.Start.Line != 2 {
			t.Errorf("the other definition is on the third line, but got %v", found)
		}
		e.save("priv/item.ex", "if false do\n"+renamedItem+"end\n")
		e.expectProblems()
		e.save("priv/item.ex", renamedItem)
		e.expectProblems(duplicate)
		e.save("mix.exs", "")
		e.expectProblems(cartProblem)
	})
}

func TestAFileMovedWhileOpenCountsOnce(t *testing.T) {
	for _, move := range [][3]string{{"lib/item.ex", "lib/moved.ex", "lib/moved.ex"}, {"lib/item.ex", "item.exs", "item.exs"}, {"lib", "src", "src/item.ex"}} {
		sources := shop()
		sources["lib/item.ex"], sources["cart.exs"] = renamedItem, sources["lib/cart.ex"]
		delete(sources, "lib/cart.ex")
		inEditor(t, setup{files: sources}, func(_ *testing.T, e *editor) {
			e.open("lib/item.ex")
			e.must(os.Rename(e.path(move[0]), e.path(move[1])))
			e.changedOnDisk(move[0], move[1])
			e.expectProblems("cart.exs:2 key-missing")
			e.save(move[2], shop()["lib/item.ex"])
			e.expectProblems()
			// The buffer counts again once nothing else defines its module.
			e.must(os.Remove(e.path(move[2])))
			e.changedOnDisk(move[2])
			e.expectProblems("cart.exs:2 key-missing")
			// Once it is saved, it is compiled again.
			e.save("other.exs", shop()["lib/item.ex"])
			e.expectProblems()
			e.save("lib/item.ex", renamedItem)
			e.expectProblems("cart.exs:2 key-missing")
		})
	}
}
