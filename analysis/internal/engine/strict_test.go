package engine

import "testing"

// Strict code reads more of other files than their schemes, and must follow each such thing.

func TestCallsFollowAProtocolsImplementations(t *testing.T) {
	const square = "defimpl Area, for: Square do\n  def area(square, _options), do: square.side\nend\n"
	for name, spec := range map[string]string{"inferred": "", "declared": "  @spec area(t, map) :: term\n"} {
		t.Run(name, func(t *testing.T) {
			p := newProject(t, texts{
				"area.exm":   "defprotocol Area do\n" + spec + "  def area(shape, options)\nend\ndefimpl Area, for: Atom do\n  def area(_, _), do: 0\nend\n",
				"square.exm": "defmodule Square do\n  defstruct side: 1\nend\n",
				"use.exm":    "def go, do: Area.area(%Square{}, %{})\n",
			}, nil)
			p.catchUp()
			p.expect("use.exm", "type-mismatch %Square{}")
			p.write("impl.exm", square)
			p.catchUp()
			p.expect("use.exm")
			p.edit("impl.exm", "_options), do: square.side", "options), do: {square, options.scale}")
			if spec == "" {
				p.expect("use.exm", "key-missing %{}")
			} else {
				p.expect("impl.exm", "key-maybe-missing scale")
			}
			p.remove("impl.exm")
			p.catchUp()
			p.expect("use.exm", "type-mismatch %Square{}")
		})
	}
}

func TestNarrowingFollowsAPredicatesBody(t *testing.T) {
	p := newProject(t, texts{
		"a.exm": "defmodule A do\n  def named? :: (map -> boolean)\n  def named?(m), do: Map.has_key?(m, :name)\nend\n",
		"b.exm": "def name :: (%<optional(:name) => binary, ...> -> term)\ndef name(m), do: A.named?(m) and m.name\n",
	}, nil)
	p.catchUp()
	p.expect("b.exm")
	p.edit("a.exm", ":name)", ":title)")
	p.expect("b.exm", "key-maybe-missing name")
	p.edit("a.exm", ":title)", ":name)")
	p.expect("b.exm")
	p.edit("a.exm", "do: Map.has_key?(m, :name)", "do: (m; true)")
	p.expect("b.exm", "key-maybe-missing name")
}

func TestAnUndefinedCallFollowsTheModule(t *testing.T) {
	p := newProject(t, texts{"a.ex": "defmodule A do\n  def one, do: 1\nend\n", "b.exm": "def go, do: A.two()\n"}, nil)
	p.catchUp()
	p.expect("b.exm", "unbound two")
	p.edit("a.ex", "\nend", "\n  use Unseen\nend")
	p.expect("b.exm")
	p.edit("a.ex", "use Unseen", "def two(x), do: x")
	p.expect("b.exm", "unbound two")
	p.edit("a.ex", "two(x)", "two(x \\\\ 2)")
	p.expect("b.exm")
}

func TestACallFollowsADefault(t *testing.T) {
	p := newProject(t, texts{
		"a.exm": "defmodule A do\n  def same :: (a -> a) when a\n  def same(x \\\\ %{a: 1}), do: x\nend\n",
		"b.exm": "def go, do: A.same().a\n",
	}, nil)
	p.catchUp()
	p.expect("b.exm")
	p.edit("a.exm", "%{a: 1}", "%{b: 1}")
	p.expect("b.exm", "key-missing a")
}
