package main

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/agnivade/levenshtein"
)

func writeProject(t *testing.T, files map[string]string) string {
	t.Helper()
	root := filepath.Join(t.TempDir(), "shop")
	for name, text := range files {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	return root
}

func readFile(t *testing.T, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func plantIn(t *testing.T, files map[string]string, m mistake, seed uint64) (root string, wrongKeys []wrongKey) {
	t.Helper()
	root = writeProject(t, files)
	p, err := readProject(root)
	if err == nil {
		wrongKeys, err = p.plant(trial{siteKinds[0], m}, seed)
	}
	if err != nil {
		t.Fatal(err)
	}
	return root, wrongKeys
}

func TestASlipIsOneEditAwayAndANewWord(t *testing.T) {
	files := map[string]string{
		"lib/a.ex":   strings.Repeat("def f(m), do: {m.cart?, m.cart?}\n", 200),
		"test/a.exs": "# art crt",
		"lib/a.heex": "<%= @acrt %>",
	}
	root, wrongKeys := plantIn(t, files, mistakes[0], 1)
	lines, kinds := strings.Split(readFile(t, root, "lib/a.ex"), "\n"), map[[2]int]bool{}
	for i, w := range wrongKeys {
		if w.line != i+1 || strings.Replace(lines[i], "m."+w.written, "m.cart?", 1) != "def f(m), do: {m.cart?, m.cart?}" {
			t.Errorf("%v gave the line %s", w, lines[i])
		}
		if slices.Contains([]string{"cart?", "art?", "crt?", "acrt?"}, w.written) || !strings.HasSuffix(w.written, "?") {
			t.Errorf("%s is no slip", w.written)
		}
		kinds[[2]int{len(w.written) - len(w.key), levenshtein.ComputeDistance(w.written, w.key)}] = true
	}
	// By the change in length and the distance: changed, added, dropped, transposed.
	want := map[[2]int]bool{{0, 1}: true, {1, 1}: true, {-1, 1}: true, {0, 2}: true}
	if len(wrongKeys) != 200 || !reflect.DeepEqual(kinds, want) {
		t.Errorf("got %d slips, of the kinds %v", len(wrongKeys), kinds)
	}
}

func TestASwapIsAKeyThatOnlyOtherFilesMention(t *testing.T) {
	_, wrongKeys := plantIn(t, map[string]string{
		"apps/a/lib/a.ex":  "# the price\n" + strings.Repeat("def f(m), do: m.name\n", 20),
		"apps/b/lib/b.ex":  "def f(m), do: %{name: m.price, total: 1}",
		"apps/b/test/b.ex": "def f(m), do: m.tested",
	}, mistakes[1], 1)
	if len(wrongKeys) != 20 || slices.ContainsFunc(wrongKeys, func(w wrongKey) bool { return w.written != "total" }) {
		t.Errorf("got %v", wrongKeys)
	}
}

func TestTheSeedAloneDecidesTheChoice(t *testing.T) {
	files := map[string]string{"lib/a.ex": strings.Repeat("def f(m), do: m.name + m.price + m.total\n", 20)}
	_, first := plantIn(t, files, mistakes[0], 1)
	_, again := plantIn(t, files, mistakes[0], 1)
	_, other := plantIn(t, files, mistakes[0], 2)
	if !slices.Equal(first, again) || slices.Equal(first, other) {
		t.Errorf("got %v, then %v, and with another seed %v", first, again, other)
	}
}
