package resolve

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

const toolsSource = `defmodule Lib.Tools do
  def one(x), do: x
  def two(x, y \\ 1), do: {x, y}
  defp hidden(x), do: x
  defmacro magic(x), do: x
  defdelegate other(x), to: __MODULE__, as: :one
  defdelegate fetch(m, k), to: Map
  defdelegate cycle(x), to: __MODULE__
end
defmodule Web do
  alias Lib.Tools
  def controller do
    quote do
      use Phoenix.Controller
      unquote(helpers())
    end
  end
  def bare, do: quote(do: def(made(a, b \\ 1), do: a))
  defp helpers, do: quote(do: import(Tools, only: [one: 1]))
  defmacro __using__(which), do: apply(__MODULE__, which, [])
end
defmodule Template do
  use ExUnit.CaseTemplate
  using do
    quote do
      alias Lib.Tools, as: T
      use unquote(__MODULE__)
    end
  end
end`

func describe(target Target) string {
	if target.Module == 0 {
		return "unresolved"
	}
	text := target.Module.Alias() + "." + target.Name.String()
	for _, mark := range []struct {
		set  bool
		word string
	}{{target.Function != nil, " source"}, {target.Macro, " macro"}, {target.Library, " library"}} {
		if mark.set {
			text += mark.word
		}
	}
	return text
}

func TestTargets(t *testing.T) {
	for _, c := range []struct{ directives, call, want string }{
		{"", "f(1)", "M.f source"},
		{"", "one(1)", "unresolved"},
		{"", "length(1)", "Kernel.length source library"},
		{"", "if(1, 2)", "Kernel.if macro library"},
		{"import Kernel, except: [length: 1]", "length(1)", "unresolved"},
		{"import Lib.Tools", "two(1)", "Lib.Tools.two source"},
		{"import Lib.Tools", "hidden(1)", "unresolved"},
		{"import Lib.Tools", "magic(1)", "Lib.Tools.magic source macro"},
		{"import Lib.Tools, only: :functions", "magic(1)", "unresolved"},
		{"import Lib.Tools, only: [one: 1]", "two(1)", "unresolved"},
		{"import Lib.Tools\nimport Lib.Tools, only: [one: 1]", "two(1)", "unresolved"},
		{"import Lib.Tools, except: [one: 1]", "one(1)", "unresolved"},
		{"import Ecto.Changeset", "cast(1, 2, 3)", "Ecto.Changeset.cast library"},
		{"import Ecto.Query", "from(1)", "Ecto.Query.from macro library"},
		{"alias Lib.{Tools}", "Tools.one(1)", "Lib.Tools.one source"},
		{"@tools Lib.Tools", "@tools.one(1)", "Lib.Tools.one source"},
		{"", "Lib.Tools.other(1)", "Lib.Tools.one source"},
		{"", "Lib.Tools.fetch(1, 2)", "Map.fetch library"},
		{"", "Lib.Tools.cycle(1)", "Lib.Tools.cycle source"},
		{"", "Unknown.g(1)", "Unknown.g"},
		{"require Unknown", "Unknown.g(1)", "Unknown.g macro"},
		{"require Logger", "Logger.info(1)", "Logger.info library"},
		{"", "Enum.map(1, 2)", "Enum.map source library"},
		{"use Web, :controller", "one(1)", "Lib.Tools.one source"},
		{"use Web, :controller", "render(1, 2)", "Phoenix.Controller.render library"},
		{"use Web, :bare", "one(1)", "unresolved"},
		{"use Web, :bare", "made(1)", "M.made"},
		{"use Template", "T.one(1)", "Lib.Tools.one source"},
		{"use Template\nimport T", "one(1)", "Lib.Tools.one source"},
		{"use Template", "on_exit(1)", "ExUnit.Callbacks.on_exit library"},
	} {
		w := newWorkspace(t, fmt.Sprintf("defmodule M do\n%s\ndef f(x), do: %s\nend", c.directives, c.call), toolsSource)
		clause, view := w.function("f", 1).Clauses[0], w.view()
		scope, call := clause.Statement.Scope, clause.Body.Entry(nameDo)
		target := view.Local(scope, call.Name(), call.Arguments().Len())
		if call.Kind() == syntax.RemoteCall {
			target = view.Remote(scope, view.Expand(scope, call.At(0)), call.Name(), call.Arguments().Len())
		}
		if got := describe(target); got != c.want {
			t.Errorf("%s; %s: got %s, want %s", c.directives, c.call, got, c.want)
		}
	}
}

func TestAmbiguousModules(t *testing.T) {
	const twin = "defmodule Twin do\nend"
	w := newWorkspace(t, "", twin, twin)
	if w.view().Module(names.Module("Twin")) != nil {
		t.Error("one of two namesakes was chosen")
	}
	if own := w.View(w.files[2]).Module(names.Module("Twin")); own == nil || own.File != w.files[2] {
		t.Error("a file's own module did not win")
	}
}

func TestCallees(t *testing.T) {
	w := newWorkspace(t, `defmodule M do
  @value Lib.Tools.two(1)
  def f(x \\ default()) do
    alias Lib.Tools
    Enum.map(@value, &Tools.one/1) |> piped()
  end
  def default, do: 1
  def piped(x), do: x
  def unused, do: 1
end`, toolsSource)
	var got []string
	for _, fn := range w.view().Callees(w.function("f", 1)) {
		got = append(got, fn.Name.String())
	}
	if slices.Sort(got); strings.Join(got, " ") != "default one piped two" {
		t.Errorf("got %v", got)
	}
}

func TestReplaceNamesWhatChanged(t *testing.T) {
	files := []string{
		"defmodule Caller do\nuse Web\ndef f(x), do: Service.get(x)\nend",
		"defmodule Service do\n@spec get(1) :: Outer.t\ndef get(x), do: x\n@spec put(1) :: 1\ndef put(x), do: x\nend",
		"defmodule Outer do\n@type t :: %{inner: Inner.t, again: t}\nend",
		"defmodule Inner do\n@type t :: %{a: 1}\ndef g, do: 1\nend",
		"defmodule Web do\ndefmacro __using__(_), do: quote(do: alias(Other))\nend",
	}
	// observe returns what checking Caller.f would see.
	observe := func(w *workspace) (fingerprint uint64, reads []Read) {
		view := w.view()
		for _, callee := range view.Callees(w.files[0].Modules[1].Functions[0]) {
			fingerprint += view.Declared(callee).Type.Fingerprint()
		}
		return fingerprint, view.Reads()
	}
	for _, c := range []struct {
		file             int
		old, replacement string
		stale            bool
	}{
		{1, "do: x", "do: {x}", false},
		{1, "put(1)", "put(2)", false},
		{1, "\nend", "\ndef more, do: 1\nend", false},
		{1, "defmodule", "\n\ndefmodule", false},
		{3, "def g", "def h", false},
		{1, "get(1)", "get(2)", true},
		{1, "def get", "defp get", true},
		{1, "Service", "Renamed", true},
		{3, "a: 1", "b: 1", true},
		{3, "Inner", "Renamed", true},
		{4, "alias(Other)", "alias(Other.Service)", true},
	} {
		w := newWorkspace(t, files...)
		before, reads := observe(w)
		changed := w.edit(c.file, c.old, c.replacement)
		after, _ := observe(w)
		edited := slices.Clone(files)
		edited[c.file] = w.files[c.file].Syntax.Text
		fresh, _ := observe(newWorkspace(t, edited...))
		stale := slices.ContainsFunc(changed, func(read Read) bool { return slices.Contains(reads, read) })
		if stale != c.stale || after != fresh || (after != before) != c.stale {
			t.Errorf("%+v: stale %v, before %x, after %x, fresh %x", c, stale, before, after, fresh)
		}
	}
}

func TestDefaultsFollowTheOutline(t *testing.T) {
	w := newWorkspace(t, "defmodule S do\ndefstruct a: 1\ndef f, do: 1\nend")
	file := func() *declare.File {
		for _, value := range w.view().Struct(names.Module("S")).Defaults {
			return value.Statement.File
		}
		return nil
	}
	before := file()
	if w.edit(0, "do: 1", "do: 2"); file() == before || file() != w.files[0] {
		t.Error("the defaults point into the old outline")
	}
}

func TestCalledUnseen(t *testing.T) {
	const caller = "defmodule Caller do\ndefmacro __using__(_), do: quote(do: def(run, do: helper(1)))\nend"
	for body, want := range map[string]bool{
		"def f, do: helper(1)":                 false,
		"use Unknown\nplug :other":             false,
		"def f, do: ~H\"<.helper a={1} />\"":   false,
		"def f, do: ~F\"{helpers(1)}\"":        false,
		"def f, do: ~F\"{helper(1)}\"":         true,
		"use Unknown\nplug :helper":            true,
		"use Unknown, with: :helper":           true,
		"defmacro m, do: quote(do: helper(1))": true,
		"EEx.compile_file(path)":               true,
		"def f, do: unquote(name)(1)":          true,
		"use Caller":                           true,
		"use Phoenix.LiveView":                 false,
	} {
		w := newWorkspace(t, "defmodule M do\n"+body+"\ndefp helper(x), do: x\nend", caller)
		if got := w.view().CalledUnseen(w.function("helper", 1).Module)(names.Of("helper")); got != want {
			t.Errorf("%s: got %v", body, got)
		}
	}
}
