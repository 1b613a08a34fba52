package declare

import (
	"slices"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// define reads a def or one of its kin.
func (b *builder) define(s *Statement, how definer, at place) {
	clause, name := parseClause(s)
	marks := b.scan(s)
	for parameter := range clause.Params.Values() {
		if parameter.Kind() == syntax.Call && parameter.Name() == nameSplice {
			name = 0
		}
	}
	if b.module.IsProtocol && how.kind == Def && clause.Body.Kind() == syntax.Missing {
		how.kind = Assumed
	}
	fn := b.function(name, clause.Params.Len(), how)
	s.Function, s.ID = fn, names.Mix(fn.ID, uint64(len(fn.Clauses)+len(fn.Heads)))
	if how.kind == Guard || how.kind != Delegate && clause.Body.Kind() == syntax.List {
		fn.Clauses = append(fn.Clauses, clause)
	} else {
		fn.Heads = append(fn.Heads, clause)
	}
	b.defaults(fn, clause)
	fn.Impl, b.impl = fn.Impl || b.impl, false
	fn.Preamble, b.preamble = append(fn.Preamble, b.preamble...), nil
	fn.Partial = fn.Partial || name == 0 || at.conditional || s.Tree.Broken || marks.fragment || marks.super
	if name == 0 && marks.fragment {
		b.module.Opaque = true
	}
	// Other modules read these bodies instead of calling them.
	if name == UsingMacro || marks.quote && (how.kind == Macro || how.kind == Def && (fn.Arity == 0 || marks.directive)) {
		fn.Expands = true
	}
	if fn.Expands {
		b.expose(s)
		if s.Tree.Root().Contains(func(n syntax.Node) bool { return n.Kind() == syntax.Attribute && n.Len() == 0 }) {
			b.module.Shape = names.Mix(b.module.Shape, s.Scope.hash())
		}
	}
	b.takeSignature(fn)
}

// UsingMacro is the name of the macro that `use` calls.
var UsingMacro = names.Of("__using__")

func parseClause(s *Statement) (*Clause, names.Name) {
	arguments := s.Tree.Root().Arguments()
	clause := &Clause{Statement: s}
	if arguments.Len() > 1 {
		clause.Body = arguments.Last()
	}
	head := arguments.At(0)
	if head.IsOp(syntax.OpWhen) {
		head, clause.Guard = head.At(0), head.At(1)
	}
	switch head.Kind() {
	case syntax.Var:
		clause.Head = head
		return clause, head.Name()
	case syntax.Call:
		clause.Head = head.At(0)
		if head.Name() == nameUnquote {
			return clause, 0
		}
		clause.Params = head.Arguments()
		return clause, head.Name()
	case syntax.Apply:
		clause.Head, clause.Params = head.At(0), head.Arguments()
	case syntax.Binary, syntax.Unary:
		clause.Head, clause.Params = head, head.Children()
		return clause, head.Operator()
	default:
		clause.Head = head
	}
	return clause, 0
}

// function returns the function that a clause belongs to, making it if need be.
func (b *builder) function(name names.Name, arity int, how definer) *Function {
	key := arityKey(name, arity)
	if fn := b.module.functions[key]; fn != nil && fn.Arity == arity {
		fn.Partial = fn.Partial || fn.Kind != how.kind
		return fn
	}
	fn := b.addFunction(&Function{Name: name, Arity: arity, Kind: how.kind, Private: how.private}, key)
	if name != 0 {
		b.register(fn, arity)
	}
	return fn
}

func (b *builder) addFunction(fn *Function, key uint64) *Function {
	fn.Module, fn.ID = b.module, b.id(roleFunction, key)
	b.module.Functions = append(b.module.Functions, fn)
	return fn
}

func (b *builder) register(fn *Function, arity int) {
	if b.module.functions == nil {
		b.module.functions = map[uint64]*Function{}
	}
	b.module.functions[arityKey(fn.Name, arity)] = fn
}

func (b *builder) defaults(fn *Function, clause *Clause) {
	if len(fn.Defaults) > 0 {
		return
	}
	for i := range clause.Params.Len() {
		if parameter := clause.Params.At(i); parameter.IsOp(syntax.OpDefault) {
			fn.Defaults = append(fn.Defaults, Default{i, clause.Statement, parameter.At(1)})
			if arity := fn.Arity - len(fn.Defaults); fn.Name != 0 && b.module.Function(fn.Name, arity) == nil {
				b.register(fn, arity)
			} else if fn.Name != 0 {
				// The default adds a last clause to a function that is already there.
				b.module.Function(fn.Name, arity).Partial = true
			}
		}
	}
}

// overridable marks the functions that later definitions may replace.
func (b *builder) overridable(list syntax.Node) {
	for _, fn := range b.module.Functions {
		if fn.Name != 0 && (list.Kind() != syntax.List || list.Entry(fn.Name).Kind() != syntax.Missing) {
			fn.Partial = true
		}
	}
}

// testBlock reads a test framework's block, and reports whether the call is one.
func (b *builder) testBlock(s *Statement) bool {
	call := s.Tree.Root()
	arguments := call.Arguments()
	directives := b.scope.Directives
	if directives == nil || !directives.AfterUse || arguments.Last().Entry(nameDo).Kind() == syntax.Missing {
		return false
	}
	clause := &Clause{Statement: s, Head: call.At(0), Params: arguments.Until(arguments.Len() - 1), Body: arguments.Last()}
	block := library.Candidate(call.Name()).Block
	if block == library.UsingBlock {
		b.module.Using = clause
		b.expose(s)
		return true
	}
	if block != library.TestBlock && block != library.SetupBlock {
		return false
	}
	key := uint64(call.Name())
	if block == library.TestBlock {
		key = names.Mix(key, uint64(arguments.At(0).Name()))
		clause.Params = clause.Params.From(1)
	}
	b.detachSignature()
	fn := b.addFunction(&Function{Name: call.Name(), Arity: clause.Params.Len(), Kind: Test, Clauses: []*Clause{clause}}, key)
	fn.Partial = b.scan(s).fragment || s.Tree.Broken
	s.Function, s.ID = fn, names.Mix(fn.ID, 0)
	return true
}

// finish attaches what waited for the whole module, and computes the hashes.
func (b *builder) finish() {
	module := b.module
	b.detachSignature()
	b.attachSignatures()
	b.attachSpecs()
	b.declareStructType()
	module.Scope = b.scope
	module.Shape = names.Mix(names.Mix(module.Shape, b.scope.directivesHash()^b.scope.macrosHash()), bits(module.Opaque, module.RunsCode, module.CompileHook, b.file.Strict))
	for _, fn := range module.Functions {
		fn.Hash = fn.hash()
		if fn.Name != 0 && fn.Kind != Test {
			fn.Face = fn.face()
			module.Exports += fn.Face // a sum, so that moving a function changes nothing
		}
		if fn.IsPredicate() {
			module.Predicates += fn.Hash
		}
	}
}

// Binds reports whether the function has a declaration that its code is held to.
func (f *Function) Binds() bool {
	return f.Signature != nil || len(f.Specs) > 0 && f.Module.File.Strict
}

// maxPredicateClauses bounds the work of reading a predicate at each of its uses.
const maxPredicateClauses = 16

// IsPredicate reports whether the function is strict, and each of its clauses is one
// expression, from whose truth a caller may learn.
func (f *Function) IsPredicate() bool {
	if !f.Module.File.Strict && f.Signature == nil || f.Kind != Def || f.Partial || len(f.Clauses) > maxPredicateClauses {
		return false
	}
	return !slices.ContainsFunc(f.Clauses, func(clause *Clause) bool {
		return clause.Body.Len() != 1 || len(syntax.Statements(clause.Body.Entry(nameDo))) != 1
	})
}

// MayBeCallback allows for callbacks that are not marked with @impl.
func (f *Function) MayBeCallback() bool {
	directives := f.Module.Scope.Directives
	return f.Impl || f.Kind == Def && !f.Private && (len(f.Module.Behaviours) > 0 || directives != nil && directives.AfterUse)
}

func (f *Function) hash() uint64 {
	hash := names.Mix(f.ID, uint64(f.Module.File.Syntax.Edition)<<8|bits(f.Partial, f.Impl, f.MayBeCallback(), f.Private, f.Module.File.Strict))
	add := func(s *Statement) { hash = names.Mix(names.Mix(hash, s.ID^s.Tree.Hash), s.Scope.hash()) }
	for _, clause := range f.Heads {
		add(clause.Statement)
	}
	for _, clause := range f.Clauses {
		add(clause.Statement)
	}
	for _, s := range slices.Concat(f.Specs, f.Preamble) {
		add(s)
	}
	if f.Signature != nil {
		add(f.Signature)
	}
	return hash
}

func (f *Function) face() uint64 {
	if f.Kind == Guard || f.Kind == Delegate {
		return f.Hash | 1 // callers read these instead of calling them
	}
	hash := names.Mix(f.ID, uint64(f.Kind)<<8|bits(f.Partial && len(f.Specs) > 0, f.Private, f.Impl, f.MayBeCallback(), len(f.Clauses) > 0, f.Module.File.Strict))
	add := func(s *Statement) { hash = names.Mix(names.Mix(hash, s.ID^s.Tree.Hash), s.Scope.directivesHash()) }
	for _, spec := range f.Specs {
		add(spec)
	}
	if f.Signature != nil {
		add(f.Signature)
	}
	for _, call := range f.Preamble {
		add(call)
	}
	// A caller that contradicts the @spec asks the clauses.
	for i := 0; len(f.Specs) > 0 && i < len(f.Clauses); i++ {
		hash = f.Clauses[i].hashHead(hash)
	}
	for _, value := range f.Defaults {
		hash = names.Mix(names.Mix(hash, uint64(value.Index)), value.Statement.Scope.hash())
		hash = hashNode(hash, value.Value)
	}
	return hash | 1
}

func (c *Clause) hashHead(hash uint64) uint64 {
	for param := range c.Params.Values() {
		hash = hashNode(hash, param)
	}
	if c.Statement.Tree.Root().At(1).Contains(func(n syntax.Node) bool { return n.Kind() == syntax.Attribute }) {
		hash = names.Mix(hash, c.Statement.Scope.hash())
	}
	return hashNode(hash, c.Guard)
}

// hashNode ignores layout. The parser bounds how deep it goes.
func hashNode(hash uint64, n syntax.Node) uint64 {
	hash = names.Mix(hash^uint64(n.Name()), uint64(n.Nth())<<40|uint64(n.Len())<<24|uint64(n.Op())<<8|uint64(n.Kind()))
	for child := range n.Children().Values() {
		hash = hashNode(hash, child)
	}
	return hash
}

func bits(flags ...bool) (set uint64) {
	for i, flag := range flags {
		if flag {
			set |= 1 << i
		}
	}
	return set
}
