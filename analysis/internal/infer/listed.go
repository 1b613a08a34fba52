package infer

import (
	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Lists of keys are often written apart from their use: `@required ~w(name email)a`.

// listedWords returns the keys of a list, and whether it has no other elements.
func (c *checker) listedWords(list syntax.Node) (words []resolve.Word, complete bool) {
	return resolve.Words(declare.Reference{Statement: c.statement, Node: list}, func(n syntax.Node) syntax.Node {
		// The variables of an earlier match may have been bound anew since, so it is followed only to constants.
		if v := c.variableAt(n); v != nil && v.whole && !v.source.Contains(func(n syntax.Node) bool { return n.Kind() == syntax.Var }) {
			return v.source
		}
		return n
	})
}

// eachListed visits the keys of a list, each in the statement that spells it.
func (c *checker) eachListed(list syntax.Node, visit func(word resolve.Word, key *types.Type)) {
	words, _ := c.listedWords(list)
	own := c.statement
	for _, word := range words {
		c.statement = word.Statement
		visit(word, word.Literal())
	}
	c.statement = own
}

// atWord moves the faults of a check to a word, which may be a part of its node.
func (c *checker) atWord(word resolve.Word, check func()) {
	own, mark := c.statement, len(c.result.Faults)
	c.statement = word.Statement
	check()
	c.statement = own
	for i := mark; i < len(c.result.Faults); i++ {
		c.result.Faults[i].Start, c.result.Faults[i].End = word.Span()
	}
}

// noteOutsider reports an atom that a model's closed list of values for a field does not have.
func (c *checker) noteOutsider(m *types.Type, key types.Key, value syntax.Node) {
	if value.Kind() == syntax.List {
		for element := range value.Children().Values() {
			c.noteOutsider(m, key, element)
		}
	}
	if value.Kind() != syntax.Atom || c.Strict || m == nil || c.Subtype(atom(value.Name()), types.Falsy) {
		return
	}
	if definition := c.definitionOf(c.Without(m, types.Nil).Record()); definition != nil {
		if allowed := definition.Choices[key]; allowed != nil && !c.Overlaps(allowed, atom(value.Name())) {
			problem := kinds.Problem{Code: report.TypeMismatch, Certain: true, Have: c.spelt(value), Want: allowed}
			c.add(value, Fault{Problem: problem, Circumstances: Outsider})
		}
	}
}

// compared checks the sides of a comparison such as `note.state == :draft`, and returns their types.
func (c *checker) compared(n syntax.Node) (left, right *types.Type) {
	field := n.At(0)
	if field.Kind() != syntax.Field {
		return c.expr(field), c.expr(n.At(1))
	}
	m := c.expr(field.At(0))
	left = c.field(field, m)
	c.traceType(field, left)
	c.noteOutsider(m, types.AtomKey(field.At(1).Name()), n.At(1))
	return left, c.expr(n.At(1))
}
