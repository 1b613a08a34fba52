package infer

import (
	"slices"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// What get_in and its kin do at the end of a path.
type access uint8

const (
	accessGet access = iota
	accessPut
	accessUpdate
	accessGetAndUpdate
	accessPop
)

func defineAccess() {
	for words, how := range map[string]access{
		"get_in/12": accessGet, "put_in/23": accessPut, "update_in/23": accessUpdate,
		"get_and_update_in/23": accessGetAndUpdate, "pop_in/12": accessPop,
	} {
		define(moduleKernel, words, rule{macro: func(c *checker, n syntax.Node) *types.Type { return c.nested(n, how) }})
	}
	define(moduleAccess, "get/2", function(func(c *checker, k *call) *types.Type { return c.lookup(k.keyed(), k.args[0], k.args[1]) }))
	define(moduleAccess, "get/3", function(func(c *checker, k *call) *types.Type {
		return c.Join(c.Subtract(c.lookup(k.keyed(), k.args[0], k.args[1]), types.Nil), c.Join(k.args[2], types.DynamicOf(types.Nil)))
	}))
}

// pathStep is one key of a path, with the value that it is applied to.
type pathStep struct {
	holder, key *types.Type
	at          site
	// required says that a missing key raises.
	required bool
	// accessor says that the step is Access.key or Access.key!.
	accessor bool
}

// path is how far a path could be followed.
type path struct {
	steps []pathStep
	// end is the value after the steps, and lost says that unknown steps follow.
	end  *types.Type
	lost bool
}

// nested checks both forms: put_in(m.a[:b], v) and put_in(m, [:a, :b], v).
func (c *checker) nested(n syntax.Node, how access) *types.Type {
	args, count := n.Arguments(), 1
	if how != accessGet && how != accessPop {
		count++
	}
	var p path
	mark := len(c.result.Faults)
	if args.Len() == count {
		p = c.writtenPath(args.At(0), how == accessGet)
	} else {
		p = c.listedPath(args.At(0), args.At(1), how == accessGet || how == accessPop)
	}
	if how != accessGet && how != accessPop {
		// A write may add the key that it looks up.
		kept := slices.DeleteFunc(c.result.Faults[mark:], func(f Fault) bool { return f.Code == report.AlwaysNil })
		c.result.Faults = c.result.Faults[:mark+len(kept)]
	}
	value := p.end
	if p.lost {
		value = types.Dynamic
	}
	switch how {
	case accessGet:
		return value
	case accessPut:
		return c.rebuild(p, c.expr(args.Last()))
	case accessPop:
		if c.throughMaps(p) {
			return c.obeyAtEnd(n, p, atomPop)
		}
		return types.TupleOf(value, c.rebuild(p.withoutLast(), types.Dynamic))
	default:
	}
	k := &call{node: n, nodes: args.From(args.Len() - 1), args: make([]*types.Type, 1)}
	answer := c.callback(k, 0, alive(value))
	if how == accessUpdate {
		return c.rebuild(p, answer)
	}
	if c.throughMaps(p) {
		return c.obeyAtEnd(args.Last(), p, answer)
	}
	return types.TupleOf(types.Dynamic, c.rebuild(p, types.Dynamic))
}

// withoutLast leaves the map that holds the last key unknown.
func (p path) withoutLast() path {
	if len(p.steps) > 0 && !p.lost {
		p.steps = p.steps[:len(p.steps)-1]
	}
	return p
}

// writtenPath follows m.a[:b]. If nilSafe, it stops at nil, as get_in/1 does.
func (c *checker) writtenPath(n syntax.Node, nilSafe bool) path {
	if n.Kind() != syntax.Field && n.Kind() != syntax.Index {
		return path{end: alive(c.expr(n))}
	}
	p := c.writtenPath(n.At(0), nilSafe)
	step := pathStep{holder: p.end, key: c.spelt(n.At(1)), at: site{whole: n.At(0), key: n.At(1)}, required: n.Kind() == syntax.Field}
	switch {
	case !step.required:
		p.end = c.index(n, p.end, step.key)
	case nilSafe && c.Overlaps(p.end.Static(), types.Nil):
		p.end = c.OrNil(c.field(n, alive(c.Subtract(p.end, types.Nil))))
	default:
		p.end = c.field(n, p.end)
	}
	p.end, p.steps = alive(p.end), append(p.steps, step)
	c.traceType(n, p.end)
	return p
}

// listedPath follows [:a, Access.key!(:b)]. If nilSafe, it stops at nil, as get_in/2 and pop_in/2 do.
func (c *checker) listedPath(data, keys syntax.Node, nilSafe bool) path {
	p := path{end: alive(c.expr(data))}
	if keys.Kind() != syntax.List || keys.Has(syntax.HasTail) {
		c.expr(keys)
		p.lost = true
		return p
	}
	for n := range keys.Children().Values() {
		step := pathStep{holder: p.end, at: site{whole: data, key: n, within: len(p.steps) > 0}}
		accessor := n.Kind() == syntax.RemoteCall && n.Arguments().Len() == 1 && c.target(n).Module == moduleAccess
		if accessor && (n.Name() == nameKeyBang || n.Name() == nameKey) {
			step.at.key, step.required, step.accessor = n.Arguments().At(0), true, true
		}
		step.key = c.spelt(step.at.key)
		if c.Strict && c.Overlaps(step.key.Static(), types.Function) && !c.Subtype(step.key, types.Function) {
			c.requireFit(n, step.key, c.Negate(types.Function))
		}
		// A function among the keys may do anything.
		if p.lost = p.lost || !step.required && (c.Overlaps(step.key.Static(), types.Function) || n.Kind() == syntax.RemoteCall); p.lost {
			continue
		}
		if step.required {
			stopped := types.None
			if nilSafe {
				p.end, stopped = c.Subtract(p.end, types.Nil), c.Intersect(p.end, types.Nil)
			}
			c.traceRead(step.at.key, p.end, step.key)
			if n.Name() == nameKeyBang && !c.requireKey(step.at, p.end, step.key) {
				p.lost = true
				continue
			}
			p.end = c.Join(c.Evaluate(getRule, p.end, step.key, types.Nil), stopped)
		} else {
			p.end = c.lookup(step.at, p.end, step.key)
		}
		p.end, p.steps = alive(p.end), append(p.steps, step)
	}
	return p
}

// rebuild returns the outermost value, with a new one at the end of the path.
func (c *checker) rebuild(p path, value *types.Type) *types.Type {
	if p.lost {
		value = types.Dynamic
	}
	for _, step := range slices.Backward(p.steps) {
		value = c.stored(step.at.key, step.holder, step.key, alive(value))
		switch {
		case step.required && !step.accessor:
			value = c.Modify(step.holder, step.key, value)
		case step.required:
			value = c.Override(step.holder, step.key, value)
		default:
			value = c.Evaluate(accessPutRule, c.proved(step.at.whole, step.holder, updatables), step.key, value)
		}
	}
	return alive(value)
}

var accessPutRule = &kinds.Rule{Name: "access put", Waits: 1, Keeps: kinds.AddsKey, Ground: func(c *kinds.Context, holder *types.Type, rest []*types.Type) *types.Type {
	result := c.Override(holder, rest[0], rest[1])
	if c.Overlaps(holder, types.AnyList) || !c.Strict && c.Subtype(holder, types.Struct) {
		return c.Join(result, types.Dynamic)
	}
	return result
}}
