package infer

import (
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Nothing checks a project's typespecs, and they are wrong more often than the
// code that relies on them. So a report that rests on second-hand word of what a
// value is goes down one grade, unless the key looks misspelt.

// regrade returns the severity of a gradual problem with the value at n.
func (c *checker) regrade(p kinds.Problem, n syntax.Node, severity report.Severity) report.Severity {
	if c.looksMisspelt(p) {
		return severity
	}
	if c.restsOnKind(p) && (p.Nested || c.joined || !c.isFirstHand(n, c.env, p.Certain)) {
		if severity != report.Error && p.Code != report.KeyMissing {
			return report.Hint
		}
		severity = report.Warning
	}
	if severity == report.Warning && c.isTest() {
		// A test knows which of the possible values it gets, and passes wrong ones on purpose.
		return report.Hint
	}
	return severity
}

func (c *checker) isTest() bool {
	fn := c.request.Function
	return fn.Kind == declare.Test || strings.HasSuffix(fn.Module.File.Path, "_test.exs")
}

// absentKey returns the one key that a problem finds missing.
func absentKey(p kinds.Problem) (types.Key, bool) {
	if p.Code != report.KeyMissing && p.Code != report.KeyMaybeMissing {
		return 0, false
	}
	return p.Key.Singleton()
}

// allRecords includes the bounds of the members that are not known.
func (c *checker) allRecords(t *types.Type) []*types.Record {
	return slices.Concat(c.Records(t.Static()), c.Records(c.unknownPart(t)))
}

func (c *checker) looksMisspelt(p kinds.Problem) bool {
	key, ok := absentKey(p)
	if !ok {
		return false
	}
	near, found := nearest(key, possibleFields(c.allRecords(p.Have)))
	return found && near != key
}

// restsOnKind reports whether a problem says that the value is the wrong kind of
// thing: no map, another struct, or a dictionary with other keys.
func (c *checker) restsOnKind(p kinds.Problem) bool {
	key, ok := absentKey(p)
	if !ok {
		return p.Code == report.NotAMap
	}
	return !slices.ContainsFunc(c.allRecords(p.Have), func(record *types.Record) bool {
		field, named := record.Field(key)
		if !field.Type.IsNone() {
			return named && field.Optional
		}
		_, isStruct := record.Struct()
		return !isStruct && len(record.Domains()) == 0
	})
}

// isFirstHand reports whether the type of an expression comes from the code at
// hand: a literal, a call, a pattern that names the struct, or the function's own
// @spec. Another module's word is not enough to be certain.
func (c *checker) isFirstHand(n syntax.Node, env *variable, certain bool) bool {
	switch n.Kind() {
	case syntax.Field, syntax.Index, syntax.CaptureArg:
		return false
	case syntax.RemoteCall:
		return !certain || c.target(n).Library
	case syntax.Var:
		v := env.find(n.Name())
		if v == nil || matchedWith(v).Kind() == syntax.Struct {
			return true
		}
		// A test of a field narrows by what the typespecs say of that field.
		if earlier := v.outer.find(v.name); earlier != nil && earlier.binding == v.binding {
			return false
		}
		assigned := v.source.Kind() != syntax.Missing && matchedWith(v) == v.source
		return assigned && c.isFirstHand(v.source, v.outer, certain) || c.isOwnParameter(v)
	default:
		return true
	}
}

// matchedWith returns what a variable's binding is one side of a match with.
func matchedWith(v *variable) syntax.Node {
	for n := range v.binding.Tree().All() {
		for side := range 2 {
			if n.IsOp(syntax.OpMatch) && n.At(side) == v.binding {
				return n.At(1 - side)
			}
		}
	}
	return syntax.Node{}
}

// isOwnParameter recognises a parameter that the function's @spec declares. A
// callback's does not count: an implementation may serve only some of its values.
func (c *checker) isOwnParameter(v *variable) bool {
	fn := c.request.Function
	if declared := c.view.Declared(fn); declared == nil || declared.Callback {
		return false
	}
	for _, clause := range fn.Clauses {
		for param := range clause.Params.Values() {
			if param == v.binding || param.Kind() == syntax.Binary && (param.At(0) == v.binding || param.At(1) == v.binding) {
				return true
			}
		}
	}
	return false
}
