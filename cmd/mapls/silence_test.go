package main

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// expectMarked checks a file in which each line that must be reported ends in `#! CODE`.
func expectMarked(t *testing.T, name, text string) {
	t.Helper()
	var got, want []string
	for i, line := range strings.Split(text, "\n") {
		if _, code, marked := strings.Cut(line, "#! "); marked {
			want = append(want, fmt.Sprintf("%s:%d %s", name, i+1, code))
		}
	}
	inFolder(t, map[string]string{name: text})
	for _, report := range checkJSON(t) {
		parts := strings.FieldsFunc(report, func(char rune) bool { return char == ':' || char == ' ' })
		got = append(got, fmt.Sprintf("%s:%s %s", parts[0], parts[1], parts[3]))
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnIgnoreCoversWhatStartsBelowIt(t *testing.T) {
	expectMarked(t, "a.ex", `defmodule A do
  use Phoenix.Component
  defstruct [:a]
  # mapls:ignore key-missing: a reason
  # that goes on.

  def whole(%A{} = m),
    do: m.b
  def next(%A{} = m), do: m.b #! key-missing
  def statements(%A{} = m) do
    # mapls:ignore key-missing
    _ =
      m.b
    m.c #! key-missing
  end
  def clauses(%A{} = m, x) do
    case x do
      # mapls:ignore key-missing
      1 ->
        m.b
      2 -> m.c #! key-missing
    end
  end
  def entries(%A{} = m) do
    Far.call(
      # mapls:ignore key-missing
      first:
        m.b,
      second: m.c #! key-missing
    )
  end
  def steps(%A{} = m, x) do
    x
    # mapls:ignore key-missing
    |> Far.one(
      m.b
    )
    |> Far.two(m.c) #! key-missing
  end
  def trailing(%A{} = m) do
    if m.b do # mapls:ignore key-missing
      m.c #! key-missing
    end
  end
  def markup(%A{} = m, assigns) do
    ~H"""
    <%!-- mapls:ignore key-missing --%>
    <p>
      <b>{m.b}</b>
    </p>
    {m.c} #! key-missing
    <%!-- mapls:ignore key-missing --%>
    <%= if @x do %>
      {m.d}
    <% else %>
      {m.e}
    <% end %>
    {m.f} #! key-missing
    """
  end
end
`)
}

func TestIgnoresOfNoUse(t *testing.T) {
	expectMarked(t, "a.ex", `defmodule A do
  use Phoenix.Component
  def a, do: 1 # mapls:ignore #! unused-ignore
  def b, do: 1 # mapls:ignore key-missing #! unused-ignore
  def c, do: %{}.c # mapls:ignore key-missing, maybe-nil #! unused-ignore
  def d, do: %{}.d # mapls:ignore key-missing, key-absent #! unused-ignore
  def e, do: %{}.e # mapls:ignore key-missing, since it is set later
  def f, do: %{}.f # mapls:ignore
  def g, do: 1 # mapls:ignore key-missing, unused-ignore
  def h, do: 1 # mapls:ignore non-exhaustive
  def i(assigns), do: ~H"<%!-- mapls:ignore not-a-map --%>" #! unused-ignore
  # mapls:ignore spec-mismatch
  @spec name() :: binary
  def name, do: Far.away()
  def first, do: name().first # mapls:ignore not-a-map
  # mapls:ignore key-missing
  def half(x), do: (x #! syntax
end
`)
}

func TestIgnoresOutlastTheFormatter(t *testing.T) {
	elixir, err := exec.LookPath("elixir")
	if err != nil {
		t.Skip("this needs Elixir")
	}
	const ignore = " # mapls:ignore key-missing\n"
	inFolder(t, map[string]string{"a.ex": "defmodule A do\n  defstruct [:a]\n" +
		"  def long(%A{} = the_struct, other), do: {other, other, the_struct.b}" + ignore +
		"  def guarded(%A{} = m, other) when is_list(other), do: m.b" + ignore +
		"  def body(%A{} = m, other) do\n" +
		"    value = Far.call(other, other, other, key: m.b)" + ignore +
		"    Far.call(%{other |\n a: m.h," + ignore + " b: value})\n" +
		"    other\n    |> Far.step(value, value, value, value, m.c)" + ignore +
		"    |> case do\n      1 -> Far.call(other, other, other, m.d)" + ignore +
		"      _ ->\n        with {:ok, x} <- Far.call(other, other, m.e)," + ignore +
		"          {:ok, y} <- Far.call(other, other, m.f)," + ignore +
		"          do: Far.call(x, y, other, other, other, m.g)" + ignore +
		"    end\n  end\nend\n",
	})
	expectReports(t, "")
	formatted, err := exec.CommandContext(t.Context(), elixir, "-e", `IO.puts(Code.format_file!("a.ex", line_length: 30))`).Output()
	if err != nil || strings.Contains(string(formatted), ")"+ignore) {
		t.Fatalf("%v in %s", err, formatted)
	}
	save(t, "a.ex", string(formatted))
	if expectReports(t, ""); t.Failed() {
		t.Log(string(formatted))
	}
}

func TestSeveritiesByPath(t *testing.T) {
	inFolder(t, map[string]string{"lib/a.ex": faulty, "lib/old/a.ex": faulty, "lib/old/worst.ex": faulty, ".mapls.toml": `
severity.key-missing = "warning"
[[override]]
paths = ["lib/old"]
severity = { key-missing = "hint" }
[[override]]
paths = ["**/worst.ex"]
[override.severity]
key-missing = "off"
`})
	expect(t, "check --hints --format concise", exitOK, "lib/a.ex:1:9: warning", "lib/old/a.ex:1:9: hint", "3 files: 1 warning, 1 hint.")
}

func TestAPathThatMatchesNothingIsNamed(t *testing.T) {
	inFolder(t, map[string]string{
		"lib/a.ex": "", "test/a.exs": "", "assets/a.js": "",
		".mapls.toml": "exclude = [\"later\"]\nstrict = [\"lib/biling\"]\ninclude = [\n  \"lib\", \"t*/a.exs\",\n  \"libb\",\n  \"assets\"]",
	})
	root, _ := os.Getwd()
	var want strings.Builder
	for _, fault := range []string{`5: "libb" in include`, `6: "assets" in include`, `2: "lib/biling" in strict`} {
		say(&want, "mapls: warning: %s/.mapls.toml:%s matches no file that mapls reads\n", root, fault)
	}
	for _, path := range []string{".", "lib", "lib/a.ex"} {
		if got := mapls(t, "", "check", path); got.err != want.String() || got.status != exitOK {
			t.Errorf("%s: got %+v", path, got)
		}
	}
}

func TestCausesThatAreHardToSee(t *testing.T) {
	const conflict = "<<<<<<< HEAD\n  def a do\n||||||| base\n  def b do\n=======\n  def c do\n>>>>>>> branch\n"
	inFolder(t, map[string]string{
		"a.ex":        "defmodule A do\n" + conflict + "    %{a: 1}.b\n  end\nend\n",
		"b.ex":        "text = \"\"\"\n" + conflict + "\"\"\"\n",
		"c.ex":        "x =\u00a01\n",
		"d.ex":        "defmodule D do\n  use Phoenix.Component\n  embed_templates \"*\"\nend\n",
		"d.html.heex": "<<<<<<< HEAD\n<%= if @a do %>\n=======\n<%= if @b do %>\n>>>>>>> branch\n<% end %>\n",
	})
	expect(t, "check --format concise", exitReported, "a.ex:2:1: error[syntax]: this is a merge conflict's marker", "a.ex:9:13: error[key-missing]",
		"c.ex:1:4: error[syntax]: unexpected no-break space (U+00A0)", "d.html.heex:1:1: error[syntax]: this is a merge conflict", "4 errors")
}
