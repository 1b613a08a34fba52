package typespec

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/erase"
	_ "mapls/analysis/internal/library/models"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/prelude"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
)

// neighbours are in view of every case. Plain stands for an .ex file.
const (
	plain = `defmodule Plain do
  # :: type pair = {atom, atom}
  @type id :: integer
  @typep secret :: atom
  @spec f(secret) :: id
  def f(_), do: 1
end
`
	neighbours = `type outer = 1..3
defmodule Shop.Item do
  defstruct [:name, :price]
  type t = %Shop.Item<name: binary>
  type node = {:node, list(node)}
end
`
)

// cases pair the body of a module with the attributes that it gets.
var cases = [][2]string{
	{`type t = :a or nil or "x" or 1 or -2..5 or 3..3 or string`, `@type t :: :a | nil | binary() | 1 | -2..5 | 3`},
	{`type t = :"a b" or :+ or :"plain" or :é or :"#{x}" or %<"a b": 1, +: 2>`,
		`@type t :: :"a b" | :+ | :plain | :é | :"\#{x}" | %{required(:"a b") => 1, required(:+) => 2}`},
	{`type t = dynamic(integer) or pos_integer or {atom, ...} or {}`, `@type t :: integer() | pos_integer() | tuple() | {}`},
	{`type t = atom or dynamic`, `@type t :: term()`},
	{`type t = {[], [1], list(1), non_empty_list(1), [1, ...], [1, :a], [1 | list(:a)], [1 | 2], keyword(1)}`,
		`@type t :: {[], [1], [1], [1, ...], [1, ...], [1 | :a, ...], [1 | :a, ...], nonempty_maybe_improper_list(), keyword(1)}`},
	{`type t = (-> 1) or (1, 2 -> 3 or 4)`, `@type t :: (-> 1) | (1, 2 -> 3 | 4)`},
	{`type t = not atom`, `@type t :: term()`},
	{`type t = atom and not nil`, `@type t :: atom()`},

	{`type t = %<>`, `@type t :: %{}`},
	{`type t = %<...>`, `@type t :: map()`},
	{`type t = %<a: 1, b: if_set(2), optional(:c) => 3, d: not_set, ...>`,
		`@type t :: %{required(:a) => 1, optional(:b) => 2, optional(:c) => 3, optional(term()) => term()}`},
	{`type t = %<"a" => 1, "b" => 2>`, `@type t :: %{optional(binary()) => 1 | 2}`},
	{`type t = %<"a" => 1, binary => 2>`, `@type t :: %{optional(binary()) => 1 | 2}`},
	{`type t = %<"a" => 1, ...>`, `@type t :: map()`},
	{`type t = %<atom => 1, binary => 2>`, `@type t :: %{optional(atom()) => 1, optional(binary()) => 2}`},
	{`type t = %<atom => 1, optional(_) => 2>`, `@type t :: %{optional(term()) => 1 | 2}`},
	{"type u = %<a: 1, b: 2>\ntype t = u - :a + %<c: u.b>",
		"@type u :: %{required(:a) => 1, required(:b) => 2}\n@type t :: %{required(:b) => 2, required(:c) => 2}"},
	{`type t(r) = r ++ %<a: 1, optional(:b) => 2>`, `@type t(_r) :: %{required(:a) => 1, optional(term()) => term()}`},
	{`type t(r, _x, list) = {r - :a, r.a, _x, list}`, `@type t(_r, a__x, a_list) :: {map(), term(), a__x, a_list}`},

	{`type t = %Shop.Item<price: 1>`, `@type t :: %{required(:__struct__) => Elixir.Shop.Item, required(:price) => 1, required(:name) => term()}`},
	{`type t = %URI<port: 1>`, `@type t :: %{required(:__struct__) => Elixir.URI, required(:port) => 1, optional(term()) => term()}`},

	{"alias Shop.Item\ntype t = Item.t or Item", `@type t :: Elixir.Shop.Item.t() | Elixir.Shop.Item`},
	{`type t = outer or Plain.pair or Plain.id`, `@type t :: 1..3 | {atom(), atom()} | Elixir.Plain.id()`},
	{`type t = [Plain.secret]`, `@type t :: [term()]`},
	{`type t = Shop.Item.node`, `@type t :: {:node, [term()]}`},
	{`type t = Date.t or Enum.t(1) or :gen_tcp.socket`, `@type t :: Elixir.Date.t() | Elixir.Enumerable.t(1) | :gen_tcp.socket()`},
	{"type timeout = 1\ntype t = timeout", `@type t :: 1`},
	{"@type u :: atom\ntype u = 1\ntype t = u", `@type t :: 1`},
	{"if true do\ntype u = 1\ndef f, do: 1\nend\ntype t = u", `@type t :: 1`},
	{"type u = 1\ndefmodule Inner do\ntype t = u\nend", "@type u :: 1\n@type t :: Elixir.Case.u()"},
	{"defprotocol P do\ndef f :: (t -> 1)\ndef f(x)\nend", `@spec f(t()) :: 1`},

	{"def f :: 1\ndef f, do: 1", `@spec f() :: 1`},
	{"# :: (1 ->\n# :: 1) # why\ndefp f(x), do: x\ndef g, do: f(1)", `@spec f(1) :: 1`},
	{"type h = (1 -> 1)\ndef f :: h\ndef f(x), do: x", "@type h :: (1 -> 1)\n@spec f(1) :: 1"},
	{"@spec f(1) :: 1\ndef f :: (1 -> 1)\ndef f(x), do: x", ""},
	{"def f :: (1 -> 1)\nif false do\ndef f(x), do: x\nend", ""},
	{"def f :: (a, b -> a) when a, b\ndef f(x, _), do: x", `@spec f(a, term()) :: a when a: var`},
	{"def f :: (r -> a) when a, r <: %<k: a>\ndef f(x), do: x.k", `@spec f(%{required(:k) => a}) :: a when a: var`},
	{"def f :: (r -> r) when r <: %<k: a, next: r>, a\ndef f(x), do: x",
		`@spec f(r) :: r when r: %{required(:k) => term(), required(:next) => term()}`},
	{"def f :: (a -> a or dynamic) when a\ndef f(x), do: x", `@spec f(term()) :: term()`},
	{"def f :: (((a -> a) when a) -> 1)\ndef f(x), do: x.(1)", `@spec f((term() -> term())) :: 1`},
	{"def f :: ({:ok, 1} -> 1) and ({:error, 1} -> 2) and (atom -> 3)\ndef f(x), do: x",
		`@spec f({:ok, 1}) :: 1; @spec f({:error, 1}) :: 2; @spec f(atom()) :: 3`},
	{"def f :: (\"a\" -> 1) and (\"b\" -> 2)\ndef f(x), do: x", `@spec f(binary()) :: 1 | 2`},
}

// erased returns a text as Elixir, and the attributes that it got.
func erased(t *testing.T, text string) (code string, attributes []string) {
	t.Helper()
	file, other := declare.Outline("a.exm", syntax.Parse(text, true), true), declare.Outline("b.ex", syntax.Parse(plain, false), false)
	view := resolve.New(func(_ *declare.File, name names.Name) []*declare.Module {
		return slices.Concat(file.Named(name), other.Named(name))
	}).View(file)
	code, err := erase.Program{Outline: file, View: view, Typespec: func(s *declare.Statement) string {
		attribute := For(view, s)
		if attribute != "" && strings.HasPrefix(s.Scope.Module.Name.Alias(), "Case") {
			attributes = append(attributes, attribute)
		}
		return attribute
	}}.Erase()
	if err != nil || strings.Count(code, "\n") != strings.Count(text, "\n") {
		t.Fatalf("error %v, or lines have moved:\n%s", err, code)
	}
	return code, attributes
}

func TestAnnotationsBecomeAttributes(t *testing.T) {
	for _, c := range cases {
		_, attributes := erased(t, neighbours+"defmodule Case do\n"+c[0]+"\nend\n")
		if got := strings.Join(attributes, "\n"); got != c[1] {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

func TestTypesThatDoubleAreCut(t *testing.T) {
	text := "type t0 = 1\n"
	for i := range 60 {
		text += fmt.Sprintf("type t%d = {t%d, t%[2]d}\n", i+1, i)
	}
	if code, _ := erased(t, text+"defmodule Case do\ntype t = t60\nend\n"); len(code) > 50_000 || !strings.Contains(code, "{1, 1}") {
		t.Errorf("got %d bytes", len(code))
	}
}

// missingTypes prints the remote types that compiled modules name, but that do not exist.
const missingTypes = `
modules = for {module, beam} <- Code.compile_file("all.ex"), File.write!("#{module}.beam", beam), do: module
Code.prepend_path(".")
walk = fn
  {:remote_type, _, [{:atom, _, m}, {:atom, _, name}, args]}, _ when m != :elixir ->
    with {:ok, types} <- Code.Typespec.fetch_types(m),
         false <- Enum.any?(types, fn {kind, {n, _, a}} -> kind != :typep and n == name and length(a) == length(args) end),
         do: IO.puts("no #{inspect(m)}.#{name}/#{length(args)}")
  term, walk when is_tuple(term) -> walk.(Tuple.to_list(term), walk)
  terms, walk when is_list(terms) -> Enum.each(terms, &walk.(&1, walk))
  _, _ -> :ok
end
for module <- modules, {:ok, types} = Code.Typespec.fetch_types(module), do: walk.(types, walk)
IO.write("compiled")
`

func TestElixirTakesTheAttributesWithoutWarnings(t *testing.T) {
	if _, err := exec.LookPath("elixir"); err != nil {
		t.Skip("elixir is not on the path")
	}
	text := neighbours + "defmodule Macros do\ndefmacro __using__(_), do: quote(do: @type(t :: atom))\nend\n" +
		"defmodule Clash do\nuse Macros\ntype t = 1\ntype u = t\nend\n"
	for i, c := range cases {
		text += fmt.Sprintf("defmodule Case%d do\n%s\nend\n", i, c[0])
	}
	text += "defmodule Standard do\n"
	for name := range prelude.Names() {
		for i, declared := range prelude.Module(name).Types {
			arguments := strings.TrimSuffix(strings.Repeat("1, ", declared.Params.Len()), ", ")
			text += fmt.Sprintf("type t%d_%d = %s.%s(%s)\n", uint64(name), i, name.Alias(), declared.Name, arguments)
		}
	}
	code, _ := erased(t, text+"end\n")
	elixir := exec.Command("elixir", "-e", missingTypes)
	elixir.Dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(elixir.Dir, "all.ex"), []byte(plain+code), 0o644); err != nil {
		t.Fatal(err)
	}
	if out, err := elixir.CombinedOutput(); string(out) != "compiled" {
		t.Errorf("%v: %s", err, out)
	}
}
