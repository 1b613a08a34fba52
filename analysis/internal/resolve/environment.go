package resolve

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

// maxAttributeHops bounds a chain of attributes that are set from one another.
const maxAttributeHops = 16

// environment is the effect of a run of directives, with each `use` expanded.
// It never changes, and shares its lists with the environments before it.
type environment struct {
	dated
	aliases *link[names.Name] // from a word to a module
	imports *link[filter]     // from a module to the part of it that is imported
	// required has each module whose macros may be called.
	required *link[struct{}]
	// injections are not lexical: a nested module starts without any.
	injections
}

// link is a list from names to values, newest first.
type link[T any] struct {
	name  names.Name
	value T
	next  *link[T]
}

func (l *link[T]) with(name names.Name, value T) *link[T] { return &link[T]{name, value, l} }

// find returns the newest entry for a name, or nil.
func (l *link[T]) find(name names.Name) *link[T] {
	for l != nil && l.name != name {
		l = l.next
	}
	return l
}

var emptyEnvironment = &environment{}

// environment returns what is in force in a scope, which may be nil.
func (v *View) environment(scope *declare.Scope) *environment {
	if scope == nil || scope.Directives == nil {
		return emptyEnvironment
	}
	env := v.resolver.environmentAfter(scope.Directives)
	if env != v.entered {
		v.entered = env
		v.note(env.reads...)
	}
	return env
}

func (r *Resolver) environmentAfter(last *declare.Directive) *environment {
	env := emptyEnvironment
	var unread []*declare.Directive
	for d := last; d != nil; d = d.Previous {
		if known, ok := d.Memo.Load().(*environment); ok && r.isCurrent(&known.dated) {
			env = known
			break
		}
		unread = append(unread, d)
	}
	for _, d := range slices.Backward(unread) {
		env = r.extend(env, d)
		d.Memo.Store(env)
	}
	return env
}

func (r *Resolver) extend(before *environment, d *declare.Directive) *environment {
	env := *before
	env.resolver, env.revision = r, r.revision
	if env.user != d.Module {
		env.injections = injections{user: d.Module}
	}
	target := d.Target
	if d.AfterUse && d.Node.Kind() != syntax.Missing {
		target = declare.Nest(before.expand(d.Module, d.Node), d.Suffix)
	}
	env.apply(d, target)
	if d.Kind == declare.Use {
		x := expansion{view: r.View(d.Module.File), env: &env, cause: d, arguments: arguments{}}
		x.view.note(before.reads...)
		x.use(target, optionsOf(d.Statement, d.Options))
		env.dated = x.view.date()
	}
	return &env
}

// apply adds a directive, but not what using its module brings in.
func (env *environment) apply(d *declare.Directive, target names.Name) {
	if d.As != 0 {
		env.aliases = env.aliases.with(d.As, target)
	}
	if d.Kind == declare.Import {
		env.imports = env.imports.with(target, filterOf(d.Options))
	}
	if d.Kind != declare.Alias {
		env.required = env.required.with(target, struct{}{})
	}
}

func (env *environment) expand(within *declare.Module, n syntax.Node) names.Name {
	if n.Kind() == syntax.Alias {
		first, rest := declare.Split(n.Name())
		if alias := env.aliases.find(first); alias != nil {
			return declare.Nest(alias.value, rest)
		}
	}
	var none *declare.Directive
	return none.Expand(within, n)
}

// Expand returns the module that an alias, an atom, __MODULE__ or an attribute
// set to one of these stands for. It returns 0 for any other node.
func (v *View) Expand(scope *declare.Scope, n syntax.Node) names.Name {
	if scope == nil {
		return emptyEnvironment.expand(nil, n)
	}
	if n.Kind() == syntax.Attribute {
		value := constant(declare.Reference{Statement: &declare.Statement{Scope: scope}, Node: n})
		scope, n = value.Statement.Scope, value.Node
	}
	if n.Kind() != syntax.Alias || scope.Directives == nil || !scope.Directives.AfterUse {
		return scope.Expand(n)
	}
	return v.environment(scope).expand(scope.Module, n)
}

// constant sees through parentheses, and through attributes whose value is known.
func constant(at declare.Reference) declare.Reference {
	for range maxAttributeHops {
		switch n := at.Node; {
		case n.Kind() == syntax.Block && n.Len() == 1:
			at.Node = n.At(0)
		case n.Kind() == syntax.Attribute && n.Len() == 0:
			set := at.Statement.Scope.Attribute(n.Name())
			if set == nil {
				return at
			}
			at = declare.Reference{Statement: set, Node: set.Tree.Root().At(0)}
		default:
			return at
		}
	}
	return at
}

// Enter returns the scope after a directive inside a body. Any other node
// leaves the scope as it is.
func (v *View) Enter(scope *declare.Scope, call syntax.Node) *declare.Scope { return scope.After(call) }
