package server

import (
	"fmt"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

// shop is a project in which one file reads a key that another makes.
func shop() files {
	return files{
		"mix.exs":     "",
		"lib/item.ex": "defmodule Item do\n  def new, do: %{price: 1}\nend\n",
		"lib/cart.ex": "defmodule Cart do\n  def total, do: Item.new().price\nend\n",
	}
}

const cartProblem = "lib/cart.ex:2 key-missing"

func TestEachVersionGetsItsDiagnosticsOnce(t *testing.T) {
	inEditor(t, setup{}, func(t *testing.T, e *editor) {
		e.openWith("a.ex", "")
		for i, want := range []int{0, 1, 1} {
			got := e.diagnostics("a.ex")
			version, _ := e.lastPublished("a.ex").Version.Get()
			if sent := len(e.take(protocol.MethodTextDocumentPublishDiagnostics)); len(got) != want || int(version) != i+1 || sent != 1 {
				t.Errorf("version %d: %d diagnostics for version %d, in %d messages", i+1, len(got), version, sent)
			}
			e.edit("a.ex", len(e.text("a.ex")), len(e.text("a.ex")), []string{faulty, " ", " "}[i])
		}
	})
}

func TestABurstOfEditsIsCheckedOnce(t *testing.T) {
	inEditor(t, setup{}, func(t *testing.T, e *editor) {
		busy := e.start(methodBlock, nil)
		e.openWith("a.ex", "")
		for i := range faulty {
			e.edit("a.ex", i, i, faulty[i:i+1])
		}
		e.settle()
		busy.cancel()
		e.expectProblems("a.ex:1 key-missing")
		if sent := e.take(protocol.MethodTextDocumentPublishDiagnostics); len(sent) != 1 {
			t.Errorf("published %d times", len(sent))
		}
	})
}

func TestRangesAndRelatedLocations(t *testing.T) {
	sources := shop()
	sources["lib/item.ex"] = "\uFEFFdefmodule Item do\r\n  def new, do: {\"😀\", %{price: 1}}\r\nend\r\n"
	sources["lib/cart.ex"] = "defmodule Cart do\n\tdef total, do: {\"é😀\", elem(Item.new(), 1).prize}\nend"
	inEachEncoding(t, sources, func(t *testing.T, e *editor) {
		found := e.diagnostics("lib/cart.ex")
		if len(found) != 1 || len(found[0].RelatedInformation) != 1 {
			t.Fatalf("got %+v", found)
		}
		related := found[0].RelatedInformation[0].Location
		if got := e.spanned("lib/cart.ex", found[0].Range); got != "prize" {
			t.Errorf("the range holds %q", got)
		}
		if got := e.spanned("lib/item.ex", related.Range); related.URI != e.uri("lib/item.ex") || strings.TrimSuffix(got, ":") != "price" {
			t.Errorf("the related range holds %q, in %s", got, related.URI)
		}
	})
}

func TestAPlainClientGetsPlainDiagnostics(t *testing.T) {
	const text = "m = %{a: 1}\nm.b\ncase m do\n  %{a: _} -> 1\n  :never -> 2\nend\n"
	for rich, capabilities := range map[bool]object{true: usualCapabilities(), false: {"workspace": usualCapabilities()["workspace"]}} {
		inEditor(t, setup{capabilities: capabilities}, func(t *testing.T, e *editor) {
			e.openWith("a.exm", text)
			e.expectProblems("a.exm:2 key-missing", "a.exm:5 unreachable-clause")
			sent := fmt.Sprintf("%s", e.take(protocol.MethodTextDocumentPublishDiagnostics))
			if strings.Contains(sent, `"relatedInformation"`) != rich || strings.Contains(sent, `"tags"`) != rich {
				t.Errorf("rich is %v, but the server sent %s", rich, sent)
			}
		})
	}
}

func TestHintsShowOnlyInOpenFiles(t *testing.T) {
	inEditor(t, setup{files: files{"a.ex": "%{a: 1}[:b]"}}, func(_ *testing.T, e *editor) {
		e.expectProblems()
		e.open("a.ex")
		e.expectProblems("a.ex:1 always-nil")
		e.close("a.ex")
		e.expectProblems()
	})
}

func TestAnEditReachesTheFilesThatDependOnIt(t *testing.T) {
	inEditor(t, setup{files: shop()}, func(_ *testing.T, e *editor) {
		e.open("lib/item.ex")
		e.replace("lib/item.ex", "price", "cost")
		e.expectProblems(cartProblem)
		e.open("lib/cart.ex")
		e.expectProblems(cartProblem)
		e.close("lib/item.ex")
		e.expectProblems()
	})
}

func (e *editor) pull(name string) []protocol.Diagnostic {
	e.t.Helper()
	var report protocol.FullDocumentDiagnosticReport
	e.call(protocol.MethodTextDocumentDiagnostic, e.document(name), &report)
	return report.Items
}

func pullingClient() object {
	return capable(object{"textDocument.diagnostic": object{}, "workspace.diagnostics.refreshSupport": true})
}

func TestAClientThatPullsIsToldWhenToPullAgain(t *testing.T) {
	inEditor(t, setup{files: shop(), capabilities: pullingClient()}, func(t *testing.T, e *editor) {
		expect := func(refreshes, problems int) {
			t.Helper()
			e.expectProblems() // nothing is pushed for an open file
			if asked, found := len(e.take(protocol.MethodWorkspaceDiagnosticRefresh)), len(e.pull("lib/cart.ex")); asked != refreshes || found != problems {
				t.Errorf("%d refreshes and %d problems, want %d and %d", asked, found, refreshes, problems)
			}
		}
		e.open("lib/cart.ex")
		e.open("lib/item.ex")
		expect(0, 0)
		e.replace("lib/item.ex", "1", "2")
		expect(0, 0)
		e.replace("lib/item.ex", "price", "cost")
		expect(1, 1)
		e.close("lib/cart.ex")
		e.expectProblems(cartProblem)
		e.open("lib/cart.ex")
		expect(0, 1)
	})
}

func TestPullingIsOfferedOnlyWhereItIsTheBetterWay(t *testing.T) {
	onlyPulls := usualCapabilities()
	onlyPulls["textDocument"] = object{"diagnostic": object{}}
	for name, test := range map[string]struct {
		capabilities object
		offered      bool
	}{
		"cannot pull":    {usualCapabilities(), false},
		"cannot refresh": {capable(object{"textDocument.diagnostic": object{}}), false},
		"can do both":    {pullingClient(), true},
		"can only pull":  {onlyPulls, true},
	} {
		inEditor(t, setup{capabilities: test.capabilities}, func(t *testing.T, e *editor) {
			e.openWith("a.ex", "(")
			pulled, pushed := len(e.pull("a.ex")) > 0, len(e.diagnostics("a.ex")) > 0
			if offered := e.announced.Capabilities.DiagnosticProvider != nil; offered != test.offered || !pulled || pushed == offered {
				t.Errorf("%s: offered %v, pulled %v, pushed %v", name, offered, pulled, pushed)
			}
		})
	}
}

func TestKeysThatAreNotUTF8AreStillReported(t *testing.T) {
	inEditor(t, setup{}, func(_ *testing.T, e *editor) {
		e.openWith("a.ex", "\uFEFF"+`m = %{"\xFF" => 1}; Map.fetch!(m, "\xFE\0")`)
		e.expectProblems("a.ex:1 key-missing")
		e.call(protocol.MethodTextDocumentHover, e.at("a.ex", e.find("a.ex", "m, ")), nil)
	})
}
