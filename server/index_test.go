package server

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"go.lsp.dev/protocol"
)

const slowScan = time.Minute

// whileIndexing runs a test against a server whose first scan takes slowScan.
func whileIndexing(t *testing.T, with setup, test func(t *testing.T, e *editor)) {
	synctest.Test(t, func(t *testing.T) {
		e := newEditor(t, with)
		e.scanDelay.Store(int64(slowScan))
		e.initialize(with, nil)
		e.settle()
		e.scanDelay.Store(0)
		defer time.Sleep(slowScan)
		test(t, e)
	})
}

func TestFirstDiagnosticsComeBeforeTheIndexAndAreTrue(t *testing.T) {
	sources := files{
		"mix.exs":      "",
		"lib/item.exm": "defmodule Item do\n  type t = %<price: integer>\n  def new, do: %{price: 1}\nend\n",
		"lib/web.ex":   "defmodule Web do\n  defmacro __using__(_), do: quote(do: import(Item))\nend\n",
		"lib/cart.exm": faulty + `defmodule Cart do
  use Web
  def price :: (Item.t -> integer)
  def price(%{price: price}), do: price
  def fresh, do: new().price
  def wrong, do: Item.new().cost
end
`,
	}
	whileIndexing(t, setup{files: sources}, func(_ *testing.T, e *editor) {
		e.open("lib/cart.exm")
		time.Sleep(momentaryWait)
		e.expectProblems("lib/cart.exm:1 key-missing")
		e.edit("lib/cart.exm", 0, 0, "\n")
		e.expectProblems("lib/cart.exm:2 key-missing")
		time.Sleep(slowScan)
		e.expectProblems("lib/cart.exm:2 key-missing", "lib/cart.exm:8 key-missing")
	})
}

func TestPulledDiagnosticsAreRefreshedOnceTheIndexIsThere(t *testing.T) {
	sources := shop()
	sources["lib/item.ex"] = renamedItem
	whileIndexing(t, setup{files: sources, capabilities: pullingClient()}, func(t *testing.T, e *editor) {
		e.open("lib/cart.ex")
		early := e.pull("lib/cart.ex")
		time.Sleep(slowScan)
		if asked := len(e.take(protocol.MethodWorkspaceDiagnosticRefresh)); len(early) != 0 || asked != 1 || len(e.pull("lib/cart.ex")) != 1 {
			t.Errorf("first got %v, and then %d refreshes", early, asked)
		}
	})
}

func TestRequestsThatWaitForTheIndex(t *testing.T) {
	whileIndexing(t, setup{files: shop()}, func(t *testing.T, e *editor) {
		start := time.Now()
		e.open("lib/cart.ex")
		overtaken, cancelled := e.start(methodText, e.document("lib/cart.ex")), e.start(methodText, e.document("lib/item.ex"))
		patient := e.start(methodText, e.document("lib/item.ex"))
		cancelled.cancel()
		if expectCode(t, cancelled.await(nil), protocol.CodeRequestCancelled); time.Since(start) > 0 {
			t.Errorf("the cancellation took %v", time.Since(start))
		}
		e.replace("lib/cart.ex", "total", "sum")
		if expectCode(t, overtaken.await(nil), protocol.CodeContentModified); time.Since(start) > briefWait {
			t.Errorf("the edit was held for %v", time.Since(start))
		}
		var text string
		if e.must(patient.await(&text)); text != e.text("lib/item.ex") {
			t.Errorf("got %q", text)
		}
	})
}

func TestShutdownDoesNotWaitForTheIndex(t *testing.T) {
	whileIndexing(t, setup{files: shop()}, func(t *testing.T, e *editor) {
		waiting := e.start(methodText, e.document("lib/item.ex"))
		e.call(protocol.MethodShutdown, nil, nil)
		expectCode(t, waiting.await(nil), protocol.CodeRequestCancelled)
	})
}

func TestIndexingShowsProgress(t *testing.T) {
	sources := files{}
	for i := range manyFiles {
		sources[fmt.Sprint(i, ".ex")] = ""
	}
	inEditor(t, setup{files: sources}, func(t *testing.T, e *editor) {
		if sent := append(e.take(protocol.MethodProgress), e.take(protocol.MethodWindowWorkDoneProgressCreate)...); len(sent) > 0 {
			t.Errorf("a client without progress got %s", sent)
		}
	})
	whileIndexing(t, setup{files: sources, capabilities: capable(object{"window.workDoneProgress": true})}, func(t *testing.T, e *editor) {
		time.Sleep(2 * slowScan)
		var kinds []string
		var percentages []int
		for _, raw := range e.take(protocol.MethodProgress) {
			var params struct {
				Value struct {
					Kind       string
					Percentage *int
				}
			}
			e.must(json.Unmarshal(raw, &params))
			if kinds = append(kinds, params.Value.Kind); params.Value.Percentage != nil {
				percentages = append(percentages, *params.Value.Percentage)
			}
		}
		if !slices.Equal(slices.Compact(kinds), []string{"begin", "report", "end"}) || !slices.IsSorted(percentages) || slices.Max(percentages) != 100 {
			t.Errorf("got %v with %v", kinds, percentages)
		}
	})
}

func TestWhatRestsOnOtherFilesWaitsForTheIndex(t *testing.T) {
	sources := files{
		"mix.exs": "",
		// Alone, this file shows one caller, and no writer of :colour.
		"lib/shape.ex": `defmodule Shape do
  def area(shape), do: if(Other.round?(), do: shape.radius, else: shape.side)
  def volume(shape), do: if(Other.solid?(), do: shape.depth)
  def cube, do: volume(%{side: 1})
  def square, do: area(%{side: 1, colours: []})
  def tint(any), do: any.colour
  def paint(any), do: any.colours
end
`,
		"lib/circle.ex": "defmodule Circle do\n  def unit, do: Shape.area(%{radius: 1, colour: :red})\nend\n",
	}
	whileIndexing(t, setup{files: sources}, func(_ *testing.T, e *editor) {
		e.open("lib/shape.ex")
		time.Sleep(momentaryWait)
		e.expectProblems()
		time.Sleep(slowScan)
		e.expectProblems("lib/shape.ex:3 key-missing")
		e.must(os.Remove(e.path("lib/circle.ex")))
		e.changedOnDisk("lib/circle.ex")
		e.expectProblems("lib/shape.ex:2 key-missing", "lib/shape.ex:3 key-missing", "lib/shape.ex:6 key-unwritten")
	})
}
