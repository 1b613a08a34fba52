package resolve

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Named types and structs refer to one another. They are built a group at a
// time, where a group is a strongly connected component, so that the result
// does not depend on which of them was asked for first.

// subject is a type's declaration or, if that is nil, a module's struct.
type subject struct {
	module      *declare.Module
	declaration *declare.Type
}

func subjectOf(declaration *declare.Type) subject { return subject{declaration.Module, declaration} }

// id is unique within the module.
func (s subject) id() uint64 {
	if s.declaration == nil {
		return 0
	}
	return s.declaration.Statement.ID
}

// definition is what is remembered of a subject. It holds no pointer into an outline.
type definition struct {
	// identity changes whenever anything that the subject reaches does.
	identity uint64
	// value is nil for a type with parameters, unless it has a flaw.
	value *types.Type
	flaw  flaw
	// cycles are the places where it mentions a member of its own group.
	cycles []site
	// endless says that every value would have to hold another for ever, as with
	// %__MODULE__{parent: t}. In a typespec, that means that a nil was left out.
	endless bool
	// literal is the `%__MODULE__{...}` of `t` that a struct's type equals, if any.
	literal site
}

// site is a node of a module's statement.
type site struct {
	statement uint64
	offset    int
}

func siteOf(s *declare.Statement, n syntax.Node) site { return site{s.ID, n.Start()} }

// flaw says why a definition stands for dynamic.
type flaw uint8

const (
	flawless flaw = iota
	circular
	irregular
	tooComplex
)

func (r *Resolver) remembered(s subject) *definition {
	found, _ := r.memo(s.module).definitions.Load(s.id())
	d, _ := found.(*definition)
	return d
}

func (r *Resolver) definition(s subject) *definition {
	if d := r.remembered(s); d != nil {
		return d
	}
	r.elaborating.Lock()
	defer r.elaborating.Unlock()
	if r.remembered(s) == nil {
		(&search{resolver: r, vertices: map[subject]*vertex{}}).from(s)
	}
	return r.remembered(s)
}

// vertex is a subject during the search for its group.
type vertex struct {
	subject
	definition
	edges  []edge
	layout *layout // of a struct

	followed, index, lowest int
}

type edge struct {
	to subject
	at site
	// required says that no union or list lets a value do without it.
	required bool
}

// search is Tarjan's algorithm, without recursion.
type search struct {
	resolver *Resolver
	vertices map[subject]*vertex // those whose group is not built yet
	stack    []*vertex
}

func (s *search) from(root subject) {
	path := []*vertex{s.open(root)}
	for len(path) > 0 {
		v := path[len(path)-1]
		if v.followed < len(v.edges) {
			to := v.edges[v.followed].to
			v.followed++
			if next := s.vertices[to]; next != nil {
				v.lowest = min(v.lowest, next.index)
			} else if s.resolver.remembered(to) == nil {
				path = append(path, s.open(to))
			}
			continue
		}
		if path = path[:len(path)-1]; v.lowest < v.index {
			path[len(path)-1].lowest = min(path[len(path)-1].lowest, v.lowest)
			continue
		}
		s.build(s.stack[v.index:])
		s.stack = s.stack[:v.index]
	}
}

func (s *search) open(of subject) *vertex {
	r := s.resolver
	v := &vertex{subject: of, index: len(s.stack), lowest: len(s.stack)}
	s.vertices[of], s.stack = v, append(s.stack, v)
	v.identity = names.Mix(names.Mix(uint64(of.module.File.Name), of.module.Shape), of.id())
	view := r.View(of.module.File)
	switch {
	case of.declaration == nil:
		v.scanStruct(view)
	case of.declaration.OfStruct:
		v.reachStruct(view, of.declaration.Statement, of.declaration.Head, of.module.Name, true)
	case of.declaration.Implemented:
		v.scanImplemented(view)
	default:
		v.scan(view, frameOf(of.declaration.Statement), of.declaration.Body, true)
	}
	for _, read := range view.reads {
		if r.users[read] == nil {
			r.users[read] = map[moduleID]bool{}
		}
		r.users[read][idOf(of.module)] = true
	}
	return v
}

// scan adds an edge for everything that a type may refer to.
func (v *vertex) scan(view *View, f *frame, n syntax.Node, required bool) {
	switch n.Kind() {
	case syntax.Var, syntax.Call, syntax.RemoteCall:
		if declaration := view.typeNamed(f, n); declaration != nil {
			v.edges = append(v.edges, edge{subjectOf(declaration), siteOf(f.statement, n), required})
		}
	case syntax.Struct:
		v.reachStruct(view, f.statement, n, view.Expand(f.scope, n.At(0)), required)
	default:
	}
	for child := range n.Children().Values() {
		v.scan(view, f, child, required && !offersChoice(n))
	}
}

// offersChoice reports whether a typespec has values without one of its parts.
func offersChoice(n syntax.Node) bool {
	switch n.Kind() {
	case syntax.List, syntax.Clauses:
		return true
	case syntax.Pair:
		return n.At(0).Kind() != syntax.Atom && n.At(0).Name() != nameRequired
	case syntax.Call:
		return typeFunctions[n.Name()] != nil
	default:
		return n.IsOp(syntax.OpBar)
	}
}

func (v *vertex) reachStruct(view *View, s *declare.Statement, n syntax.Node, name names.Name, required bool) {
	if module := view.structModule(s.Scope, name); module != nil {
		v.edges = append(v.edges, edge{subject{module: module}, siteOf(s, n), required})
	}
}

func (v *vertex) scanStruct(view *View) {
	v.layout = view.layout(v.module)
	v.identity, v.literal = names.Mix(v.identity, v.layout.hash()), v.layout.literal
	for _, field := range v.layout.fields {
		if written := field.written; written.Statement != nil {
			f := frameOf(written.Statement)
			inMacro := written.Statement.Tree.Root().Kind() == syntax.Call
			f.lenient = f.lenient || inMacro
			v.scan(view, f, written.Node, true)
			continue
		}
		for _, name := range field.structs {
			v.reachStruct(view, v.layout.source.Statement, field.site, name, false)
		}
	}
}

// build elaborates a group, all of whose other references are built.
func (s *search) build(group []*vertex) {
	r := s.resolver
	slices.SortFunc(group, func(a, b *vertex) int { return cmp.Compare(a.identity, b.identity) })
	stamp := uint64(0)
	for _, v := range group {
		stamp = names.Mix(stamp, v.identity)
		for _, e := range v.edges {
			if s.vertices[e.to] != nil {
				v.cycles = append(v.cycles, e.at)
			} else {
				stamp = names.Mix(stamp, r.remembered(e.to).identity)
			}
		}
	}
	for _, v := range group {
		v.identity = names.Mix(stamp, v.identity)
	}
	s.markEndless(group)
	e := &elaborator{view: r.View(nil), building: s.vertices}
	e.buildGroup(group)
	for _, v := range group {
		done := v.definition
		r.memo(v.module).definitions.Store(v.id(), &done)
		delete(s.vertices, v.subject)
	}
}

// markEndless finds the members from which required edges lead to a cycle.
func (s *search) markEndless(group []*vertex) {
	waiting, users := map[*vertex]int{}, map[*vertex][]*vertex{}
	var finite []*vertex
	for _, v := range group {
		for _, e := range v.edges {
			if to := s.vertices[e.to]; to != nil && e.required {
				waiting[v]++
				users[to] = append(users[to], v)
			}
		}
		if v.endless = waiting[v] > 0; !v.endless {
			finite = append(finite, v)
		}
	}
	for i := 0; i < len(finite); i++ {
		for _, user := range users[finite[i]] {
			if waiting[user]--; waiting[user] == 0 {
				user.endless, finite = false, append(finite, user)
			}
		}
	}
}

// typeNamed returns the declaration that a Var, a Call or a RemoteCall names, or nil.
func (v *View) typeNamed(f *frame, n syntax.Node) *declare.Type {
	name, arity := n.Name(), n.Arguments().Len()
	if n.Kind() == syntax.RemoteCall {
		if module := v.moduleFrom(f.scope, v.Expand(f.scope, n.At(0))); module != nil {
			return module.Type(name, arity)
		}
		return nil
	}
	for module := f.scope.Module; module != nil; module = module.Parent {
		v.note(shapeOf(label(module)))
		if declaration := module.Type(name, arity); declaration != nil || f.lenient {
			return declaration
		}
	}
	for _, module := range f.others {
		if declaration := module.Type(name, arity); declaration != nil {
			return declaration
		}
	}
	return nil
}

// moduleFrom finds a module as a scope sees it, for its types or its struct.
func (v *View) moduleFrom(scope *declare.Scope, name names.Name) *declare.Module {
	if name != 0 && name == scope.Module.Name {
		v.note(shapeOf(name))
		return scope.Module
	}
	return v.shape(scope.Module.File, name)
}

// structModule is moduleFrom, but nil for a module without a struct.
func (v *View) structModule(scope *declare.Scope, name names.Name) *declare.Module {
	if module := v.moduleFrom(scope, name); module != nil && v.structSource(module) != nil {
		return module
	}
	return nil
}
