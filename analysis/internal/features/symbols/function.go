package symbols

import (
	"fmt"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

var (
	importName = names.Of("import")
	asName     = names.Of("as")
	builtins   = query.Names("extend", "remove", "modify", "rename")
)

type function struct {
	q  *query.Query
	fn *declare.Function
}

// FunctionAt returns the function whose name is at a place, or nil.
func FunctionAt(q *query.Query, place query.Place) *declare.Function {
	node, own := place.Node, place.Statement.Function
	if node.Kind() != syntax.Var && node.Kind() != syntax.Atom {
		return nil
	}
	if own != nil && own.Kind != declare.Test && own.Name == node.Name() && slices.Contains(Heads(own), place) {
		return own
	}
	if place.InType() {
		return nil
	}
	call := place
	if node.Kind() == syntax.Atom {
		call = place.Parent()
	}
	if !node.Has(syntax.Member) && node.Kind() == syntax.Atom && call.Node.Kind() != syntax.Field {
		return imported(q, place)
	}
	trace := q.Trace(own)
	if _, bound := trace.Bindings[node]; bound {
		return nil
	}
	if callee := trace.Callee(call.Node); callee != nil && callee.Name == node.Name() && node.Kind() == syntax.Var {
		return callee
	}
	if callee := q.Callee(call); callee != nil {
		return callee
	}
	if callee := trace.Callee(call.Node); callee != nil && callee.Name == node.Name() {
		return callee
	}
	return nil
}

// imported serves the entries of `import Mod, only: [name: 1]`.
func imported(q *query.Query, place query.Place) *declare.Function {
	path := place.Ancestors()
	if len(path) < 5 || path[4].Kind() != syntax.Call || path[4].Name() != importName {
		return nil
	}
	name := q.ModuleAt(place.To(path[4].Arguments().At(0)))
	if module := q.View(place.File()).Module(name); module != nil && name != 0 {
		return module.Function(place.Node.Name(), declare.Arity(path[0].At(1)))
	}
	return nil
}

// Heads returns each place where a function's own declarations name it.
func Heads(fn *declare.Function) []query.Place {
	var places []query.Place
	for _, clause := range slices.Concat(fn.Heads, fn.Clauses) {
		if clause.Head.Kind() != syntax.Missing {
			places = append(places, query.Place{Statement: clause.Statement, Node: clause.Head})
		}
	}
	if fn.Signature != nil && fn.Signature.Tree.Root().At(0).Kind() != syntax.Missing {
		places = append(places, query.Place{Statement: fn.Signature, Node: fn.Signature.Tree.Root().At(0)})
	}
	for _, spec := range fn.Specs {
		head := spec.Tree.Root()
		for head.Len() > 0 {
			head = head.At(0)
		}
		places = append(places, query.Place{Statement: spec, Node: head})
	}
	return places
}

func (f function) Definition() []query.Place {
	statement, node := f.fn.Declaration()
	if statement == nil {
		return nil
	}
	return []query.Place{{Statement: statement, Node: node}}
}

func (f function) uses(files []*declare.File) (certain []query.Reference, doubtful []query.Place) {
	heads := Heads(f.fn)
	for _, file := range files {
		for _, place := range named(file, f.fn.Name) {
			switch callee := FunctionAt(f.q, place); {
			case callee == f.fn:
				declares := slices.Contains(heads, place)
				certain = append(certain, query.Reference{Location: place.NameLocation(), Declares: declares, Writes: declares})
			case callee == nil && f.mayName(place), callee != nil && callee.Kind == declare.Delegate && f.delegates(place, callee):
				doubtful = append(doubtful, place)
			}
		}
	}
	return certain, doubtful
}

// mayName recognises a use that cannot be resolved: a call in a quote or on a
// computed module, or a plain atom, as apply/3 takes.
func (f function) mayName(place query.Place) bool {
	parent := place.Parent()
	switch node := place.Node; {
	case node.Kind() == syntax.Var || place.InType() || node.Has(syntax.Keyword) || parent.Node.Kind() == syntax.Field:
		return false
	case parent.Node.Kind() == syntax.RemoteCall && node.Has(syntax.Member):
		return f.q.ModuleAt(parent.To(parent.Node.At(0))) == 0
	case node.Has(syntax.Member):
		return place.InQuote()
	default:
		return len(f.q.Trace(place.Statement.Function).Uses(node)) == 0
	}
}

// delegates reports whether a place is the head of a delegate to this function.
func (f function) delegates(place query.Place, delegate *declare.Function) bool {
	if len(delegate.Heads) == 0 || delegate.Heads[0].Head != place.Node || delegate.Heads[0].Body.Entry(asName).Kind() != syntax.Missing {
		return false
	}
	return f.q.View(place.File()).Local(place.Statement.Scope, delegate.Name, delegate.Arity).Function == f.fn
}

// fixedName returns the reason why something else decides the function's name.
func (f function) fixedName() error {
	switch fn := f.fn; {
	case fn.Impl || fn.Module.Protocol.Statement != nil || fn.Module.IsProtocol:
		return fmt.Errorf("%s is part of a behaviour or a protocol", fn.Name)
	case fn.Kind == declare.Delegate:
		return fmt.Errorf("%s takes its name from the function that it delegates to", fn.Name)
	}
	return nil
}

func (f function) accepts(name names.Name, uses []query.Reference) error {
	for _, use := range uses {
		place, ok := query.At(f.q.File(use.Path), use.Start)
		if !ok || place.Parent().Node.Kind() == syntax.RemoteCall {
			continue
		}
		if f.fn.Arity == len(f.fn.Defaults) && len(variablesNamed(place, name)) > 0 {
			return fmt.Errorf("%s is a variable where the function is used", name)
		}
		for arity := f.fn.Arity - len(f.fn.Defaults); arity <= f.fn.Arity; arity++ {
			if target := f.q.View(place.File()).Local(f.q.Scope(place), name, arity); target.Function != nil || target.Library || slices.Contains(builtins, name) {
				return fmt.Errorf("%s/%d is already defined", name, arity)
			}
		}
	}
	return nil
}
