package infer

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// What the setup blocks of a module of tests return is merged into the context,
// which is the argument of each test and of each later setup.

// contextRole is the part of a Role that belongs to a test or to its setup.
type contextRole struct {
	// parts are the slots of the setups that run before the function, in order.
	parts []Slot
	// setup is the macro that makes it a setup, or nil.
	setup *library.Declaration
}

// setup is a function whose result goes into the context of the tests beside a statement.
type setup struct {
	statement *declare.Statement
	function  *declare.Function
}

func contextOf(fn *declare.Function) Slot { return slotOf(contextSlot, Identity(fn), 0) }

// sharedContextOf is what the setups of a module give the modules that use it.
func sharedContextOf(module names.Name) Slot { return slotOf(contextSlot, uint64(module), 1) }

// shareContexts gives each test and each setup of a module its role.
func shareContexts(module *declare.Module, view *resolve.View, roles []Role) {
	setups := setupsOf(module, view)
	var inherited []Slot
	partsBefore := func(s *declare.Statement, setups []setup) []Slot {
		parts := slices.Clone(inherited)
		for _, one := range setups {
			if s.Inside(one.statement.Container()) {
				parts = append(parts, contextOf(one.function))
			}
		}
		return parts
	}
	for _, used := range view.Used(module) {
		if !library.Lookup(used).Modelled() {
			inherited = append(inherited, sharedContextOf(used))
		}
	}
	for i, fn := range module.Functions {
		role, at := &roles[i], slices.IndexFunc(setups, func(one setup) bool { return one.function == fn })
		switch {
		case at >= 0:
			s := setups[at].statement
			role.context = &contextRole{setup: library.Candidate(s.Tree.Root().Name())}
			if role.Open, role.Outputs = true, []Slot{contextOf(fn)}; fn.Kind == declare.Test {
				role.context.parts = partsBefore(s, setups[:at])
			}
			if at == len(setups)-1 {
				role.Outputs = append(role.Outputs, sharedContextOf(module.Name))
			}
		case fn.Kind == declare.Test && fn.Arity == 1:
			role.Open, role.context = true, &contextRole{parts: partsBefore(fn.Clauses[0].Statement, setups)}
		}
	}
}

// setupsOf returns the blocks, and the functions that `setup :name` names, the outermost first.
func setupsOf(module *declare.Module, view *resolve.View) (setups []setup) {
	for _, fn := range module.Functions {
		for i := 0; (fn.Kind == declare.Test || fn.Kind == declare.Script) && i < len(fn.Clauses); i++ {
			s := fn.Clauses[i].Statement
			call := s.Tree.Root()
			if call.Kind() != syntax.Call || s.Container() == nil || library.Candidate(call.Name()).Adds == nil || view.IsNamesake(s) {
				continue
			}
			if fn.Kind == declare.Test {
				setups = append(setups, setup{s, fn})
				continue
			}
			for name := range listed(call.Arguments()).Values() {
				if named := module.Function(name.Name(), 1); name.Kind() == syntax.Atom && named != nil && named.Arity == 1 && len(named.Clauses) > 0 {
					setups = append(setups, setup{s, named})
				}
			}
		}
	}
	slices.SortStableFunc(setups, func(a, b setup) int {
		return cmp.Or(cmp.Compare(a.statement.Container().Start, b.statement.Container().Start), cmp.Compare(a.statement.Start, b.statement.Start))
	})
	return setups
}

var anyContext = types.MapOf(types.MapSpec{Rest: types.Dynamic})

// context returns the context that the function is given, or nil if nothing is known of it.
func (c *checker) context() (context *types.Type) {
	for i := 0; c.request.Role.context != nil && i < len(c.request.Role.context.parts); i++ {
		context = c.withEntries(context, c.column(c.request.Slots(c.request.Role.context.parts[i]), 0))
	}
	return context
}

// withEntries puts the named keys of a map into a context, which may be nil.
func (c *checker) withEntries(context, entries *types.Type) *types.Type {
	for _, record := range c.Records(entries.Static()) {
		if len(record.Fields()) > 0 {
			context = types.MapOf(types.MapSpec{Base: cmp.Or(context, anyContext).Record(), Fields: mayHaveAlready(record.Fields())})
		}
	}
	return context
}

// mayHaveAlready allows for an earlier value of each key that only some paths set.
func mayHaveAlready(fields []types.Field) []types.Field {
	fields = slices.DeleteFunc(slices.Clone(fields), func(field types.Field) bool { return field.Type.IsNone() || field.Key == types.StructKey })
	for i := range fields {
		if fields[i].Optional {
			fields[i].Type, fields[i].Optional = types.DynamicOf(fields[i].Type), false
		}
	}
	return fields
}

func (c *checker) passOnContext(n syntax.Node, result *types.Type) {
	role := c.request.Role
	if role.context.setup == nil {
		return
	}
	added := role.context.setup.Adds(c.Context, result)
	if c.Overlaps(added.Static(), types.AnyCons) {
		added = c.Join(c.Intersect(added, types.Map), c.Evaluate(toMapRule, c.Intersect(added, types.AnyCons)))
	}
	for _, slot := range role.Outputs {
		c.write(slot, c.request.Function.Module.File, n, cmp.Or(c.withEntries(c.context(), added), anyContext))
	}
}
