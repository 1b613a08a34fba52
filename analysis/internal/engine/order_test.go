package engine

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// program is modules of definitions, each on one line, whose order means nothing to Elixir.
type program [][]string

// shuffled lays the modules out in files of random names, with their definitions in a random order.
func (p program) shuffled(chance *rand.Rand) texts {
	files, numbers := texts{}, chance.Perm(len(p))
	for i, definitions := range p {
		lines := slices.Clone(definitions)
		chance.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
		files[fmt.Sprintf("%d.ex", numbers[i])] = fmt.Sprintf("defmodule M%d do\nuse GenServer\n%s\nend\n", i, strings.Join(lines, "\n"))
	}
	return files
}

// reportsByText checks files, and names the place of each report by the text of its line.
func reportsByText(t *testing.T, files texts) (all []string) {
	p := newProject(t, files, nil)
	p.catchUp()
	for path, text := range files {
		module, _, _ := strings.Cut(text, "\n")
		for _, r := range p.published[path] {
			start := strings.LastIndexByte(text[:r.Start], '\n') + 1
			line, _, _ := strings.Cut(text[start:], "\n")
			all = append(all, fmt.Sprint(module, line, r.Start-start, r.Code, r.Severity, r.Message, r.Notes, len(r.Related)))
		}
	}
	slices.Sort(all)
	return all
}

func expectAnyOrder(t *testing.T, p program, chance *rand.Rand) []string {
	t.Helper()
	first := p.shuffled(chance)
	want := reportsByText(t, first)
	for range 4 {
		other := p.shuffled(chance)
		if got := reportsByText(t, other); !slices.Equal(got, want) {
			t.Fatalf("%s\ngives\n%s\n\nbut\n%s\ngives\n%s", slices.Sorted(maps.Values(first)), strings.Join(want, "\n"),
				slices.Sorted(maps.Values(other)), strings.Join(got, "\n"))
		}
	}
	return want
}

func TestOrderOfTwoCallersDoesNotMatter(t *testing.T) {
	const helper = "defp h(m), do: if(is_map(m), do: m.b)"
	grades := func(callers string) (grades []string) {
		p := newProject(t, texts{"m.ex": "defmodule M do\n" + callers + "\n" + helper + "\nend\n"}, nil)
		p.catchUp()
		for _, r := range p.published["m.ex"] {
			grades = append(grades, fmt.Sprint(r.Code, " ", r.Severity))
		}
		return grades
	}
	want := grades("def f, do: h(%{a: 1})")
	for _, callers := range []string{
		"def f, do: h(%{a: 1})\ndef g, do: h(1)", "def g, do: h(1)\ndef f, do: h(%{a: 1})",
		"def f, do: {h(%{a: 1}), h(1)}", "def f, do: {h(1), h(%{a: 1})}",
	} {
		if got := grades(callers); len(want) != 1 || !slices.Equal(got, want) {
			t.Errorf("%s\n got %v\nwant %v", callers, got, want)
		}
	}
}

// randomProgram has more callers of one helper than a join keeps apart, cycles, and a server's state.
func randomProgram(chance *rand.Rand) program {
	pick := func(choices ...string) string { return choices[chance.IntN(len(choices))] }
	key := func() string { return pick("a", "b", "c", "d", "e", "f", "g") }
	var value func(depth int) string
	value = func(depth int) string {
		if depth == 0 {
			return pick("x", "x", "1", "nil", `"s"`, "Unknown.get()", "%{"+key()+": 1}", "%{"+key()+": x, z: :"+key()+"}")
		}
		inner := value(depth - 1)
		return pick(
			inner, "Map.put("+inner+", :"+key()+", 1)", "%{"+key()+": "+inner+"}", fmt.Sprintf("h%d(%s)", chance.IntN(4), inner),
			fmt.Sprintf("h%d(%s)", chance.IntN(2), inner), fmt.Sprintf("M%d.f%d(%s)", chance.IntN(3), chance.IntN(12), inner),
			"if(Unknown.flag(), do: "+inner+", else: x."+key()+")",
		)
	}
	p := make(program, 3)
	for m := range p {
		for i := range 12 {
			spec := pick("", "", "", "(binary) :: atom", "(%{a: integer}) :: %{b: integer}")
			if spec != "" {
				spec = fmt.Sprintf("@spec f%d%s; ", i, spec)
			}
			p[m] = append(p[m], fmt.Sprintf("%sdef f%d(x), do: h%d(%s)", spec, i, chance.IntN(2), value(chance.IntN(2))))
		}
		for i := range 4 {
			p[m] = append(p[m], fmt.Sprintf("defp h%d(x), do: if(Unknown.flag(), do: x.%s, else: %s)", i, pick(key(), "y"), value(2)))
		}
		p[m] = append(p[m], "def init(x), do: {:ok, %{a: x}}")
		for _, callback := range []string{"handle_cast", "handle_info", "handle_continue"} {
			p[m] = append(p[m], fmt.Sprintf("def %s(_, x), do: {:noreply, %s}", callback, value(2)))
		}
	}
	return p
}

func TestOrderOfFilesAndDefinitionsDoesNotMatter(t *testing.T) {
	reports := 0
	for seed := range *worlds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			chance := rand.New(rand.NewPCG(uint64(seed), 2))
			reports += len(expectAnyOrder(t, randomProgram(chance), chance))
		})
	}
	if reports == 0 {
		t.Error("no report was compared")
	}
}
