package kinds

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"mapls/analysis/internal/types"
)

// draft is an inferred signature on its way to how a person would write it.
// Each step keeps the type, or widens a result.
type draft struct {
	context *Context
	arrows  []types.Arrow
	// variables come after those that their bounds mention.
	variables []*types.Symbol
	// sources has the symbol of the scheme that each variable stands for.
	sources    map[uint64]*types.Symbol
	parameters []string
}

func (d *draft) signature(p *printer) types.Signature {
	if !p.Exact {
		for i := range d.arrows {
			d.arrows[i].Result = d.context.unnarrowed(d.arrows[i].Result, p.Loose)
		}
	}
	d.inlineLoneVariables(p)
	if p.oneArrow || p.Loose && len(d.arrows) > 1 {
		d.unifyParameters(p.oneArrow)
	}
	d.shareVariables(p)
	d.mergeOverloads(p)
	if p.oneArrow && len(d.arrows) > 1 {
		d.arrows = []types.Arrow{d.context.coveringArrow(d.arrows)}
	}
	if p.oneArrow {
		d.inlineLoneVariables(p)
	}
	body := d.context.overloads(nil, d.arrows)
	used, _ := d.uses(p, body)
	bounded := func(v *types.Symbol) int { return min(v.Upper.Depth(), 1) }
	slices.SortStableFunc(used, func(a, b *types.Symbol) int { return cmp.Or(bounded(a)-bounded(b), d.callDepth(a)-d.callDepth(b)) })
	d.name(used, p.Vocabulary)
	return signatureOf(body, used)
}

// unnarrowed forgets which branch an edited map came through, so that the branches'
// edits can merge. With all set, it forgets what any variable was narrowed to.
func (c *Context) unnarrowed(t *types.Type, all bool) *types.Type {
	return c.MapLines(t, func(line types.Line) *types.Type {
		p, isPatch := line.Symbol.Meaning.(*patch)
		if !isPatch {
			if all && line.Symbol.Lower == nil {
				return types.SymbolType(line.Symbol)
			}
			return c.lineType(line)
		}
		result := c.MapLines(p.base, func(base types.Line) *types.Type {
			if whole := types.SymbolType(base.Symbol); all || c.Subtype(whole, types.Map) {
				return c.unnarrowed(whole, all)
			}
			return c.lineType(base)
		})
		for _, e := range p.edits {
			e.value = c.unnarrowed(e.value, all)
			result = c.edited(result, e)
		}
		return result
	})
}

// uses returns the draft's variables in the order in which the text of a type and
// of their bounds mentions them, and how often it does.
func (d *draft) uses(p *printer, t *types.Type) (order []*types.Symbol, counts map[uint64]int) {
	counts = map[uint64]int{}
	counter := types.Printer{Algebra: p.Algebra, Callable: p.callable, Dictionary: p.dictionary}
	counter.Symbol = func(symbol *types.Symbol) types.Formula {
		if counts[symbol.Hash]++; counts[symbol.Hash] == 1 && indexOf(d.variables, symbol) >= 0 {
			order = append(order, symbol)
			counter.Print(symbol.Upper)
		}
		return p.symbol(symbol)
	}
	if t.Symbols() != 0 {
		counter.Print(t)
	}
	return order, counts
}

// substitute replaces variables, in the arrows and in the bounds of the others. replace
// gets each with its new bound, and returns nil to keep it.
func (d *draft) substitute(arrows []types.Arrow, variables []*types.Symbol, replace func(v *types.Symbol, bound *types.Type) *types.Type) {
	c := d.context
	values := map[uint64]*types.Type{}
	b := c.bind(nil, nil, nil)
	b.other = func(v *types.Symbol) *types.Type {
		if values[v.Hash] == nil && indexOf(variables, v) >= 0 {
			bound := b.apply(v.Upper)
			if values[v.Hash] = replace(v, bound); values[v.Hash] == nil {
				values[v.Hash] = types.SymbolType(d.rebound(v, bound))
			}
		}
		return values[v.Hash]
	}
	for i, arrow := range arrows {
		arrows[i] = types.Arrow{Params: b.applyAll(arrow.Params), Result: b.apply(arrow.Result)}
	}
}

// rebound returns a variable that stands for the same as v, within another bound.
func (d *draft) rebound(v *types.Symbol, bound *types.Type) *types.Symbol {
	if bound.Fingerprint() == v.Upper.Fingerprint() {
		return v
	}
	other := Rigid("", d.context.nextIdentity(), bound)
	d.variables, d.sources[other.Hash] = append(d.variables, other), d.sources[v.Hash]
	return other
}

// inlineLoneVariables writes the bound for a variable that links nothing. The one
// argument of a lone clause keeps its variable if that shows a kind.
func (d *draft) inlineLoneVariables(p *printer) {
	for i, arrow := range d.arrows {
		used, counts := d.uses(p, types.ArrowOf(arrow.Params, arrow.Result))
		given, _ := d.uses(p, types.TupleOf(arrow.Params...))
		d.substitute(d.arrows[i:i+1], used, func(v *types.Symbol, bound *types.Type) *types.Type {
			switch {
			case counts[v.Hash] > 1:
				return nil
			case indexOf(given, v) < 0:
				return types.DynamicOf(bound)
			case len(d.arrows) == 1 && parameterIndex(arrow, v) >= 0 && bound.Symbols() != 0 && bound.Record() != nil:
				return nil
			}
			return bound
		})
	}
}

// parameterIndex returns which parameter a variable is, or -1.
func parameterIndex(arrow types.Arrow, v *types.Symbol) int {
	return slices.IndexFunc(arrow.Params, func(param *types.Type) bool { return param.Hash() == types.SymbolType(v).Hash() })
}

// shareVariables lets a clause use the variables of earlier ones that have the same
// bounds, since a quantifier distributes over an intersection.
func (d *draft) shareVariables(p *printer) {
	var shared []*types.Symbol
	positions := map[uint64]int{}
	for i, arrow := range d.arrows {
		used, _ := d.uses(p, types.ArrowOf(arrow.Params, arrow.Result))
		var taken []*types.Symbol
		d.substitute(d.arrows[i:i+1], used, func(v *types.Symbol, bound *types.Type) *types.Type {
			position := -1 // only a bounded variable goes by its parameter's name
			if bound != types.Term {
				position = parameterIndex(arrow, v)
			}
			at := slices.IndexFunc(shared, func(earlier *types.Symbol) bool {
				return earlier.Upper.Hash() == bound.Hash() && positions[earlier.Hash] == position && indexOf(taken, earlier) < 0
			})
			if at < 0 {
				at, shared = len(shared), append(shared, d.rebound(v, bound))
				positions[shared[at].Hash] = position
			}
			taken = append(taken, shared[at])
			return types.SymbolType(shared[at])
		})
	}
}

// maxMergedOverloads bounds the search for overloads to merge, which compares all pairs.
const maxMergedOverloads = 200

// mergeOverloads writes (a -> c) and (b -> c) as (a or b -> c).
func (d *draft) mergeOverloads(p *printer) {
	if len(d.arrows) < 2 || len(d.arrows) > maxMergedOverloads {
		return
	}
	byIdentity := types.Printer{Algebra: p.Algebra, Exact: p.Exact, Callable: p.callable, Dictionary: p.dictionary, Symbol: func(symbol *types.Symbol) types.Formula {
		return types.Formula{Name: strconv.FormatUint(symbol.Hash, 36)}
	}}
	var kept []types.Arrow
	var results []string
	for _, arrow := range d.arrows {
		result, at := byIdentity.Print(arrow.Result), len(kept)
		// In gradual code the first overload that fits is the one that counts, so none passes one that it overlaps.
		for i := len(kept) - 1; i >= 0; i-- {
			if results[i] != result {
				continue
			}
			params, ok := d.context.uniteRows(kept[i].Params, arrow.Params)
			if !ok || at <= i {
				continue
			}
			between := kept[i+1 : at]
			switch {
			case !d.overlapsAny(arrow, between):
				at = i
			case !d.overlapsAny(kept[i], between):
				at--
			default:
				continue
			}
			arrow = types.Arrow{Params: params, Result: d.context.Union(kept[i].Result, arrow.Result)}
			kept, results = slices.Delete(kept, i, i+1), slices.Delete(results, i, i+1)
		}
		kept, results = slices.Insert(kept, at, arrow), slices.Insert(results, at, result)
	}
	d.arrows = kept
}

func (d *draft) overlapsAny(arrow types.Arrow, others []types.Arrow) bool {
	return slices.ContainsFunc(others, func(other types.Arrow) bool { return d.context.rowsOverlap(arrow.Params, other.Params) })
}

// uniteRows returns the union of two lists of parameters, if that is one list.
func (c *Context) uniteRows(a, b []*types.Type) (united []*types.Type, ok bool) {
	united = slices.Clone(a)
	differences, aCovers, bCovers := 0, true, true
	for i := range a {
		if a[i].Hash() == b[i].Hash() {
			continue
		}
		if a[i].Symbols()|b[i].Symbols() != 0 {
			return nil, false
		}
		differences, united[i] = differences+1, c.Union(a[i], b[i])
		if joined := c.Join(a[i], b[i]); c.Subtype(joined, united[i]) {
			united[i] = joined
		}
		aCovers, bCovers = aCovers && c.Subtype(b[i], a[i]), bCovers && c.Subtype(a[i], b[i])
	}
	return united, differences <= 1 || aCovers || bCovers
}

// callDepth counts the calls of function arguments that lead to a variable's value,
// so that names follow the flow of data.
func (d *draft) callDepth(v *types.Symbol) int {
	var depth func(symbol *types.Symbol, fuel int) int
	depth = func(symbol *types.Symbol, fuel int) (deepest int) {
		op, ok := symbol.Meaning.(*operation)
		if !ok || op.rule != callRule || fuel == 0 {
			return 0
		}
		for _, arg := range op.args[1:] {
			for _, line := range arg.Lines() {
				deepest = max(deepest, depth(line.Symbol, fuel-1))
			}
		}
		return deepest + 1
	}
	const deepest = 4
	return depth(d.sources[v.Hash], deepest)
}

// name calls a map that is an argument by its parameter's name, and any other variable by a letter.
func (d *draft) name(variables []*types.Symbol, vocabulary types.Vocabulary) {
	taken := map[string]bool{}
	claim := func(v *types.Symbol, name string) bool {
		if taken[name] || vocabulary != nil && vocabulary.IsTaken(name) {
			return false
		}
		v.Meaning.(*variable).name, taken[name] = name, true
		return true
	}
	lettered := slices.DeleteFunc(slices.Clone(variables), func(v *types.Symbol) bool {
		name := d.parameterName(v)
		if name == "" || vocabulary == nil || vocabulary.IsTaken(name) {
			return false
		}
		for i := 2; !claim(v, name); i++ {
			name = d.parameterName(v) + strconv.Itoa(i)
		}
		return true
	})
	for _, v := range lettered {
		letters := "abcdefg"
		if d.context.Subtype(v.Upper, types.Map) {
			letters = "rstuvw"
		}
		for i := 0; !claim(v, letter(letters, i)); {
			i++
		}
	}
}

// parameterName returns "" unless the variable is a map that is a whole argument, and the name says more than a letter.
func (d *draft) parameterName(v *types.Symbol) string {
	for _, arrow := range d.arrows {
		if i := parameterIndex(arrow, v); i >= 0 && i < len(d.parameters) && len(d.parameters[i]) > 1 && v.Upper.HoldsMaps() {
			return strings.TrimRight(d.parameters[i], "?!")
		}
	}
	return ""
}

func letter(letters string, i int) string {
	name := letters[i%len(letters) : i%len(letters)+1]
	if i >= len(letters) {
		name += strconv.Itoa(i / len(letters))
	}
	return name
}
