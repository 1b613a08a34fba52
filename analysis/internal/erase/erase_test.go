package erase

import (
	"strings"
	"testing"

	_ "mapls/analysis/internal/library/models"
	"mapls/analysis/internal/soundness/beam"
	"mapls/analysis/internal/syntax"
)

func erased(t *testing.T, source string) string {
	t.Helper()
	text, err := Erase(syntax.Parse(source, true))
	if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	return text
}

func TestStatementsKeepTheirLines(t *testing.T) {
	got := erased(t, "type t = %<a: integer,\n  b: atom>\ndef m :: t\ndef f :: (t -> atom)\ndefp f(r), do: r.b\nx = f(m) # why\n")
	want := `

defmodule Exm do def m(), do: raise("m/0 is declared without a body")

def f(r), do: r.b
def __run_1__() do x = Exm.f(Exm.m()) end end # why

Exm.__run_1__()
`
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestPlainElixirStaysAsItIs(t *testing.T) {
	const source = "defmodule A do\n  # :: (map -> map)\n  def f(m), do: m\nend\n"
	for _, dialect := range []bool{false, true} {
		if got, err := Erase(syntax.Parse(source, dialect)); got != source || err != nil {
			t.Errorf("dialect %v: got %q, %v", dialect, got, err)
		}
	}
}

func TestATemplateStaysAsItIs(t *testing.T) {
	const body = "  def f(assigns), do: ~H\"<p :if={@a}>{@b.c}</p>\"\nend\n"
	if got := erased(t, "defmodule A do\n  def f :: (map -> term)\n"+body); got != "defmodule A do\n  \n"+body {
		t.Errorf("got\n%s", got)
	}
}

func TestSyntaxErrorIsPlaced(t *testing.T) {
	_, err := Erase(syntax.Parse("x = 1\ndef f(x) do\n", true))
	if err == nil || !strings.Contains(err.Error(), "syntax error at line 2") {
		t.Errorf("got %v", err)
	}
}

// programs pairs a source with its value, or with the exception that it raises.
var programs = map[string][2]string{
	"extend":                   {"extend(%{}, :a, 1)", "%{:a => 1}"},
	"extend, present":          {"extend(%{a: 1}, :a, 1)", "ArgumentError"},
	"extend, no map":           {"extend(1, :a, 1)", "BadMapError"},
	"remove":                   {"%{a: 1, b: 2} |> remove(:a)", "%{:b => 2}"},
	"built-in starts a path":   {"{put_in(remove(%{a: 1, b: 2}, :a).b, 3), update_in((%{} |> extend(:a, 1))[:a], &(&1 + 1))}", "{%{:b => 3}, %{:a => 2}}"},
	"remove, missing":          {"remove(%{}, :a)", "KeyError"},
	"modify":                   {"f = &modify/3\nf.(%{a: 1}, :a, 2)", "%{:a => 2}"},
	"modify, missing":          {"modify(%{}, :a, 2)", "KeyError"},
	"rename":                   {"rename(%{a: 1}, :a, :b)", "%{:b => 1}"},
	"rename to itself":         {"rename(%{a: 1}, :a, :a)", "%{:a => 1}"},
	"rename, present":          {"rename(%{a: 1, b: 2}, :a, :b)", "ArgumentError"},
	"rename, missing":          {"rename(%{}, :a, :b)", "KeyError"},
	"own remove":               {"def remove(_, _), do: :mine\nremove(%{}, :a)", ":mine"},
	"Kernel's name":            {"def length(_), do: :mine\nlength([])", ":mine"},
	"assumed constant":         {"def m :: map\nm.a", "RuntimeError"},
	"assumed function":         {"def f :: (a, a -> a) when a\nf(1, 2)", "RuntimeError"},
	"assumed and unused":       {"def m :: map\n1", "1"},
	"variable hides":           {"def m :: map\nm = 1\n{m, (fn m -> m end).(2)}", "{1, 2}"},
	"variable is local":        {"def m, do: 1\nif true, do: (m = 2)\nm", "1"},
	"with and for":             {"def m, do: 1\nwith({:ok, m} <- m, do: m, else: (_ -> for(x <- [m], m = x + 1, do: m)))", "[2 | []]"},
	"cond":                     {"def m, do: 1\ncond do\n  m == 1 -> m\nend", "1"},
	"interpolation":            {"def m, do: 1\n\"#{m}\"", `"1"`},
	"variables go on":          {"a = 1\ndef f(x), do: x + g()\nb = f(a)\ndef g, do: 2\n{a, b}", "{1, 3}"},
	"defaults":                 {"def m, do: 1\ndef f(x \\\\ m), do: x\n{f, f(2)}", "{1, 2}"},
	"guard macro":              {"defguard is_one(x) when x == 1\ndef f(x) when is_one(x), do: :one\nf(1)", ":one"},
	"attribute":                {"@size 3\ndef f, do: @size\nf + @size", "6"},
	"module before":            {"defmodule A do\n  type t = map\n  def f :: (t -> t)\n  def f(m), do: extend(m, :a, one)\nend\ndef one, do: 1\nA.f(%{})", "%{:a => 1}"},
	"module between":           {"a = 1\ndefmodule B do\n  def name, do: __MODULE__\nend\n{a, B.name()}", "{1, B}"},
	"assumed in a module":      {"defmodule C do\n  def f :: (-> atom)\nend\nC.f()", "RuntimeError"},
	"struct":                   {"defmodule D do\n  defstruct a: 1\nend\ndef a(%D{a: a}), do: a\na(%D{})", "1"},
	"alias and import":         {"alias Map, as: M\nimport Map, only: [get: 2]\nget(M.put(%{}, :a, 1), :a)", "1"},
	"the wrapper's name":       {"defmodule Exm do\n  def f, do: 1\nend\nExm.f()", "1"},
	"declaration in text":      {"t = \"\"\"\ntype t = %<\n\"\"\"\nbyte_size(t)", "12"},
	"byte-order mark":          {"\uFEFFdef f, do: 1\r\ntype t =\r\n  atom\r\nf\r\n", "1"},
	"built-in, no parens":      {"m = remove %{a: 1, b: 2}, :a\nm |> modify :b, 3", "%{:b => 3}"},
	"built-in in a capture":    {"Enum.map([%{a: 1}], &rename(&1, :a, :b))", "[%{:b => 1} | []]"},
	"built-in under aliases":   {"alias String, as: Map\nremove(%{a: Map.length(\"\")}, :a)", "%{}"},
	"built-in in an attribute": {"defmodule E do\n  @m extend(%{}, :a, 1)\n  def m, do: @m\nend\nE.m()", "%{:a => 1}"},
	"imported remove":          {"defmodule F do\n  def remove(l, x), do: l -- [x]\nend\ndefmodule G do\n  import F\n  def f, do: remove([1, 2], 1)\nend\nG.f()", "[2 | []]"},
	"imported in a body":       {"defmodule H do\n  def remove(_, _), do: :mine\nend\ndef f do\n  import H\n  remove(1, 2)\nend\n{f, remove(%{a: 1}, :a)}", "{:mine, %{}}"},
	"import leaves it out":     {"defmodule I do\n  def remove(_, _), do: :mine\n  def one, do: 1\nend\nimport I, only: [one: 0]\nremove(%{a: one}, :a)", "%{}"},
	"Kernel in a module":       {"defmodule J do\n  def f, do: length([])\nend\ndef length(_), do: :mine\nJ.f()", "0"},
	"delegate":                 {"defdelegate size(m), to: Kernel, as: :map_size\ndefmodule K do\n  def f, do: size(%{})\nend\nK.f()", "0"},
	"a macro binds":            {"defmodule L do\n  defmacro set(v), do: quote(do: unquote(v) = 1)\nend\nimport L\nset(node)\nnode", "1"},
	"unquoted variable":        {"defmodule P do\n  for {node, one} <- [a: 1] do\n    @a node\n    def f, do: {@a, unquote(node), unquote(one)}\n  end\n  def one, do: 2\nend\nP.f()", "{:a, :a, 1}"},
	"conditional module":       {"def one, do: 1\nif true do\n  defmodule N do\n    def f, do: 2\n  end\nend\nN.f()", "2"},
	"signature in a quote":     {"defmodule O do\n  defmacro __using__(_) do\n    quote do\n      def f :: (-> 1)\n      def f, do: 1\n    end\n  end\nend\nuse O\n__MODULE__.f()", "1"},
	"statements on a line":     {"a = 1; def f, do: 2; {a, f}", "{1, 2}"},
}

func TestErasedProgramsRun(t *testing.T) {
	machine := beam.Start(t)
	for name, program := range programs {
		text := erased(t, program[0])
		outcome := machine.Run(beam.Compile, text, beam.NoInputs)[0]
		got := outcome.Error
		if outcome.Status == beam.Returned {
			got = outcome.Value.String()
		}
		if got != program[1] {
			t.Errorf("%s: got %s, want %s\n%s", name, got, program[1], text)
		}
	}
}
