package fix

import (
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/syntax"
)

// signatureWidth is the column at which an inserted signature wraps.
const signatureWidth = 90

// insertSignature writes the inferred type above a function whose first line holds the
// cursor. A signature says less than inference knows, so each candidate is tried
// on the project first: the one that reads best, then the one that says most.
func insertSignature(q *query.Query, file *declare.File, cursor int) []Fix {
	fn := unsignedAt(q, file, cursor)
	if fn == nil {
		return nil
	}
	first, _ := fn.Declaration()
	var candidates []query.Edit
	for _, exact := range []bool{false, true} {
		if lines := signatureLines(q, fn, exact); lines != nil {
			candidates = append(candidates, linesAbove(file, first.Start, lines...))
		}
	}
	for _, edit := range slices.Compact(candidates) {
		if !q.Harms(fn, edit) {
			return one("Insert the inferred signature", edit)
		}
	}
	return nil
}

// unsignedAt returns the function without a signature whose first line holds the cursor, or nil.
func unsignedAt(q *query.Query, file *declare.File, cursor int) *declare.Function {
	text := file.Syntax.Text
	statement := file.StatementAt(max(cursor, query.LineStart(text, cursor)+len(query.Indentation(text, cursor))))
	if statement == nil || statement.Function == nil || cursor > query.LineEnd(text, statement.Start) {
		return nil
	}
	fn := statement.Function
	first, _ := fn.Declaration()
	if fn.Kind != declare.Def || fn.Name == 0 || fn.Partial || !startsLine(text, first.Start) {
		return nil
	}
	if t, declared := q.Signature(fn); t == nil || declared != nil {
		return nil
	}
	return fn
}

func signatureLines(q *query.Query, fn *declare.Function, exact bool) []string {
	first, _ := fn.Declaration()
	dialect, lead := first.File.Syntax.Dialect, "# :: "
	bare := dialect && query.IsIdentifier(fn.Name.String()) // an operator's signature can only be a comment
	style := q.Names(first.Scope).Style(fn)
	style.Exact, style.Width = exact, signatureWidth-len(lead)
	if bare {
		lead = "def " + fn.Name.String() + " :: "
		style.Width, style.Column = signatureWidth, len(lead)
	}
	printed := q.Show(q.Inferred(fn), style)
	if _, err := syntax.ParseQuestion(printed); err != nil || strings.Contains(printed, query.Cut) || !dialect && !strings.Contains(printed, "%") {
		return nil // in Elixir, a signature without a map is the usual server's to suggest
	}
	if !bare {
		printed = strings.ReplaceAll(printed, "\n", "\n"+lead)
	}
	return strings.Split(lead+printed, "\n")
}

func startsLine(text string, offset int) bool {
	return query.LineStart(text, offset)+len(query.Indentation(text, offset)) == offset
}
