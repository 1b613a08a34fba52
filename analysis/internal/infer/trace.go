package infer

import (
	"slices"

	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Trace is what the checker saw at each node, for the editor features.
type Trace struct {
	Types map[syntax.Node]*types.Type
	// Bindings leads from each variable to the one that bound it.
	Bindings map[syntax.Node]syntax.Node
	Keys     []KeyUse
	Calls    []CallUse
	Links    []Link
	// Patterns has the value that each map pattern is matched against.
	Patterns map[syntax.Node]*types.Type

	// asked holds the keys that the function looks for. A pattern's keys end up in
	// the types of its variables, yet say nothing of where the map came from.
	asked map[types.Origin]bool
}

// KeyUse is one place where a key is read or written.
type KeyUse struct {
	Node syntax.Node
	Key  types.Key
	// Receiver is the map, or nil in a literal.
	Receiver *types.Type
	Origins  *types.Origins
	Value    *types.Type
	// Unknown says that the map may be one that nothing is known of.
	Optional, Write, Unknown bool
}

// CallUse is a call, or a capture, with what it calls.
type CallUse struct {
	Node   syntax.Node
	Target resolve.Target
}

// Link says that two sets of spellings stand for one key.
type Link struct{ A, B *types.Origins }

func (c *checker) startTrace() {
	c.trace = &Trace{
		Types: map[syntax.Node]*types.Type{}, Bindings: map[syntax.Node]syntax.Node{}, Patterns: map[syntax.Node]*types.Type{},
		asked: map[types.Origin]bool{},
	}
	c.Link = func(a, b *types.Origins) {
		if c.trace != nil && a != nil && b != nil && a != b {
			c.trace.Links = append(c.trace.Links, Link{a, b})
		}
	}
}

func (c *checker) traceType(n syntax.Node, t *types.Type) {
	if c.trace != nil {
		c.trace.Types[n] = t
	}
}

func (c *checker) traceBinding(use, binding syntax.Node) {
	if c.trace != nil {
		c.trace.Bindings[use] = binding
	}
}

func (c *checker) tracePattern(n syntax.Node, t *types.Type) {
	if c.trace != nil {
		c.trace.Patterns[n] = t
	}
}

func (c *checker) traceCall(n syntax.Node, target resolve.Target) {
	if c.trace != nil {
		c.trace.Calls = append(c.trace.Calls, CallUse{n, target})
	}
}

// traceRead notes that the key at n is looked for in m.
func (c *checker) traceRead(n syntax.Node, m, key *types.Type) { c.traceKey(n, m, key, nil) }

// traceKey notes a read, or a write if there is a value. m is nil in a literal.
func (c *checker) traceKey(n syntax.Node, m, key, written *types.Type) {
	if c.trace == nil || n.Kind() == syntax.Missing {
		return
	}
	single, ok := key.Singleton()
	if !ok {
		return
	}
	use := KeyUse{Node: n, Key: single, Receiver: m, Value: written, Write: written != nil}
	if m == nil {
		use.Origins = key.Origins()
		c.trace.Keys = append(c.trace.Keys, use)
		return
	}
	if written == nil {
		c.trace.asked[c.statement.Origin(n)] = true
	}
	selection := c.Select(m.Static(), key)
	if m.Static() != m {
		unknown := c.UnknownPart(m)
		hidden := c.Select(unknown, key)
		selection.Origins = selection.Origins.Union(hidden.Origins)
		selection.Missing = selection.Missing || hidden.Missing && !hidden.Present
		use.Unknown = c.hidesOrigin(unknown, single)
	}
	use.Unknown = use.Unknown || c.hidesOrigin(m.Static(), single)
	use.Origins, use.Optional = selection.Origins, selection.Missing
	if written == nil {
		use.Value = c.Field(m, key)
	}
	c.trace.Keys = append(c.trace.Keys, use)
}

// hidesOrigin reports whether a map of t may have got the key in code that is out of sight.
func (c *checker) hidesOrigin(t *types.Type, key types.Key) bool {
	return slices.ContainsFunc(c.Records(t), func(record *types.Record) bool {
		field, _ := record.Field(key)
		if _, isStruct := record.Struct(); isStruct || field.Type.IsNone() && !record.Listed() {
			return false
		}
		return !slices.ContainsFunc(field.Origins.All(), func(origin types.Origin) bool { return !c.trace.asked[origin] })
	})
}

// traceResult notes the literal arguments that a helper made keys of its result.
func (c *checker) traceResult(k *call, result *types.Type) {
	if c.trace == nil || !result.HoldsMaps() {
		return
	}
	for i := range k.nodes.Len() {
		if _, literal := keyOf(k.nodes.At(i)); !literal {
			continue
		}
		key := c.spelt(k.nodes.At(i))
		if found := c.Select(c.Upper(result), key); slices.Contains(found.Origins.All(), c.statement.Origin(k.nodes.At(i))) {
			c.traceKey(k.nodes.At(i), nil, key, found.Value)
		}
	}
}

// traceAdded notes a write that adds the key where it is not there yet.
func (c *checker) traceAdded(n syntax.Node, m, key, value *types.Type) {
	if c.trace == nil {
		return
	}
	count := len(c.trace.Keys)
	c.traceKey(n, m, key, value)
	if len(c.trace.Keys) > count {
		if use := &c.trace.Keys[count]; use.Optional || use.Origins == nil {
			use.Origins = use.Origins.Union(key.Origins())
		}
	}
}

// finishTrace replaces the variables by their kinds, so each type stands alone.
func (c *checker) finishTrace() {
	grounder := c.Grounder(c.schemes)
	ground := func(t *types.Type) (grounded *types.Type) {
		if t == nil || t.Symbols()&types.Flexible == 0 {
			return t
		}
		if !c.withinBudget(func() { grounded = grounder(t) }) {
			return types.Dynamic
		}
		return grounded
	}
	for _, table := range []map[syntax.Node]*types.Type{c.trace.Types, c.trace.Patterns} {
		for n, t := range table {
			table[n] = ground(t)
		}
	}
	for i := range c.trace.Keys {
		use := &c.trace.Keys[i]
		use.Receiver, use.Value = ground(use.Receiver), ground(use.Value)
	}
}
