package project

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// mixExs is an entry for tree, with the list that project/0 returns and more of the module.
func mixExs(dir, project string, more ...string) string {
	return fmt.Sprintf("%s = defmodule P.MixProject do\n  use Mix.Project\n  %s\n  def project do\n    %s\n  end\nend\n",
		filepath.Join(dir, mixFile), strings.Join(more, "\n  "), project)
}

func TestCompiledPaths(t *testing.T) {
	byEnv := []string{`defp paths(:test), do: ["support" | paths(:dev)]`, `defp paths(_), do: ["lib"]`}
	for _, test := range []struct {
		written, env, want string
		more               []string
	}{
		{`["src", "gen/one.ex"]`, anyEnv, "gen/one.ex src", nil},
		{`~w(a b) ++ @more`, anyEnv, "a b c", []string{`@more ["old"]`, `@more ["c"]`}},
		{`@paths`, anyEnv, "a b", []string{`@paths ["a"]`, `@paths @paths ++ ["b"]`}},
		{`paths(Mix.env())`, anyEnv, "lib support", byEnv},
		{`paths(Mix.env())`, dependencyEnv, "lib", byEnv},
		{`Mix.env |> paths`, dependencyEnv, "lib", byEnv},
		{`paths()`, anyEnv, "b", []string{`defp paths(env \\ nil)`, `defp paths(:test), do: ["a"]`, `defp paths(_), do: ["b"]`}},
		{`paths(:dev)`, anyEnv, "a b", []string{`defp paths(env) when env in [:dev], do: ["a"]`, `defp paths(_), do: ["b"]`}},
		{`if(System.get_env("X"), do: ["a"], else: ["b"])`, anyEnv, "a b", nil},
		{"case Mix.env() do\n:test -> [\"a\"]\n_ -> [\"b\"]\nend", anyEnv, "a b", nil},
		{`paths()`, anyEnv, "a/b", []string{"defp paths do\nbase = \"a\"\n[Path.join([base, \"b\"])]\nend"}},
		{`[Path.expand("a", __DIR__), __DIR__ <> "/b", "#{@top}/#{:c}"]`, anyEnv, "a b top/c", []string{`@top "top"`}},
		{`["plugins/*/lib"]`, anyEnv, "plugins/x/lib", nil},
		{`[]`, anyEnv, "", nil},
		{`["a" | Other.paths()]`, anyEnv, "a lib", nil},
		{`loop(1)`, anyEnv, "lib", []string{`defp loop(x), do: loop(x) ++ loop([x])`}},
		{`[twice("a")]`, anyEnv, "lib", []string{`defp twice(x), do: twice(x <> x) <> x`}},
		{`[(`, anyEnv, "lib", nil},
	} {
		root := tree(t, mixExs("", "[elixirc_paths: "+test.written+"]", test.more...), "plugins/x/lib/a.ex", "plugins/x/test/a.ex")
		var got []string
		for _, path := range readManifest(root, test.env).compiled {
			got = append(got, relative(path, root))
		}
		if slices.Sort(got); strings.Join(got, " ") != test.want {
			t.Errorf("%s in the environment %q gives %q, want %q", test.written, test.env, got, test.want)
		}
	}
}

func TestDependencies(t *testing.T) {
	deps := func(dir, list string, more ...string) string {
		return mixExs(dir, "[app: :p, deps: deps()]", append(more, "defp deps, do: "+list)...)
	}
	// Each case lists the sources that must be found, and the other files.
	for _, test := range []struct {
		name         string
		want, others []string
	}{
		{"without a mix.exs", []string{"p/deps/a/lib/a.ex"}, []string{"p/deps/a/test/a.ex", "p/deps/a/lib/a.exs", "p/deps/a/lib/node_modules/a.ex", "p/lib/p.ex"}},
		{"by path, over an old checkout", []string{"a/lib/a.ex"}, []string{deps("p", `[{:a, path: "../a"}]`), "p/deps/a/lib/a.ex"}},
		{"by a path inside", []string{"p/vendor/a/lib/a.ex"}, []string{deps("p", `@deps`, `@deps [a: [path: "vendor/a"]]`), "p/vendor/a/mix.exs"}},
		{"by a helper", []string{"a/lib/a.ex"}, []string{deps("p", `[near(:a)]`, `defp near(name), do: {name, ">= 0.0.0", path: "../#{name}"}`)}},
		{
			"by a path in one branch", []string{"a/lib/a.ex", "p/deps/b/lib/b.ex"},
			[]string{deps("p", `if(@x, do: [{:a, "1"}, {:b, "1"}], else: [{:a, path: "../a"}, {:b, path: "../b"}])`), "p/deps/a/lib/a.ex"},
		},
		{
			"through another, in a cycle", []string{"a/lib/a.ex", "b/lib/b.ex"},
			[]string{
				deps("p", `[{:a, path: "../a"}]`), deps("a", `[{:b, path: "../b"}, {:c, path: "../c", only: [:test]}]`),
				deps("b", `[{:a, path: "../a"}, {:p, path: "../p"}]`), "c/lib/c.ex", "p/lib/p.ex",
			},
		},
		{
			"sparse and subdir", []string{"p/deps/a/x/lib/a.ex", "p/deps/b/y/lib/b.ex", "p/deps/c/x/y/lib/c.ex"},
			[]string{deps("p", `[{:a, git: "u", sparse: "x"}, {:b, git: "u", subdir: "y"}, {:c, git: "u", sparse: "x", subdir: "y"}]`), "p/deps/b/lib/other.ex"},
		},
		{"sparse in a dependency", []string{"p/deps/a/x/lib/a.ex"}, []string{"p/mix.exs", deps("p/deps/b", `[{:a, git: "u", sparse: "x"}]`)}},
		{"deps_path", []string{"shared/a/lib/a.ex"}, []string{mixExs("p", `[deps_path: "../shared"]`), "p/deps/b/lib/b.ex"}},
		{"its own compiled paths", []string{"p/deps/a/src/a.ex"}, []string{"p/mix.exs", mixExs("p/deps/a", `[elixirc_paths: ["src"]]`), "p/deps/a/lib/a.ex"}},
		{"in_umbrella without the umbrella", []string{"a/lib/a.ex"}, []string{deps("p", `[{:a, in_umbrella: true}]`)}},
		{
			"of an umbrella's app", []string{"c/lib/c.ex"},
			[]string{mixExs("p", `[apps_path: "parts"]`), deps("p/parts/a", `[{:b, in_umbrella: true}, {:c, path: "../../../c", only: :test}]`), "p/parts/b/mix.exs", "p/parts/b/lib/b.ex"},
		},
		{"that is an umbrella", []string{"p/deps/a/apps/x/lib/x.ex"}, []string{"p/mix.exs", mixExs("p/deps/a", `[apps_path: "apps"]`), "p/deps/a/apps/x/mix.exs"}},
		{
			"compiled from another project", []string{"common/c.ex", "p/proto/lib/a.ex"},
			[]string{mixExs("p", `[elixirc_paths: ["lib", "proto/lib", "../common"]]`), "p/proto/mix.exs", "p/lib/p.ex"},
		},
	} {
		t.Run(test.name, func(t *testing.T) {
			root := tree(t, slices.Concat(test.want, test.others)...)
			var got []string
			for _, path := range slices.Sorted(maps.Keys(listUnwatched(filepath.Join(root, "p")).files)) {
				got = append(got, relative(path, root))
			}
			if !slices.Equal(got, test.want) {
				t.Errorf("got %q, want %q", got, test.want)
			}
		})
	}
}
