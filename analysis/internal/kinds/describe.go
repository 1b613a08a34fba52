package kinds

import (
	"slices"

	"mapls/analysis/internal/types"
)

// describer turns needs into kinds, for people to read: it states an inferred
// scheme as an annotation. Checking never goes through it.
type describer struct {
	context *Context
	// wants has what is needed of each variable, and of each projection of one.
	wants map[uint64]*types.Type
	// projections lists the symbols that read a part of each symbol.
	projections map[uint64][]*types.Symbol
	// shown marks the symbols that occur in a result, and so need a name.
	shown   map[uint64]bool
	visited map[uint64]bool
	// blurred marks the symbols whose kinds say too little, and so show as dynamic.
	blurred map[uint64]bool
	solved  map[uint64]*types.Type
	// named are the variables of the annotation; nil if none may be made.
	named *[]*types.Symbol
	// sources has the symbol that each of those stands for.
	sources map[uint64]*types.Symbol
	binding *binding
}

func (c *Context) newDescriber(named *[]*types.Symbol) *describer {
	d := &describer{
		context: c, named: named, binding: c.bind(nil, nil, nil),
		wants: map[uint64]*types.Type{}, projections: map[uint64][]*types.Symbol{},
		blurred: map[uint64]bool{}, sources: map[uint64]*types.Symbol{},
		shown: map[uint64]bool{}, visited: map[uint64]bool{}, solved: map[uint64]*types.Type{},
	}
	d.binding.other = d.value
	if named != nil {
		d.binding.closure = d.closure
	}
	return d
}

// describe returns a scheme's arrows, and the variables that they use.
func (c *Context) describe(s *Scheme) *draft {
	var named []*types.Symbol
	d := c.newDescriber(&named)
	d.study(s)
	arrows := d.arrows(s)
	return &draft{context: c, arrows: arrows, variables: named, sources: d.sources}
}

// Grounder returns a function that replaces the variables of the schemes by
// their kinds, so that a type from inside a function can be shown alone.
func (c *Context) Grounder(schemes []*Scheme) func(*types.Type) *types.Type {
	d := c.newDescriber(nil)
	for _, s := range schemes {
		d.study(s)
	}
	return d.binding.apply
}

func (d *describer) study(s *Scheme) {
	for _, sc := range s.cases {
		for _, n := range sc.needs {
			d.studyNeed(n)
		}
		for _, o := range sc.outcomes {
			d.show(o.result)
		}
	}
}

func (d *describer) studyNeed(n need) {
	c := d.context
	if n.kind == needCall {
		call := n.subject.Lines()[0].Symbol
		if d.register(call); !isSymbolic(parts(call)[0]) {
			d.blur(parts(call)...)
		}
		return
	}
	if n.kind == needFit && c.within(n.subject, n.object) {
		return
	}
	want := n.object
	if n.kind != needFit {
		want = types.Map
		keys, finite := n.object.Keys()
		if !finite {
			d.blur(n.subject, n.object)
		}
		for _, key := range keys {
			if n.kind == needNoKey {
				want = c.Intersect(want, types.Lacking(key))
			} else {
				want = c.Intersect(want, types.Having(key, types.Term))
			}
		}
	}
	d.want(n.subject, c.Erase(want), maxExplainDepth)
}

// blur marks the symbols in some types as having needs that no annotation can
// state: those of a recursive call, or of a key that is an argument too.
func (d *describer) blur(all ...*types.Type) {
	for _, t := range all {
		types.Walk(t, func(symbol *types.Symbol) {
			if d.blurred[symbol.Hash] || !d.context.Strict {
				return
			}
			d.blurred[symbol.Hash] = true
			d.register(symbol)
			if _, _, projects := baseOf(symbol); !projects {
				d.blur(parts(symbol)...)
			}
		}, func(types.Callable) {})
	}
}

// want passes a bound on to the symbols in a type.
func (d *describer) want(t, bound *types.Type, depth int) {
	c := d.context
	if !Undecided(t) || depth == 0 || bound == types.Term || bound.IsDynamic() {
		return
	}
	for _, line := range t.Lines() {
		own := d.unless(line.Within, bound)
		if p, ok := line.Symbol.Meaning.(*patch); ok {
			for _, e := range p.edits {
				d.want(e.value, c.Select(own, e.key.Type()).Value, depth-1)
				own = c.Retract(own, e.key)
			}
			d.want(p.base, own, depth)
			continue
		}
		d.register(line.Symbol)
		if before, ok := d.wants[line.Symbol.Hash]; ok {
			own = c.Intersect(before, own)
		}
		d.wants[line.Symbol.Hash] = own
	}
	for _, record := range c.Records(t) {
		for _, field := range record.Fields() {
			d.want(field.Type, c.Select(bound, field.Key.Type()).Value, depth-1)
		}
	}
	for _, tuple := range c.Tuples(t) {
		for i, element := range tuple.Elems {
			d.want(element, c.Element(c.Intersect(bound, c.outline(types.OpenTupleOf(tuple.Elems...), 2)), i), depth-1)
		}
	}
	if c.Overlaps(t.Static(), types.AnyCons) {
		d.want(c.Elements(t), c.Elements(bound), depth-1)
	}
}

// unless weakens a bound that applies only within a narrowing.
func (d *describer) unless(within, bound *types.Type) *types.Type {
	if within == types.Term || !d.context.Strict {
		return bound
	}
	return d.context.Union(bound, d.context.Negate(d.context.Upper(within)))
}

// baseOf returns the one symbol of which an operation reads a part, if that is
// a variable or a part of one.
func baseOf(symbol *types.Symbol) (*operation, types.Line, bool) {
	op, ok := symbol.Meaning.(*operation)
	if !ok || !op.args[0].Static().IsNone() || len(op.args[0].Lines()) != 1 {
		return op, types.Line{}, false
	}
	line := op.args[0].Lines()[0]
	if _, isVariable := line.Symbol.Meaning.(*variable); !isVariable {
		if _, _, projects := baseOf(line.Symbol); !projects {
			return op, line, false
		}
	}
	switch op.rule {
	case fieldRule, lookupRule:
		_, ok = op.args[1].Singleton()
	case elementRule, headRule, tailRule, itemsRule, enumerateRule, callRule:
	default:
		ok = false
	}
	return op, line, ok
}

func (d *describer) register(symbol *types.Symbol) {
	op, base, ok := baseOf(symbol)
	if !ok || indexOf(d.projections[base.Symbol.Hash], symbol) >= 0 {
		return
	}
	d.projections[base.Symbol.Hash] = append(d.projections[base.Symbol.Hash], symbol)
	d.register(base.Symbol)
	if op.rule == callRule {
		for _, arg := range op.args[1:] {
			d.show(arg)
		}
	}
}

// show marks the symbols of a type that will be printed.
func (d *describer) show(t *types.Type) {
	types.Walk(t, func(symbol *types.Symbol) {
		if d.visited[symbol.Hash] {
			return
		}
		d.visited[symbol.Hash] = true
		d.register(symbol)
		_, isVariable := symbol.Meaning.(*variable)
		op, _, projects := baseOf(symbol)
		d.wantMaps(symbol)
		d.shown[symbol.Hash] = isVariable || projects
		switch {
		case projects:
		case op != nil && op.rule != concatRule && op.rule != callRule:
			// No annotation spells it, so only its bound is printed.
			d.show(symbol.Upper)
		default:
			for _, part := range parts(symbol) {
				d.show(part)
			}
		}
	}, func(callable types.Callable) {
		if s, ok := callable.(*Scheme); ok && !d.visited[s.Hash()] {
			d.visited[s.Hash()] = true
			d.study(s)
		}
	})
}

// wantMaps bounds the variables that a symbol edits or merges, since an annotation applies its
// operators only to maps. Gradual code records no such need under a condition.
func (d *describer) wantMaps(symbol *types.Symbol) {
	var operands []*types.Type
	switch meaning := symbol.Meaning.(type) {
	case *patch:
		operands = []*types.Type{meaning.base}
	case *operation:
		if meaning.rule == concatRule {
			operands = meaning.args
		}
	}
	for _, operand := range operands {
		for _, line := range operand.Lines() {
			if d.named != nil && !d.context.Strict && !d.context.Subtype(line.Within, types.Map) {
				d.want(types.SymbolType(line.Symbol), types.Map, 1)
			}
		}
	}
}

// value gives each variable and each projection its kind, or a name for it.
func (d *describer) value(symbol *types.Symbol) *types.Type {
	if symbol.Flags&types.Flexible == 0 {
		return nil
	}
	_, isVariable := symbol.Meaning.(*variable)
	op, _, projects := baseOf(symbol)
	switch {
	case projects && op.rule == lookupRule:
		return d.context.OrNil(d.solve(symbol))
	case isVariable || projects && (d.named != nil || op.rule == callRule):
		return d.solve(symbol)
	case op != nil && op.rule == callRule && !d.canCall(symbol):
		return types.Dynamic
	case op != nil && op.rule.Name == ArithmeticRule:
		return d.context.Upper(d.binding.compute(symbol))
	}
	return nil
}

// canCall reports whether a postponed call has a result that is worth showing.
func (d *describer) canCall(call *types.Symbol) bool {
	c := d.context
	return c.Strict && !c.isRecursiveCall(call) && !slices.ContainsFunc(d.binding.applyAll(parts(call)), Undecided)
}

func (d *describer) solve(symbol *types.Symbol) *types.Type {
	if t, ok := d.solved[symbol.Hash]; ok {
		return t
	}
	c := d.context
	// A kind that holds its own variable cannot be written.
	d.solved[symbol.Hash] = types.Dynamic
	kind := types.Term
	if _, ok := symbol.Meaning.(*variable); ok {
		kind = symbol.Upper
	}
	if want, ok := d.wants[symbol.Hash]; ok {
		kind = c.Intersect(kind, want)
	}
	for _, projection := range d.projections[symbol.Hash] {
		op, base, _ := baseOf(projection)
		if part := d.solve(projection); part != types.Term && (c.Strict || !part.IsDynamic()) || op.rule == callRule {
			kind = c.Intersect(kind, d.unless(base.Within, d.holding(op, part)))
		}
	}
	kind = d.withoutBareArrow(kind)
	switch isMap := c.Subtype(kind, types.Map); {
	case d.named == nil && !c.Strict, d.named != nil && d.blurred[symbol.Hash]:
		kind = types.DynamicOf(kind)
	case d.named != nil && !finite(kind) && (d.shown[symbol.Hash] || isMap && kind.Symbols() != 0 && symbol.Size == 1):
		v := Rigid("", c.nextIdentity(), kind)
		*d.named, d.sources[v.Hash] = append(*d.named, v), symbol
		kind = types.SymbolType(v)
	}
	d.solved[symbol.Hash] = kind
	return kind
}

// withoutBareArrow drops the need to be a function from a kind that says what function.
func (d *describer) withoutBareArrow(kind *types.Type) *types.Type {
	c := d.context
	functions := c.Functions(kind)
	if len(functions) != 1 || len(functions[0]) < 2 || !c.Subtype(kind, types.Function) {
		return kind
	}
	return c.overloads(nil, slices.DeleteFunc(slices.Clone(functions[0]), func(arrow types.Arrow) bool {
		return arrow.Callable == nil && types.ArrowOf(arrow.Params, arrow.Result).Hash() == anyFunction(len(arrow.Params)).Hash()
	}))
}

func finite(t *types.Type) bool {
	_, single := t.Singleton()
	return single || t.IsNone()
}

// holding returns the values whose projection is within part.
func (d *describer) holding(op *operation, part *types.Type) *types.Type {
	switch op.rule {
	case fieldRule, lookupRule:
		key, _ := op.args[1].Singleton()
		return types.MapOf(types.MapSpec{Fields: []types.Field{{Key: key, Type: part, Optional: true}}, Rest: types.Term})
	case elementRule:
		return types.OpenTupleOf(append(slices.Repeat([]*types.Type{types.Term}, position(op.args[1])), part)...)
	case headRule:
		return types.Cons(part, types.Term)
	case tailRule:
		return types.Cons(types.Term, part)
	case callRule:
		return types.ArrowOf(d.binding.applyAll(op.args[1:]), part)
	}
	return types.ListOf(part)
}

// arrows returns an arrow for each of a scheme's clauses, with what the earlier ones left.
func (d *describer) arrows(s *Scheme) (result []types.Arrow) {
	c := d.context
	remaining := NewRemaining(slices.Repeat([]*types.Type{types.Term}, s.arity))
	for _, sc := range s.cases {
		met, reached := c.Meet(remaining, sc.Head)
		if !reached {
			continue
		}
		remaining = c.Take(remaining, sc.Head)
		params := make([]*types.Type, s.arity)
		for i, param := range sc.params {
			if s.strict || !met[i].HoldsMaps() && !c.Overlaps(met[i], types.Tuple) {
				d.want(types.SymbolType(param), met[i], 1)
			}
		}
		for i, param := range sc.params {
			if params[i] = d.solve(param); sc.implied != nil && sc.implied[i] != nil && !d.shown[param.Hash] {
				params[i] = sc.implied[i]
			}
		}
		returned := d.binding.apply(c.JoinAll(sc.results()))
		if s.partial {
			returned = c.Join(returned, types.Dynamic)
		}
		result = append(result, types.Arrow{Params: params, Result: returned})
	}
	return result
}

// closure states a closure inside a scheme as plain arrows, whose variables
// are quantified with the scheme's own.
func (d *describer) closure(s *Scheme) types.Callable {
	body := d.context.overloads(nil, d.arrows(s))
	functions := d.context.Functions(body)
	if len(functions) != 1 || len(functions[0]) == 0 {
		return s
	}
	return newQuantified(nil, body, functions[0])
}
