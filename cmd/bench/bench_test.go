package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestAGeneratedWorkspaceIsMeasured(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds mapls")
	}
	var out strings.Builder
	b := &bench{mapls: filepath.Join(t.TempDir(), "mapls"), runs: 1, parts: []string{"check", "server"}, out: &out}
	if output, err := exec.Command("go", "build", "-o", b.mapls, "../mapls").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	dir := t.TempDir()
	typos, err := generate(dir, 15_000)
	if err != nil {
		t.Fatal(err)
	}
	run, err := b.check(dir, 2)
	if err != nil || typos < 2 || run.reports != typos || strings.Count(string(run.output), "key :sate") != typos {
		t.Fatalf("want only the %d misspelt keys, got %v and\n%s", typos, err, run.output)
	}
	if err := b.run([]string{dir}, []string{contextFile}); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"Check / parse", "Memory when idle", "| context.ex |"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("%q is not in\n%s", want, &out)
		}
	}
}

func TestLinesAreFoundByTheirKind(t *testing.T) {
	const text = "defmodule A do\n  alias B.C\n  defstruct [\n    :id\n  ]\n  def handle_info(_, state) do\n    \"é\" <> state.name\n  end\n  def other(state), do: state.id\nend\n"
	want := map[string][]site{
		"an alias":            {{position{1, 2}, "alias B.C"}},
		"a defstruct":         {{position{2, 2}, "defstruct ["}, {position{3, 4}, ":id"}, {position{4, 2}, "]"}},
		"a key in a callback": {{position{6, 17}, "name"}},
	}
	for _, k := range kinds {
		if got := k.sitesIn(text); !slices.Equal(got, want[k.name]) {
			t.Errorf("%s: got %v", k.name, got)
		}
	}
}

func projectOf(t *testing.T, source string) []*workspace {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "a.ex"), []byte(source), 0o600); err != nil {
		t.Fatal(err)
	}
	w, err := openWorkspace(dir, nil)
	if err != nil {
		t.Fatal(err)
	}
	return []*workspace{w}
}

func TestAStatementNeedsAFunctionThatTakesItsVariable(t *testing.T) {
	project := projectOf(t, "defmodule A do\n  defp step(state) do\n    state\n  end\nend\n")
	b := &bench{runs: 1, statement: "state = %{state | k: 1}"}
	if err := b.checkStatement(project); err != nil {
		t.Error(err)
	}
	b.statement = "socket = assign(socket, k: 1)"
	if err := b.measureFolders([]string{project[0].dir}, nil); err == nil || !strings.HasSuffix(err.Error(), `a.ex takes "socket"`) {
		t.Errorf("got %v", err)
	}
	if err := b.run(nil, nil); err == nil || !strings.Contains(err.Error(), "--statement needs a FOLDER") {
		t.Errorf("without a folder, got %v", err)
	}
}

func TestAFailedCompilationShowsItsError(t *testing.T) {
	if _, err := exec.LookPath("elixirc"); err != nil {
		t.Skip("it needs elixirc on PATH")
	}
	var out strings.Builder
	b := &bench{parts: []string{"elixirc"}, scratch: t.TempDir(), out: &out}
	if err := b.compile(projectOf(t, "defmodule A do\n  use Missing.Library\nend\n")); err != nil {
		t.Fatal(err)
	}
	if _, after, _ := strings.Cut(out.String(), "does not compile alone"); !strings.Contains(after, "module Missing.Library is not loaded") {
		t.Errorf("got\n%s", &out)
	}
}

func TestPercentile(t *testing.T) {
	times := samples{9, 1, 5, 3, 7}
	if low, middle, high := times.percentile(0), times.percentile(50), times.percentile(100); low != 1 || middle != 5 || high != 9 {
		t.Errorf("got %d, %d and %d", low, middle, high)
	}
}
