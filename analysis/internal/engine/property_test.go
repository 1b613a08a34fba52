package engine

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// world is a few files whose lines are drawn from a small vocabulary, so that
// calls, cycles, clashes and reports across files are all common.
type world struct {
	*rand.Rand
	lines              map[string][]string
	declarations, keys []string
}

var (
	ownPaths     = []string{"0.ex", "1.ex", "2.ex", "3.exm", "4.exm", "m0.html.heex", "f.html.heex"}
	libraryPaths = []string{"deps/5.ex", "deps/6.ex"}
	worldPaths   = slices.Concat(ownPaths[:5], libraryPaths, ownPaths[5:])

	declarations = []string{
		"def FUN(x), do: EXPR", "def FUN(x), do: EXPR", "def FUN(x), do: EXPR", "def FUN(x), do: EXPR", "defp FUN(x), do: EXPR",
		"defp FUN(x), do: EXPR", "def FUN(%{KEY: x}), do: EXPR", "def FUN(%MOD{} = x), do: EXPR", `def FUN(x \\ %{KEY: 1}), do: EXPR`,
		"def FUN(x) when is_KEY(x), do: EXPR", "defguard is_KEY(x) when is_map_key(x, :KEY)", "defmacro FUN(x), do: x",
		"defdelegate FUN(x), to: MOD", "defdelegate FUN(x), to: MOD, as: :FUN", "defstruct [:KEY, :KEY]", "@value %{KEY: 1}",
		"@type t :: TYPE", "@type t :: TYPE", "@spec FUN(TYPE) :: TYPE", "@callback FUN(TYPE) :: TYPE", "@behaviour MOD", "@impl true",
		"# :: type t = %<KEY: MOD.t>", "# :: (MOD.t -> %<KEY: term, ...>)", "import MOD", "alias MOD, as: Other", "use MOD",
		"defmacro __using__(_), do: quote(do: import(MOD))", "use GenServer", "def init(x), do: {:ok, EXPR}",
		"def handle_cast(_, x), do: {:noreply, EXPR}", "def FUN(x), do: (EXPR", "# mapls:ignore key-missing", "",
		"@spec FUN(binary()) :: atom()", "defmacro __using__(_), do: quote(do: def(FUN(x), do: x))", "use Ecto.Schema",
		"defmacro __using__(_), do: quote(do: @primary_key({:KEY, :id, []}))", "embedded_schema(do: field(:KEY))", "MOD.FUN(1)",
		"defmacro FUN(_), do: quote(do: @primary_key({:KEY, :id, []}))", "attr :KEY, :any, default: 1",
	}
	expressions = []string{
		"FUN(EXPR)", "FUN(EXPR)", "MOD.FUN(EXPR)", "MOD.FUN(EXPR)", "MOD.FUN(EXPR).KEY", "FUN(EXPR).KEY", "Other.FUN(EXPR)",
		"Map.put(EXPR, :KEY, 1)", "if(x, do: EXPR, else: EXPR)", "Enum.map([EXPR], &MOD.FUN/1)", "%{EXPR | KEY: 2}",
	}
	// These make values flow through slots, with reads that only a walk checks.
	flowingDeclarations = []string{
		"def FUN(x), do: if(Other.flag(), do: {x.KEY, EXPR}, else: EXPR)", "def FUN(x), do: if(Other.flag(), do: {x.KEY, EXPR}, else: EXPR)",
		"defp FUN(x), do: if(Other.flag(), do: {x.KEY.KEY, EXPR}, else: EXPR)", "def FUN(x), do: EXPR", "def FUN(%{KEY: x}), do: EXPR",
		"def go, do: MOD.FUN(%{KEY: %{KEY: 1}})", "def go, do: MOD.FUN(%{KEY: 1})", "def go, do: MOD.FUN(%MOD{})", "def go, do: MOD.FUN(KEY: 1)",
		"def FUN(x), do: x[:KEY]", "def FUN(x), do: Map.get(x, :KEY)", "defstruct [:KEY, :KEY]", "def build, do: %MOD{KEY: %{KEY: 1}}",
		"def read(%MOD{} = x), do: x.KEY.KEY", "use GenServer; def init(x), do: {:ok, %{KEY: x}}", "def go, do: GenServer.call(MOD, :KEY).KEY",
		"def handle_call(:KEY, _, x), do: {:reply, EXPR, x}", "def handle_cast(_, x), do: {:noreply, EXPR}", "def ask, do: GenServer.call(MOD, :KEY)",
		"def go, do: MOD.ask().KEY", "def go, do: GenServer.start_link(MOD, %{KEY: 1})", "def go, do: :telemetry.execute([:e], %{}, %{KEY: 1})",
		"def go, do: :telemetry.attach(1, [:e], fn _, _, x, _ -> EXPR end, nil)", "def go, do: Agent.start_link(fn -> %{KEY: 1} end, name: MOD)",
		"def go, do: Agent.update(MOD, fn x -> EXPR end)", "use MOD, fields: [:KEY]", "require Record; Record.defrecord(:r, [:KEY]); def go, do: r(KEY: 1)",
		"defmacro __using__(o), do: quote(do: defstruct([:KEY | unquote(o[:fields])]))", "defmacro shape(o), do: quote(do: defstruct(unquote(o)))",
		"require MOD; MOD.shape([:KEY])", "use Ecto.Schema; schema(\"t\", do: field(:KEY))", "def FUN(x), do: Ecto.Changeset.cast(x, %{}, [:KEY])",
		"use ExUnit.Case; setup(do: %{KEY: EXPR}); test(\"t\", x, do: x.KEY.KEY)",
	}
	// These tie templates to modules, and set their assigns.
	webDeclarations = []string{
		"use Phoenix.LiveView", "use Phoenix.LiveView", "use Phoenix.LiveComponent", "use Phoenix.Component; embed_templates \"*\"",
		"use Phoenix.LiveView; def mount(_, _, socket), do: {:ok, assign(socket, KEY: %{KEY: 1})}", "use Phoenix.View, root: \".\", path: \"\"",
		"def update(x, socket), do: {:ok, assign(socket, x)}", "on_mount MOD", "def on_mount(_, _, _, socket), do: {:cont, MOD.load(socket)}",
		"def load(socket), do: Phoenix.Component.assign(socket, :KEY, 1)", "def handle_event(\"go\", x, socket), do: {:noreply, assign(socket, KEY: x[\"KEY\"])}",
		"def FUN(assigns), do: ~H(TAG)", "def FUN(assigns), do: ~H(TAG)", "def render(assigns), do: ~H(TAG)", "attr :KEY, :any, default: 1",
		"use Phoenix.Controller; def show(conn, _), do: conn |> put_view(MOD) |> render(:FUN, KEY: %MOD{})", "plug MOD", "defstruct [:KEY]",
		"def call(conn, _), do: Plug.Conn.assign(conn, :KEY, 1)", "use Phoenix.Router; pipeline(:p, do: plug(MOD)); scope(\"/\", do: (pipe_through(:p); get(\"/\", MOD, :show)))",
		"use MOD", "defmacro __using__(_), do: quote(do: use(Phoenix.LiveView))", "import MOD", "",
	}
	tags = []string{
		"{@KEY}", "{@KEY.KEY}", "<%= @KEY %>", "<.FUN KEY={@KEY} />", "<MOD.FUN KEY={%{KEY: 1}} />", "<MOD.FUN {assigns} />", "<p :if={@KEY}>{@KEY}</p>",
		"<.live_component module={MOD} id={1} KEY={@KEY} />", `<a phx-click="go" phx-value-KEY="1"></a>`, "{@KEY.", "<%= if @KEY do %>",
	}
	leaves = []string{"x", "x", "x.KEY", "%{KEY: 1}", "%{KEY: x, c: :c}", "%MOD{}", "@value", "MOD.FUN()", "FUN"}
	specs  = []string{"MOD.t()", "t()", "%{KEY: MOD.t()}", "%{optional(:KEY) => atom()}", "%SELF{}", "map()"}
)

func (w *world) pick(choices ...string) string { return choices[w.IntN(len(choices))] }

// expand replaces each word in capitals by a random choice for it.
func (w *world) expand(text string) string {
	for depth := 0; strings.Contains(text, "EXPR"); depth++ {
		choices := leaves
		if depth < 3 && w.IntN(depth+2) < 2 {
			choices = expressions
		}
		text = strings.Replace(text, "EXPR", w.pick(choices...), 1)
	}
	for _, hole := range []struct {
		name    string
		choices []string
	}{
		{"TAG", tags}, {"TYPE", specs}, {"KEY", w.keys}, {"FUN", []string{"f", "g", "h"}},
		{"MOD", []string{"M0", "M0", "M1", "M1", "M2", "M3", "M4", "M5", "M6"}},
	} {
		for strings.Contains(text, hole.name) {
			text = strings.Replace(text, hole.name, w.pick(hole.choices...), 1)
		}
	}
	return strings.ReplaceAll(text, "SELF", "__MODULE__")
}

func (w *world) create(path string) {
	name := fmt.Sprint("M", slices.Index(worldPaths, path))
	if w.IntN(12) == 0 {
		name = w.expand("MOD")
	}
	w.lines[path] = []string{"defmodule " + name + " do"}
	for range 2 + w.IntN(7) {
		w.lines[path] = append(w.lines[path], w.line(path))
	}
}

func (w *world) line(path string) string {
	if isTemplate(path) {
		return w.expand("TAG")
	}
	return w.expand(w.pick(w.declarations...))
}

// mutate inserts, replaces or deletes a line of a file, or replaces or deletes the file.
func (w *world) mutate(path string) {
	lines := w.lines[path]
	switch action := w.IntN(20); {
	case len(lines) < 2 || action == 0:
		w.create(path)
	case action == 1:
		delete(w.lines, path)
	default:
		at := 1 + w.IntN(len(lines)-1)
		w.lines[path] = slices.Replace(lines, at, at+w.IntN(2), []string{w.line(path)}[:min(w.IntN(4), 1)]...)
	}
}

func (w *world) texts(paths []string) texts {
	files := texts{}
	for _, path := range paths {
		if lines, exists := w.lines[path]; exists {
			files[path] = strings.Join(lines, "\n  ") + "\nend\n"
		}
	}
	return files
}

func newWorld(seed int) *world {
	w := &world{rand.New(rand.NewPCG(uint64(seed), 1)), map[string][]string{}, declarations, []string{"a", "b"}}
	if kind := seed % 3; kind > 0 {
		w.declarations, w.keys = [][]string{1: flowingDeclarations, 2: webDeclarations}[kind], []string{"name", "name", "namme", "size"}
	}
	for _, path := range worldPaths {
		w.create(path)
	}
	return w
}

// fresh checks the world from nothing, one file at a time in a random order.
func (w *world) fresh(t *testing.T, workers int) *project {
	p := newProject(t, w.texts(ownPaths), libraryOf(w.texts(libraryPaths)))
	p.workers = workers
	w.Shuffle(len(p.stale), func(i, j int) { p.stale[i], p.stale[j] = p.stale[j], p.stale[i] })
	p.catchUp()
	return p
}

func (w *world) expectSame(t *testing.T, got, want *project) (reports int) {
	t.Helper()
	for _, path := range slices.Sorted(maps.Keys(want.texts)) {
		same := len(got.published[path])+len(want.published[path]) == 0 || reflect.DeepEqual(got.published[path], want.published[path])
		for n := range want.units[want.File(path).Outline.Name].eachNode {
			same = same && n.fingerprint == got.node(n.fn).fingerprint
		}
		if !same {
			t.Fatalf("%s differs:\n got %+v\n%q\nwant %+v\n%q\nin %v",
				path, got.published[path], got.Signatures(path), want.published[path], want.Signatures(path), w.texts(worldPaths))
		}
		reports += len(want.published[path])
	}
	return reports
}

var worlds = flag.Int("worlds", 75, "the number of seeds for each property")

func forEachWorld(t *testing.T, property func(*testing.T, *world) (reports int)) {
	reports := 0
	for seed := range *worlds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { reports += property(t, newWorld(seed)) })
	}
	if reports == 0 {
		t.Error("no report was compared")
	}
}

func TestIncrementalEqualsFresh(t *testing.T) {
	forEachWorld(t, func(t *testing.T, w *world) (reports int) {
		deps := w.texts(libraryPaths)
		p := newProject(t, w.texts(ownPaths), libraryOf(deps))
		if w.IntN(2) == 0 {
			p.retention.limit, p.retention.vast, p.retention.watching = 0, 0, 1
		}
		for range 40 {
			path := w.pick(worldPaths...)
			w.mutate(path)
			t.Logf("%s: %q", path, w.lines[path])
			switch text, exists := w.texts(worldPaths)[path]; {
			case slices.Contains(libraryPaths, path):
				clear(deps)
				maps.Copy(deps, w.texts(libraryPaths))
				p.ForgetLibrary()
			case exists:
				p.write(path, text)
			default:
				p.remove(path)
			}
			switch w.IntN(5) {
			case 2:
				open := w.pick(ownPaths...)
				if reports, err := p.Glance(expireAfter(w.IntN(200)), open); err == nil {
					p.published[open] = reports
				}
			case 0:
				_ = p.publish(expireAfter(w.IntN(40)), p.Stale(2)...)
			case 1:
				_ = p.publish(context.Background(), w.pick(ownPaths...))
			default:
				p.catchUp()
				reports += w.expectSame(t, p, w.fresh(t, 1))
			}
		}
		return reports
	})
}

func TestWorkersAndOrderDoNotMatter(t *testing.T) {
	forEachWorld(t, func(t *testing.T, w *world) int { return w.expectSame(t, w.fresh(t, 8), w.fresh(t, 1)) })
}
