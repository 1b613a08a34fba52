package declare

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

func outlineOf(text string) *File { return Outline("file.exm", syntax.Parse(text, true), false) }

func TestModuleNames(t *testing.T) {
	file := outlineOf(`defmodule A do
  alias X.{Y, Z.W}
  defmodule B.C do
    defimpl Y, for: __MODULE__ do
    end
  end
  defmodule __MODULE__.D do
  end
  defmodule Elixir.E do
  end
  defimpl W, for: B.C do
  end
  defmodule unquote(name) do
  end
end`)
	var got []string
	for _, module := range file.Modules[1:] {
		if !module.Anonymous {
			got = append(got, module.Name.Alias())
		}
	}
	if want := "A A.B.C X.Y.A.B.C A.D E X.Z.W.A.B.C"; strings.Join(got, " ") != want || len(file.Modules) != 8 {
		t.Errorf("got %v of %d modules, want %s", got, len(file.Modules), want)
	}
}

func TestFunctions(t *testing.T) {
	module := outlineOf(`defmodule M do
  @spec f(1, 2) :: 3
  def f(a, b \\ 1)
  def f(1, b), do: b
  def f(a, b) when a > b, do: a
  def assumed :: (1, 2 -> 3)
  # :: (1 -> 1)
  defp g(a), do: a
  defguard is_small(a) when a < 1
  if flag do
    def h, do: 1
  end
end`).Modules[1]
	var got []string
	for _, fn := range module.Functions {
		got = append(got, fmt.Sprintf("%s/%d clauses=%d specs=%d signed=%v partial=%v",
			fn.Name, fn.Arity, len(fn.Clauses), len(fn.Specs), fn.Signature != nil, fn.Partial))
	}
	want := []string{
		"f/2 clauses=2 specs=1 signed=false partial=false",
		"assumed/2 clauses=0 specs=0 signed=true partial=false",
		"g/1 clauses=1 specs=0 signed=true partial=false",
		"is_small/1 clauses=1 specs=0 signed=false partial=false",
		"h/0 clauses=1 specs=0 signed=false partial=true",
	}
	if !slices.Equal(got, want) || module.Function(names.Of("f"), 1) != module.Functions[0] {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestAttributesInForce(t *testing.T) {
	for body, want := range map[string]string{
		"@a 1":                 "1",
		"@a 1\n@a 2":           "2",
		"@a 1\nif x, do: @a 2": "",
		"@a 1\nModule.put_attribute(__MODULE__, :a, 2)":                     "",
		"Module.register_attribute(__MODULE__, :a, accumulate: true)\n@a 1": "",
	} {
		module := outlineOf("defmodule M do\n" + body + "\ndef f, do: @a\n@a 3\nend").Modules[1]
		got := ""
		if set := module.Function(names.Of("f"), 0).Clauses[0].Statement.Scope.Attribute(names.Of("a")); set != nil {
			got = set.Tree.Root().At(0).Name().String()
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", body, got, want)
		}
	}
}

func TestHashesChangeOnlyWithWhatTheyCover(t *testing.T) {
	const text = `defmodule M do
  @type t :: 1
  @limit 5
  @spec f(t) :: t
  def f(x \\ :a), do: {x, @limit}
  def g, do: :g
end`
	hashes := func(text string) []uint64 {
		module := outlineOf(text).Modules[1]
		fn := module.Function(names.Of("f"), 1)
		return []uint64{module.Shape, module.Exports, fn.Face, fn.Hash, fn.ID}
	}
	for _, c := range []struct{ old, replacement, want string }{
		{"defmodule", "\n# moved\ndefmodule", ""},
		{"do: :g", "do: :h", ""},
		{"{x, ", "{:b, ", "hash"},
		{"def g", "def h", "exports"},
		{":: 1", ":: 2", "shape"},
		{"f(t)", "f(2)", "exports face hash"},
		{":a)", ":b)", "exports face hash"},
	} {
		var changed []string
		before, after := hashes(text), hashes(strings.Replace(text, c.old, c.replacement, 1))
		for i, name := range []string{"shape", "exports", "face", "hash", "id"} {
			if before[i] != after[i] {
				changed = append(changed, name)
			}
		}
		if got := strings.Join(changed, " "); got != c.want {
			t.Errorf("%s to %s: %q changed, want %q", c.old, c.replacement, got, c.want)
		}
	}
}

func TestEveryOriginLeadsBackToItsNode(t *testing.T) {
	file := outlineOf("type t = %<a: atom, optional(atom) => %<a: 1>>\ndef f(m), do: {m.a, :a, \"a\", f(%{a: m})}\n")
	for _, s := range file.Statements {
		for n := range s.Tree.All() {
			if _, found, ok := file.Locate(s.Origin(n)); !ok || found != n {
				t.Errorf("%s leads to %s", syntax.Dump(n), syntax.Dump(found))
			}
		}
	}
}
