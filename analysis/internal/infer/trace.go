package infer

import (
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

// CallUse is a call, or a capture, with its arguments.
type CallUse struct {
	Node      syntax.Node
	Target    resolve.Target
	Arguments []*types.Type
}

// Link says that two sets of spellings stand for one key.
type Link struct{ A, B *types.Origins }

func (c *checker) startTrace() {
	c.trace = &Trace{
		Types: map[syntax.Node]*types.Type{}, Bindings: map[syntax.Node]syntax.Node{}, Patterns: map[syntax.Node]*types.Type{},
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

func (c *checker) traceCall(n syntax.Node, target resolve.Target, args []*types.Type) {
	if c.trace != nil {
		c.trace.Calls = append(c.trace.Calls, CallUse{n, target, append([]*types.Type(nil), args...)})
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
	selection := c.Select(m.Static(), key)
	if m.Static() != m {
		hidden := c.Select(c.unknownPart(m), key)
		selection.Origins = selection.Origins.Union(hidden.Origins)
		selection.Missing = selection.Missing || hidden.Missing && !hidden.Present
		use.Unknown = true
	}
	use.Origins, use.Optional = selection.Origins, selection.Missing
	if written == nil {
		use.Value = c.Field(m, key)
	}
	c.trace.Keys = append(c.trace.Keys, use)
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
