package generate

import (
	"slices"
	"strings"

	"mapls/analysis/internal/soundness/model"
)

type pattern struct {
	code    string
	guards  []string
	bound   []expr
	matched *model.Type
	total   bool // it matches the whole shape that it was made for
}

func (p pattern) when() string {
	if len(p.guards) == 0 {
		return ""
	}
	return " when " + strings.Join(p.guards, " and ")
}

// absorb takes over what a pattern inside p binds and needs, and returns its code.
func (p *pattern) absorb(inner pattern) string {
	p.guards, p.bound = append(p.guards, inner.guards...), append(p.bound, inner.bound...)
	p.total = p.total && inner.total
	return inner.code
}

func (g *generator) variablePattern(t *model.Type) pattern {
	v := g.variable(t)
	return pattern{code: v.code, bound: []expr{v}, matched: t, total: true}
}

// pattern returns a pattern for one member of a union.
func (g *generator) pattern(s scope, shape *model.Type, depth int, guarded bool) pattern {
	p := pattern{matched: shape, total: true}
	switch {
	case shape.Form == model.Singleton:
		p.code = shape.String()
	case shape.Form == model.MapOf:
		return g.mapPattern(s, shape, depth, guarded)
	case shape.Form == model.TupleOf:
		var elements []string
		for _, part := range shape.Parts {
			elements = append(elements, p.absorb(g.subpattern(s, part, depth-1, guarded)))
		}
		p.code = "{" + strings.Join(elements, ", ") + "}"
	case shape.Form == model.ListOf:
		g.uses("list pattern")
		p.code, p.total = "[]", shape.NonEmpty
		if shape.NonEmpty || g.chance(0.7) {
			head := p.absorb(g.subpattern(s, shape.Parts[0], depth-1, guarded))
			p.code = "[" + head + " | " + p.absorb(g.variablePattern(listOf(shape.Parts[0]))) + "]"
		}
	case shape == model.Term && depth > 0:
		p = g.pattern(s, g.mapType(0), depth, guarded)
		p.total = false
	case shape.Form == model.Named && shape != model.Term && guarded && g.chance(0.7):
		g.uses("guard")
		p = g.variablePattern(shape)
		p.guards = []string{"is_" + shape.Name[strings.LastIndex(shape.Name, "_")+1:] + "(" + p.code + ")"}
	default:
		p.code, p.total = g.literal(shape).code, false
	}
	return p
}

func (g *generator) subpattern(s scope, t *model.Type, depth int, guarded bool) pattern {
	all := shapes(t)
	switch {
	case len(s) > 0 && g.chance(0.05):
		g.uses("pin")
		return pattern{code: "^" + recent(g, s).code, matched: t}
	case len(all) == 1 && all[0].Form == model.Singleton, len(all) > 0 && depth > 0 && g.chance(0.35):
		p := g.pattern(s, pick(g, all), depth, guarded)
		p.total = p.total && len(all) == 1
		return p
	}
	return g.variablePattern(t)
}

func (g *generator) mapPattern(s scope, shape *model.Type, depth int, guarded bool) pattern {
	g.uses("map pattern")
	p := pattern{matched: shape, total: true}
	var pairs []string
	named, isStruct := g.structOf(shape)
	if isStruct = isStruct && g.chance(0.7); isStruct {
		g.uses("struct pattern")
	} else {
		named = structure{}
	}
	for _, k := range model.Keys {
		f := shape.Field(k)
		odds := 0.5
		switch {
		case isStruct && never(named.t, k):
			odds = 0
		case f.Type.Form == model.Singleton:
			odds = 0.9
		case f.Type.IsNone():
			odds = g.slips / 2
		case f.Optional:
			odds = 0.25
		}
		if g.chance(odds) {
			inner := g.subpattern(s, f.Type, depth-1, guarded)
			pairs = append(pairs, k.String()+" => "+p.absorb(inner))
			p.matched, p.total = put(p.matched, k, inner.matched), p.total && !f.Optional
		}
	}
	if len(s) > 0 && !isStruct && g.chance(0.04) {
		g.uses("pin")
		pairs, p.total = append(pairs, "^"+recent(g, s).code+" => "+p.absorb(g.variablePattern(valuesOf(shape)))), false
	}
	p.code = "%" + named.module + "{" + strings.Join(pairs, ", ") + "}"
	return p
}

// clauses returns patterns that should cover the type between them.
func (g *generator) clauses(s scope, t *model.Type) []pattern {
	var patterns []pattern
	var left []*model.Type
	all := shapes(t)
	g.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	for i, shape := range all {
		if i >= 3 || i > 0 && g.chance(0.3) {
			left = append(left, shape)
			continue
		}
		p := g.guardedPattern(s, shape)
		if patterns = append(patterns, p); !p.total {
			left = append(left, shape)
		}
	}
	if len(patterns) == 0 || len(left) > 0 && !g.slipOften() {
		patterns = append(patterns, g.variablePattern(model.Or(left...)))
	}
	return patterns
}

// guardedPattern returns a clause's head, which may name the whole value and test its parts.
func (g *generator) guardedPattern(s scope, shape *model.Type) pattern {
	p := g.pattern(s, shape, 2, true)
	if g.chance(0.4) {
		p.code += " = " + p.absorb(g.variablePattern(p.matched))
	}
	if len(p.bound) > 0 && g.chance(0.3) {
		g.uses("guard")
		guard := g.guard(p.bound, recent(g, p.bound), 1, true)
		p.guards, p.bound, p.total = append(slices.Clip(p.guards), guard.code), guard.yes, false
	}
	return p
}
