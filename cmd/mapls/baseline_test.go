package main

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const oldCode = `defmodule Till do
  defstruct [:cash]
  def open(%Till{} = till), do: {till.drawer, till.cash}
  def count(:day, %Till{} = till), do: till.coins
  def count(:week, %Till{} = till), do: till.coins
  def close, do: length([10000, 'ab']).total
end
`

func save(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

func contents(name string) string {
	text, _ := os.ReadFile(name)
	return string(text)
}

// expect runs a command line, whose output must hold some texts.
func expect(t *testing.T, line string, status int, texts ...string) {
	t.Helper()
	got := mapls(t, "", strings.Fields(line)...)
	if got.status != status || slices.ContainsFunc(texts, func(text string) bool { return !strings.Contains(got.out+got.err, text) }) {
		t.Errorf("mapls %s: got %+v, want status %d and %q", line, got, status, texts)
	}
}

func expectReports(t *testing.T, options string, want ...string) {
	t.Helper()
	if got := checkJSON(t, strings.Fields(options)...); !slices.Equal(got, want) {
		t.Errorf("check %s: got %q, want %q", options, got, want)
	}
}

func TestABaselineLeavesOnlyWhatIsNew(t *testing.T) {
	for name, test := range map[string]struct {
		edits []string
		want  []string
		stale bool
	}{
		"nothing changes": {},
		"lines move":      {edits: []string{"  defstruct", "  # A till.\n\n  defstruct"}},
		"reformatted": {edits: []string{
			", do: {till.drawer, till.cash}", " do\n    {\n      till.drawer,\n      till.cash\n    }\n  end",
			"10000, 'ab'", "\n 10_000,\n # why\n ~c\"ab\"\n", "\n", "\r\n",
		}},
		"the message changes":      {edits: []string{"[:cash]", "[:cash, :coin, :drawers]"}},
		"a variable is renamed":    {edits: []string{"till", "register"}},
		"a function is renamed":    {edits: []string{"count(", "tally(_, "}},
		"the module is renamed":    {edits: []string{"Till", "Shop.Till"}},
		"a new key":                {edits: []string{"till.cash", "till.csah"}, want: []string{"till.ex:3:52-56 key-missing"}},
		"one more, above its like": {edits: []string{"  def count(:day", "  def count(:hour, %Till{} = till), do: till.coins\n  def count(:day"}, want: []string{"till.ex:4:46-51 key-missing"}},
		"one is mended":            {edits: []string{"till.drawer", "nil"}, stale: true},
		"one is mended, and made elsewhere": {
			edits: []string{"till.drawer", "nil", "  def close", "  def peek(%Till{} = till), do: till.drawer\n  def close"},
			want:  []string{"till.ex:6:38-44 key-missing"}, stale: true,
		},
	} {
		t.Run(name, func(t *testing.T) {
			inFolder(t, map[string]string{"till.ex": oldCode})
			expect(t, "check --write-baseline known", exitOK, "Recorded 4 reports in known, counting hints.")
			save(t, "till.ex", strings.NewReplacer(test.edits...).Replace(oldCode))
			expectReports(t, "--baseline known", test.want...)
			if got := mapls(t, "", "check", "--baseline", "known"); strings.Contains(got.out, "1 stale entry") != test.stale || got.status != len(test.want) {
				t.Errorf("got %+v", got)
			}
		})
	}
}

// Users store baselines, so testdata/baseline-1.jsonl must never be written again.
func TestVersion1OfTheBaseline(t *testing.T) {
	stored := contents("testdata/baseline-1.jsonl")
	golden, _ := os.Getwd()
	inFolder(t, map[string]string{
		"lib/till.ex": oldCode, "lib/page.html.heex": "<p>{%{a: 1}.b}</p>", "stored": stored,
		"lib/page.ex": "defmodule Page do\n  use Phoenix.Component\n  # mapls:ignore syntax\n  embed_templates \"*\"\nend\n",
	})
	expect(t, "check --hints --write-baseline new", exitOK, "Recorded 6 reports")
	expectGolden(t, golden+"/testdata/golden/baseline.txt", contents("new"))
	expect(t, "check --hints --baseline stored --prune-baseline", exitOK, "hides 6 known reports", "Removed 0 stale", "no errors or warnings")
	save(t, "stored", "\uFEFF"+strings.ReplaceAll(stored, "\n", "\r\n\r\n"))
	t.Chdir("lib")
	expectReports(t, "--baseline ../stored")
}

func TestABadBaselineIsLeftAlone(t *testing.T) {
	const header = `{"format":"mapls-baseline","version":1}` + "\n"
	for text, want := range map[string]string{
		`{"format":"mapls-baseline","version":2}` + "\n[]":   "known:1: the baseline has version 2",
		"defmodule A do\nend\n":                              "known:1: this is no baseline",
		header + `{"file":"a.ex","co`:                        "known:2: this line of the baseline is damaged",
		header + `{"file":"a.ex"}`:                           `known:2: this line of the baseline is damaged: an entry needs`,
		header + `{"file":"a","code":"b","why":"c"}`:         `unknown field "why"`,
		header + `{"file":"a","code":"b"}{"file":"a"}`:       "more text follows",
		header + "\n<<<<<<< HEAD\n=======\n>>>>>>> branch\n": "known:3: this is a merge conflict's marker",
		"\x00\x00\x00\x00\xff":                               "cannot read the baseline",
	} {
		inFolder(t, map[string]string{"a.ex": faulty, "known": text})
		for _, options := range []string{"--baseline known", "--write-baseline known", "--prune-baseline --baseline known"} {
			if expect(t, "check "+options, exitCannotRun, want); contents("known") != text {
				t.Errorf("%s has changed %q", options, text)
			}
		}
	}
	inFolder(t, map[string]string{"a.ex": faulty, "empty": "", "folder/a": ""})
	expect(t, "check --baseline missing", exitCannotRun, "there is no such baseline")
	expect(t, "check --baseline empty", exitCannotRun, "the baseline is empty")
	expect(t, "check --write-baseline empty", exitOK, "Recorded 1 report")
	expect(t, "check --write-baseline folder", exitCannotRun, "must be a file")
	expect(t, "check --write-baseline no/such", exitCannotRun, "no such folder")
}

func TestWritingKeepsTheEntriesThatWereNotChecked(t *testing.T) {
	const typespec = "defmodule S do\n  @spec name() :: binary\n  def name, do: Far.away()\nend\n"
	inFolder(t, map[string]string{
		"mix.exs": "", "lib/a.ex": faulty, "lib/b.ex": faulty, "lib/gone.ex": faulty, "lib/broken.ex": faulty,
		"lib/s.ex": typespec, "lib/u.ex": "defmodule U do\n  def f, do: S.name().first\nend\n",
	})
	expect(t, "check --write-baseline known", exitOK, "Recorded 5 reports")
	save(t, "known", contents("known")+`{"file":"lib/a.ex","code":"of-a-later-release"}`+"\n")
	save(t, "lib/a.ex", "")
	save(t, "lib/b.ex", "")
	save(t, "lib/broken.ex", "x = (")
	if err := os.Remove("lib/gone.ex"); err != nil {
		t.Fatal(err)
	}
	expectEntries := func(want ...string) {
		t.Helper()
		var got []string
		for _, line := range strings.Split(strings.TrimSpace(contents("known")), "\n")[1:] {
			got = append(got, strings.Split(line, `"`)[3])
		}
		if !slices.Equal(got, want) {
			t.Errorf("got the entries of %q, want %q", got, want)
		}
	}
	expect(t, "check lib/a.ex lib/s.ex --write-baseline known", exitOK)
	expectEntries("lib/a.ex", "lib/b.ex", "lib/broken.ex", "lib/gone.ex", "lib/s.ex")
	expect(t, "check --baseline known", exitReported, "2 stale entries, which --prune-baseline removes")
	expect(t, "check --baseline known --prune-baseline", exitReported, "Removed 2 stale entries", "1 error")
	expectEntries("lib/a.ex", "lib/broken.ex", "lib/s.ex")
}

func TestTheConfiguredBaseline(t *testing.T) {
	inFolder(t, map[string]string{"app/.mapls.toml": `baseline = "ci/known"`, "app/ci/other": "", "app/a.ex": faulty})
	expect(t, "check", exitCannotRun, "there is no such baseline")
	expect(t, "check --no-baseline", exitReported)
	expect(t, "check --write-baseline app/ci/known", exitOK)
	expect(t, "check app/a.ex", exitOK, "hides 1 known report")
	expect(t, "check --no-baseline", exitReported)
	save(t, "app/a.ex", "")
	expect(t, "check --prune-baseline", exitOK, "Removed 1 stale entry")
	save(t, "app/a.ex", faulty)
	expect(t, "check", exitReported)
}

func TestBaselinesOfTwoBranchesMerge(t *testing.T) {
	git, err := exec.LookPath("git")
	if err != nil {
		t.Skip("this needs git")
	}
	inFolder(t, map[string]string{"a.ex": faulty, "b.ex": faulty, "c.ex": faulty})
	expect(t, "check --write-baseline base", exitOK)
	save(t, "ours", contents("base"))
	save(t, "theirs", contents("base"))
	save(t, "a.ex", "")
	expect(t, "check a.ex --baseline ours --prune-baseline", exitOK)
	save(t, "d.ex", faulty)
	expect(t, "check d.ex --write-baseline theirs", exitOK)
	if out, err := exec.CommandContext(t.Context(), git, "merge-file", "ours", "base", "theirs").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	if expect(t, "check --write-baseline fresh", exitOK); contents("ours") != contents("fresh") {
		t.Errorf("the merge gives\n%swant\n%s", contents("ours"), contents("fresh"))
	}
}
