package resolve

import (
	"maps"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// A simple macro only moves its arguments into a quote. What it puts there is found
// without running it, by following each name to the source that it stands for.

// arguments has, for the definition of each macro under expansion, what its variables and
// the attributes of its quote stand for. A Reference without a Statement is not known.
type arguments map[*declare.Statement]frameOfMacro

type frameOfMacro map[names.Name]declare.Reference

var (
	moduleKeyword  = names.Module("Keyword")
	nameGet        = names.Of("get")
	nameFetchBang  = names.Of("fetch!")
	nameBindQuoted = names.Of("bind_quoted")
	// noOptions stands for the options of a `use` that has none.
	noOptions = declare.Reference{Statement: &declare.Statement{}}
)

// attributeKey keeps an attribute apart from a variable of its name.
func attributeKey(name names.Name) names.Name { return name | 1 }

// enter binds the parameters of a clause to the arguments of a call.
func (a arguments) enter(fn *declare.Function, clause *declare.Clause, given []declare.Reference) {
	frame := frameOfMacro{}
	for i := range given {
		given[i] = a.value(given[i])
	}
	for _, d := range fn.Defaults {
		frame.match(a, clause.Params.At(d.Index), declare.Reference{Statement: d.Statement, Node: d.Value})
	}
	for i, index := range fn.Parameters(len(given)) {
		frame.match(a, clause.Params.At(index), given[i])
	}
	a[clause.Statement] = frame
}

// match binds a parameter: a variable, or keywords such as `do: block`.
func (f frameOfMacro) match(a arguments, pattern syntax.Node, value declare.Reference) {
	switch {
	case pattern.IsOp(syntax.OpDefault):
		f.match(a, pattern.At(0), value)
	case pattern.Kind() == syntax.Var:
		f[pattern.Name()] = value
	case pattern.Kind() == syntax.List:
		for entry := range pattern.Children().Values() {
			found, _ := a.entry(value, entry.At(0).Name())
			f.match(a, entry.At(1), found)
		}
	}
}

// assign follows `pattern = source` in a macro's definition. certain says that it runs once.
func (a arguments) assign(s *declare.Statement, pattern, source syntax.Node, certain bool) {
	frame := a[s]
	if frame == nil {
		return
	}
	key := pattern.Name()
	if pattern.Kind() == syntax.Attribute {
		key = attributeKey(key)
	} else if pattern.Kind() != syntax.Var {
		for child := range pattern.Children().Values() {
			a.assign(s, child, syntax.Node{}, false)
		}
		return
	}
	value := a.value(declare.Reference{Statement: s, Node: source})
	// The parts of a value are looked up later, and must not find another meaning of the name.
	if _, rebinds := frame[key]; !certain || rebinds && value.Statement == s {
		value = declare.Reference{}
	}
	frame[key] = value
}

// bindQuoted follows the option of a quote that makes variables of the macro's values.
func (a arguments) bindQuoted(s *declare.Statement, quote syntax.Node) {
	for options := range quote.Arguments().Values() {
		for entry := range options.Entry(nameBindQuoted).Children().Values() {
			if name := entry.At(0).Name(); a[s] != nil && (entry.At(1).Kind() != syntax.Var || entry.At(1).Name() != name) {
				a[s][name] = a.value(declare.Reference{Statement: s, Node: entry.At(1)})
			}
		}
	}
}

// value returns the source that code stands for, or else the code as far as it could be followed.
func (a arguments) value(at declare.Reference) declare.Reference {
	found, _ := a.follow(at, maxAttributeHops)
	return found
}

// follow reports true if the code looks up an option that is not given.
func (a arguments) follow(at declare.Reference, hops int) (found declare.Reference, absent bool) {
	s, n := at.Statement, at.Node
	within := func(part syntax.Node) declare.Reference { return declare.Reference{Statement: s, Node: part} }
	var next declare.Reference
	switch args := n.Arguments(); {
	case hops == 0 || s == nil:
	case n.Kind() == syntax.Block && n.Len() == 1:
		next = within(n.At(0))
	case n.Kind() == syntax.Attribute && n.Len() == 0 && !isQuoted(n):
		if next = constant(at); next == at {
			return at, false
		}
	case a[s] == nil:
	case n.Kind() == syntax.Attribute && n.Len() == 0:
		next = a[s][attributeKey(n.Name())]
	case n.Kind() == syntax.Var:
		next = a[s][n.Name()]
	case n.Kind() == syntax.Call && n.Name() == nameUnquote:
		next = within(args.At(0))
	case n.IsOp(syntax.OpOrElse):
		if next, absent = a.follow(within(n.At(0)), hops-1); absent {
			next = within(n.At(1))
		} else if kind := next.Node.Kind(); kind != syntax.List && kind != syntax.Sigil && kind != syntax.Alias {
			return at, false // it may be nil
		}
	case n.Kind() == syntax.Index && n.At(1).Kind() == syntax.Atom:
		list, _ := a.follow(within(n.At(0)), hops-1)
		if next, absent = a.entry(list, n.At(1).Name()); absent {
			return at, true
		}
	case n.Kind() == syntax.RemoteCall && (n.Name() == nameGet || n.Name() == nameFetchBang) &&
		s.Scope.Expand(n.At(0)) == moduleKeyword && args.At(1).Kind() == syntax.Atom:
		list, _ := a.follow(within(args.At(0)), hops-1)
		if next, absent = a.entry(list, args.At(1).Name()); absent && args.Len() < 3 {
			return at, true
		} else if absent {
			next = within(args.At(2))
		}
	}
	if next.Statement == nil {
		return at, false
	}
	return a.follow(next, hops-1)
}

// entry returns the value of a key in a keyword list, and whether the list surely lacks it.
func (arguments) entry(list declare.Reference, key names.Name) (value declare.Reference, absent bool) {
	if list == noOptions {
		return declare.Reference{}, true
	}
	if list.Node.Kind() != syntax.List || list.Node.Has(syntax.HasTail) {
		return declare.Reference{}, false
	}
	for entry := range list.Node.Children().Values() {
		if entry.Kind() != syntax.Tuple || entry.At(0).Kind() != syntax.Atom {
			return declare.Reference{}, false
		}
		if entry.At(0).Name() == key {
			return declare.Reference{Statement: list.Statement, Node: entry.At(1)}, false
		}
	}
	return declare.Reference{}, true
}

// isQuoted reports whether a node is in a quote, and not unquoted again.
func isQuoted(n syntax.Node) (quoted bool) {
	for outer := n.Tree().Root(); outer != n && outer.Kind() != syntax.Missing; outer = childAround(outer, n) {
		if outer.Kind() == syntax.Call && (outer.Name() == nameQuote || outer.Name() == nameUnquote) {
			quoted = outer.Name() == nameQuote
		}
		if outer.Kind() == syntax.Tuple && outer.At(0).Name() == nameBindQuoted {
			quoted = false
		}
	}
	return quoted
}

// given returns the arguments of a call.
func given(s *declare.Statement, call syntax.Node) (all []declare.Reference) {
	for argument := range call.Arguments().Values() {
		all = append(all, declare.Reference{Statement: s, Node: argument})
	}
	return all
}

// optionsOf returns what a `use` passes to __using__.
func optionsOf(s *declare.Statement, options syntax.Node) declare.Reference {
	if options.Kind() == syntax.Missing {
		return noOptions
	}
	return declare.Reference{Statement: s, Node: options}
}

// snapshot keeps the bindings as they are now.
func (a arguments) snapshot() arguments {
	copied := make(arguments, len(a))
	for s, frame := range a {
		copied[s] = maps.Clone(frame)
	}
	return copied
}
