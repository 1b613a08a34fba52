package infer

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/prelude"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// A pattern with a key that the value never has does not raise: the next clause runs.

// noteUnmatched reports the keys of a clause's patterns that none of the rows can
// have. arms are all the clauses, or none if a mismatch raises nothing. It reports whether it found a key.
func (c *checker) noteUnmatched(patterns syntax.Nodes, head kinds.Head, rows []Row, arms []arm) (found bool) {
	if c.Strict || c.Muted || c.dead {
		return false
	}
	for i := range patterns.Len() {
		if !patterns.At(i).Contains(isMapPattern) {
			continue
		}
		reaching := slices.DeleteFunc(slices.Clone(rows), func(row Row) bool { return !c.mayReach(row, patterns, head) })
		subject, mark := types.None, len(c.result.Faults)
		for _, row := range reaching {
			subject = c.Union(subject, row[i])
		}
		found = c.unmatchedIn(patterns.At(i), subject) || found
		for at := mark; at < len(c.result.Faults); at++ {
			c.result.Faults[at].Circumstances |= c.otherwise(arms, patterns, i, reaching)
		}
	}
	return found
}

// maxOtherClauses keeps a function of many clauses linear.
const maxOtherClauses = 200

// otherwise says where the maps at a position go, which a clause with those patterns does not take.
func (c *checker) otherwise(arms []arm, patterns syntax.Nodes, position int, rows []Row) Circumstances {
	if len(arms) > maxOtherClauses {
		return OtherClauseFits
	}
	start := c.here()
	defer c.goTo(start)
	fate, rivals := NoClauseFits, false
	for _, other := range arms {
		if other.patterns == patterns || other.patterns.Len() != patterns.Len() {
			continue
		}
		if other.statement != nil {
			c.enter(other.statement)
		}
		head := c.head(other.patterns, other.guard)
		for _, row := range rows {
			known := c.knownPart(row[position])
			if !known.HoldsMaps() || !c.mayReach(row, other.patterns, head) {
				continue
			}
			if !c.Overlaps(known, head.Accepts[position]) {
				// If several clauses are for other maps, those are among the values that are not known.
				rivals = rivals || head.Accepts[position].HoldsMaps() && c.UnknownPart(row[position]) == types.Term
				continue
			}
			if fate = 0; head.Accepts[position].HoldsMaps() {
				return OtherClauseFits
			}
		}
	}
	if len(arms) == 0 || rivals || c.request.Function.Partial {
		return 0
	}
	return fate
}

// knownPart returns the members of a type that have a shape.
func (c *checker) knownPart(t *types.Type) *types.Type {
	if unknown := c.UnknownPart(t); unknown.HoldsMaps() {
		return c.Union(t.Static(), unknown)
	}
	return t.Static()
}

func isMapPattern(n syntax.Node) bool { return n.Kind() == syntax.Map && n.Len() > 0 }

// mayReach reports whether a row fits the patterns that hold no map.
func (c *checker) mayReach(row Row, patterns syntax.Nodes, head kinds.Head) bool {
	for i, t := range row {
		if head.Accepts[i] != types.Term && !patterns.At(i).Contains(isMapPattern) && !c.Overlaps(t, head.Accepts[i]) {
			return false
		}
	}
	return true
}

func (c *checker) unmatchedIn(p syntax.Node, t *types.Type) (found bool) {
	if t.IsNone() || p.Len() == 0 {
		return false
	}
	switch {
	case p.IsOp(syntax.OpMatch):
		return c.unmatchedIn(p.At(0), t) || c.unmatchedIn(p.At(1), t)
	case p.IsOp(syntax.OpDefault):
		return c.unmatchedIn(p.At(0), t)
	case p.Kind() == syntax.Tuple:
		t = c.Intersect(t, types.TupleOf(c.each(p.Children(), c.tagOf)...))
		for i := range p.Len() {
			found = p.At(i).Len() > 0 && c.unmatchedIn(p.At(i), c.TupleElement(t, i)) || found
		}
	case p.Kind() == syntax.List && !p.Has(syntax.Keyword):
		found = p.At(0).Len() > 0 && c.unmatchedIn(p.At(0), c.ListHead(t))
	case p.Kind() == syntax.Struct:
		// The compiler checks its own keys.
		if module := c.view.Expand(c.scope, p.At(0)); module != 0 {
			found = c.unmatchedValues(p.At(1), c.concrete(c.Intersect(t, tagged(atom(module)))))
		}
	case p.Kind() == syntax.Map:
		found = c.unmatchedKey(p, t) || c.unmatchedValues(p, t)
	}
	return found
}

func (c *checker) tagOf(element syntax.Node) *types.Type {
	if key, literal := keyOf(element); literal {
		return key.Type()
	}
	return types.Term
}

// unmatchedKey reports the key that keeps a map pattern from matching. If several
// are lacking, the clause is for another kind of map.
func (c *checker) unmatchedKey(p syntax.Node, t *types.Type) bool {
	var lacking []syntax.Node
	for pair := range p.Children().Values() {
		if key, literal := keyOf(pair.At(0)); literal && key == types.StructKey {
			return false
		} else if never, _ := c.NeverHas(t, c.tagOf(pair.At(0))); never {
			lacking = append(lacking, pair.At(0))
		}
	}
	if len(lacking) != 1 {
		return false
	}
	return c.noteNeverFound(report.KeyUnmatched, lacking[0], t, c.spelt(lacking[0]), 0)
}

func (c *checker) unmatchedValues(p syntax.Node, t *types.Type) (found bool) {
	for pair := range p.Children().Values() {
		if key, literal := keyOf(pair.At(0)); literal && pair.Kind() == syntax.Pair && pair.At(1).Len() > 0 && !t.IsNone() {
			found = c.unmatchedIn(pair.At(1), c.orWritten(t, key.Type(), c.Field(t, key.Type()))) || found
		}
	}
	return found
}

// noteNeverFound reports a key that is looked for, without raising, in a map that never has it.
func (c *checker) noteNeverFound(code report.Code, n syntax.Node, m, key *types.Type, circumstances Circumstances) bool {
	never, partial := c.NeverHas(m, key)
	if !never || c.takesEitherSpelling(key) || partial && c.hasStandardStruct(m) {
		return false
	}
	problem := kinds.Problem{Code: code, Have: c.Erase(m), Key: key, Certain: !partial, Partial: partial, Unseen: true}
	c.add(n, Fault{Problem: problem, Circumstances: circumstances})
	return true
}

// takesEitherSpelling recognises a function that has the key both as an atom and as
// a string, as in `params[:id] || params["id"]`.
func (c *checker) takesEitherSpelling(keyType *types.Type) bool {
	key, _ := keyType.Singleton()
	return slices.ContainsFunc(c.request.Function.Clauses, func(clause *declare.Clause) bool {
		return clause.Statement.Tree.Root().Contains(func(n syntax.Node) bool {
			other, literal := keyOf(n)
			return literal && other != key && other.Name() == key.Name() && !n.Has(syntax.Member)
		})
	})
}

// hasStandardStruct reports whether a value may be one of Elixir's own structs. Those come in
// families, such as Date and DateTime, so the values that are not known may well be the others.
func (c *checker) hasStandardStruct(m *types.Type) bool {
	return slices.ContainsFunc(c.Records(m), func(record *types.Record) bool {
		module, _ := record.Struct()
		return prelude.Module(module) != nil
	})
}
