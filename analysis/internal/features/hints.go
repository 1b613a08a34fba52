package features

import (
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// The longest hints, in bytes.
const (
	variableHintLimit  = 48
	signatureHintLimit = 80
)

// Hint is text to show at an offset.
type Hint struct {
	Offset int
	Label  string
}

// VariableHints returns the types of the variables that matches bind between
// two offsets, where the source does not make them plain.
func VariableHints(q *query.Query, file *declare.File, start, end int) []Hint {
	var hints []Hint
	isMatch := func(n syntax.Node) bool { return n.IsOp(syntax.OpMatch) || n.IsOp(syntax.OpGenerator) }
	for _, match := range query.FindIn(overlapping(file, start, end), isMatch) {
		pattern, trace := match.Node.At(0), q.Trace(match.Statement.Function)
		if pattern.Kind() == syntax.Var && isEvident(match.Node.At(1)) {
			continue
		}
		for _, variable := range variablesIn(pattern, nil) {
			t, at := trace.Types[variable], match.To(variable).Location()
			if t == nil || trace.Bindings[variable] != variable || at.End < start || at.End > end {
				continue
			}
			if !file.Syntax.Dialect && !t.HoldsMaps() {
				continue
			}
			if label, ok := hintLabel(q, match.Statement.Scope, nil, t, variableHintLimit); ok {
				hints = append(hints, Hint{at.End, label})
			}
		}
	}
	return hints
}

func variablesIn(pattern syntax.Node, found []syntax.Node) []syntax.Node {
	if pattern.Kind() == syntax.Var && !strings.HasPrefix(pattern.Name().String(), "_") {
		return append(found, pattern)
	}
	if !pattern.IsOp(syntax.OpMatch) { // an inner match has its own turn
		for child := range pattern.Children().Values() {
			found = variablesIn(child, found)
		}
	}
	return found
}

func isEvident(value syntax.Node) bool {
	switch value.Kind() {
	case syntax.Atom, syntax.Integer, syntax.Float, syntax.String, syntax.Struct, syntax.Map, syntax.Fn:
		return true
	default:
		return false
	}
}

// SignatureHints returns the inferred types of the functions that start between
// two offsets and declare none. Each stands at the end of the head's line.
func SignatureHints(q *query.Query, file *declare.File, start, end int) []Hint {
	var hints []Hint
	for _, statement := range overlapping(file, start, end) {
		fn := statement.Function
		if fn == nil || fn.Kind != declare.Def || fn.Name == 0 {
			continue
		}
		at := query.LineEnd(file.Syntax.Text, statement.Start)
		if first, _ := fn.Declaration(); first != statement || at < start || statement.Start > end {
			continue
		}
		if t, declared := q.Signature(fn); t != nil && declared == nil {
			if label, ok := hintLabel(q, statement.Scope, fn, t, signatureHintLimit); ok && (file.Syntax.Dialect || strings.Contains(label, "%")) {
				hints = append(hints, Hint{at, fn.Name.String() + " " + label})
			}
		}
	}
	return hints
}

func hintLabel(q *query.Query, scope *declare.Scope, fn *declare.Function, t *types.Type, limit int) (string, bool) {
	text := q.Brief(t, scope, fn, limit)
	return ":: " + shorten(text, limit), text != "dynamic"
}

func overlapping(file *declare.File, start, end int) (statements []*declare.Statement) {
	for _, statement := range file.Statements {
		if statement.Start <= end && start <= statement.End {
			statements = append(statements, statement)
		}
	}
	return statements
}
