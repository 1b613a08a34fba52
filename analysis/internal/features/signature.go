package features

import (
	"regexp"
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// maxArity is the most arguments that signature help looks for.
const maxArity = 16

// longestSignatures is the length in bytes past which a function's overloads are summarised.
const longestSignatures = 800

// Signature is one way to call a function.
type Signature struct {
	Label string
	// Parameters are ranges of bytes in Label.
	Parameters [][2]int
	// Active is the parameter at the cursor; it may be past the last.
	Active int
}

// callHead matches what comes before a call's parenthesis: a pipe or a `def`, a module, a name.
var callHead = regexp.MustCompile(`(\|>\s*|\bdefp?\s+)?((?:[A-Z_]\w*\.)*)([\pL_][\pL\pN_]*[?!]?)$`)

// SignatureHelp returns the signatures of the call around an offset, shortest
// first. It reads the text, because such a call seldom parses yet.
func SignatureHelp(q *query.Query, file *declare.File, offset int) []Signature {
	const lookBack = 300
	text := file.Syntax.Text
	for _, open := range slices.Backward(query.BracketsAt(file, offset)) {
		if open.Closer == "\n" || open.Closer == "\nend" {
			break
		}
		head := callHead.FindStringSubmatch(text[max(0, open.Offset-lookBack):open.Offset])
		if open.Closer != ")" || open.InText() || head == nil {
			continue
		}
		if strings.HasPrefix(head[1], "def") {
			break
		}
		scope, active := query.ScopeBefore(file, offset), open.Commas
		if head[1] != "" {
			active++
		}
		var signatures []Signature
		for _, fn := range callees(q, file, scope, strings.TrimSuffix(head[2], "."), names.Of(head[3])) {
			signatures = append(signatures, signaturesOf(q, scope, fn, active)...)
		}
		return signatures
	}
	return nil
}

func callees(q *query.Query, file *declare.File, scope *declare.Scope, receiver string, name names.Name) []*declare.Function {
	view, module := q.View(file), names.Name(0)
	if receiver != "" {
		if module = q.ModuleNamed(file, scope, receiver); module == 0 {
			return nil
		}
	}
	var found []*declare.Function
	for arity := range maxArity {
		target := view.Local(scope, name, arity)
		if module != 0 {
			target = view.Remote(scope, module, name, arity)
		}
		if fn := target.Function; fn != nil && !slices.Contains(found, fn) && (file.Syntax.Dialect || query.InDialect(fn.Module) || fn.Signature != nil && !target.Library) {
			found = append(found, fn)
		}
	}
	return found
}

// signaturesOf prints a function's type and finds the parameters in the print,
// which keeps the names of its variables and their bounds in step.
func signaturesOf(q *query.Query, scope *declare.Scope, fn *declare.Function, active int) []Signature {
	t, _ := q.Signature(fn)
	if t == nil || fn.Arity == 0 {
		return nil
	}
	style := q.Names(scope).Style(fn)
	style.Informal, style.Parameters = true, nil // the labels name the parameters
	printed := q.Show(t, style)
	tree, err := syntax.ParseQuestion(printed)
	if err != nil || len(printed) > longestSignatures {
		return []Signature{summarised(q, scope, fn, t, active)}
	}
	body, bounds := tree.Root(), ""
	if body.Kind() == syntax.ForAll {
		bounds = " when " + printed[body.At(1).Start():]
		body = body.At(0)
	}
	arrows := []syntax.Node{body}
	if body.IsOp(syntax.OpAnd) {
		arrows = slices.Collect(body.Children().Values())
	}
	var signatures []Signature
	for _, arrow := range arrows {
		if clause := arrow.At(0); arrow.Kind() == syntax.Clauses {
			signature := labelled(fn, clause.At(0).Children(), printed)
			signature.Label += " :: " + printed[clause.At(2).Start():clause.At(2).End()] + bounds
			signature.Active = active
			signatures = append(signatures, signature)
		}
	}
	return signatures
}

// summarised has the parameters' names alone, before a summary of the type.
func summarised(q *query.Query, scope *declare.Scope, fn *declare.Function, t *types.Type, active int) Signature {
	const summaryLength = 200
	signature := Signature{Label: headOf(fn) + " :: " + q.Brief(t, scope, fn, summaryLength), Active: active}
	start := len(fn.Name.String()) + len("(")
	for _, name := range query.ParameterNames(fn) {
		signature.Parameters = append(signature.Parameters, [2]int{start, start + len(name)})
		start += len(name) + len(", ")
	}
	return signature
}

func labelled(fn *declare.Function, parameters syntax.Nodes, printed string) Signature {
	signature := Signature{Label: fn.Name.String() + "("}
	named := query.ParameterNames(fn)
	for i := range min(parameters.Len(), len(named)) {
		if i > 0 {
			signature.Label += ", "
		}
		start := len(signature.Label)
		signature.Label += named[i] + " :: " + printed[parameters.At(i).Start():parameters.At(i).End()]
		signature.Parameters = append(signature.Parameters, [2]int{start, len(signature.Label)})
	}
	signature.Label += ")"
	return signature
}
