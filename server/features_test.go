package server

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

// plainClient supports nothing.
func plainClient() object { return object{} }

func expectText(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestHoverKeepsUsersTextAsText(t *testing.T) {
	const text = "m = %{\"```[a](b)\" => 1}\n‸m\n"
	typing(t, setup{}, "a.exm", text, func(t *testing.T, e *editor, offset int) {
		expectText(t, e.hover(e.at("a.exm", offset)), "````elixir\nm :: %<\"```[a](b)\" => integer>\n````")
	})
	typing(t, setup{capabilities: plainClient()}, "a.exm", text, func(t *testing.T, e *editor, offset int) {
		expectText(t, e.hover(e.at("a.exm", offset)), "m :: %<\"```[a](b)\" => integer>")
	})
	typing(t, setup{}, "a.ex", "defmodule A_b_ do\n  defstruct [:‸k]\nend\n", func(t *testing.T, e *editor, offset int) {
		if got := e.hover(e.at("a.ex", offset)); !strings.HasSuffix(got, `a field of %A\_b\_{}.`) {
			t.Errorf("got %q", got)
		}
	})
}

func TestDefinitionOfAStandardFieldOpensACopy(t *testing.T) {
	cache := t.TempDir()
	t.Setenv("XDG_CACHE_HOME", cache)
	t.Setenv("HOME", cache)
	typing(t, setup{}, "a.ex", inModule("def f(%URI{} = uri), do: uri.‸host"), func(t *testing.T, e *editor, offset int) {
		for range 2 {
			var found []protocol.Location
			if e.call(protocol.MethodTextDocumentDefinition, e.at("a.ex", offset), &found); len(found) != 1 || !strings.HasPrefix(found[0].URI.Path(), cache) {
				t.Fatalf("got %v", found)
			}
			path, at := found[0].URI.Path(), found[0].Range
			text, err := os.ReadFile(path)
			e.must(err)
			expectText(t, strings.Split(string(text), "\n")[at.Start.Line][at.Start.Character:at.End.Character], "host")
			// A damaged copy is written again.
			e.must(os.Remove(path))
			e.must(os.WriteFile(path, []byte("damaged"), 0o644))
		}
	})
}

func TestRenameQuotesANameThatNeedsIt(t *testing.T) {
	const text = "type t = %<a: atom>\ndef m :: t\n%{a: _} = m\n{m.‸a, m[:a], Map.get(m, :a)}\n"
	for _, capabilities := range []object{usualCapabilities(), plainClient()} {
		typing(t, setup{capabilities: capabilities}, "a.exm", text, func(t *testing.T, e *editor, offset int) {
			change, err := e.tryRename(e.at("a.exm", offset), "b c")
			e.must(err)
			if versioned := len(change.DocumentChanges) > 0; versioned != (capabilities["textDocument"] != nil) {
				t.Errorf("versioned edits: %v, for %v", versioned, capabilities)
			}
			e.apply("a.exm", e.edits(change)["a.exm"])
			expectText(t, e.text("a.exm"), `type t = %<"b c": atom>`+"\ndef m :: t\n"+`%{"b c": _} = m`+"\n"+`{m."b c", m[:"b c"], Map.get(m, :"b c")}`+"\n")
			e.expectProblems()
		})
	}
}

func TestSignatureHelp(t *testing.T) {
	const move = "def move :: (%<x: integer>, integer -> atom)\ndef move(point, by), do: :ok\n"
	for _, c := range []struct{ name, text, want string }{
		{"a.exm", move + "move(‸", "point :: %<x: integer>"},
		{"a.exm", move + "move(%{x: 1, y: \"(,\"}, ‸)\n", "by :: integer"},
		{"a.exm", move + "%{x: 1} |> move(‸)\n", "by :: integer"},
		{"a.exm", "def name(r), do: r.name\nname(‸)\n", "r :: r"},
		{"a.exm", move + "move(1, 2)‸\n", ""},
		{"a.ex", inModule("# :: (atom -> atom)\n  def f(tag), do: tag\n  def g, do: f(‸"), "tag :: atom"},
		{"a.ex", inModule("def g, do: Enum.map(‸"), ""},
	} {
		t.Run(c.text, func(t *testing.T) {
			typing(t, setup{}, c.name, c.text, func(t *testing.T, e *editor, offset int) {
				var help protocol.SignatureHelp
				got := ""
				if e.call(protocol.MethodTextDocumentSignatureHelp, e.at(c.name, offset), &help); len(help.Signatures) > 0 {
					active, _ := help.ActiveParameter.Get()
					got = fmt.Sprint(help.Signatures[*help.ActiveSignature].Parameters[active].Label)
				}
				expectText(t, got, c.want)
			})
		})
	}
}

func TestSignatureHelpCountsOffsetsInUTF16(t *testing.T) {
	with := setup{capabilities: capable(object{"textDocument.signatureHelp.signatureInformation.parameterInformation.labelOffsetSupport": true})}
	typing(t, with, "a.exm", "def é :: (atom -> atom)\ndef é(x), do: x\né(‸)\n", func(t *testing.T, e *editor, offset int) {
		var help protocol.SignatureHelp
		e.call(protocol.MethodTextDocumentSignatureHelp, e.at("a.exm", offset), &help)
		expectText(t, fmt.Sprint(help.Signatures[0].Label, help.Signatures[0].Parameters[0].Label), "é(x :: atom) :: atom[2 11]")
	})
}

func TestInlayHintsFollowTheSettings(t *testing.T) {
	const text = "def origin, do: %{x: 0}\npoint = origin()\n‸"
	with := setup{capabilities: capable(object{"workspace.inlayHint.refreshSupport": true}), options: object{"inlayHints": object{"signatures": false}}}
	typing(t, with, "a.exm", text, func(t *testing.T, e *editor, end int) {
		expectText(t, strings.Join(e.inlayHints("a.exm", 0, end), " "), ":: %<x: integer>")
		e.settle()
		e.take(protocol.MethodWorkspaceInlayHintRefresh)
		hints := object{"inlayHints": object{"variables": false, "signatures": true}}
		e.notify(protocol.MethodWorkspaceDidChangeConfiguration, object{"settings": object{"mapls": hints}})
		expectText(t, strings.Join(e.inlayHints("a.exm", 0, end), " "), "origin :: (-> %<x: integer>)")
		if e.settle(); len(e.take(protocol.MethodWorkspaceInlayHintRefresh)) != 1 {
			t.Error("the client was not told to ask again")
		}
	})
}

func nesting(symbols []protocol.DocumentSymbol) string {
	var names []string
	for _, symbol := range symbols {
		if names = append(names, symbol.Name); len(symbol.Children) > 0 {
			names[len(names)-1] += "(" + nesting(symbol.Children) + ")"
		}
	}
	return strings.Join(names, " ")
}

func TestDocumentSymbols(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"a.exm", userType + "defmodule M do\n  def f(1), do: 1\n  def f(x), do: x.\nend\nv = 1\n", "user(name email) M(f/1) v"},
		{"a.ex", shopFiles["lib/item.ex"], "%Shop.Item{}(sku price) size(width height)"},
	} {
		typing(t, setup{}, c.name, c.text, func(t *testing.T, e *editor, _ int) {
			var symbols []protocol.DocumentSymbol
			e.call(protocol.MethodTextDocumentDocumentSymbol, e.document(c.name), &symbols)
			expectText(t, nesting(symbols), c.want)
		})
	}
}

func TestFlatSymbolsForAPlainClient(t *testing.T) {
	inEditor(t, setup{files: shopFiles, capabilities: plainClient()}, func(t *testing.T, e *editor) {
		list := func(method string, params object) string {
			var symbols []protocol.SymbolInformation
			var names []string
			e.call(method, params, &symbols)
			for _, symbol := range symbols {
				names = append(names, fmt.Sprint(symbol.Name, "/", int(symbol.Kind)))
			}
			return strings.Join(names, " ")
		}
		expectText(t, list(protocol.MethodTextDocumentDocumentSymbol, e.document("lib/item.ex")), "%Shop.Item{}/5 sku/8 price/8 size/11 width/8 height/8")
		expectText(t, list(protocol.MethodWorkspaceSymbol, object{"query": "S"}), "%Shop.Item{}/5 sku/8 size/11")
		expectText(t, list(protocol.MethodWorkspaceSymbol, object{"query": "item.prc"}), "price/8")
	})
}

func (e *editor) tokens(name string) string {
	var tokens protocol.SemanticTokens
	e.call(protocol.MethodTextDocumentSemanticTokensFull, e.document(name), &tokens)
	legend := e.announced.Capabilities.SemanticTokensProvider.(*protocol.SemanticTokensOptions).Legend.TokenTypes
	var all []string
	var at protocol.Position
	for token := range slices.Chunk(tokens.Data, 5) {
		if token[0] > 0 {
			at.Character = 0
		}
		at.Line, at.Character = at.Line+token[0], at.Character+token[1]
		end := protocol.Position{Line: at.Line, Character: at.Character + token[2]}
		all = append(all, e.spanned(name, protocol.Range{Start: at, End: end})+"/"+legend[token[3]])
	}
	return strings.Join(all, " ")
}

func TestSemanticTokens(t *testing.T) {
	text := inModule("# :: type t(a) = %<\"😀\" => a, # or so\n  # ::   k: :ok or URI.t>\n  def f, do: :code")
	typing(t, setup{}, "a.ex", text, func(t *testing.T, e *editor, _ int) {
		expectText(t, e.tokens("a.ex"), `type/keyword t/type a/typeParameter =/operator "😀"/string =>/operator a/typeParameter `+
			"k:/property :ok/enumMember or/keyword URI/namespace t/type")
	})
	with := setup{capabilities: capable(object{"textDocument.semanticTokens.tokenTypes": []string{"type"}})}
	typing(t, with, "a.ex", text, func(t *testing.T, e *editor, _ int) { expectText(t, e.tokens("a.ex"), "t/type t/type") })
}

func TestFolding(t *testing.T) {
	const text = "# one\n# two\ntype t = %<\n  a: atom\n>\ndef f(x) do\n  case x do\n    _ -> x.a\n  end\nend\n"
	for _, c := range []struct {
		name  string
		limit any
		want  string
	}{{"a.exm", nil, "0-1comment 2-3 5-8 6-7 "}, {"a.exm", 2, "0-1comment 2-3 "}, {"a.ex", nil, ""}} {
		typing(t, setup{capabilities: capable(object{"textDocument.foldingRange.rangeLimit": c.limit})}, c.name, text, func(t *testing.T, e *editor, _ int) {
			var folds []protocol.FoldingRange
			e.call(protocol.MethodTextDocumentFoldingRange, e.document(c.name), &folds)
			got := ""
			for _, fold := range folds {
				got += fmt.Sprintf("%d-%d%s ", fold.StartLine, fold.EndLine, fold.Kind)
			}
			expectText(t, got, c.want)
		})
	}
}

func TestNoFixesForAClientThatTakesOnlyCommands(t *testing.T) {
	with := setup{capabilities: capable(object{"textDocument.codeAction": object{}})}
	typing(t, with, "a.exm", "%{a: 1}.‸b\n", func(t *testing.T, e *editor, offset int) {
		if _, titles := e.fixes("a.exm", offset); len(titles) > 0 || e.announced.Capabilities.CodeActionProvider != nil {
			t.Errorf("the fixes are %q, announced as %v", titles, e.announced.Capabilities.CodeActionProvider)
		}
	})
}

// TestFeaturesSurviveTyping asks everything after each key of a file, with the
// rest of the file below the cursor and without it.
func TestFeaturesSurviveTyping(t *testing.T) {
	const text = userType + `defmodule Ü do
  defstruct ~w(a b)a
  # :: (user, r -> r - :k) when r <: %<k: term, ...>
  def f(%{name: n} = u, r \\ %{k: 1}) do
    case u[:email] do # why
      nil -> %{r | k: "é#{n}"}
      _ -> Map.put(r, :k, &(&1.x))
    end
  end
end
`
	methods := []string{
		protocol.MethodTextDocumentHover, protocol.MethodTextDocumentDefinition, protocol.MethodTextDocumentTypeDefinition,
		protocol.MethodTextDocumentReferences, protocol.MethodTextDocumentCompletion, protocol.MethodTextDocumentSignatureHelp,
		protocol.MethodTextDocumentCodeAction, protocol.MethodTextDocumentInlayHint, protocol.MethodTextDocumentRename,
		protocol.MethodTextDocumentDocumentSymbol, protocol.MethodTextDocumentFoldingRange, protocol.MethodTextDocumentSemanticTokensFull,
	}
	inEditor(t, setup{}, func(t *testing.T, e *editor) {
		e.openWith("a.exm", "")
		for offset := range text {
			for _, rest := range []string{"", text[offset+strings.IndexByte(text[offset:], '\n'):]} {
				e.edit("a.exm", 0, len(e.text("a.exm")), text[:offset]+rest)
				params := e.between("a.exm", 0, offset)
				params["position"], params["newName"], params["context"] = e.position("a.exm", offset), "other", object{}
				for _, method := range methods {
					var answer any
					if err := e.try(method, params, &answer); err != nil && strings.Contains(err.Error(), "mapls failed") {
						t.Fatalf("%v, after %q", err, text[:offset])
					}
				}
			}
		}
	})
}
