package declare

import (
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// Mentions reports whether a function of that name may be called from a part of
// the module that is not ordinary code: a quote, a template, or a macro's
// arguments, as in `plug :name`.
func (m *Module) Mentions(name names.Name) bool {
	m.mentions.Do(func() {
		m.mentioned = map[names.Name]bool{}
		for _, part := range m.unchecked {
			m.mention(part.Statement, part.Node)
		}
	})
	return m.callsAnything || m.mentioned[name] || m.mentioned[anyName]
}

// anyName is mentioned by code that loads a template from elsewhere.
var anyName = names.Of("*any*")

func (m *Module) mention(s *Statement, n syntax.Node) {
	switch kind := n.Kind(); {
	case kind == syntax.Sigil:
		text := s.File.Syntax.Text[s.Start+n.Start() : s.Start+n.End()]
		for word := range names.Identifiers(text) {
			m.mentioned[word] = true
		}
	case kind == syntax.Atom && library.IsTemplateLoader(n.Name()):
		m.mentioned[anyName] = true
	case kind == syntax.Atom, kind == syntax.Var:
		m.mentioned[n.Name()] = true
	}
	for child := range n.Children().Values() {
		m.mention(s, child)
	}
}

// Atoms returns the atoms that the module's functions spell as values.
func (m *Module) Atoms() map[names.Name]bool {
	atoms := map[names.Name]bool{}
	for _, fn := range m.Functions {
		for _, clause := range fn.Clauses {
			for n := range clause.Statement.Tree.All() {
				if n.Kind() == syntax.Atom && !n.Has(syntax.Member|syntax.Keyword) {
					atoms[n.Name()] = true
				}
			}
		}
	}
	return atoms
}
