package kinds

import (
	"iter"

	"mapls/analysis/internal/report"
	"mapls/analysis/internal/types"
)

// maxExplainDepth bounds the search for the key that is to blame in a value.
const maxExplainDepth = 6

// RequireFit checks that have is within want, and names the key if a key is
// why it is not. Gradual code fails only if the two are plainly apart.
func (c *Context) RequireFit(have, want *types.Type) bool {
	if want == types.Term || want.IsDynamic() {
		return true
	}
	if c.trust(have, want); have.IsDynamic() {
		return true
	}
	if c.Link != nil {
		c.linkFields(have, want, maxExplainDepth)
	}
	if !c.Strict {
		return c.requireOverlap(have, want)
	}
	if arrow, ok := c.plainArrow(want); ok && c.isCallable(have, len(arrow.Params)) {
		mark := len(c.Problems)
		result := c.Call(have, arrow.Params)
		return len(c.Problems) == mark && c.RequireFit(result, arrow.Result)
	}
	if !c.Fits(have, want) {
		return c.fail(c.explain(have, want))
	}
	return !c.mayStillMisfit(have, want) || c.require(needFit, have, want)
}

// mayStillMisfit reports whether have fits only until the arguments are known.
// A function's own needs, and the keys of a map, are checked again in any case.
func (c *Context) mayStillMisfit(have, want *types.Type) bool {
	if !Undecided(have) && !Undecided(want) {
		return false
	}
	return !c.within(have, want) || c.Overlaps(have, types.Function) || Undecided(have) && have.HoldsMaps()
}

func (c *Context) requireOverlap(have, want *types.Type) bool {
	if have.IsNone() || want.IsNone() {
		return true
	}
	if c.apart(have, want) {
		return c.fail(c.explain(have, want))
	}
	if record := want.Record(); record != nil && have.HoldsMaps() && !isStruct(record) {
		for _, field := range record.Fields() {
			known, unknown := c.split(have)
			if !field.Optional && unknown.IsNone() && c.showsOptional(known, field.Key) {
				return c.fail(Problem{Code: report.KeyMaybeMissing, Have: have, Want: want, Key: types.Literal(field.Key, field.Origins)})
			}
		}
	}
	return true
}

func isStruct(record *types.Record) bool {
	_, ok := record.Struct()
	return ok
}

// showsOptional reports whether m is one map that names the key as optional.
func (c *Context) showsOptional(m *types.Type, key types.Key) bool {
	record := m.Record()
	if record == nil {
		return false
	}
	field, named := record.Field(key)
	return named && field.Optional
}

// plainArrow returns the arrow that t is, if it is just one.
func (c *Context) plainArrow(t *types.Type) (types.Arrow, bool) {
	if t.Static() != t || !c.Overlaps(t, types.Function) {
		return types.Arrow{}, false
	}
	functions := c.Functions(t)
	if len(functions) != 1 || len(functions[0]) != 1 || functions[0][0].Callable != nil || !c.Subtype(t, types.Function) {
		return types.Arrow{}, false
	}
	return functions[0][0], true
}

// isCallable reports whether t is one inferred or polymorphic function.
func (c *Context) isCallable(t *types.Type, arity int) bool {
	functions := c.Functions(t)
	return t.Static() == t && len(functions) == 1 && len(functions[0]) == 1 &&
		functions[0][0].Callable != nil && functions[0][0].Callable.Arity() == arity && c.Subtype(t, types.Function)
}

// explain says why have is not within want.
func (c *Context) explain(have, want *types.Type) Problem {
	known, unknown := c.split(have)
	if known.IsNone() {
		known = unknown
	}
	bound := c.Upper(want)
	problem := Problem{Code: report.TypeMismatch, Certain: !c.Overlaps(have, want), Have: have, Want: want}
	if !c.IsEmpty(bound) && c.Subtype(bound, types.Map) && !c.Subtype(known, types.Map) {
		switch hasMaps := c.Overlaps(known, types.Map); {
		case hasMaps && c.Subtype(known, c.Union(types.Map, types.Nil)):
			problem.Code = report.MaybeNil
		default:
			problem.Code, problem.Certain = report.NotAMap, !hasMaps
		}
		if c.Strict || problem.Certain {
			return problem
		}
	}
	if keyed, ok := c.explainByKey(known, bound, maxExplainDepth); ok {
		keyed.Want = want
		if keyed.Code == report.KeyMissing && !keyed.Certain {
			keyed.Code = report.KeyMaybeMissing
		}
		return keyed
	}
	problem.Code = report.TypeMismatch
	return problem
}

// explainByKey looks for a key, at any depth, that keeps have out of want.
func (c *Context) explainByKey(have, want *types.Type, depth int) (Problem, bool) {
	if depth == 0 || c.Strict && c.Fits(have, want) || !c.Strict && c.Overlaps(have, want) {
		return Problem{}, false
	}
	have, want = c.Upper(have.Static()), c.Upper(want)
	for _, record := range c.Records(have) {
		if c.Fits(record.Type(), want) {
			continue
		}
		if target := c.closest(record, want); target != nil {
			if problem, ok := c.explainRecord(have, record, target, depth); ok {
				return problem, true
			}
		}
	}
	for element, wanted := range c.pairedElements(have, want) {
		if problem, ok := c.explainByKey(element, wanted, depth-1); ok {
			return problem, true
		}
	}
	if c.Overlaps(have, types.AnyCons) && c.Overlaps(want, types.AnyCons) {
		return c.explainByKey(c.Elements(have), c.Elements(want), depth-1)
	}
	return Problem{}, false
}

// pairedElements pairs the elements of each tuple of have with those of the
// tuples of want that have its size and its tag.
func (c *Context) pairedElements(have, want *types.Type) iter.Seq2[*types.Type, *types.Type] {
	alike := func(own, wanted []*types.Type) bool {
		return len(own) == len(wanted) && (len(own) < 2 || own[0].HoldsMaps() || c.Overlaps(own[0], wanted[0]))
	}
	return func(yield func(element, wanted *types.Type) bool) {
		for _, tuple := range c.Tuples(have) {
			for _, target := range c.Tuples(want) {
				if !alike(tuple.Elems, target.Elems) {
					continue
				}
				for i, element := range tuple.Elems {
					if !yield(element, target.Elems[i]) {
						return
					}
				}
			}
		}
	}
}

// closest returns the member of want that a record was meant to be: its tags
// agree, and it shares the most keys.
func (c *Context) closest(record *types.Record, want *types.Type) *types.Record {
	var best *types.Record
	bestShared := -1
	for _, target := range c.Records(want) {
		shared := 0
		for _, field := range target.Fields() {
			own, named := record.Field(field.Key)
			if c.tagsDiffer(own, field, named) {
				shared = -1
				break
			}
			if named {
				shared++
			}
		}
		if shared > bestShared {
			best, bestShared = target, shared
		}
	}
	return best
}

// tagsDiffer reports whether a field shows that a map is another variant than the one wanted.
func (c *Context) tagsDiffer(own, wanted types.Field, named bool) bool {
	_, finite := wanted.Type.Keys()
	isTag := wanted.Key == types.StructKey && !wanted.Optional || named && finite && !own.Optional && !wanted.Type.IsNone()
	return isTag && !c.Overlaps(own.Type, wanted.Type)
}

func (c *Context) explainRecord(whole *types.Type, record, target *types.Record, depth int) (Problem, bool) {
	for _, field := range target.Fields() {
		own, _ := record.Field(field.Key)
		key := types.Literal(field.Key, field.Origins)
		all := c.Select(whole, key)
		switch {
		case !field.Optional && own.Optional && (c.Strict || own.Type.IsNone()):
			return Problem{Code: report.KeyMissing, Certain: !all.Present, Have: whole, Key: key}, true
		case field.Type.IsNone() && !own.Type.IsNone():
			return Problem{Code: report.KeyPresent, Certain: !all.Missing, Have: whole, Key: key}, true
		}
	}
	for _, own := range record.Fields() {
		field, _ := target.Field(own.Key)
		if field.Type.IsNone() && !own.Type.IsNone() {
			key := types.Literal(own.Key, own.Origins)
			return Problem{Code: report.KeyPresent, Certain: !own.Optional, Unexpected: true, Have: whole, Key: key}, true
		}
		if problem, ok := c.explainByKey(own.Type, field.Type, depth-1); ok {
			return problem, true
		}
	}
	return Problem{}, false
}

// linkFields tells Link of each key of have that stands for a key of want.
func (c *Context) linkFields(have, want *types.Type, depth int) {
	if depth == 0 || !have.HoldsMaps() || !want.HoldsMaps() || have.Fingerprint() == want.Fingerprint() {
		return
	}
	have, want = c.Upper(have), c.Upper(want)
	for _, record := range c.Records(have) {
		target := c.closest(record, want)
		if target == nil {
			continue
		}
		for _, own := range record.Fields() {
			if field, named := target.Field(own.Key); named && own.Key != types.StructKey {
				c.Link(own.Origins, field.Origins)
				c.linkFields(own.Type, field.Type, depth-1)
			}
		}
	}
	for element, wanted := range c.pairedElements(have, want) {
		c.linkFields(element, wanted, depth-1)
	}
	c.linkFields(c.Elements(have), c.Elements(want), depth-1)
}

// LinkKeys tells Link of the keys that two values share.
func (c *Context) LinkKeys(have, want *types.Type) { c.linkFields(have, want, maxExplainDepth) }

// TakesFunction reports whether a parameter is one function type of that arity.
func (c *Context) TakesFunction(param *types.Type, arity int) bool {
	arrow, ok := c.plainArrow(param)
	return ok && len(arrow.Params) == arity
}
