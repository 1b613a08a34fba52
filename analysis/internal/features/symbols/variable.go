package symbols

import (
	"fmt"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

type variable struct {
	q       *query.Query
	binding query.Place
}

func variableAt(q *query.Query, place query.Place) Symbol {
	fn := place.Statement.Function
	binding, bound := q.Trace(fn).Bindings[place.Node]
	if place.Node.Kind() != syntax.Var || !bound {
		return nil
	}
	for _, statement := range scopeOf(place) {
		if statement.Tree == binding.Tree() {
			return variable{q, query.Place{Statement: statement, Node: binding}}
		}
	}
	return nil
}

// scopeOf returns the statements that share variables with a place.
func scopeOf(place query.Place) []*declare.Statement {
	fn := place.Statement.Function
	if fn == nil || fn.Kind != declare.Script {
		return []*declare.Statement{place.Statement}
	}
	return ScriptStatements(fn)
}

// ScriptStatements returns the code of a module's body.
func ScriptStatements(script *declare.Function) (statements []*declare.Statement) {
	for _, clause := range script.Clauses {
		if !query.IsAnnotation(clause.Statement.Tree) {
			statements = append(statements, clause.Statement)
		}
	}
	return statements
}

func variablesNamed(place query.Place, name names.Name) []query.Place {
	return query.FindIn(scopeOf(place), func(n syntax.Node) bool { return n.Kind() == syntax.Var && n.Name() == name })
}

func (v variable) Definition() []query.Place { return []query.Place{v.binding} }

func (v variable) uses([]*declare.File) (certain []query.Reference, doubtful []query.Place) {
	bindings := v.q.Trace(v.binding.Statement.Function).Bindings
	for _, place := range variablesNamed(v.binding, v.binding.Node.Name()) {
		binding, bound := bindings[place.Node]
		switch binds := place == v.binding; {
		case binds || binding == v.binding.Node:
			certain = append(certain, query.Reference{Location: place.Location(), Declares: binds, Writes: binds})
		case !bound && FunctionAt(v.q, place) == nil:
			doubtful = append(doubtful, place)
		}
	}
	return certain, doubtful
}

func (v variable) accepts(name names.Name, _ []query.Reference) error {
	if len(variablesNamed(v.binding, name)) > 0 {
		return fmt.Errorf("%s is already in use here", name)
	}
	return nil
}

// typeVariable is a parameter of a type or a variable of a `when`.
type typeVariable struct{ binding query.Place }

func typeVariableAt(place query.Place) Symbol {
	if binding := typeBinding(place); binding.Kind() != syntax.Missing {
		return typeVariable{place.To(binding)}
	}
	return nil
}

// IsTypeVariable reports whether a place in an annotation names a type variable.
func IsTypeVariable(place query.Place) bool { return typeBinding(place).Kind() != syntax.Missing }

func typeBinding(place query.Place) syntax.Node {
	if place.Node.Kind() != syntax.Var {
		return syntax.Node{}
	}
	for _, around := range place.Ancestors() {
		bindings := TypeVariables(around)
		if i := slices.IndexFunc(bindings, func(n syntax.Node) bool { return n.Name() == place.Node.Name() }); i >= 0 {
			return bindings[i]
		}
	}
	return syntax.Node{}
}

// TypeVariables returns the type variables that a node introduces.
func TypeVariables(node syntax.Node) (bindings []syntax.Node) {
	if node.Kind() == syntax.TypeDeclaration {
		return slices.Collect(node.At(1).Children().Values())
	}
	if node.Kind() == syntax.ForAll {
		for pair := range node.Children().From(1).Values() {
			bindings = append(bindings, pair.At(0))
		}
	}
	return bindings
}

func (v typeVariable) Definition() []query.Place { return []query.Place{v.binding} }

func (v typeVariable) named(name names.Name) []query.Place {
	return query.FindIn([]*declare.Statement{v.binding.Statement}, func(n syntax.Node) bool {
		return n.Kind() == syntax.Var && n.Name() == name
	})
}

func (v typeVariable) uses([]*declare.File) (certain []query.Reference, doubtful []query.Place) {
	for _, place := range v.named(v.binding.Node.Name()) {
		if binds := place == v.binding; typeBinding(place) == v.binding.Node {
			certain = append(certain, query.Reference{Location: place.Location(), Declares: binds, Writes: binds})
		}
	}
	return certain, nil
}

func (v typeVariable) accepts(name names.Name, _ []query.Reference) error {
	if len(v.named(name)) > 0 {
		return fmt.Errorf("%s is already in use here", name)
	}
	return nil
}
