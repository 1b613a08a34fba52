package engine

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
)

type texts = map[string]string

// project drives an engine as a server does: it checks only what is stale.
type project struct {
	*Engine
	t         testing.TB
	texts     texts
	published map[string][]report.Report
}

func source(path, text string) Source {
	language := syntax.Language{Dialect: strings.HasSuffix(path, ".exm")}
	if isTemplate(path) {
		language.Markup = ".heex"
	}
	return Source{Path: path, Syntax: syntax.ParseAs(text, language)}
}

func isTemplate(path string) bool { return strings.HasSuffix(path, ".heex") }

// libraryOf offers all of its files for any module.
type libraryOf texts

func (files libraryOf) Find(names.Name) (sources []Source) {
	for _, path := range slices.Sorted(maps.Keys(files)) {
		sources = append(sources, source(path, files[path]))
	}
	return sources
}

func (files libraryOf) Mentions(word names.Name) bool {
	return slices.Contains(names.Keys(strings.Join(slices.Collect(maps.Values(files)), "\n")), word)
}

func newProject(t testing.TB, files texts, library Library) *project {
	p := &project{Engine: New(library), t: t, texts: texts{}, published: map[string][]report.Report{}}
	for _, path := range slices.Sorted(maps.Keys(files)) {
		p.write(path, files[path])
	}
	return p
}

func (p *project) write(path, text string) {
	p.texts[path] = text
	p.Set(Prepare(source(path, text)))
}

func (p *project) remove(path string) {
	delete(p.texts, path)
	delete(p.published, path)
	p.Remove(path)
}

func (p *project) publish(ctx context.Context, paths ...string) error {
	reports, err := p.Check(ctx, paths)
	for i := range reports {
		p.published[paths[i]] = reports[i]
	}
	return err
}

// catchUp checks until nothing is stale, and counts the definitions that it took.
func (p *project) catchUp() int {
	before := p.Checked()
	if err := p.Settle(context.Background()); err != nil {
		p.t.Fatal(err)
	}
	for paths := p.Stale(3); len(paths) > 0; paths = p.Stale(3) {
		if err := p.publish(context.Background(), paths...); err != nil {
			p.t.Fatal(err)
		}
	}
	return p.Checked() - before
}

func (p *project) edit(path, old, replacement string) int {
	p.t.Helper()
	if !strings.Contains(p.texts[path], old) {
		p.t.Fatalf("%s has no %q", path, old)
	}
	p.write(path, strings.Replace(p.texts[path], old, replacement, 1))
	return p.catchUp()
}

// expect compares a file's reports, each spelt as its code and the text that it marks.
func (p *project) expect(path string, want ...string) {
	p.t.Helper()
	var got []string
	for _, r := range p.published[path] {
		got = append(got, string(r.Code)+" "+p.texts[path][r.Start:r.End])
	}
	if !slices.Equal(got, want) {
		p.t.Errorf("%s: got %q, want %q", path, got, want)
	}
}

func (p *project) function(path, name string) *declare.Function {
	for fn := range p.units[names.Hash(path)].eachNode {
		if fn.fn.Name == names.Of(name) {
			return fn.fn
		}
	}
	p.t.Fatalf("%s has no function %s", path, name)
	return nil
}

var chain = texts{
	"a.ex": `defmodule A do
  def user do
    _ = :note
    %{name: "x", age: 1}
  end

  def other, do: :other
end`,
	"b.ex": `defmodule B do
  def name, do: A.user().name
  def other, do: A.other()
end`,
	"c.ex": `defmodule C do
  def greeting, do: {:hello, B.name()}
end`,
}

func TestAnEditChecksOnlyWhatItChanges(t *testing.T) {
	for _, c := range []struct {
		name, old, replacement string
		checked                int
	}{
		{"a comment", "  def user", "  # A comment.\n\n  def user", 0},
		{"a body", ":note", "{:another, :note}", 1},
		{"a new function", "  def other", "  def fresh, do: 1\n  def other", 1},
		{"a signature, of which the caller's does not change", "age: 1", "age: :old", 2},
		{"a signature, and its caller's", `"x"`, ":x", 3},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := newProject(t, chain, nil)
			if checked := p.catchUp(); checked != 5 {
				t.Errorf("checked %d definitions at first, want 5", checked)
			}
			if checked := p.edit("a.ex", c.old, c.replacement); checked != c.checked {
				t.Errorf("checked %d definitions, want %d", checked, c.checked)
			}
		})
	}
}

func TestABodyEditLeavesOtherFilesFresh(t *testing.T) {
	p := newProject(t, chain, nil)
	p.catchUp()
	p.write("a.ex", strings.Replace(chain["a.ex"], ":note", ":remark", 1))
	if err := p.publish(t.Context(), "a.ex"); err != nil || len(p.Stale(9)) > 0 {
		t.Errorf("got %v, and %q are stale", err, p.Stale(9))
	}
}

func TestReportsFollowAnotherFile(t *testing.T) {
	p := newProject(t, chain, nil)
	p.catchUp()
	p.edit("a.ex", "name:", "title:")
	p.expect("b.ex", "key-missing name")

	p.edit("a.ex", "defmodule", "# This moves the map.\ndefmodule")
	related := p.published["b.ex"][0].Related
	if len(related) == 0 || related[0].Path != "a.ex" || !strings.HasPrefix(p.texts["a.ex"][related[0].Start:], "age: 1}") {
		t.Errorf("the related place is %+v", related)
	}

	text := p.texts["a.ex"]
	p.remove("a.ex")
	p.catchUp()
	p.expect("b.ex")
	p.write("a.ex", text)
	p.catchUp()
	p.expect("b.ex", "key-missing name")
}

func TestANewBehaviourTypesTheCallbacksAboveIt(t *testing.T) {
	p := newProject(t, texts{
		"a.ex": "defmodule A do\n  defstruct [:key]\n  @callback run(%A{}) :: atom()\nend",
		"b.ex": "defmodule B do\n  def run(a), do: a.typo\nend",
	}, nil)
	p.catchUp()
	p.edit("b.ex", "\nend", "\n  @behaviour A\nend")
	p.expect("b.ex", "key-missing typo")
}

func TestBreakingACycleGivesItsMembersTheirSchemes(t *testing.T) {
	p := newProject(t, texts{
		"a.ex": "defmodule A do\n  def f do\n    _ = C.h()\n    %{a: 1}\n  end\nend",
		"b.ex": "defmodule B do\n  def g do\n    _ = A.f()\n    %{b: 1}\n  end\nend",
		"c.ex": "defmodule C do\n  def h, do: B.g().typo\nend",
	}, nil)
	p.catchUp()
	if checked := p.edit("b.ex", "_ = A.f()", "_ = {A.f()}"); checked != 1 {
		t.Errorf("an edit within the cycle checked %d definitions", checked)
	}
	p.edit("a.ex", "C.h()", "nil")
	p.expect("c.ex", "key-missing typo")
}

// longChain is a module whose functions each call the one before.
func longChain(length int) texts {
	var text strings.Builder
	for i := range length {
		fmt.Fprintf(&text, "  def f%d, do: f%d()\n", i+1, i)
	}
	return texts{
		"chain.ex": "defmodule Chain do\n  def f0, do: %{key: 1}\n" + text.String() + "end",
		"user.ex":  fmt.Sprintf("defmodule User do\n  def read, do: Chain.f%d().key\nend", length),
	}
}

func TestAChangeReachesTheEndOfALongChain(t *testing.T) {
	p := newProject(t, longChain(3*suspectBudget), nil)
	p.catchUp()
	if checked := p.edit("chain.ex", "%{key: 1}", "(%{key: 1})"); checked != 1 {
		t.Errorf("checked %d definitions, want 1", checked)
	}
	p.write("chain.ex", strings.Replace(p.texts["chain.ex"], "key:", "other:", 1))
	if err := p.publish(t.Context(), "user.ex"); err != nil {
		t.Fatal(err)
	}
	p.expect("user.ex", "key-missing key")
}

func TestShedResultsComeBack(t *testing.T) {
	p := newProject(t, chain, nil)
	p.retention.limit = 0
	p.catchUp()
	if greeting := p.node(p.function("c.ex", "greeting")); greeting.result != nil || greeting.scheme != nil {
		t.Error("a scheme that no file uses was kept")
	}
	if checked := p.edit("b.ex", "A.other()", "(A.other())"); checked != 2 {
		t.Errorf("the first edit checked %d definitions, want the one edited and its callee", checked)
	}
	if checked := p.edit("b.ex", "(A.other())", "A.other()"); checked != 1 {
		t.Errorf("the second edit checked %d definitions, want 1", checked)
	}
}

// expiring is a context that ends after it has been asked so many times.
type expiring struct {
	context.Context
	left *atomic.Int64
}

func expireAfter(polls int) context.Context {
	ctx := expiring{context.Background(), &atomic.Int64{}}
	ctx.left.Store(int64(polls))
	return ctx
}

func (c expiring) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestACancelledCheckKeepsItsWork(t *testing.T) {
	const length = 200
	p := newProject(t, longChain(length), nil)
	attempts := 0
	for ; errors.Is(p.publish(expireAfter(2*length), "chain.ex", "user.ex"), context.Canceled); attempts++ {
		if attempts > length {
			t.Fatal("no progress")
		}
	}
	if attempts == 0 || p.Checked() != length+2 {
		t.Errorf("checked %d definitions in %d cancelled attempts, want %d", p.Checked(), attempts, length+2)
	}
}

func TestTheLibraryIsReadOnDemand(t *testing.T) {
	const path = "deps/conn.ex"
	deps := texts{path: "defmodule Conn do\n  defstruct [:host]\n  def broken, do: %{}.key\nend"}
	p := newProject(t, texts{"a.ex": "defmodule A do\n  def f(%Conn{} = conn), do: conn.port\nend"}, libraryOf(deps))
	if p.File(path) != nil {
		t.Error("it was read too soon")
	}
	p.catchUp()
	p.expect("a.ex", "key-missing port")
	if _, reported := p.published[path]; reported || !p.IsLibrary(path) || p.IsLibrary("a.ex") || len(p.Files()) != 1 {
		t.Error("the dependency counts as the project's own")
	}

	p.ForgetLibrary()
	if checked := p.catchUp(); checked != 0 {
		t.Errorf("an unchanged library checked %d definitions", checked)
	}
	deps[path] = strings.Replace(deps[path], ":host", ":host, :port", 1)
	p.ForgetLibrary()
	p.catchUp()
	p.expect("a.ex")
}

func TestIgnoreComments(t *testing.T) {
	p := newProject(t, texts{"a.ex": `defmodule A do
  def a, do: %{}.a # mapls:ignore key-missing
  # mapls:ignore key-missing
  def b, do: %{}.b
  def c, do: %{}.c # mapls:ignore not-a-map
  def d, do: %{}.d
end`}, nil)
	p.catchUp()
	p.expect("a.ex", "key-missing c", "unused-ignore # mapls:ignore not-a-map", "key-missing d")
}

func TestSyntaxAndTypeProblemsAreReported(t *testing.T) {
	p := newProject(t, texts{"a.exm": "type t = nothing\n\ndef f, do: %{}.key\n\ndef g, do: )\n"}, nil)
	p.catchUp()
	var codes []report.Code
	for _, r := range p.published["a.exm"] {
		codes = append(codes, r.Code)
	}
	if want := []report.Code{report.BadType, report.KeyMissing, report.Syntax}; !slices.Equal(slices.Compact(codes), want) {
		t.Errorf("got %v, want %v", codes, want)
	}
}

func TestSignaturesAndQuestions(t *testing.T) {
	p := newProject(t, texts{"a.exm": "type point = %<x: integer>\n\ndefmodule A do\n  def name(r), do: r.name\nend\n"}, nil)
	want := []string{"# A", "def name :: (r -> a) when a, r <: %<name: a, ...>"}
	if got := p.Signatures("a.exm"); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if answer, err := p.Ask("point <: map", "a.exm"); answer != "true" || err != nil {
		t.Errorf("got %q and %v", answer, err)
	}
	if _, err := p.Ask("point <: map", ""); err == nil {
		t.Error("a type is in scope without its file")
	}
}
