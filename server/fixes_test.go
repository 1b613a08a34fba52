package server

import (
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

func (e *editor) fixes(name string, offset int) (actions []protocol.CodeAction, titles []string) {
	params := e.between(name, offset, offset)
	params["context"] = object{"diagnostics": []any{}}
	e.call(protocol.MethodTextDocumentCodeAction, params, &actions)
	for _, action := range actions {
		titles = append(titles, action.Title)
	}
	return actions, titles
}

// expectFix applies the fix of a title, which must give some text and leave no problem.
func (e *editor) expectFix(name string, offset int, title, result string) {
	e.t.Helper()
	actions, titles := e.fixes(name, offset)
	chosen := slices.IndexFunc(titles, func(offered string) bool { return strings.HasPrefix(offered, title) })
	if chosen < 0 {
		e.t.Fatalf("the fixes are %q, for %v", titles, e.diagnostics(name))
	}
	if e.apply(name, e.edits(actions[chosen].Edit)[name]); !strings.Contains(e.text(name), result) {
		e.t.Errorf("the text lacks %q:\n%s", result, e.text(name))
	}
	e.expectProblems()
}

const shapes = "type shape = %<kind: :circle, r: integer> or %<kind: :square>\n"

func inModule(body string) string { return "defmodule A do\n  " + body + "\nend\n" }

func TestFixes(t *testing.T) {
	for _, c := range []struct{ name, text, title, result string }{
		{"a.exm", userType + "def u :: user\nu.‸namme\n", "Change to :name", "u.name\n"},
		{"a.exm", userType + "def u :: user\n%{u | ‸namme: \"\"}\n", "Change to :name", "| name: "},
		{"a.exm", "m = %{\"name\" => 1}\nMap.fetch!(m, \"‸namme\")\n", `Change to "name"`, `(m, "name")`},
		{"a.exm", userType + "def u :: user\nu.‸email\n", "Change to [:email]", "u[:email]\n"},
		{"a.exm", userType + "def u :: user\nu.‸age\n", "Add the key :age to the type user", "=> binary, age: dynamic>"},
		{"a.exm", "type t = %<\n  a: atom # why\n>\ndef u :: t\n%{u | ‸b: 1}\n", "Add the key :b", "a: atom, # why\n  b: integer\n>"},
		{"a.ex", inModule("# :: type t = %<\n  # ::   a: atom\n  # :: >\n\n  # :: (t -> term)\n  def f(m), do: m.‸zip"), "Add the key", "atom,\n  # ::   zip: dynamic\n"},
		{"a.ex", inModule("@spec f(%{a: atom}) :: term\n  def f(m), do: m.‸zip"), "Add the key", "%{a: atom, zip: term()}"},
		{"a.ex", inModule("defstruct [:a]\n  def f(%A{} = m), do: m.‸zip"), "Add the field :zip to %A{}", "[:a, :zip]"},
		{"a.ex", inModule("defstruct a: 1\n  def f, do: %A{‸zip: 1}"), "Add the field", "a: 1, zip: nil\n"},
		{"a.ex", inModule("use Ecto.Schema\n  schema \"a\" do\n    field :a\n  end\n  def f(%A{} = m), do: m.‸zip"), "Add the field", ":a\n    field :zip, :string\n"},
		{
			"a.exm", shapes + "def f :: (shape -> integer)\ndef f(s) do\n  ‸case s do\n    %{kind: :circle} -> 1 # round\n  end\nend\n",
			"Add the missing clause", "# round\n    %{kind: :square} -> raise \"not implemented\"\n  end",
		},
		{
			"a.exm", shapes + "def f :: (shape, atom -> integer)\ndef ‸f(%{kind: :circle}, _), do: 1\n",
			"Add the missing clause", "do: 1\ndef f(%{kind: :square}, _), do: raise \"not implemented\"\n",
		},
		{"a.exm", "def ‸name(r), do: r.name\n", "Insert the inferred signature", "def name :: (r -> a) when a, r <: %<name: a, ...>\ndef name(r)"},
		{"a.ex", inModule("@doc false\n  def ‸origin, do: %{x: 0}"), "Insert the inferred signature", "false\n  # :: (-> %<x: integer>)\n  def origin"},
		{"a.exm", "def f do\r\n  %{a: 1}.‸zip\r\nend\r\n", "Silence key-missing", "do\r\n  # mapls:ignore key-missing\r\n  %{"},
		{"a.ex", inModule("# mapls:ignore key-‸mising\n  def f, do: %{}.a"), "Change to key-missing", "ignore key-missing\n"},
		{"a.ex", inModule("# mapls:ignore key-‸missing\n  def f, do: 1"), "Remove the comment", "A do\n  def f"},
		{"a.ex", inModule("def f, do: 1 # mapls:‸ignore"), "Remove the comment", "do: 1\nend"},
		{"a.exm", "type t = %<\n  a: ‸nothing\n>\n", "Silence bad-type", "nothing # mapls:ignore bad-type\n"},
	} {
		t.Run(c.title, func(t *testing.T) {
			typing(t, setup{}, c.name, c.text, func(_ *testing.T, e *editor, offset int) {
				e.expectFix(c.name, offset, c.title, c.result)
			})
		})
	}
}

func TestFixesThatWouldBeWrongAreNotOffered(t *testing.T) {
	for _, c := range []struct{ name, text, title string }{
		{"a.exm", "m = %{a: 1}\n\"\"\"\n#{m.‸zip}\n\"\"\"\n", "Silence"},
		{"a.exm", "m = %{a: 1}\nm.‸zip\n", "Change to ["},
		{"a.exm", "def f :: (-> atom)\ndef ‸f, do: :a\n", "Insert"},
		{"a.ex", inModule("def ‸f(x), do: x + 1"), "Insert"},
		{"a.ex", inModule("def f(%URI{} = uri), do: uri.‸zip"), "Add"},
	} {
		t.Run(c.text, func(t *testing.T) {
			typing(t, setup{}, c.name, c.text, func(t *testing.T, e *editor, offset int) {
				if _, titles := e.fixes(c.name, offset); strings.Contains(strings.Join(titles, "\n"), c.title) {
					t.Errorf("the fixes are %q", titles)
				}
			})
		})
	}
}
