package server

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

var shopWithLeftovers = files{
	"mix.exs":            "",
	"lib/page.html.heex": "<h1>\n<%= @a.price %>\n",
	"lib/card.sface":     "<h1>{@a.price}</h1>\n",
	"lib/item.ex":        "defmodule Item do\n  use Ecto.Schema\n  schema \"items\" do\n    field :price, :integer\n  end\nend\n",
	"lib/open.ex":        "defmodule Open do\n  def f(x, %Item{} = i), do: {i.price, x[:price]}\n  def g(x), do: x[:price]\nend\n",
	"lib/shut.ex":        "defmodule Shut do\n  def f, do: Other.send(price: 1)\nend\n",
}

func (e *editor) expectLeftovers(want ...string) {
	e.t.Helper()
	var got []string
	for _, name := range slices.Sorted(maps.Keys(shopWithLeftovers)) {
		for _, found := range e.leftoversOf(name) {
			got = append(got, fmt.Sprint(name, ":", found.Range.Start.Line+1))
		}
	}
	if !slices.Equal(got, want) {
		e.t.Errorf("the leftovers are %q, want %q", got, want)
	}
}

func TestLeftoversOfARenameAreListedUntilTheyAreDealtWith(t *testing.T) {
	inEditor(t, setup{files: shopWithLeftovers}, func(t *testing.T, e *editor) {
		e.open("lib/item.ex")
		e.open("lib/open.ex")
		_, err := e.tryRename(e.at("lib/item.ex", e.find("lib/item.ex", "price")), "cost")
		e.must(err)
		e.settle()
		expectText(t, e.messages(protocol.MethodWindowShowMessage), "mapls renamed 2 uses, and left 5 uses of the same name alone: see the list of diagnostics. "+
			"The column of table \"items\" is still called price. Rename it to cost in a migration, or add `source: :price` to the field.")
		e.expectLeftovers("lib/card.sface:1", "lib/open.ex:2", "lib/open.ex:3", "lib/page.html.heex:2", "lib/shut.ex:2")

		// The rename's own edit, and a line above, lose none.
		e.replace("lib/open.ex", "i.price", "i.cost")
		e.replace("lib/open.ex", "defmodule", "\ndefmodule")
		e.expectLeftovers("lib/card.sface:1", "lib/open.ex:3", "lib/open.ex:4", "lib/page.html.heex:2", "lib/shut.ex:2")

		e.replace("lib/open.ex", "do: x[:price]", "do: x[:cost]")
		e.write("lib/page.html.heex", "<h1>\n<%= @a.cost %>\n")
		e.write("lib/card.sface", "<h1>{@a.cost}</h1>\n")
		e.changedOnDisk("lib/page.html.heex", "lib/card.sface")
		e.expectLeftovers("lib/open.ex:3", "lib/shut.ex:2")

		var actions []protocol.CodeAction
		params := e.document("lib/open.ex")
		params["range"], params["context"] = e.leftoversOf("lib/open.ex")[0].Range, object{"diagnostics": []any{}}
		e.call(protocol.MethodTextDocumentCodeAction, params, &actions)
		at := slices.IndexFunc(actions, func(action protocol.CodeAction) bool { return strings.HasPrefix(action.Title, "Dismiss") })
		if at < 0 {
			t.Fatalf("got the actions %+v, want one to dismiss the list", actions)
		}
		e.call(protocol.MethodWorkspaceExecuteCommand, object{"command": actions[at].Command.Command}, new(any))
		e.expectLeftovers()
	})
}
