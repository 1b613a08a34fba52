package infer

import (
	"cmp"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// body checks one block of a construct. A missing one gives nil, at whole.
func (c *checker) body(block, whole syntax.Node, tail bool) *types.Type {
	if block.Kind() == syntax.Missing {
		return c.leaf(whole, types.Nil, tail)
	}
	return c.eval(block, tail)
}

// conditional checks `if`, or `unless` when truth is false.
func (c *checker) conditional(n syntax.Node, truth, tail bool) *types.Type {
	condition, blocks := n.Arguments().At(0), n.Arguments().Last()
	t := c.expr(condition)
	b := c.branch()
	for _, block := range [...]syntax.Node{blocks.Entry(nameDo), blocks.Entry(nameElse)} {
		c.goTo(b.start)
		c.Conditional = true
		c.follow(condition, alive(t), truth)
		b.add(c.body(block, n, tail))
		truth = !truth
	}
	return b.end()
}

func (c *checker) caseOf(n syntax.Node, tail bool) *types.Type {
	source := n.Arguments().At(0)
	subject := alive(c.expr(source))
	return c.match(matching{
		subjects: []*types.Type{subject}, source: source, arms: armsIn(n.Arguments().Last().Entry(nameDo)),
		total: true, site: n.At(0), tail: tail,
	})
}

func (c *checker) cond(n syntax.Node, tail bool) *types.Type {
	b := c.branch()
	for _, a := range armsIn(n.Arguments().Last().Entry(nameDo)) {
		condition, before := a.patterns.At(0), c.env
		t := alive(c.expr(condition))
		c.Conditional = true
		tested := c.here()
		c.follow(condition, t, true)
		b.add(c.eval(a.body, tail))
		c.goTo(tested)
		// A condition's variables do not reach the next one.
		c.env = before
		if !condition.IsOp(syntax.OpMatch) {
			c.follow(condition, t, false)
		}
	}
	return b.end()
}

// generator matches the left side of `<-` against t. It returns the values that
// do not match.
func (c *checker) generator(n, source syntax.Node, t *types.Type) (refused *types.Type) {
	patterns, guard := splitGuard(n.Children().Until(1))
	head := c.head(patterns, guard)
	remaining := kinds.NewRemaining([]*types.Type{t})
	c.noteUnmatched(patterns, head, remaining.Rows(), nil)
	met, reached := c.Meet(remaining, head)
	if reached {
		c.reach(matching{subjects: []*types.Type{t}, source: source}, met, head)
	} else {
		c.ruleOut(t)
		met = possibleValues(head)
	}
	c.bindAll(patterns, met)
	if guard.Kind() != syntax.Missing {
		c.guard(guard)
	}
	refused = types.None
	for _, row := range c.Take(remaining, head).Rows() {
		refused = c.Union(refused, row[0])
	}
	return refused
}

func (c *checker) with(n syntax.Node, tail bool) *types.Type {
	args := n.Arguments()
	otherwise := args.Last().Entry(nameElse)
	b, refusals := c.branch(), types.None
	for step := range args.Until(args.Len() - 1).Values() {
		if !step.IsOp(syntax.OpGenerator) {
			c.expr(step)
			continue
		}
		t := alive(c.enclosed(step.At(1)))
		before := c.here()
		refused := c.generator(step, step.At(1), t)
		if c.IsEmpty(refused) || before.dead && !b.start.dead {
			continue
		}
		c.Conditional = true
		if otherwise.Kind() != syntax.Missing {
			refusals = c.Join(refusals, refused)
			continue
		}
		after := c.here()
		c.goTo(before)
		c.Assume(refused)
		b.add(c.leaf(step.At(1), refused, tail))
		c.goTo(after)
	}
	b.add(c.body(args.Last().Entry(nameDo), n, tail))
	if otherwise.Kind() != syntax.Missing {
		c.goTo(b.start)
		c.Conditional, c.dead = true, c.dead || refusals.IsNone()
		c.Assume(refusals)
		b.add(c.match(matching{subjects: []*types.Type{alive(refusals)}, arms: armsIn(otherwise), total: true, site: n.At(0), tail: tail}))
	}
	return b.end()
}

func (c *checker) receive(n syntax.Node, tail bool) *types.Type {
	blocks := n.Arguments().Last()
	b := c.branch()
	c.Conditional = true
	if arms := armsIn(blocks.Entry(nameDo)); len(arms) > 0 {
		b.add(c.match(matching{subjects: dynamics(1), arms: arms, tail: tail}))
	}
	for _, a := range armsIn(blocks.Entry(nameAfter)) {
		c.place = b.start.place
		c.expr(a.patterns.At(0))
		b.add(c.eval(a.body, tail))
	}
	return b.end()
}

// comprehension checks `for`.
func (c *checker) comprehension(n syntax.Node) *types.Type {
	args, start := n.Arguments(), c.here()
	var into, initial *types.Type
	for options := range args.Values() {
		if value := options.Entry(nameInto); value.Kind() != syntax.Missing {
			into = c.proved(value, c.expr(value), collectables)
		}
		if value := options.Entry(nameReduce); value.Kind() != syntax.Missing {
			initial = alive(c.expr(value))
		}
	}
	c.Looping = true
	runs := true
	for step := range args.Values() {
		runs = c.qualifier(step) && runs
	}
	block := args.Last().Entry(nameDo)
	var result *types.Type
	if initial != nil {
		var last *types.Type
		result = c.Accumulate(initial, func(accumulator []*types.Type) *types.Type {
			last = c.match(matching{subjects: accumulator, arms: armsIn(block), total: true, site: n.At(0)})
			return last
		})
		if runs && !c.Strict {
			result = alive(last)
		}
	} else {
		result = types.ListOf(c.body(block, n, false))
		if runs && c.Strict {
			result = c.Subtract(result, types.EmptyList)
		}
	}
	if c.dead && !start.dead && !c.Strict {
		result = types.Dynamic
	}
	if c.dead && !start.dead && c.Strict {
		result = cmp.Or(initial, types.EmptyList)
	}
	c.goTo(start)
	if into != nil && initial == nil {
		return c.collect(block, c.eachRound(n, result, into), into)
	}
	return result
}

// qualifier checks a generator or a filter, and reports whether it surely lets a round run.
func (c *checker) qualifier(n syntax.Node) (passes bool) {
	switch {
	case n.IsOp(syntax.OpGenerator):
		collection := c.proved(n.At(1), c.enclosed(n.At(1)), enumerables)
		items := c.Enumerate(collection)
		c.dead, items = c.dead || c.Strict && items.IsNone(), alive(items)
		c.Assume(items)
		owner := c.ownerOfKeys(n)
		refused := c.generator(n, syntax.Node{}, items)
		if c.noteGeneratedKey(n, owner); !refused.IsNone() {
			// In a template, `{id, row} <- rows` only takes apart, whatever is known of the rows.
			c.Conditional = c.Conditional || c.circumstances&InTemplate == 0 || n.At(0).Contains(mayFilter)
			return false
		}
		return c.isNonEmpty(n.At(1), collection)
	case n.Kind() == syntax.Bits && n.Children().Last().IsOp(syntax.OpGenerator):
		source := n.Children().Last().At(1)
		c.proved(source, c.enclosed(source), types.Bitstring)
		c.bind(n, types.Bitstring)
	case n.Kind() == syntax.List:
		return true
	default:
		c.follow(n, alive(c.expr(n)), true)
		c.Conditional = true
	}
	return false
}

func mayFilter(pattern syntax.Node) bool {
	return pattern.Kind() != syntax.Var && pattern.Kind() != syntax.Tuple
}
