package infer

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// A gradual scheme is lossy: it drops what is read under a condition. So a body is
// walked once more, with what the slots hold in place of its variables.

// walk checks the clauses with the arguments that reach them.
func (c *checker) walk(fn *declare.Function, declared *resolve.Declared) {
	rows, known := c.incoming(fn), c.knownParameters(fn, declared)
	for i, t := range known {
		if t == nil || c.Strict {
			continue
		}
		shows := func(row Row) bool { return yields(t, declared) && isTelling(row[i]) && c.Overlaps(row[i], t) }
		others := t
		if declared != nil && declared.Callback && slices.ContainsFunc(rows, shows) {
			// A behaviour's type is so wide that it would excuse any key which those maps lack.
			others = types.Dynamic
		}
		// A model says more than the behaviour does.
		byModel := c.request.Role.callback != nil && declared != nil && declared.Callback
		for _, row := range rows {
			if !shows(row) && (!byModel || row[i].IsDynamic()) {
				row[i] = others
			}
		}
	}
	if callback := c.request.Role.callback; callback != nil && callback.Delivers {
		c.circumstances |= Delivered
	}
	c.onResult = c.passOnResult
	c.enter(fn.Clauses[0].Statement)
	c.match(matching{
		subjects: rows[0], others: rows[1:], arms: armsOf(fn), tail: true, alternatives: fn.Partial,
		specified: declared != nil && !c.Strict, site: fn.Clauses[0].Head, total: c.Strict && !fn.Partial,
		selected: !c.Strict && c.request.Role.selectsByName(),
	})
	c.defaults(fn)
}

// walkSignature checks that a server's callback takes what the server passes it.
func (c *checker) walkSignature(fn *declare.Function, declared *resolve.Declared) {
	first := fn.Clauses[0]
	c.enter(first.Statement)
	args := c.incoming(fn)[0]
	result := c.Upper(c.CallDeclared(declared.Variables, declared.Arrows, args, nil))
	if len(c.Problems) > 0 {
		result = types.Dynamic
	}
	c.reportFrom(0, site{whole: first.Head, arguments: first.Params, passed: args})
	c.passOnResult(first.Head, result)
}

// walkDelegate passes a callback's arguments on. What comes back is not followed.
func (c *checker) walkDelegate(fn *declare.Function) {
	head, target := fn.Heads[0], c.view.Delegate(fn).Function
	c.enter(head.Statement)
	for _, row := range c.incoming(fn) {
		c.noteCall(head.Head, target, row)
	}
	if c.request.Role.callback.Delivers {
		c.deliver(0)
	}
	c.passOnResult(head.Head, types.Dynamic)
}

func (c *checker) passOnResult(n syntax.Node, result *types.Type) {
	switch role := c.request.Role; {
	case role.server != nil:
		c.passOnReply(n, result)
	case role.context != nil:
		c.passOnContext(n, result)
	case role.callback != nil && role.callback.Result != nil:
		role.callback.Result(c.host(n, nil), result, c.given)
	}
}

// incoming returns the rows of arguments that reach the function. There is at least one.
func (c *checker) incoming(fn *declare.Function) (rows []Row) {
	role := c.request.Role
	for _, slot := range role.Callers {
		for _, row := range c.request.Slots(slot) {
			rows = append(rows, slices.Clone(row))
		}
	}
	if context := c.context(); context != nil && fn.Arity == 1 {
		rows = append(rows, Row{context})
	}
	if state := c.state(); state != nil {
		rows = append(rows, dynamics(fn.Arity))
		rows[len(rows)-1][role.server.position] = state
	}
	if role.callback != nil {
		if rows = role.callback.Arguments(c.host(syntax.Node{}, nil), rows); len(rows) > 0 {
			c.given = slices.Clone(rows[len(rows)-1])
		}
	}
	if role.declares {
		rows = c.withSupplied(fn, rows)
	}
	if role.Unseen || len(rows) == 0 {
		rows = append(rows, dynamics(fn.Arity))
	}
	if role.server == nil {
		return rows
	}
	// A callback that is also called by name gets the same state either way.
	joined := make(Row, fn.Arity)
	for i := range joined {
		joined[i] = c.column(rows, i)
	}
	return []Row{joined}
}

// yields reports whether a parameter's declared type gives way to the callers' maps. It
// does if it names no key, or if it is a behaviour's, which must fit every implementation.
func yields(known *types.Type, declared *resolve.Declared) bool {
	return declared != nil && declared.Callback || known.IsDynamic() || !known.HoldsMaps() || isDictionary(known) || isHolder(known)
}

func isHolder(t *types.Type) bool { return modelOf(t).Holder }

// modelOf returns what is known of the struct that a value is, which may be nothing.
func modelOf(t *types.Type) *library.Known { return library.Lookup(t.StructName()) }

// isDictionary recognises maps, or a list of them, with no named key.
func isDictionary(t *types.Type) bool {
	a := types.NewAlgebra(kinds.Budget)
	records := a.Records(a.Union(a.Upper(t), a.Upper(a.Elements(t))))
	return len(records) > 0 && !slices.ContainsFunc(records, func(record *types.Record) bool { return len(record.Fields()) > 0 })
}

// expectation is what a function knows of a parameter on its own.
type expectation struct {
	// fixed says that a declaration settles the matter.
	fixed bool
	// whole is the hash of the struct that every clause needs, or 0.
	whole uint64
}

func expectations(scheme *kinds.Scheme, known []*types.Type, declared *resolve.Declared) []expectation {
	all := make([]expectation, len(known))
	for i, t := range known {
		if all[i].fixed = t != nil && !yields(t, declared); scheme.RequiredStruct(i) != nil {
			all[i].whole = scheme.RequiredStruct(i).Hash()
		}
	}
	return all
}

// Learns reports whether arguments show a map that the function alone did not.
func (o *Outcome) Learns(row Row) bool {
	for i, t := range row {
		if isTelling(t) && (i >= len(o.expects) || !o.expects[i].fixed && o.expects[i].whole != t.Static().Hash()) {
			return true
		}
	}
	return false
}

// shownByCallers returns the rows that a trace starts from. A parameter for which the callers
// show no map is term, and stays a variable, so that the editor shows what it needs.
func (c *checker) shownByCallers(fn *declare.Function, known []*types.Type, declared *resolve.Declared) kinds.Remaining {
	if c.request.Role == nil {
		return kinds.NewRemaining()
	}
	rows := c.incoming(fn)
	for i, t := range known {
		shown := slices.ContainsFunc(rows, func(row Row) bool { return isTelling(row[i]) }) && (t == nil || yields(t, declared))
		for _, row := range rows {
			if _, selects := row[i].Singleton(); !shown && !selects {
				row[i] = types.Term
			}
		}
	}
	return kinds.NewRemaining(rows...)
}

// takeFromCallers gives the parameters of a traced clause the maps that reach it: those that
// earlier clauses have left of all the rows. What they leave of a term shows no map.
func (c *checker) takeFromCallers(params Row, all []Row, left kinds.Remaining, head kinds.Head) {
	passed, _ := c.Meet(left, head)
	for i, t := range passed {
		if isTelling(t) && slices.ContainsFunc(all, func(row Row) bool { return isTelling(row[i]) }) {
			params[i] = t
		}
	}
}

// isTelling reports whether a value shows a map, or a module, which may stand for its struct.
func isTelling(t *types.Type) bool {
	keys, _ := t.Static().Keys()
	return t.HoldsMaps() || slices.ContainsFunc(keys, func(key types.Key) bool { return key.IsAtom() && key.Name().IsAlias() })
}
