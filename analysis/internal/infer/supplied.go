package infer

import (
	"maps"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// The calls before a function may declare the keys of its one argument, and a library fills some of them in.

// supplyKeys makes of an argument what the function gets.
func (c *checker) supplyKeys(fn *declare.Function, k *call) {
	if len(fn.Preamble) == 0 || len(k.args) != 1 || k.args[0] == nil || !c.Overlaps(k.args[0], types.Map) {
		return
	}
	supplies, given := c.view.Supplied(fn), k.args[0]
	for i := 0; c.trace != nil && i < len(supplies); i++ {
		c.Link(c.Select(c.knownPart(given), supplies[i].Key().Type()).Origins, supplies[i].Origins())
	}
	if record := given.Record(); record != nil && record.Rest().IsNone() && !c.AnyStruct(given) {
		k.args[0] = c.supplied(record, supplies, false)
		return
	}
	for _, supply := range supplies {
		if supply.Filled {
			k.args[0] = c.Evaluate(putNewRule, k.args[0], types.Literal(supply.Key(), supply.Origins()), types.Dynamic)
		}
	}
}

// supplied returns a map with its declared keys. all asks also for those that nothing fills in.
func (c *checker) supplied(given *types.Record, supplies []resolve.Supply, all bool) *types.Type {
	spec := given.Spec()
	var declared []types.Field
	var rest *resolve.Supply
	for i, supply := range supplies {
		field, named := given.Field(supply.Key())
		switch field.Key, field.Origins = supply.Key(), supply.Origins(); {
		case named && !field.Type.IsNone() && field.Optional && supply.Filled:
			field.Type, field.Optional = c.Join(field.Type, types.Dynamic), false
		case named && !field.Type.IsNone():
		case supply.Rest:
			rest = &supplies[i]
			continue
		case supply.Filled:
			field.Type, field.Optional = c.suppliedDefault(supply), false
		case all:
			field.Type, field.Optional = types.Dynamic, true
		default:
			continue
		}
		if all && !field.Type.HoldsMaps() && supply.Struct.Kind() != syntax.Missing {
			field.Type = c.Join(c.Intersect(field.Type.Static(), types.Nil), c.suppliedStruct(supply))
		}
		declared = append(declared, field)
	}
	if rest != nil {
		others := types.MapSpec{Rest: spec.Rest, Basis: spec.Basis}
		spec.Fields = slices.DeleteFunc(spec.Fields, func(field types.Field) bool {
			taken := !all && !rest.Keeps[field.Key.Name()] && !slices.ContainsFunc(declared, func(own types.Field) bool { return own.Key == field.Key })
			if taken {
				others.Fields = append(others.Fields, field)
			}
			return taken
		})
		declared = append(declared, types.Field{Key: rest.Key(), Type: types.MapOf(others), Origins: rest.Origins()})
	}
	spec.Fields = append(spec.Fields, declared...)
	return types.MapOf(spec)
}

// suppliedDefault follows only a function, through which the other keys may go.
func (c *checker) suppliedDefault(supply resolve.Supply) *types.Type {
	if lambdaArity(supply.Default) < 0 {
		return types.Dynamic
	}
	return c.remembered(supply.Statement, supply.Default)
}

// suppliedStruct rests on the declaration's word, since the library lets any value in.
func (c *checker) suppliedStruct(supply resolve.Supply) *types.Type {
	if declared := c.declaredStruct(c.view.Expand(supply.Statement.Scope, supply.Struct)); declared != nil {
		return types.Rebase(declared, supply.Statement.Basis(types.Typespec))
	}
	return types.Dynamic
}

// withSupplied gives the rows of a function's callers its declared keys. If there are none, those keys are all that it has.
func (c *checker) withSupplied(fn *declare.Function, rows []Row) []Row {
	supplies := c.view.Supplied(fn)
	if len(rows) == 0 && len(supplies) > 0 {
		spec := types.MapSpec{Basis: library.Gathered}
		for _, key := range slices.Sorted(maps.Keys(supplies[0].Keeps)) {
			spec.Fields = append(spec.Fields, types.Field{Key: types.AtomKey(key), Type: types.Dynamic, Optional: true})
		}
		rows = []Row{{types.MapOf(spec)}}
	}
	for _, row := range rows {
		given := row[0].Static().Record()
		if given == nil {
			given = types.MapOf(types.MapSpec{Basis: library.Gathered, Rest: types.Dynamic}).Record()
		}
		if _, isStruct := given.Struct(); !isStruct {
			row[0] = c.Join(c.supplied(given, supplies, true), c.UnknownMembers(row[0]))
		}
	}
	return rows
}

// traceSupplied lets the editor take the name in such a declaration for a key.
func (c *checker) traceSupplied(call syntax.Node) {
	if c.trace == nil || call.Kind() != syntax.Call || library.Candidate(call.Name()).Supplies == nil || c.view.IsNamesake(c.statement) {
		return
	}
	if key := library.Candidate(call.Name()).Supplies(call).Name; key.Kind() == syntax.Atom {
		c.traceKey(key, nil, c.spelt(key), types.Dynamic)
	}
}
