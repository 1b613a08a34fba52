package project

import (
	"slices"

	"mapls/analysis/internal/syntax"
)

// mixCode follows the expressions of a mix.exs without running them. Where a
// choice depends on something unknown, every branch counts.
type mixCode struct {
	// env is the value of Mix.env(), or "" for any.
	env     string
	clauses map[string][]mixClause
	// texts holds the text of each statement.
	texts map[*syntax.Tree]string
	// steps is what remains for the question at hand. It ends any recursion.
	steps int
}

const mixSteps = 5000

// term is an expression with the variables and attributes that it sees.
type term struct {
	syntax.Node
	scope *binding
}

type binding struct {
	name  string // an attribute's starts with @
	value term
	outer *binding
}

// mixClause is a clause of a function, or a head that gives its defaults.
type mixClause struct {
	params syntax.Nodes
	body   term
	// doubtful says that a guard or an `if` may keep it from applying.
	doubtful bool
}

func (t term) at(i int) term       { return term{t.At(i), t.scope} }
func (t term) argument(i int) term { return term{t.Arguments().At(i), t.scope} }

// callee names the function of a call, as "deps" or "Path.join", or is "".
func (t term) callee() string {
	if t.Kind() == syntax.RemoteCall {
		return t.At(0).Name().String() + "." + t.Name().String()
	}
	if t.Kind() == syntax.Call {
		return t.Name().String()
	}
	return ""
}

// blocks returns the do and else blocks of a call.
func (t term) blocks() (blocks []term) {
	for entry := range t.Arguments().Last().Children().Values() {
		if key := entry.At(0).Name().String(); entry.Kind() == syntax.Tuple && (key == "do" || key == "else") {
			blocks = append(blocks, term{entry.At(1), t.scope})
		}
	}
	return blocks
}

// after returns the scope that follows a statement.
func (t term) after() *binding {
	switch {
	case t.Kind() == syntax.Attribute && t.Len() > 0:
		return &binding{"@" + t.Name().String(), t.at(0), t.scope}
	case t.IsOp(syntax.OpMatch) && t.At(0).Kind() == syntax.Var:
		return &binding{t.At(0).Name().String(), t.at(1), t.scope}
	}
	return t.scope
}

func (b *binding) find(name string) (term, bool) {
	for ; b != nil; b = b.outer {
		if b.name == name {
			return b.value, true
		}
	}
	return term{}, false
}

// newMixCode finds the module that defines project/0. A text that defeats the parser has none.
func newMixCode(text, env string) (code *mixCode) {
	defer func() {
		if recover() != nil {
			code = &mixCode{}
		}
	}()
	for _, item := range syntax.Parse(text, false).Items {
		code = &mixCode{env: env, clauses: map[string][]mixClause{}, texts: map[*syntax.Tree]string{}}
		if code.declare(text, item.Body, nil, false); code.clauses["project"] != nil {
			return code
		}
	}
	return &mixCode{}
}

func (c *mixCode) declare(text string, items []syntax.Item, scope *binding, conditional bool) {
	for _, item := range items {
		statement := term{item.Tree.Root(), scope}
		c.texts[item.Tree] = text[item.Start:item.End]
		switch callee := statement.callee(); {
		case callee == "def" || callee == "defp":
			head, clause := statement.argument(0), mixClause{doubtful: conditional}
			if head.IsOp(syntax.OpWhen) {
				head, clause.doubtful = head.at(0), true
			}
			if blocks := statement.blocks(); statement.Arguments().Len() > 1 && len(blocks) > 0 {
				clause.body = blocks[0]
			}
			clause.params = head.Arguments()
			c.clauses[head.Name().String()] = append(c.clauses[head.Name().String()], clause)
		case item.Container && callee != "defmodule":
			c.declare(text, item.Body, scope, true)
		}
		scope = statement.after()
	}
}

// values returns what an expression may come to, once names, local calls and
// branches are followed. What is not understood comes back as it is.
func (c *mixCode) values(t term) []term {
	if c.steps--; c.steps < 0 {
		return []term{{}}
	}
	next := c.follow(t)
	if len(next) == 0 {
		return []term{t}
	}
	var values []term
	for _, one := range next {
		values = append(values, c.values(one)...)
	}
	return values
}

// follow takes one step towards the values, and gives nothing if it cannot.
func (c *mixCode) follow(t term) []term {
	switch callee := t.callee(); {
	case t.Kind() == syntax.Attribute:
		if value, ok := t.scope.find("@" + t.Name().String()); ok {
			return []term{value}
		}
	case t.Kind() == syntax.Var:
		if value, ok := t.scope.find(t.Name().String()); ok {
			return []term{value}
		}
		return c.call(t.Name().String(), nil)
	case t.Kind() == syntax.Block:
		for i := range t.Len() - 1 {
			t.scope = t.at(i).after()
		}
		return []term{t.at(t.Len() - 1)}
	case t.Kind() == syntax.Clauses:
		return mapChildren(t, t.Children(), func(clause term) term { return clause.at(2) })
	case t.IsOp(syntax.OpOrElse):
		return []term{t.at(0), t.at(1)}
	case callee == "if" || callee == "unless" || callee == "case" || callee == "cond":
		return t.blocks()
	case callee == "System.get_env" && t.Arguments().Len() == 2:
		return []term{t.argument(1)}
	case t.Kind() == syntax.Call:
		return c.call(callee, mapChildren(t, t.Arguments(), func(argument term) term { return argument }))
	}
	return nil
}

func mapChildren(parent term, children syntax.Nodes, convert func(term) term) (converted []term) {
	for child := range children.Values() {
		converted = append(converted, convert(term{child, parent.scope}))
	}
	return converted
}

// call returns the bodies of the clauses that may take some arguments.
func (c *mixCode) call(name string, arguments []term) (bodies []term) {
	for _, clause := range c.clauses[name] {
		arguments = withDefaults(arguments, clause)
	}
	for _, clause := range c.clauses[name] {
		if clause.params.Len() != len(arguments) || clause.body.Kind() == syntax.Missing {
			continue
		}
		if body, possible, certain := c.apply(clause, arguments); possible {
			if bodies = append(bodies, body); certain {
				break
			}
		}
	}
	return bodies
}

// withDefaults completes the arguments, if the clause has a default for each that is missing.
func withDefaults(arguments []term, clause mixClause) []term {
	completed := slices.Clip(arguments)
	for param := range clause.params.From(len(arguments)).Values() {
		if !param.IsOp(syntax.OpDefault) {
			return arguments
		}
		completed = append(completed, term{param.At(1), clause.body.scope})
	}
	return completed
}

// apply binds a clause's variables. Of other patterns it decides only atoms.
func (c *mixCode) apply(clause mixClause, arguments []term) (body term, possible, certain bool) {
	body, certain = clause.body, !clause.doubtful
	for i, argument := range arguments {
		param := clause.params.At(i)
		if param.IsOp(syntax.OpDefault) {
			param = param.At(0)
		}
		if param.Kind() == syntax.Var {
			body.scope = &binding{param.Name().String(), argument, body.scope}
		} else if atom := c.atom(argument); atom == "" || param.Kind() != syntax.Atom {
			certain = false
		} else if atom != param.Name().String() {
			return body, false, false
		}
	}
	return body, true, certain
}
