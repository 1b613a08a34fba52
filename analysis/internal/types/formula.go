package types

// Formula spells a symbol: a Name, or else a Base with the steps that follow it.
type Formula struct {
	Name  string
	Base  *Type
	Steps []Step
}

// Step is an operator on maps with its right side. Without an Operator, Text is a selector such as ".k".
type Step struct {
	Operator string
	// Operand is nil if the right side is Text.
	Operand *Type
	Text    string
}

// Signature spells a callable: a function type, and the variables that it binds.
type Signature struct {
	Body      *Type
	Variables []Variable
}

// Variable is a name with its bound.
type Variable struct {
	Name  string
	Bound *Type
}

// Dictionary spells %<fields, optional(k) => v>, where k is no domain, so that no map type can hold it.
type Dictionary struct {
	Fields       []Field
	Keys, Values *Type
}

func (p *printing) dictionary(d Dictionary) *doc {
	return mapDoc("", append(p.fields(d.Fields), fieldDoc("optional("+p.print(d.Keys).String()+") => ", p.print(d.Values))))
}

func (p *printing) line(line Line) *doc {
	if p.Dictionary != nil && line.Symbol.Lower != nil {
		if members := p.Dictionary(line); len(members) > 0 {
			return either(p.each(len(members), func(i int) *doc { return p.dictionary(members[i]) })...)
		}
	}
	formula := Formula{Base: line.Symbol.Upper}
	if p.Symbol != nil {
		formula = p.Symbol(line.Symbol)
	}
	d := p.formula(formula)
	if line.Within == Term {
		return d
	}
	return both(d, p.exactly(func() *doc { return p.print(line.Within) }))
}

func (p *printing) formula(formula Formula) *doc {
	if formula.Base == nil {
		return p.word(formula.Name)
	}
	d := p.print(formula.Base)
	for _, step := range formula.Steps {
		switch {
		case step.Operator == "":
			d = group("", []*doc{d.atLeast(atomicLevel), p.word(step.Text)}, "", "").as(chainRole)
		case step.Operand == nil:
			d = chained(d, step.Operator, p.word(step.Text))
		default:
			d = chained(d, step.Operator, p.print(step.Operand))
		}
	}
	return d
}

func (p *printing) callable(callable Callable) *doc {
	if p.Callable == nil {
		return p.word("function")
	}
	defer func(inferred bool) { p.inferred = inferred }(p.inferred)
	signature := p.Callable(callable)
	p.inferred = true
	body := p.print(signature.Body)
	if len(signature.Variables) == 0 {
		return body
	}
	bounds := make([]*doc, len(signature.Variables))
	for i, v := range signature.Variables {
		if bounds[i] = p.word(v.Name); v.Bound != Term {
			bounds[i] = prefixed(v.Name+" <: ", p.exactly(func() *doc { return p.print(v.Bound) }))
		}
	}
	d := group("", []*doc{body, group("", bounds, ", ", "").as(boundsRole)}, " when ", "").as(overloadsRole)
	if d.level = whenLevel; Closure(callable).hash != p.outermost.hash {
		return d.atLeast(orLevel)
	}
	return d
}

func (p *printing) arrow(arrow Arrow) *doc {
	if arrow.Callable != nil {
		return p.callable(arrow.Callable)
	}
	if len(arrow.Params) == 0 {
		return group("(-> ", []*doc{p.print(arrow.Result)}, ", ", ")")
	}
	params := p.exactly(func() *doc { return group("", p.all(arrow.Params), ", ", "").as(parametersRole) })
	return group("(", []*doc{params, p.print(arrow.Result)}, " -> ", ")").as(arrowRole)
}
