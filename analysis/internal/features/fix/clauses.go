package fix

import (
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/syntax"
)

const placeholderBody = `raise "not implemented"`

// addClauses appends clauses to the match that a non-exhaustive report starts in.
func addClauses(place query.Place, patterns []string) []Fix {
	if len(patterns) == 0 || place.Statement.Tree.Broken {
		return nil
	}
	title := "Add the missing clauses"
	if len(patterns) == 1 {
		title = "Add the missing clause"
	}
	for _, around := range append([]syntax.Node{place.Node}, place.Ancestors()...) {
		if last := lastClause(around); last.Kind() == syntax.Clause {
			return one(title, afterClause(place.To(last), patterns))
		}
		if around.IsOp(syntax.OpMatch) && around.At(0).End() > place.Node.Start() && !inHead(place) {
			return nil // a match has room for one pattern only
		}
	}
	if !inHead(place) {
		return nil
	}
	return one(title, afterDefinition(place.Statement.Function, patterns))
}

// inHead reports whether a place is in a definition, before its body.
func inHead(place query.Place) bool {
	fn := place.Statement.Function
	return fn != nil && fn.Kind == declare.Def && len(fn.Clauses) > 0 && !slices.ContainsFunc(fn.Clauses, func(clause *declare.Clause) bool {
		return clause.Statement == place.Statement && clause.Body.Start() <= place.Node.Start()
	})
}

// lastClause returns the last `->` clause of a fn, a block of clauses or a call that has one.
func lastClause(node syntax.Node) syntax.Node {
	if node.Kind() == syntax.Call {
		blocks := node.Arguments().Last()
		if node = blocks.Entry(query.Do); node.Kind() != syntax.Clauses {
			node = blocks.Entry(query.Else)
		}
	}
	if node.Kind() != syntax.Fn && node.Kind() != syntax.Clauses {
		return syntax.Node{}
	}
	return node.Children().Last()
}

func afterClause(last query.Place, patterns []string) query.Edit {
	text, span := last.File().Syntax.Text, last.Location()
	end := len(strings.TrimRight(text[:span.End], " \t\r\n"))
	separator := "; "
	if rest := strings.TrimSpace(text[end:query.LineEnd(text, end)]); startsLine(text, span.Start) && (rest == "" || rest[0] == '#') {
		end, separator = query.LineEnd(text, end), "\n"+query.Indentation(text, span.Start)
	}
	var added strings.Builder
	for _, pattern := range patterns {
		added.WriteString(separator + pattern + " -> " + placeholderBody)
	}
	return insertion(last.File(), end, added.String())
}

func afterDefinition(fn *declare.Function, patterns []string) query.Edit {
	last := fn.Clauses[len(fn.Clauses)-1].Statement
	text := last.File.Syntax.Text
	keyword := "\n" + query.Indentation(text, last.Start) + last.Tree.Root().Name().String() + " "
	var added strings.Builder
	for _, pattern := range patterns {
		parameters, guard, guarded := strings.Cut(pattern, " when ")
		if added.WriteString(keyword + fn.Name.String() + "(" + parameters + ")"); guarded {
			added.WriteString(" when " + guard)
		}
		added.WriteString(", do: " + placeholderBody)
	}
	return insertion(last.File, query.LineEnd(text, last.End), added.String())
}
