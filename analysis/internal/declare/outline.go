package declare

import (
	"strconv"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// maxNesting bounds containers within containers.
const maxNesting = 1000

// Outline reads a file's declarations. An .exm file is always strict.
func Outline(path string, file *syntax.File, strict bool) *File {
	count := countItems(file.Items, 0)
	out := &File{Path: path, Name: names.Of(path), Syntax: file, Strict: strict || file.Dialect}
	out.named = map[names.Name][]*Module{}
	out.Statements = make([]*Statement, 0, count)
	o := &outliner{file: out, statements: make([]Statement, count), ordinals: map[uint64]uint64{}}
	top := o.open(&Module{}, nil)
	top.items(file.Items, place{})
	top.finish()
	return out
}

func countItems(items []syntax.Item, depth int) int {
	count := len(items)
	for i := range items {
		if depth < maxNesting {
			count += countItems(items[i].Body, depth+1)
		}
	}
	return count
}

// outliner is the state that the modules of a file share.
type outliner struct {
	file       *File
	statements []Statement // not yet handed out
	ordinals   map[uint64]uint64
}

// builder reads the body of one module.
type builder struct {
	*outliner
	module *Module
	scope  *Scope

	signature   *Statement   // waits for the definition or the match that follows
	detached    []*Statement // signatures that no clause followed
	specs       []*Statement
	preamble    []*Statement // waits for its function
	impl        bool         // an @impl waits for its function
	accumulated map[names.Name]bool
}

// place says where in the file a run of items stands.
type place struct {
	container *Statement
	depth     int
	// conditional items may run never or many times, or be a macro's data.
	conditional bool
}

// What an ID is made from, besides a name.
const (
	roleModule = iota + 1
	roleFunction
	roleSignature
	roleSpec
	roleType
	roleAttribute
	roleScript
	roleOther
)

func (o *outliner) unique(seed uint64) uint64 {
	ordinal := o.ordinals[seed]
	o.ordinals[seed] = ordinal + 1
	return names.Mix(seed, ordinal)
}

func (o *outliner) open(module *Module, directives *Directive) *builder {
	module.File = o.file
	module.ID = o.unique(names.Mix(roleModule, uint64(module.Name)))
	module.Shape = module.ID
	o.file.Modules = append(o.file.Modules, module)
	o.file.named[module.Name] = append(o.file.named[module.Name], module)
	return &builder{outliner: o, module: module, scope: &Scope{Module: module, Directives: directives}}
}

func (b *builder) id(role, key uint64) uint64 { return b.unique(names.Mix(b.module.ID+role, key)) }

// expose makes a statement part of what others can see of the module.
func (b *builder) expose(s *Statement) {
	b.module.Shape = names.Mix(names.Mix(b.module.Shape, s.ID^s.Tree.Hash), s.Scope.directivesHash())
}

func (b *builder) items(items []syntax.Item, at place) {
	for i := range items {
		item := &items[i]
		s := &b.statements[0]
		b.statements = b.statements[1:]
		*s = Statement{File: b.file, Start: item.Start, End: item.End, Tree: item.Tree, Scope: b.scope, container: at.container}
		b.file.Statements = append(b.file.Statements, s)
		if item.Container {
			b.container(s, item.Body, at)
		} else {
			b.statement(s, at)
		}
		if s.ID == 0 {
			s.ID = b.id(roleOther, uint64(s.Tree.Root().Name()))
		}
	}
}

func (b *builder) statement(s *Statement, at place) {
	root := s.Tree.Root()
	switch kind := root.Kind(); {
	case kind == syntax.Signature:
		b.annotate(s)
	case kind == syntax.TypeDeclaration:
		b.declareType(s, &Type{Name: root.Name(), Head: root.At(0), Params: root.At(1).Children(), Body: root.At(2)})
	case kind == syntax.Attribute && root.Len() > 0:
		b.attribute(s, at)
	case kind == syntax.Call && b.declaration(s, at):
	default:
		b.expression(s, at)
	}
}

// declaration reads a call that declares something, and reports whether it does.
func (b *builder) declaration(s *Statement, at place) bool {
	call := s.Tree.Root()
	if definer, ok := definers[call.Name()]; ok && call.Len() > 1 {
		b.define(s, definer, at)
		return true
	}
	if after := b.scope.After(call); after != b.scope {
		for d := after.Directives; d != b.scope.Directives; d = d.Previous {
			d.Statement = s
		}
		b.scope = after
		if last := after.Directives; last.Kind == Use && !library.Lookup(last.Target).Use.Inert {
			b.module.Opaque = true
			b.module.unchecked = append(b.module.unchecked, Reference{s, call})
		}
		return true
	}
	if call.Name() == nameOverridable {
		b.overridable(call.At(1))
		return true
	}
	return b.declareStruct(s, at) || b.testBlock(s)
}

func (b *builder) container(s *Statement, body []syntax.Item, at place) {
	b.detachSignature()
	call := s.Tree.Root()
	inside := place{container: s, depth: at.depth + 1}
	if at.depth >= maxNesting {
		body = nil
	}
	switch call.Name() {
	case nameDefmodule, nameDefprotocol:
		module := &Module{Statement: s, Head: call.Arguments().At(0), IsProtocol: call.Name() == nameDefprotocol}
		b.nameModule(module)
		b.nested(module, body, inside)
	case nameDefimpl:
		b.nested(b.implementation(s), body, inside)
	default:
		isGroup := library.Candidate(call.Name()).Block == library.GroupBlock
		inside.conditional = at.conditional || !isGroup
		if _, known := builtins[call.Name()]; !known && !isGroup || b.opaqueCode(call) {
			b.module.Opaque = true
		}
		b.noteMacro(s)
		b.module.unchecked = append(b.module.unchecked, Reference{s, call})
		directives := b.scope.Directives
		b.items(body, inside)
		b.detachSignature()
		if b.scope.Directives.usesSince(directives) {
			b.scope = b.scope.withMacro(s)
		}
		b.scope = &Scope{b.module, directives, b.scope.attributes}
	}
}

func (b *builder) nested(module *Module, body []syntax.Item, inside place) {
	module.Parent = b.module
	if module.Name == 0 {
		module.Anonymous = true
		module.Name = names.Of(b.file.Path + "#" + strconv.Itoa(len(b.file.Modules)))
	}
	inner := b.open(module, b.scope.Directives)
	module.Statement.ID = module.ID
	inner.expose(module.Statement)
	inner.items(body, inside)
	inner.declareProtocolType()
	inner.finish()
}

// nameModule names a module, and defines the alias that nesting brings.
func (b *builder) nameModule(module *Module) {
	head := module.Head
	if head.Kind() == syntax.Alias && b.module.Name != 0 {
		if first := split(head.Name()).first; first != nameElixir && first != nameSelf {
			b.scope = b.scope.withAlias(first, Nest(b.module.self(), first))
		}
	}
	module.Name = b.scope.Expand(head)
}

func (b *builder) implementation(s *Statement) *Module {
	arguments := s.Tree.Root().Arguments()
	module := &Module{Statement: s, Head: arguments.At(0), Protocol: Reference{s, arguments.At(0)}}
	module.Implements = b.scope.Expand(module.Head)
	subject := b.module.self()
	if written := arguments.At(1).Entry(nameFor); written.Kind() == syntax.List {
		for each := range written.Children().Values() {
			module.ImplFor = append(module.ImplFor, Reference{s, each})
		}
		subject = b.scope.Expand(written.At(0))
	} else if written.Kind() != syntax.Missing {
		module.ImplFor = []Reference{{s, written}}
		subject = b.scope.Expand(written)
	}
	if subject != 0 {
		module.Name = Nest(module.Implements, subject)
	}
	return module
}
