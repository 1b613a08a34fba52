package diagnose

import (
	"fmt"
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/types"
)

// How much a report shows.
const (
	longestType    = 160
	longestSubject = 40
	mostKeys       = 12
	mostShapes     = 3
	mostPatterns   = 8
)

// describer words the faults of one module.
type describer struct {
	*kinds.Context
	module     *declare.Module
	vocabulary types.Vocabulary
	// keys remembers those of each map at fault, and compared counts those that were tried as twins.
	keys     map[uint64]*mapKeys
	compared int
}

func (d *describer) describe(f *Finding, p *infer.Fault) {
	switch p.Code {
	case report.KeyMissing, report.KeyMaybeMissing:
		d.describeAbsent(f, p)
	case report.KeyPresent:
		d.describePresent(f, p.Problem)
	case report.AlwaysNil:
		f.Message = "this lookup of " + d.showKey(p.Key) + " always gives nil"
		d.describeKey(f, p.Have, p.Key)
		d.addCaveat(f, p)
	case report.KeyUnmatched:
		if f.Message = "this pattern never matches key " + d.showKey(p.Key); p.Circumstances&infer.IsLookup != 0 {
			f.Message = "key " + d.showKey(p.Key) + " is never found"
		}
		d.describeKey(f, p.Have, p.Key)
		d.addCaveat(f, p)
	case report.KeyUnread:
		d.describeOption(f, p)
	case report.KeyUnwritten:
		d.describeUnwritten(f, p)
	case report.NoAccess:
		f.Message = "key " + d.showKey(p.Key) + " is read with brackets, but %" + p.Subject + "{} has no fetch/2"
		f.Notes = []string{"brackets raise on such a struct: use a dot or Map.get/2"}
	case report.MaybeNil:
		d.describeNil(f, p)
	case report.Dynamic:
		d.describeTrust(f, p)
	case report.NotAMap:
		if f.Message = "expected a map, got " + d.show(p.Have); p.Circumstances&infer.LeftUnset != 0 {
			f.Message = "field " + d.showKey(p.Key) + " is left nil here, and the function uses it as a map"
		}
	case report.TypeMismatch:
		d.describeMismatch(f, p.Have, p.Want)
	case report.NonExhaustive:
		d.describeLeft(f, p.Have, p.Arity)
	case report.UnreachableClause:
		if f.Message = "this clause never matches"; p.Have != nil {
			f.Message = "the code has a pattern for " + d.showExact(p.Want) + ", but the value is said to be " + d.show(p.Have)
		}
	default:
		f.Message = untypedMessage(p)
	}
	if p.Contradicts {
		f.Notes = []string{"earlier uses need this value to be " + d.show(p.Have) + ", so no argument satisfies both"}
	}
}

func untypedMessage(p *infer.Fault) string {
	switch {
	case p.Code == report.Unbound && p.Arity < 0:
		return "undefined variable " + p.Subject
	case p.Code == report.Unbound && len(p.Near) > 0:
		return fmt.Sprintf("undefined function %s/%d; did you mean %s?", p.Subject, p.Arity, strings.Join(p.Near, " or "))
	case p.Code == report.Unbound:
		return fmt.Sprintf("undefined function %s/%d", p.Subject, p.Arity)
	case p.Code == report.Internal:
		return "mapls failed on this definition, which is left unchecked: " + p.Subject
	case p.Subject != "":
		return p.Subject
	case p.Circumstances&infer.WholeDefinition != 0:
		return "the types of this definition are too complex to follow, so it is treated as dynamic"
	}
	return "the types of this expression are too complex to follow, so it is treated as dynamic"
}

func (d *describer) describeNil(f *Finding, p *infer.Fault) {
	switch {
	case p.Want != nil && d.Subtype(p.Have, types.Falsy):
		f.Message = "expected a map, got " + d.show(p.Have)
	case p.Nested:
		f.Message, f.Notes = "a value inside "+d.subject(p)+" may be nil", []string{"that value has type " + d.show(p.Have)}
	default:
		f.Message, f.Notes = d.subject(p)+" may be nil", []string{"its type is " + d.show(p.Have)}
	}
}

func (d *describer) describeMismatch(f *Finding, have, want *types.Type) {
	wanted, had := d.show(want), d.show(have)
	if wanted == had || !want.HoldsMaps() && d.Subtype(have, d.Algebra.Widen(want, mostShapes)) {
		wanted, had = d.showExact(want), d.showExact(have)
	}
	f.Message = "expected " + wanted + ", got " + had
	d.addExample(f, d.Difference(d.Upper(have), d.Upper(want)))
}

func (d *describer) show(t *types.Type) string {
	return d.Show(d.Erase(t), kinds.Style{Module: d.module.Name, Vocabulary: d.vocabulary, Limit: longestType})
}

func (d *describer) showExact(t *types.Type) string {
	return d.Show(d.Erase(t), kinds.Style{Module: d.module.Name, Vocabulary: d.vocabulary, Limit: longestType, Exact: true})
}

func (d *describer) showKey(key *types.Type) string {
	if single, ok := key.Singleton(); ok {
		return single.String()
	}
	return "of type " + d.showExact(key)
}

// subject quotes a short expression.
func (d *describer) subject(p *infer.Fault) (text string) {
	if s := d.module.File.Statement(p.Statement); s != nil {
		text = s.File.Syntax.Text[min(s.Start+p.Start, s.End):min(s.Start+p.End, s.End)]
	}
	if text == "" || len(text) > longestSubject || strings.ContainsAny(text, "\r\n") {
		return "this value"
	}
	return strings.Clone(text)
}

func (d *describer) addExample(f *Finding, failing *types.Type) {
	if example, ok := d.Example(failing); ok && len(example) <= longestType {
		f.Notes = append(f.Notes, "it fails for "+example)
	}
}

// describeLeft describes the values that no clause takes: tuples of them, if
// there are several subjects.
func (d *describer) describeLeft(f *Finding, left *types.Type, subjects int) {
	f.Message = "no clause matches some values"
	parts := append(d.Members(left), d.Difference(left, types.Map))
	if keys, finite := left.Keys(); finite {
		parts = nil
		for _, key := range keys {
			parts = append(parts, key.Type())
		}
	}
	for _, part := range parts {
		pattern, ok := d.Pattern(part)
		if ok && subjects != 1 && strings.HasPrefix(pattern, "{") {
			pattern = pattern[1 : len(pattern)-1]
		}
		if ok && len(f.Repair.Patterns) < mostPatterns && !slices.Contains(f.Repair.Patterns, pattern) {
			f.Repair.Patterns = append(f.Repair.Patterns, pattern)
		}
	}
	slices.Sort(f.Repair.Patterns)
	if patterns := f.Repair.Patterns; len(patterns) > 0 && patterns[0] != "_" {
		f.Message = "no clause matches " + strings.Join(patterns, " or ")
	}
	f.Notes = []string{"the clauses leave " + d.showExact(left)}
	if subjects == 1 {
		d.addExample(f, left)
	}
}
