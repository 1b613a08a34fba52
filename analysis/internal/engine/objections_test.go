package engine

import (
	"slices"
	"testing"
)

const scale = "defmodule Scale do\n  @spec weigh(integer) :: integer\n  def weigh(thing), do: Unknown.grams(thing)\nend\n"

func (p *project) expectUses(path string, want ...string) {
	p.t.Helper()
	var got []string
	for _, r := range p.published[path] {
		for _, use := range r.Related {
			got = append(got, use.Path+" "+p.texts[use.Path][use.Start:use.End])
		}
	}
	if !slices.Equal(got, want) {
		p.t.Errorf("%s: got uses %q, want %q", path, got, want)
	}
}

func TestUsesInOtherFilesGatherAtTheTypespec(t *testing.T) {
	p := newProject(t, texts{"a.ex": scale, "b.ex": "Scale.weigh(:air)\n", "c.ex": "Scale.weigh([1])\n"}, nil)
	p.catchUp()
	p.expect("a.ex", "spec-mismatch weigh")
	p.expect("b.ex")
	p.expectUses("a.ex", "b.ex :air", "c.ex [1]")

	if checked := p.edit("b.ex", "Scale", "# moved\nScale"); checked != 0 {
		t.Errorf("moving a use checked %d definitions", checked)
	}
	p.expectUses("a.ex", "b.ex :air", "c.ex [1]")

	p.edit("b.ex", ":air", "1")
	p.expectUses("a.ex", "c.ex [1]")

	p.remove("c.ex")
	p.catchUp()
	p.expect("a.ex")
}

func TestAClauseThatRefusesTooPutsTheFaultAtTheCall(t *testing.T) {
	p := newProject(t, texts{"a.ex": scale, "b.ex": "Scale.weigh(:air)\n"}, nil)
	p.edit("a.ex", "(thing),", "(thing) when is_integer(thing),")
	p.expect("a.ex")
	p.expect("b.ex", "type-mismatch :air")
	p.edit("a.ex", "is_integer", "is_atom")
	p.expect("a.ex", "spec-mismatch weigh")
	p.expect("b.ex")
}

func TestAUseAgainstADependencyStaysWhereItIs(t *testing.T) {
	p := newProject(t, texts{"b.ex": "Scale.weigh(:air)\n"}, libraryOf(texts{"deps/a.ex": scale}))
	p.catchUp()
	p.expect("b.ex", "type-mismatch :air")
}
