package declare

import (
	"slices"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// Retyped returns a statement of code as it would be with another text, in a
// copy of its function. The outline does not change, so completion can try a
// text without disturbing any result. The item's offsets count from the
// statement's start. It returns nil if the item cannot stand in for the statement.
func (s *Statement) Retyped(text string, item syntax.Item) *Statement {
	if s.Function == nil {
		return nil
	}
	index := slices.IndexFunc(s.Function.Clauses, func(clause *Clause) bool { return clause.Statement == s })
	if index < 0 {
		return nil
	}
	fn, retyped, old := *s.Function, *s, s.File
	source := &syntax.File{Text: old.Syntax.Text[:s.Start] + text, Language: old.Syntax.Language}
	retyped.File = &File{
		Path: old.Path, Name: old.Name, Syntax: source,
		Strict: old.Strict, Traits: old.Traits, Owner: old.Owner, Modules: old.Modules, named: old.named,
	}
	retyped.Start, retyped.End, retyped.Tree, retyped.Function = s.Start+item.Start, s.Start+item.End, item.Tree, &fn
	clause := &Clause{Statement: &retyped}
	switch arguments := item.Tree.Root().Arguments(); fn.Kind {
	case Script:
	case Test:
		clause.Body = arguments.Last()
		clause.Params = arguments.Until(arguments.Len() - 1).From(max(arguments.Len()-1-fn.Arity, 0))
	default:
		clause, _ = parseClause(&retyped)
	}
	if clause.Params.Len() != fn.Arity {
		return nil
	}
	// What follows a statement cannot change what it sees.
	fn.Clauses = append(slices.Clone(fn.Clauses[:index]), clause)
	return &retyped
}

// Reparse reads another text as the file's own was read.
func (f *File) Reparse(text string) *syntax.File {
	parsed := syntax.ParseAs(text, f.Syntax.Language)
	if f.Template() == nil {
		return parsed
	}
	parameters := []names.Name{}
	for parameter := range f.Template().Clauses[0].Params.Values() {
		parameters = append(parameters, parameter.Name())
	}
	return parsed.Taking(parameters)
}
