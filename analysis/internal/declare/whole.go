package declare

import (
	"slices"
	"sync"
)

// Whole returns the function with the bodies that a skimmed file has left out. That is a copy if
// there are any, and always the same one. Any number of goroutines may call it at once.
func (f *Function) Whole() *Function {
	if !slices.ContainsFunc(f.Clauses, func(clause *Clause) bool { return clause.Statement.Tree.Skimmed }) {
		return f
	}
	wholes := &f.Module.File.wholes
	read, _ := wholes.LoadOrStore(f, sync.OnceValue(f.readWhole))
	return read.(func() *Function)()
}

func (f *Function) readWhole() *Function {
	whole := *f
	whole.Clauses = slices.Clone(f.Clauses)
	for i, clause := range f.Clauses {
		if s := *clause.Statement; s.Tree.Skimmed {
			s.Tree, s.Function = s.File.Syntax.Whole(s.Start, s.End), &whole
			whole.Clauses[i], _ = parseClause(&s)
			whole.Partial = whole.Partial || s.Tree.Broken
		}
	}
	return &whole
}

// whole is Function.Whole for one statement, which may be nil.
func (s *Statement) whole() *Statement {
	if s == nil || !s.Tree.Skimmed {
		return s
	}
	at := slices.IndexFunc(s.Function.Clauses, func(clause *Clause) bool { return clause.Statement == s })
	if at < 0 {
		return s
	}
	return s.Function.Whole().Clauses[at].Statement
}
