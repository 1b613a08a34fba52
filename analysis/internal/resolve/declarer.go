package resolve

import (
	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// declarer lets a library's model lay out a struct.
type declarer struct {
	view   *View
	layout *layout
	module *declare.Module
	unseen bool
	// macros is what the macros before the call have done.
	macros injections
}

func (v *View) addModelled(l *layout, module *declare.Module) {
	definition := module.Struct
	s, d := definition.Statement, &declarer{view: v, layout: l, module: module}
	d.unseen = !v.declares(s)
	if definition.Kind != declare.Inline {
		d.macros = v.macroEffects(s.Scope)
		d.unseen = d.unseen || d.macros.unseen || v.injections(s.Scope).unseen
	}
	l.open = l.open || d.unseen
	definition.Macro.Fields(d, library.Code{Node: definition.Call, Statement: s})
}

// macroOf resolves a statement that is a call.
func (v *View) macroOf(s *declare.Statement) Target {
	call := s.Tree.Root()
	if call.Kind() == syntax.RemoteCall {
		return v.Remote(s.Scope, v.Expand(s.Scope, call.At(0)), call.Name(), Arity(call))
	}
	return v.Local(s.Scope, call.Name(), Arity(call))
}

// declares reports whether a candidate for a library's declaration is one.
func (v *View) declares(s *declare.Statement) bool {
	return v.macroOf(s).Module == library.Candidate(s.Tree.Root().Name()).Module()
}

// IsNamesake reports whether a candidate for a library's declaration is another macro of that name.
func (v *View) IsNamesake(s *declare.Statement) bool {
	return v.macroOf(s).Module != 0 && !v.declares(s)
}

// Supplied returns the keys that a library fills into a function's one argument before it runs.
func (v *View) Supplied(fn *declare.Function) (keys []types.Key) {
	for _, s := range fn.Preamble {
		call := s.Tree.Root()
		if key, ok := library.Candidate(call.Name()).Supplies(call); ok && fn.Arity == 1 && !v.IsNamesake(s) {
			keys = append(keys, types.AtomKey(key))
		}
	}
	return keys
}

// reference has no Statement if the code is not known.
func reference(code library.Code) declare.Reference {
	s, _ := code.Statement.(*declare.Statement)
	return declare.Reference{Statement: s, Node: code.Node}
}

// Constant leaves the code of a quote as it is, whose attributes are not those of its own module.
func (d *declarer) Constant(code library.Code) library.Code {
	at := reference(code)
	if at.Statement == nil || at.Statement.Scope.Module != d.module.Struct.Statement.Scope.Module {
		return code
	}
	at = constant(at)
	return library.Code{Node: at.Node, Statement: at.Statement}
}

func (d *declarer) Module(code library.Code) names.Name {
	for _, inner := range d.module.File.Modules {
		if inner.Parent == d.module && inner.Head == code.Node {
			return inner.Name
		}
	}
	if at := reference(d.Constant(code)); at.Statement != nil && at.Node.Kind() != syntax.Attribute {
		return d.view.Expand(at.Statement.Scope, at.Node)
	}
	return 0
}

func (d *declarer) Attribute(name names.Name) (values []library.Code, mayBeUnset bool) {
	found, mayBeUnset := d.view.attributeValues(d.module.Struct.Statement.Scope, name)
	for entry := d.macros.attributes.find(name); entry != nil; entry = entry.next.find(name) {
		found = append(found, entry.value.value)
	}
	for _, value := range found {
		if value.Statement == nil {
			values = append(values, library.Code{})
		} else {
			values = append(values, d.Constant(library.Code{Node: value.Node, Statement: value.Statement}))
		}
	}
	return values, mayBeUnset
}

func (d *declarer) AfterUnseen() bool { return d.unseen }

func (d *declarer) Open() { d.layout.open = true }

func (d *declarer) Add(f library.Field) {
	initial := reference(f.Default)
	if len(f.Structs) > 0 && f.Type == nil {
		f.Type = types.None
	}
	d.layout.add(field{
		key: types.AtomKey(f.Key), origin: f.Origin, initial: declare.Default{Statement: initial.Statement, Value: initial.Node},
		implied: f.Type, structs: f.Structs, many: f.Many, site: f.Cause,
	})
}
