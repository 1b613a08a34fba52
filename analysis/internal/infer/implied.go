package infer

import (
	"slices"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/types"
)

// A parameter that gradual code always passes where one struct is required must
// be that struct, as surely as if its own pattern said so.

// parameters are the variables of the clause of a named function.
type parameters struct {
	variables []*types.Type
	// implied has the struct that each must be, or nil. It is nil if none must.
	implied []*types.Type
	// likely also has those that only some path needs.
	likely []*types.Type
}

// imply notes that a value must be within want for control to go on.
func (c *checker) imply(value, want *types.Type) {
	p := c.parameters
	if p == nil || c.Muted || c.dead || c.circumstances&InTemplate != 0 || want == nil || len(value.Lines()) != 1 || !value.Static().IsNone() {
		return
	}
	i := slices.IndexFunc(p.variables, func(variable *types.Type) bool {
		return len(variable.Lines()) == 1 && variable.Lines()[0].Symbol == value.Lines()[0].Symbol
	})
	// A carrier stays a variable, so that what it carries comes through.
	if i < 0 || c.definitionOf(want.Record()) == nil || isVagueMap(want) {
		return
	}
	tag, _ := want.Record().Field(types.StructKey)
	note := func(structs *[]*types.Type) {
		if *structs == nil {
			*structs = make([]*types.Type, len(p.variables))
		}
		if (*structs)[i] == nil || want.Basis() == nil {
			(*structs)[i] = types.Rebase(tagged(tag.Type), want.Basis())
		}
	}
	if note(&p.likely); !c.Conditional {
		note(&p.implied)
	}
}

func (c *checker) implyArguments(args []*types.Type, scheme *kinds.Scheme, declared *resolve.Declared) {
	if c.parameters == nil {
		return
	}
	for i, arg := range args {
		if len(arg.Lines()) != 1 {
			continue
		}
		if declared != nil && !declared.Callback && len(declared.Arrows) == 1 {
			c.imply(arg, declared.Arrows[0].Params[i])
		}
		if scheme != nil {
			c.imply(arg, scheme.RequiredStruct(i))
		}
	}
}

// clauseBody checks a clause of a scheme, and again if its parameters turn out
// to be structs.
func (c *checker) clauseBody(a arm, params []*types.Type) {
	outer, start := c.parameters, c.here()
	defer func() { c.parameters = outer }()
	if c.parameters = nil; !c.Strict && a.statement != nil {
		c.parameters = &parameters{variables: params}
	}
	rewind := c.Checkpoint()
	c.bindAll(a.patterns, params)
	c.armBody(a, true)
	if c.parameters == nil {
		return
	}
	likely := c.parameters.likely
	if implied := c.parameters.implied; implied != nil {
		rewind()
		c.goTo(start)
		for i, tag := range implied {
			if tag != nil && c.Overlaps(params[i], tag) {
				params[i] = c.Intersect(params[i], tag)
			}
		}
		c.parameters = nil
		c.bindAll(a.patterns, params)
		c.armBody(a, true)
	}
	for i, tag := range likely {
		if tag != nil && c.Overlaps(params[i], tag) {
			// The body needs a struct that the pattern may rule out.
			c.unmatchedIn(a.patterns.At(i), c.wholeStructs(tag))
		}
	}
	c.noteStructs(params)
}

// noteStructs tells the scheme which of the clause's parameters are structs.
func (c *checker) noteStructs(params []*types.Type) {
	var structs []*types.Type
	for i, param := range params {
		if whole := c.concrete(param); c.definitionOf(whole.Record()) != nil {
			if structs == nil {
				structs = make([]*types.Type, len(params))
			}
			structs[i] = whole
		}
	}
	c.Imply(structs)
}
