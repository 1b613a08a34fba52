package server

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"go.lsp.dev/protocol"
)

func kitchen() files {
	return files{
		"mix.exs": "",
		"lib/dish.ex": `defmodule Dish do
  use Ecto.Schema

  embedded_schema do
    field :name, :string
    field :price, :integer
  end

  def order(dish) do
    ticket = %{dish: dish, table: 1}
    ticket
  end

  def slip, do: order(1).tabel
  def table(dish), do: order(dish).table
end
`,
		"lib/waiter.ex": `defmodule Waiter do
  def bill(%Dish{} = dish), do: dish.price
  def serve(dish), do: Dish.order(dish).table
  def slip(%Dish{} = dish), do: dish.prize
end
`,
	}
}

var kitchenProblems = []string{"lib/dish.ex:14 key-missing", "lib/waiter.ex:4 key-missing"}

// press types a text key by key, at a typist's pace.
func (e *editor) press(name string, at int, text string) {
	for i, key := range text {
		e.edit(name, at+i, at+i, string(key))
		synctest.Wait()
		time.Sleep(typingPause / 5)
	}
}

func TestAHalfTypedLineChangesNoOtherReport(t *testing.T) {
	for name, test := range map[string]struct{ old, half, own string }{
		"an open map":         {"%{dish: dish, table: 1}", "%{", "lib/dish.ex:10 syntax"},
		"a field's comma":     {":name, :string", ":name,", "lib/dish.ex:5 syntax"},
		"a quote":             {"embedded_schema do", `schema "`, "lib/dish.ex:4 syntax"},
		"a head":              {"order(dish) do", "order(dish, %{ do", "lib/dish.ex:9 syntax"},
		"a match's right end": {"    ticket\n", "    ticket = %{}; other =\n    ticket\n", ""},
	} {
		t.Run(name, func(t *testing.T) {
			inEditor(t, setup{files: kitchen()}, func(_ *testing.T, e *editor) {
				e.open("lib/dish.ex")
				e.replace("lib/dish.ex", test.old, test.half)
				want := []string{"lib/dish.ex:15 key-missing", kitchenProblems[1]}
				if test.own != "" {
					want = append([]string{test.own}, kitchenProblems...)
				}
				e.expectProblems(want...)
			})
		})
	}
}

func TestOtherDefinitionsAreCheckedWhileOneIsBroken(t *testing.T) {
	inEditor(t, setup{files: kitchen()}, func(_ *testing.T, e *editor) {
		e.open("lib/dish.ex")
		e.replace("lib/dish.ex", "%{dish: dish, table: 1}", "%{")
		e.settle()
		e.replace("lib/dish.ex", "order(1).tabel", "order(1).table")
		e.replace("lib/dish.ex", "field :price", "field :prize")
		e.expectProblems("lib/dish.ex:10 syntax", "lib/waiter.ex:2 key-missing")
		e.replace("lib/dish.ex", "ticket = %{", "ticket = %{dish: dish}")
		e.expectProblems("lib/dish.ex:14 key-missing", "lib/dish.ex:15 key-missing", "lib/waiter.ex:2 key-missing", "lib/waiter.ex:3 key-missing")
	})
}

func TestAFileThatIsSavedBrokenAndClosedHoldsNothing(t *testing.T) {
	inEditor(t, setup{files: kitchen()}, func(_ *testing.T, e *editor) {
		e.open("lib/dish.ex")
		e.replace("lib/dish.ex", "%{dish: dish, table: 1}", "%{")
		e.settle()
		e.write("lib/dish.ex", e.text("lib/dish.ex"))
		e.close("lib/dish.ex")
		e.expectProblems("lib/dish.ex:10 syntax", kitchenProblems[1])
	})
}

func TestPlacesInAHeldDefinitionAreTheEditors(t *testing.T) {
	inEditor(t, setup{files: kitchen()}, func(t *testing.T, e *editor) {
		e.open("lib/dish.ex")
		e.openWith("caller.exm", "Dish.order(1)")
		e.replace("lib/dish.ex", "    ticket = %{dish", "    foo(\n    ticket = %{dish")
		e.settle()
		for _, at := range []struct{ name, text, want string }{{"lib/waiter.ex", "(dish).‸table", "table"}, {"caller.exm", "Dish.‸order", "order"}} {
			var found []protocol.Location
			e.call(protocol.MethodTextDocumentDefinition, e.at(at.name, e.find(at.name, at.text)), &found)
			if len(found) != 1 || strings.TrimSuffix(e.spanned("lib/dish.ex", found[0].Range), ":") != at.want {
				t.Errorf("%s leads to %v", at.text, found)
			}
		}
		related := e.diagnostics("lib/dish.ex")[1].RelatedInformation
		if len(related) != 1 || e.spanned("lib/dish.ex", related[0].Location.Range) != "table:" {
			t.Errorf("the related places are %v", related)
		}
	})
}

func TestABurstOfKeysReachesOtherDefinitionsOnce(t *testing.T) {
	inEditor(t, setup{files: kitchen()}, func(t *testing.T, e *editor) {
		e.open("lib/dish.ex")
		e.settle()
		e.take(protocol.MethodTextDocumentPublishDiagnostics)
		at := e.find("lib/dish.ex", "table‸: 1")
		e.press("lib/dish.ex", at, "_number")
		e.press("lib/dish.ex", e.find("lib/dish.ex", "    ticket‸\n"), "; ticket.dsh; ticket")
		if got, want := strings.Join(e.problems(), ", "), "lib/dish.ex:11 key-missing, "+strings.Join(kitchenProblems, ", "); got != want {
			t.Errorf("during the burst the problems are %s", got)
		}
		e.expectProblems("lib/dish.ex:11 key-missing", "lib/dish.ex:14 key-missing", "lib/dish.ex:15 key-missing",
			"lib/waiter.ex:3 key-missing", "lib/waiter.ex:4 key-missing")
		var others int
		for _, sent := range e.take(protocol.MethodTextDocumentPublishDiagnostics) {
			others += strings.Count(string(sent), `waiter.ex","diagnostics"`)
		}
		if others != 1 {
			t.Errorf("the other file was published %d times", others)
		}
	})
}

func TestAnAnswerElsewhereTakesInTheBurst(t *testing.T) {
	inEditor(t, setup{files: kitchen()}, func(t *testing.T, e *editor) {
		e.open("lib/dish.ex")
		e.settle()
		e.press("lib/dish.ex", e.find("lib/dish.ex", "table: 1‸"), ", tip: 2")
		for _, name := range []string{"lib/dish.ex", "lib/waiter.ex"} {
			var answer any
			e.call(protocol.MethodTextDocumentCompletion, e.at(name, e.find(name, "(dish).t‸able")), &answer)
			if !strings.Contains(string(e.marshal(answer)), `"tip"`) {
				t.Errorf("%s is offered %v", name, answer)
			}
		}
	})
}

func TestCompletionSeesWhatIsTypedInABrokenDefinition(t *testing.T) {
	inEditor(t, setup{files: kitchen()}, func(t *testing.T, e *editor) {
		e.open("lib/waiter.ex")
		e.settle()
		at, text := e.find("lib/waiter.ex", "dish.price‸"), " + Dish.order(1)."
		e.press("lib/waiter.ex", at, text)
		var answer any
		e.call(protocol.MethodTextDocumentCompletion, e.at("lib/waiter.ex", at+len(text)), &answer)
		if !strings.Contains(string(e.marshal(answer)), `"table"`) {
			t.Errorf("the offer is %v", answer)
		}
	})
}

func TestAPullWaitsForWhatOtherFilesHoldAgainstATypespec(t *testing.T) {
	shop := files{
		"price.ex": "defmodule Price do\n  @spec of(term) :: map\n  def of(item), do: Source.get(item)\nend\n",
		"cart.ex":  "defmodule Cart do\n  def net(item), do: Price.of(item).net\nend\n",
	}
	inEditor(t, setup{files: shop}, func(t *testing.T, e *editor) {
		e.open("price.ex")
		e.settle()
		e.edit("price.ex", e.find("price.ex", "map"), e.find("price.ex", "map‸"), "")
		e.press("price.ex", e.find("price.ex", ":: ‸"), "integer")
		if found := e.pull("price.ex"); len(found) != 1 || found[0].Code != protocol.String("spec-mismatch") {
			t.Errorf("the pull gives %v", found)
		}
	})
}

func TestWhatAnEditorAsksAfterEveryKeyWaitsForThePause(t *testing.T) {
	inEditor(t, setup{files: kitchen()}, func(t *testing.T, e *editor) {
		e.open("lib/dish.ex")
		e.settle()
		at := e.find("lib/dish.ex", "table‸: 1")
		askForHints := func() *pendingReply {
			params := e.document("lib/dish.ex")
			params["range"] = protocol.Range{End: e.position("lib/dish.ex", len(e.text("lib/dish.ex")))}
			return e.start(protocol.MethodTextDocumentInlayHint, params)
		}
		e.press("lib/dish.ex", at, "s")
		overtaken := askForHints()
		e.press("lib/dish.ex", at, "t")
		if expectCode(t, overtaken.await(nil), protocol.CodeContentModified); len(e.problems()) != len(kitchenProblems) {
			t.Errorf("during the burst the problems are %q", e.problems())
		}
		var hints any
		if e.must(askForHints().await(&hints)); !strings.Contains(string(e.marshal(hints)), "tablets") {
			t.Errorf("the hints are %v", hints)
		}
	})
}
