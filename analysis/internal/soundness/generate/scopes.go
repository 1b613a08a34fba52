package generate

import (
	"strings"

	"mapls/analysis/internal/soundness/model"
)

// Places for a match M inside an expression, with uses U of its variable and a coin C. Only some
// of the uses see what the match binds.
var bindingPlaces = []string{
	"{(with _ <- M, do: U), U}", "{(with _ <- M, other <- U, do: other)}", "(with :no <- M, do: 0, else: (_ -> U))",
	"(with _ = M, do: U)", "(with M, :no <- 0, do: 0, else: (_ -> U))",
	"(for _ <- [M], do: U)", "(for _ <- [M], other <- [U], do: other)", "(for _ <- [0], M, do: U)", "(for _ <- [0], into: (M; []), do: U)",
	"((for _ <- [M], do: 0); U)",
	"{if(M, do: U, else: U)}", "(if(M, do: 0); U)", "((case M, do: (_ -> 0)); U)", "((cond do\n  M -> U\n  true -> U\nend); U)",
	"{M, U}", "({M, 0}; U)", "((C && M); U)", "((M || 0); U)", "((try do\n  M\nafter\n  0\nend); U)", "(try do\n  M\nrescue\n  _ -> U\nelse\n  _ -> U\nend)",
}

// innerBinding rebinds a variable in the midst of an expression, and shows which value each use sees.
func (g *generator) innerBinding(s scope, depth int) expr {
	g.uses("a match inside an expression")
	before := g.aMap(s, 0)
	v := g.variable(before.t)
	after := marked(g.write(s.with(v), depth))
	use := v.code
	if g.chance(0.3) {
		use = marked(g.read(scope{{v.code, model.Or(before.t, after.t)}}, 0)).code
	}
	places := strings.NewReplacer("M", "("+v.code+" = "+statement(after.code)+")", "U", statement(use), "C", g.coin())
	return block(model.Term, v.code+" = "+before.code, places.Replace(pick(g, bindingPlaces)))
}
