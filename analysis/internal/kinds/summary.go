package kinds

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"mapls/analysis/internal/types"
)

// Fidelity says how much of a type a text tells.
type Fidelity uint8

// The degrees of fidelity.
const (
	// Whole is the type as Show prints it.
	Whole Fidelity = iota
	// Merged has one member for those of a union that are alike.
	Merged
	// Abridged also leaves parts out.
	Abridged
	// OneArrow also has one arrow for all of a function's clauses.
	OneArrow
)

// Summarise prints a type whole if that takes few lines, and else as much as fits in most.
func (c *Context) Summarise(t *types.Type, style Style, few, most int) (text string, fidelity Fidelity) {
	lines := func(text string) int { return strings.Count(text, "\n") + 1 }
	whole := ""
	c.printing(t, style, func(p *printer) { whole, _ = p.PrintWithin(t, most) })
	if whole != "" && lines(whole) <= few {
		return whole, Whole
	}
	fidelity = Merged
	c.printing(t, style, func(p *printer) {
		p.Loose, p.Blend = true, c.blendLines
		var fits bool
		if text, fits = p.PrintWithin(t, most); fits {
			return
		}
		if p.oneArrow, fidelity = true, Abridged; isOverloaded(c, t) {
			fidelity = OneArrow
			if arrows := c.Functions(t)[0]; !slices.ContainsFunc(arrows, func(arrow types.Arrow) bool { return arrow.Callable != nil }) {
				t = c.overloads(nil, []types.Arrow{c.coveringArrow(arrows)})
			}
		}
		text = p.PrintAbridged(t, most)
	})
	if whole != "" && (text == "" || lines(whole) <= lines(text)) {
		return whole, Whole
	}
	return cmp.Or(text, Cut), fidelity
}

func isOverloaded(c *Context, t *types.Type) bool {
	functions := c.Functions(t)
	if len(functions) != 1 || len(functions[0]) != 1 {
		return len(functions) == 1 && len(functions[0]) > 1 && c.Subtype(t, types.Function)
	}
	scheme, inferred := functions[0][0].Callable.(*Scheme)
	return inferred && len(scheme.cases) > 1
}

// blendLines keeps one symbol for a variable and all its patches, and forgets narrowings.
func (c *Context) blendLines(lines []types.Line) (blended []types.Line) {
	for _, line := range lines {
		if line.Symbol.Lower != nil {
			blended = append(blended, line) // a dictionary's values are in its narrowing
			continue
		}
		own := patchOf(line.Symbol)
		at := slices.IndexFunc(blended, func(other types.Line) bool { return patchOf(other.Symbol).base.Hash() == own.base.Hash() })
		if at < 0 {
			blended = append(blended, types.Line{Symbol: line.Symbol, Within: types.Term})
			continue
		}
		var edits []edit
		for x, y := range editPairs(patchOf(blended[at].Symbol), own) {
			edits = append(edits, c.either(x, y))
		}
		blended[at].Symbol = newPatch(own.base, edits, blended[at].Symbol.Upper)
	}
	return blended
}

// unifyParameters gives the clauses one variable for each position at which they have one,
// with the keys that any of them needs. With only set, it keeps no other variable.
func (d *draft) unifyParameters(only bool) {
	c := d.context
	positions := map[uint64]int{}
	bounds := make([][]*types.Type, len(d.arrows[0].Params))
	erasure := c.erasure(d.variables)
	for _, arrow := range d.arrows {
		for _, v := range d.variables {
			if i := parameterIndex(arrow, v); i >= 0 && (only && (v.Upper == types.Term || v.Upper.HoldsMaps()) || v.Upper.Symbols() == 0 && v.Upper.Record() != nil) {
				positions[v.Hash], bounds[i] = i, append(bounds[i], erasure.apply(v.Upper))
			}
		}
	}
	unified := make([]*types.Type, len(bounds))
	d.substitute(d.arrows, slices.Clone(d.variables), func(v *types.Symbol, bound *types.Type) *types.Type {
		i, isParameter := positions[v.Hash]
		switch {
		case !isParameter && only && bound == types.Term:
			return types.Dynamic
		case !isParameter && only:
			return bound
		case !isParameter:
			return nil
		case unified[i] == nil:
			unified[i] = types.SymbolType(d.rebound(v, c.anyNeed(bounds[i])))
		}
		return unified[i]
	})
}

// anyNeed returns one open map with the keys of all the open maps among some types, beside the other types.
func (c *Context) anyNeed(all []*types.Type) *types.Type {
	fields := map[types.Key]types.Field{}
	var others []*types.Type
	for _, t := range all {
		record := t.Record()
		if record == nil || record.Rest() != types.Term || t.Alias() != nil {
			if t != types.Term {
				others = append(others, t)
			}
			continue
		}
		for _, field := range record.Fields() {
			if earlier, ok := fields[field.Key]; ok {
				field.Type, field.Optional = c.anyNeed([]*types.Type{earlier.Type, field.Type}), earlier.Optional && field.Optional
			}
			fields[field.Key] = field
		}
	}
	if len(fields) > 0 {
		others = append(others, types.MapOf(types.MapSpec{Fields: slices.Collect(maps.Values(fields)), Rest: types.Term}))
	}
	if len(others) == 0 && !slices.Contains(all, types.Term) {
		return c.UnionAll(all)
	}
	return c.orTerm(c.UnionAll(others))
}

// coveringArrow lists at each position what the arrows take there, and all that they return.
func (c *Context) coveringArrow(arrows []types.Arrow) types.Arrow {
	covering := types.Arrow{Params: make([]*types.Type, len(arrows[0].Params)), Result: types.None}
	for _, arrow := range arrows {
		covering.Result = c.Union(covering.Result, arrow.Result)
	}
	for i := range covering.Params {
		listed, takesAll := types.None, false
		for _, arrow := range arrows {
			if param := arrow.Params[i]; param.Symbols() == 0 && c.Subtype(types.Port, param) {
				takesAll = true
			} else {
				listed = c.Union(listed, param)
			}
		}
		switch {
		case len(listed.Lines()) > 0 && listed.Static().IsNone() || !takesAll:
			covering.Params[i] = listed
		case listed.IsNone():
			covering.Params[i] = types.Term
		default:
			covering.Params[i] = c.Union(listed, types.Dynamic) // term would swallow the others
		}
	}
	return covering
}
