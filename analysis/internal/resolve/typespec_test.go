package resolve

import (
	"testing"

	"mapls/analysis/internal/prelude"
)

func TestTypespecs(t *testing.T) {
	for written, want := range map[string]string{
		"term":                               "dynamic",
		"Unknown.t() | nil":                  "dynamic",
		"unquote(x)":                         "dynamic",
		"no_return":                          "none",
		"(name :: atom) | 1..3":              "atom or 1..3",
		"map":                                "%<optional(_) => dynamic>",
		"%{}":                                "%<optional(_) => dynamic>",
		"%{optional(any) => 1}":              "%<optional(_) => 1>",
		"%{required(:a) => 1 | 2}":           "%<a: 1..2>",
		"%{optional(:a | :b) => 1}":          "%<optional(:a) => 1, optional(:b) => 1>",
		"%{(:a | :b) => 1}":                  "%<optional(atom) => 1>",
		"%{String.t() => 1}":                 "%<optional(binary) => 1>",
		"%{{atom, integer} => 1}":            "%<optional({term, term}) => 1>",
		"%{t => 1}":                          "%<optional(_) => 1>",
		"%Unknown{a: 1}":                     "%<__struct__: Unknown, a: 1, optional(_) => dynamic>",
		"%URI{port: 80}":                     "%URI<port: 80>",
		"[atom, ...]":                        "non_empty_list(atom)",
		"[...]":                              "non_empty_list(dynamic)",
		"[a: 1]":                             "list({:a, 1})",
		"[:a | :b]":                          "list(:a or :b)",
		"[:a | :b | :c]":                     "list(:a or :b or :c)",
		"keyword(1)":                         "list({atom, 1})",
		"(-> 1)":                             "(-> 1)",
		"(atom, 1 -> 2 | 3)":                 "(atom, 1 -> 2..3)",
		"(... -> 1)":                         "function",
		"<<_::8>>":                           "dynamic(bitstring)",
		"{__MODULE__, -1, [t]}":              "{M, -1, list(M.t)}",
		"MapSet.t(atom)":                     "%MapSet<map: %<optional(_) => atom>>",
		"maybe_improper_list(atom, integer)": "dynamic([] or [term | term])",
	} {
		newWorkspace(t, "defmodule M do\n@type t :: "+written+"\nend").expect("M.t", want)
	}
}

func TestDeclared(t *testing.T) {
	w := newWorkspace(t, `defmodule B do
  @callback run(%{id: integer}) :: :ok
  defmacro __using__(_), do: quote(do: @behaviour(B))
end
defmodule M do
  use B
  @impl true
  def run(job), do: job
  @spec both(1) :: :one
  @spec both(2) :: :two
  def both(x), do: x
  @spec first([a], opts) :: a | b when a: var, b: var, opts: [size], size: integer
  def first(x, y), do: x
  # :: (r -> r) when r <: map
  @spec annotated(1) :: 1
  def annotated(x), do: x
  # :: integer
  def constant, do: 1
  def plain, do: 1
end`)
	for _, want := range []struct {
		name  string
		arity int
		text  string
	}{
		{"run", 1, "(%<id: integer> -> :ok)"},
		{"both", 1, "(1 -> :one) and (2 -> :two)"},
		{"first", 2, "(list(a), list(integer) -> dynamic) when a <: dynamic"},
		{"annotated", 1, "(r -> r) when r <: map"},
		{"constant", 0, "integer"},
	} {
		d := w.view().Declared(w.function(want.name, want.arity))
		if got := show(d.Type); got != want.text || d.Callback != (want.name == "run") || d.Constant != (want.arity == 0) {
			t.Errorf("%s: got %s, %+v", want.name, got, d)
		}
	}
	if d := w.view().Declared(w.function("plain", 0)); d != nil {
		t.Errorf("got %+v", d)
	}
}

func TestPreludeIsWellFormed(t *testing.T) {
	w := newWorkspace(t, "")
	for name := range prelude.Names() {
		module := prelude.Module(name)
		if module.Name != name || len(module.File.Syntax.Problems) > 0 {
			t.Errorf("%s: %+v", name, module.File.Syntax.Problems)
		}
		for _, problem := range w.View(module.File).Problems(module.File) {
			t.Errorf("%s: %s: %s", name, module.File.Syntax.Text[problem.Start:problem.End], problem.Message)
		}
		for _, fn := range module.Functions {
			if d := w.view().Declared(fn); d == nil || d.Constant {
				t.Errorf("%s.%s has no function type", name, fn.Name)
			}
		}
		if definition := w.view().Struct(name); module.Struct != nil && definition.Open {
			t.Errorf("the struct of %s is open", name)
		}
	}
}
