package declare

import (
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// maxAliasHops bounds the search for a signature's arity through type names.
const maxAliasHops = 32

// Spec is the parts of a @spec or a @callback.
type Spec struct {
	Name        names.Name // 0 if it is malformed
	Params      syntax.Nodes
	Result      syntax.Node
	Constraints syntax.Node // the keyword List after `when`
}

// ParseSpec takes a @spec or a @callback statement apart.
func ParseSpec(s *Statement) Spec {
	var spec Spec
	body := s.Tree.Root().At(0)
	if body.IsOp(syntax.OpWhen) {
		body, spec.Constraints = body.At(0), body.At(1)
	}
	if head := body.At(0); body.IsOp(syntax.OpType) && isTypeHead(head) {
		spec.Name, spec.Params, spec.Result = head.Name(), head.Arguments(), body.At(1)
	}
	return spec
}

func isTypeHead(head syntax.Node) bool {
	return head.Kind() == syntax.Var || head.Kind() == syntax.Call && head.Name() != nameUnquote
}

func (b *builder) typespec(s *Statement, conditional bool) {
	body := s.Tree.Root().At(0)
	head := body.At(0)
	if !body.IsOp(syntax.OpType) || !isTypeHead(head) {
		return
	}
	declared := &Type{Name: head.Name(), Head: head, Params: head.Arguments(), Body: body.At(1), Spec: true}
	if head.Kind() == syntax.Call {
		declared.Head = head.At(0)
	}
	if earlier := b.module.Type(declared.Name, declared.Params.Len()); conditional && earlier != nil && earlier.Spec {
		earlier.Body = syntax.Node{} // either may be the one in force
	}
	b.declareType(s, declared)
}

func (b *builder) declareType(s *Statement, declared *Type) {
	key := arityKey(declared.Name, declared.Params.Len())
	s.ID = b.id(roleType, key)
	b.expose(s)
	declared.Module, declared.Statement = b.module, s
	b.module.Types = append(b.module.Types, declared)
	if b.module.types == nil {
		b.module.types = map[uint64]*Type{}
	}
	if earlier := b.module.types[key]; earlier == nil || earlier.Spec && !declared.Spec {
		b.module.types[key] = declared
	}
}

func (b *builder) spec(s *Statement, callback bool) {
	spec := ParseSpec(s)
	key := arityKey(spec.Name, spec.Params.Len())
	s.ID = b.id(roleSpec, key)
	if callback {
		b.expose(s)
	}
	switch {
	case spec.Name == 0:
	case !callback:
		b.specs = append(b.specs, s)
	case b.module.callbacks == nil:
		b.module.callbacks = map[uint64][]*Statement{key: {s}}
	default:
		b.module.callbacks[key] = append(b.module.callbacks[key], s)
	}
}

func (b *builder) attachSpecs() {
	for _, s := range b.specs {
		spec := ParseSpec(s)
		if fn := b.module.Function(spec.Name, spec.Params.Len()); fn != nil && fn.Arity == spec.Params.Len() {
			fn.Specs, s.Function = append(fn.Specs, s), fn
		}
	}
}

// annotate holds a signature until it is clear what it belongs to.
func (b *builder) annotate(s *Statement) {
	b.detachSignature()
	b.signature = s
}

func signatureName(s *Statement) names.Name { return s.Tree.Root().At(0).Name() }

// takeSignature gives the waiting signature to the function that follows it.
func (b *builder) takeSignature(fn *Function) {
	if s := b.signature; s != nil && (signatureName(s) == 0 || signatureName(s) == fn.Name) {
		b.signature = nil
		b.sign(fn, s)
	}
	b.detachSignature()
}

// detachSignature deals with a waiting signature that no definition follows.
func (b *builder) detachSignature() {
	switch s := b.signature; {
	case s == nil:
	case signatureName(s) == 0:
		b.addToScript(s, b.id(roleScript, 0))
	default:
		b.detached = append(b.detached, s)
	}
	b.signature = nil
}

func (b *builder) sign(fn *Function, s *Statement) {
	s.Function, s.ID = fn, b.id(roleSignature, fn.ID)
	if fn.Signature == nil {
		fn.Signature = s
	} else {
		b.module.Surplus = append(b.module.Surplus, s)
	}
}

// attachSignatures gives each detached signature to the function of its name
// and arity, which is assumed to exist if the module does not define it.
func (b *builder) attachSignatures() {
	for _, s := range b.detached {
		name, arity := signatureName(s), b.arity(s.Tree.Root().At(1))
		fn := b.module.Function(name, arity)
		if fn == nil {
			fn = b.function(name, arity, definer{kind: Assumed})
		}
		b.sign(fn, s)
	}
	if len(b.detached) > 0 {
		sortByPosition(b.module.Functions)
	}
}

// arity returns the number of parameters of a function type, or else 0.
func (b *builder) arity(t syntax.Node) int {
	for range maxAliasHops {
		switch kind := t.Kind(); {
		case kind == syntax.Clauses:
			return t.At(0).At(0).Len()
		case kind == syntax.ForAll, t.IsOp(syntax.OpAnd), kind == syntax.Block && t.Len() == 1:
			t = t.At(0)
		case kind == syntax.Var, kind == syntax.Call:
			t = b.aliasBody(t)
		default:
			return 0
		}
	}
	return 0
}

func (b *builder) aliasBody(reference syntax.Node) syntax.Node {
	for module := b.module; module != nil; module = module.Parent {
		if declared := module.Type(reference.Name(), reference.Arguments().Len()); declared != nil {
			return declared.Body
		}
	}
	return syntax.Node{}
}

// declareProtocolType gives a strict protocol the type t that Elixir defines for it.
func (b *builder) declareProtocolType() {
	module := b.module
	if !module.IsProtocol || !b.file.Strict || module.Type(nameT, 0) != nil {
		return
	}
	if module.types == nil {
		module.types = map[uint64]*Type{}
	}
	module.types[arityKey(nameT, 0)] = &Type{Module: module, Name: nameT, Statement: module.Statement, Head: module.Head, Implemented: true}
}

// Dispatches reports whether the function is a strict protocol's, whose calls go to the implementations.
func (f *Function) Dispatches() bool {
	return f.Kind == Assumed && f.Arity > 0 && len(f.Heads) > 0 && f.Module.IsProtocol && f.Module.File.Strict
}
