package resolve

import (
	"cmp"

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
	// scope is the module's own, where its struct is defined.
	scope     *declare.Scope
	arguments arguments
	expanded  int
	unseen    bool
	// macros is what the macros before the call have done.
	macros injections
}

func (v *View) addModelled(l *layout, module *declare.Module) {
	definition := l.source
	s := definition.Statement
	d := &declarer{view: v, layout: l, module: module, scope: s.Scope, arguments: definition.arguments.snapshot()}
	if definition.injected {
		d.scope = module.Scope
		d.unseen = !definition.imported && v.environment(d.scope).imports.find(library.Candidate(definition.Call.Name()).Module()) == nil
	} else {
		d.unseen = !v.declares(s)
	}
	if definition.Kind != declare.Inline {
		d.macros = v.macroEffects(d.scope)
		d.unseen = d.unseen || d.macros.unseen || v.injections(d.scope).unseen
	}
	l.open = l.open || d.unseen
	definition.Macro.Fields(d, library.Code{Node: definition.Call, Statement: s})
}

// macroOf resolves a statement that is a call.
func (v *View) macroOf(s *declare.Statement) Target { return v.callee(s.Scope, s.Tree.Root()) }

func (v *View) callee(scope *declare.Scope, call syntax.Node) Target {
	if call.Kind() == syntax.RemoteCall {
		return v.Remote(scope, v.Expand(scope, call.At(0)), call.Name(), Arity(call))
	}
	return v.Local(scope, call.Name(), Arity(call))
}

// declares reports whether a candidate for a library's declaration is one.
func (v *View) declares(s *declare.Statement) bool {
	return v.macroOf(s).Module == library.Candidate(s.Tree.Root().Name()).Module()
}

// IsNamesake reports whether a candidate for a library's declaration is another macro of that name.
func (v *View) IsNamesake(s *declare.Statement) bool {
	return v.macroOf(s).Module != 0 && !v.declares(s)
}

// Supply is a declared key with its statement.
type Supply struct {
	library.Supply
	Statement *declare.Statement
}

// Key returns the key that is declared.
func (s Supply) Key() types.Key { return types.AtomKey(s.Name.Name()) }

// Origins returns the place of the declaration.
func (s Supply) Origins() *types.Origins { return types.OriginsOf(s.Statement.Origin(s.Name)) }

// Supplied returns the keys that are declared for a function's one argument.
func (v *View) Supplied(fn *declare.Function) (all []Supply) {
	for _, s := range fn.Preamble {
		call := s.Tree.Root()
		if supply := library.Candidate(call.Name()).Supplies(call); supply.Name.Kind() == syntax.Atom && fn.Arity == 1 && !v.IsNamesake(s) {
			all = append(all, Supply{supply, s})
		}
	}
	return all
}

// reference has no Statement if the code is not known.
func reference(code library.Code) declare.Reference {
	s, _ := code.Statement.(*declare.Statement)
	return declare.Reference{Statement: s, Node: code.Node}
}

func codeAt(at declare.Reference) library.Code {
	if at.Statement == nil || at == noOptions {
		return library.Code{}
	}
	return library.Code{Node: at.Node, Statement: at.Statement}
}

func (d *declarer) Constant(code library.Code) library.Code {
	if code.Statement == nil {
		return code
	}
	return codeAt(d.arguments.value(reference(code)))
}

func (d *declarer) Module(code library.Code) names.Name {
	for _, inner := range d.module.File.Modules {
		if inner.Parent == d.module && inner.Head == code.Node {
			return inner.Name
		}
	}
	if at := reference(d.Constant(code)); at.Statement != nil && at.Node.Kind() != syntax.Attribute {
		if first, rest := declare.Split(at.Node.Name()); first == nameSelf && isQuoted(at.Node) {
			return declare.Nest(d.module.Name, rest)
		}
		return d.view.Expand(at.Statement.Scope, at.Node)
	}
	return 0
}

func (d *declarer) Attribute(name names.Name) (values []library.Code, mayBeUnset bool) {
	found, mayBeUnset := d.view.attributeValues(d.scope, name)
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
	var written declare.Reference
	if f.Typespec.Statement == d.layout.source.Statement && !d.layout.source.injected {
		written = reference(f.Typespec)
	}
	d.layout.add(field{
		written: written,
		key:     types.AtomKey(f.Key), origin: f.Origin, initial: declare.Default{Statement: initial.Statement, Value: initial.Node},
		implied: f.Type, choices: f.Choices, structs: f.Structs, many: f.Many, site: f.Cause,
	})
}

func (d *declarer) Keys(list library.Code) (keys []library.Field, complete bool) {
	at := reference(list)
	complete = at.Statement != nil && eachKey(at, d.arguments.value, func(f field) { keys = append(keys, library.Field{Key: f.key.Name(), Origin: f.origin}) })
	return keys, complete
}

func (d *declarer) Options(module names.Name) (options library.Code, known bool) {
	used := d.view.injections(d.scope).used.find(module)
	if used == nil {
		return library.Code{}, false
	}
	return codeAt(used.value), used.value == noOptions || used.value.Node.Kind() == syntax.List
}

func (d *declarer) Parts(name names.Name) (calls []library.Code) {
	for _, s := range d.module.Parts {
		if s.Tree.Root().Name() == name {
			calls = append(calls, library.Code{Node: s.Tree.Root(), Statement: s})
		}
	}
	return calls
}

func (d *declarer) Expand(code library.Code) (statements []library.Code, ok bool) {
	at := reference(d.Constant(code))
	if d.expanded++; at.Statement == nil || d.expanded > maxExpansions {
		return nil, false
	}
	if at.Node.Kind() != syntax.Block && at == reference(code) {
		if at, ok = d.quoteOf(at); !ok {
			return nil, false
		}
	}
	for _, n := range syntax.Statements(at.Node) {
		statements = append(statements, library.Code{Node: n, Statement: at.Statement})
	}
	return statements, true
}

// quoteOf returns the body of the quote that a call of a simple macro, or a `use`, stands for.
func (d *declarer) quoteOf(call declare.Reference) (declare.Reference, bool) {
	macro, args := d.macroCalled(call)
	if macro == nil || macro.Kind != declare.Macro || len(macro.Clauses) != 1 || macro.Partial {
		return declare.Reference{}, false
	}
	d.view.note(shapeOf(label(macro.Module)))
	macro = macro.Whole()
	clause := macro.Clauses[0]
	body := syntax.Statements(clause.Body.Entry(nameDo))
	if len(body) == 0 || body[len(body)-1].Kind() != syntax.Call || body[len(body)-1].Name() != nameQuote {
		return declare.Reference{}, false
	}
	d.arguments.enter(macro, clause, args)
	for _, n := range body[:len(body)-1] {
		if !n.IsOp(syntax.OpMatch) {
			return declare.Reference{}, false
		}
		d.arguments.assign(clause.Statement, n.At(0), n.At(1), true)
	}
	quote := body[len(body)-1]
	d.arguments.bindQuoted(clause.Statement, quote)
	return declare.Reference{Statement: clause.Statement, Node: quote.Arguments().Last().Entry(nameDo)}, true
}

func (d *declarer) macroCalled(call declare.Reference) (*declare.Function, []declare.Reference) {
	s, n := call.Statement, call.Node
	if directives := declare.ParseDirectives(n); len(directives) == 1 && directives[0].Kind == declare.Use {
		using := d.view.Remote(s.Scope, d.view.Expand(s.Scope, directives[0].Node), declare.UsingMacro, 1)
		return using.Function, []declare.Reference{optionsOf(s, directives[0].Options)}
	}
	if n.Kind() != syntax.Call && n.Kind() != syntax.RemoteCall || Arity(n) != n.Arguments().Len() {
		return nil, nil
	}
	// A quote's call means what it does where it is written, or else where it is expanded.
	return cmp.Or(d.view.callee(s.Scope, n).Function, d.view.callee(d.scope, n).Function), given(s, n)
}
