package project

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// tree makes a folder from entries such as "lib/a.ex", "link -> target" and ".gitignore = text".
func tree(t *testing.T, entries ...string) string {
	t.Helper()
	root := t.TempDir()
	// The user's own settings for git and Mix must not count.
	t.Setenv("HOME", filepath.Join(root, "home"))
	t.Setenv("GIT_CONFIG_NOSYSTEM", "1")
	for _, name := range []string{"XDG_CONFIG_HOME", "GIT_CONFIG_GLOBAL", "GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE", "MIX_DEPS_PATH"} {
		t.Setenv(name, "")
		_ = os.Unsetenv(name) // Setenv has shown that it can change
	}
	for _, entry := range entries {
		name, text, _ := strings.Cut(entry, " = ")
		name, target, isLink := strings.Cut(name, " -> ")
		path := filepath.Join(root, name)
		err := os.MkdirAll(filepath.Dir(path), 0o755)
		if err == nil && isLink {
			err = os.Symlink(target, path)
		} else if err == nil {
			err = os.WriteFile(path, []byte(text), 0o644)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return root
}

// describe writes each batch as "root: asked files | other files". A ! marks a failure.
func describe(root string, batches []Batch) []string {
	var lines []string
	for _, batch := range batches {
		words := []string{relative(batch.Root, root) + ":"}
		for i, entry := range batch.Entries {
			if i == batch.Asked {
				words = append(words, "|")
			}
			if words = append(words, relative(entry.Path, root)); entry.Err != nil {
				words[len(words)-1] += "!"
			}
		}
		lines = append(lines, strings.Join(words, " "))
	}
	return lines
}

func TestPlan(t *testing.T) {
	mix := []string{"mix.exs", "lib/a.ex", "lib/b.exm", "lib/c.txt", "test/a_test.exs", "deps/d/mix.exs", "deps/d/lib/d.ex", "_build/x.ex", ".hidden/x.ex", "assets/node_modules/x.ex"}
	umbrella := []string{"mix.exs", "apps/a/mix.exs", "apps/a/lib/a.ex", "apps/b/mix.exs", "apps/b/lib/b.ex", "deps/d/lib/d.ex"}
	for _, test := range []struct {
		name               string
		files, named, want []string
	}{
		{"a Mix project", mix, []string{"."}, []string{": lib/a.ex lib/b.exm mix.exs test/a_test.exs"}},
		{"one file sees its project", mix, []string{"lib/a.ex"}, []string{": lib/a.ex | lib/b.exm"}},
		{"a script sees scripts", mix, []string{"test"}, []string{": test/a_test.exs | lib/a.ex lib/b.exm mix.exs"}},
		{"overlapping paths", mix, []string{"lib/a.ex", "lib", "lib/"}, []string{": lib/a.ex lib/b.exm"}},
		{"a named dependency", mix, []string{"deps/d"}, []string{"deps/d: deps/d/lib/d.ex deps/d/mix.exs"}},
		{"a deps folder of ordinary code", []string{"mix.exs", "lib/deps/a.ex"}, []string{"lib"}, []string{": lib/deps/a.ex"}},
		{"an umbrella is one project", umbrella, []string{"apps/a/lib"}, []string{": apps/a/lib/a.ex | apps/b/lib/b.ex"}},
		{
			"an umbrella with its own apps_path",
			[]string{mixExs("", "[apps_path: @apps]", `@apps "x/parts"`), "x/parts/a/mix.exs", "x/parts/a/lib/a.ex", "lib/b.ex", "apps/c/mix.exs", "apps/c/c.ex"},
			[]string{"x/parts/a/lib"}, []string{": x/parts/a/lib/a.ex | lib/b.ex"},
		},
		{"apps of no umbrella", []string{mixExs("", "[app: :p]"), "apps/a/mix.exs"}, []string{"."}, []string{"apps/a: apps/a/mix.exs", ": mix.exs"}},
		{"deps_path", []string{mixExs("", `[deps_path: "x/got"]`), "x/a.ex", "x/got/d/lib/d.ex"}, []string{"."}, []string{": mix.exs x/a.ex"}},
		{
			"a nested project stays apart",
			[]string{"mix.exs", "lib/a.ex", "demo/mix.exs", "demo/lib/a.ex"},
			[]string{"."}, []string{"demo: demo/lib/a.ex demo/mix.exs", ": lib/a.ex mix.exs"},
		},
		{"several folders", []string{"a/a.ex", "b/b.ex", "c/c.ex"}, []string{"b", "a"}, []string{"a: a/a.ex", "b: b/b.ex"}},
		{"loose files named together", []string{"a.ex", "b.ex", "c.ex"}, []string{"b.ex", "a.ex"}, []string{"a.ex: a.ex b.ex"}},
		{"a missing path", []string{"a/a.ex"}, []string{"a", "b"}, []string{"a: a/a.ex", "b: b!"}},
		{"a linked file counts once", []string{"a.ex -> z.ex", "z.ex"}, []string{"."}, []string{": z.ex"}},
		{"a link out of the folder", []string{"in/more -> ../out", "out/a.ex"}, []string{"in"}, []string{"in: in/more/a.ex"}},
		{"a link as the root", []string{"link -> real", "real/a.ex"}, []string{"link"}, []string{"link: link/a.ex"}},
		{
			"loops of links",
			[]string{"in/a.ex", "in/self -> .", "in/up -> ..", "in/x/y -> ../z", "in/z/w -> ../x", "in/p.ex -> q.ex", "in/q.ex -> p.ex", "other.ex"},
			[]string{"in"}, []string{"in: in/a.ex in/p.ex! in/q.ex!"},
		},
		{"a dangling link", []string{"a.ex -> nowhere", "b -> nowhere", ".#c.ex -> lock"}, []string{"."}, []string{": a.ex!"}},
		{"a folder named like a file", []string{"a.ex/b.ex"}, []string{"."}, []string{": a.ex/b.ex"}},
		{
			"what git ignores",
			[]string{".gitignore = # c\r\n/top.ex\r\ngen/\n*_old.ex\n!keep_old.ex\nd/**\n!d/in.ex\n{a}.ex", "top.ex", "x/top.ex", "x/gen/a.ex", "a_old.ex", "keep_old.ex", "d/in.ex", "d/out.ex", "a.ex", "{a}.ex"},
			[]string{"."}, []string{": a.ex d/in.ex keep_old.ex x/top.ex"},
		},
		{
			"ignore files above and below",
			[]string{".git/info/exclude = c.ex", ".gitignore = a.ex", "lib/x/.gitignore = !a.ex", "lib/a.ex", "lib/c.ex", "lib/x/a.ex"},
			[]string{"lib"}, []string{"lib: lib/x/a.ex"},
		},
		{"rules above a project outside git", []string{".gitignore = gen/", "p/mix.exs", "p/.gitignore = b.ex", "p/b.ex", "p/gen/a.ex"}, []string{"p"}, []string{"p: p/gen/a.ex p/mix.exs"}},
		{"rules above a named folder outside git", []string{".gitignore = *.ex", "p/a.ex"}, []string{"p"}, []string{"p: p/a.ex"}},
		{"rules above a project in its work tree", []string{".git/HEAD", ".gitignore = gen/", "p/mix.exs", "p/gen/a.ex"}, []string{"p"}, []string{"p: p/mix.exs"}},
		{"a repository inside another", []string{".gitignore = *.ex", "r/.git/HEAD", "r/a.ex"}, []string{"r"}, []string{"r: r/a.ex"}},
		{"a named folder that is ignored", []string{".git/HEAD", ".gitignore = *", "p/lib/a.ex"}, []string{"p"}, []string{"p: p/lib/a.ex"}},
		{
			"include and exclude",
			[]string{`.mapls.toml = include = ["lib", "*.exs"]` + "\n" + `exclude = ["lib/gen", "**/*_old.ex"]`, "a.exs", "b.ex", "lib/a.ex", "lib/a_old.ex", "lib/gen/a.ex"},
			[]string{"."}, []string{": a.exs lib/a.ex"},
		},
		{"a named file that is excluded", []string{`.mapls.toml = exclude = ["."]`, "a.ex"}, []string{"a.ex"}, []string{"a.ex: a.ex"}},
	} {
		t.Run(test.name, func(t *testing.T) {
			root := tree(t, test.files...)
			t.Chdir(root)
			plan, err := Plan(test.named)
			if got := describe(root, plan.Batches); err != nil || !slices.Equal(got, test.want) {
				t.Errorf("got %q, %v; want %q", got, err, test.want)
			}
		})
	}
}
