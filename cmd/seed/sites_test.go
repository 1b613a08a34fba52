package main

import (
	"maps"
	"slices"
	"strings"
	"testing"
)

func TestSitesAreFoundByKind(t *testing.T) {
	for _, c := range []struct{ source, read, pattern, lookup, assign, template string }{
		{source: `def f(u), do: u.a.b + g(u).c? + @m.d`, read: "b a c? d"},
		{source: `def f(u) when u.a, do: "u.no #{u.b}" # u.no`, read: "a b"},
		{source: `def f(m), do: {M.no, :m.no, __MODULE__.no, __MODULE__.M.no, m.no(), m.no(1), m.(1), m."a b", m.__struct__}`},
		{source: `def f(m), do: {&m.no/1, 1 |> m.no, & &1.a / 2, m.b / 2, m.c |> g()}`, read: "a b c"},
		{source: `@x m.no; defmacro f(%{no: m}), do: m.no[:no]`},
		{source: `defp f(%{a: %{b: 1}, c: [no: 1]}, %{:d => 1, "no" => 2} = m), do: %{no: m}`, pattern: "a b c d"},
		{source: `def f(%S{no: %{a: 1}}, m \\ %{no: 1}) when m == %{no: 1} do fn %{no: 1} -> 1 end end`, pattern: "a"},
		{source: `def f(m), do: {m[:a][:b], m[no], m["no"], Map.get(m, :c, :no), m |> Map.fetch!(:d), Map.put(m, :no, 1)}`, lookup: "b a c d"},
		{source: "def f(m) do\n Map.fetch(\n# why\n m, :é)\n Map.get( # why\n m, :a) end", lookup: "a"},
		{source: `def f(m), do: g(m.no, , 1)`},
		{source: `def f(_), do: ~H'<p id={@a.b}>no@no.no <%= g(@c, @d.e?.no, @f.no()) %> <%# @no %></p>'`, assign: "a c d f", template: "b e?"},
		{source: `def f(_), do: ~s'{@no.no}'`},
	} {
		clauses, err := survey([]byte(c.source), map[string]bool{})
		if err != nil {
			t.Fatal(err)
		}
		for kind, want := range map[string]string{"read": c.read, "pattern": c.pattern, "lookup": c.lookup, "assign": c.assign, "template": c.template} {
			var got []string
			for _, sites := range clauses {
				for _, s := range sites[kind] {
					got = append(got, c.source[s.offset:][:len(s.key)])
				}
			}
			if strings.Join(got, " ") != want {
				t.Errorf("%s in %s: got %v, want %q", kind, c.source, got, want)
			}
		}
	}
}

func TestRealKeysAreThoseOfMapsAndOfSites(t *testing.T) {
	keys := map[string]bool{}
	if _, err := survey([]byte("@m %S{a: [no: :no]}\ndef f(m), do: g(m.b, m[:c], no: %{:d => 1})"), keys); err != nil {
		t.Fatal(err)
	}
	if got := slices.Sorted(maps.Keys(keys)); !slices.Equal(got, []string{"a", "b", "c", "d"}) {
		t.Errorf("got %v", got)
	}
}
