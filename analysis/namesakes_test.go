package analysis

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// writeFiles writes texts by their names under a folder.
func writeFiles(t *testing.T, root string, files map[string]string) {
	t.Helper()
	for name, text := range files {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func TestNamesakes(t *testing.T) {
	const (
		hasA, hasB = "defmodule D do\n  defstruct [:a]\nend\n", "defmodule D do\n  defstruct [:b]\nend\n"
		// The line that is reported tells which D was meant: 2 for that with :b, 3 for that with :a.
		user = "defmodule U do\n  def a(%D{} = d), do: d.a\n  def b(%D{} = d), do: d.b\nend\n"
	)
	for _, test := range []struct {
		name  string
		files map[string]string
		want  []string
	}{
		{"compiled over the rest", map[string]string{"lib/d.ex": hasA, "priv/d.ex": hasB, "a.exs": hasB, "lib/z.exs": hasB, "deps/d/lib/d.ex": hasB}, []string{"lib/u.ex:3 key-missing"}},
		{"a dependency over the uncompiled", map[string]string{"deps/d/lib/d.ex": hasA, "priv/d.ex": hasB, "a.exs": hasB}, []string{"lib/u.ex:3 key-missing"}},
		{"the uncompiled alone", map[string]string{"priv/d.ex": hasB}, []string{"lib/u.ex:2 key-missing"}},
		{
			"by elixirc_paths",
			map[string]string{"mix.exs": "defmodule P do\n  def project, do: [elixirc_paths: [\"priv\"]]\nend", "lib/d.ex": hasA, "priv/d.ex": hasB},
			[]string{"lib/u.ex:2 key-missing"},
		},
		{
			"the standard library over a script",
			map[string]string{"a.exs": "defmodule URI do\n  defstruct [:b]\nend", "lib/u.ex": strings.ReplaceAll(strings.ReplaceAll(user, "%D", "%URI"), "d.a", "d.host")},
			[]string{"lib/u.ex:3 key-missing"},
		},
		{"a script sees its own", map[string]string{"lib/d.ex": hasA, "a.exs": hasB + strings.Replace(user, "U", "V", 1)}, []string{"a.exs:5 key-missing", "lib/u.ex:3 key-missing"}},
		{
			"true duplicates", map[string]string{"lib/a.ex": hasA, "lib/b.ex": "\n" + hasB, "priv/d.ex": hasA},
			[]string{"lib/a.ex:1 duplicate-module lib/b.ex:2", "lib/b.ex:2 duplicate-module lib/a.ex:1"},
		},
		{"twice in a script", map[string]string{"a.exs": hasA + hasB}, []string{"a.exs:1 duplicate-module a.exs:4", "a.exs:4 duplicate-module a.exs:1"}},
		{"silenced", map[string]string{"lib/a.ex": hasA, "lib/b.ex": "# mapls:ignore duplicate-module\n" + hasB}, []string{"lib/a.ex:1 duplicate-module lib/b.ex:2"}},
		{"in both branches", map[string]string{"lib/d.ex": "if X.y() do\n" + hasA + "else\n" + hasB + "end\n"}, nil},
		{"a fallback", map[string]string{"lib/a.ex": hasA, "lib/b.ex": "unless Code.ensure_loaded?(D) do\n" + hasB + "end\n"}, nil},
		{"in separate scripts", map[string]string{"test/a.exs": hasA, "priv/repo/migrations/b.exs": hasB}, nil},
		{"in separate projects", map[string]string{"lib/d.ex": hasA, "demo/mix.exs": "", "demo/lib/d.ex": hasB}, []string{"lib/u.ex:3 key-missing"}},
		{
			"in the apps of an umbrella",
			map[string]string{"apps/a/mix.exs": "", "apps/a/lib/d.ex": hasA, "apps/a/lib/u.ex": user, "apps/b/mix.exs": "", "apps/b/lib/d.ex": hasB, "apps/b/lib/u.ex": user},
			[]string{"apps/a/lib/u.ex:3 key-missing", "apps/b/lib/u.ex:2 key-missing"},
		},
	} {
		t.Run(test.name, func(t *testing.T) {
			root := t.TempDir()
			writeFiles(t, root, map[string]string{"mix.exs": "", "lib/u.ex": user})
			writeFiles(t, root, test.files)
			result, err := Check(t.Context(), []string{root}, CheckOptions{})
			if err != nil {
				t.Fatal(err)
			}
			place := func(at Location) string {
				line, _ := result.Lines(at.Path).Position(at.Start, Bytes)
				return fmt.Sprintf("%s:%d", filepath.ToSlash(at.Path[len(root)+1:]), line+1)
			}
			var got []string
			for _, found := range result.Diagnostics {
				text := place(found.Location) + " " + found.Code
				if found.Code == "duplicate-module" && found.Severity == Hint {
					text += " " + strings.Join(convert(found.Related, func(other Related) string { return place(other.Location) }), " ")
				}
				got = append(got, text)
			}
			if !slices.Equal(got, test.want) {
				t.Errorf("got %q, want %q", got, test.want)
			}
		})
	}
}
