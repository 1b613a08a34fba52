package kinds

import (
	"slices"

	"mapls/analysis/internal/types"
)

// Head describes the patterns and the guard of a clause.
type Head struct {
	// Accepts has, for each position, every value that may match.
	Accepts []*types.Type
	// Sure lists rows of types whose values all match.
	Sure [][]*types.Type
}

// Remaining holds the rows of values that no clause has taken yet.
type Remaining struct{ rows [][]*types.Type }

// maxRows bounds a Remaining. Past it a clause takes nothing, which is sound.
const maxRows = 256

// NewRemaining starts a match of rows of subjects.
func NewRemaining(rows ...[]*types.Type) Remaining { return Remaining{rows} }

// Rows returns what is left.
func (r Remaining) Rows() [][]*types.Type { return r.rows }

// Meet returns what a clause may receive at each position. It reports false
// if the clause never matches.
func (c *Context) Meet(r Remaining, head Head) (met []*types.Type, reached bool) {
	for _, row := range r.rows {
		if !c.rowsOverlap(row, head.Accepts) {
			continue
		}
		if !reached {
			met = make([]*types.Type, len(row))
		}
		for i, t := range row {
			if head.Accepts[i] != types.Term {
				t = c.Intersect(t, head.Accepts[i])
			}
			if reached {
				t = c.Union(met[i], t)
			}
			met[i] = t
		}
		reached = true
	}
	return met, reached
}

func (c *Context) rowsOverlap(row, other []*types.Type) bool {
	for i, t := range row {
		if other[i] != types.Term && !t.IsDynamic() && !c.Overlaps(t, other[i]) {
			return false
		}
	}
	return true
}

// Take returns what is left after a clause.
func (c *Context) Take(r Remaining, head Head) Remaining {
	for _, sure := range head.Sure {
		var rows [][]*types.Type
		for _, row := range r.rows {
			rows = c.appendDifference(rows, row, sure)
		}
		if len(rows) <= maxRows {
			r.rows = rows
		}
	}
	return r
}

// appendDifference appends rows that make up row without sure.
func (c *Context) appendDifference(rows [][]*types.Type, row, sure []*types.Type) [][]*types.Type {
	if !c.rowsOverlap(row, sure) {
		return append(rows, row)
	}
	start, current := len(rows), row
	for i, t := range row {
		if sure[i] == types.Term {
			continue
		}
		left := c.Subtract(t, sure[i])
		if left != t && c.IsEmpty(left) {
			continue
		}
		left = c.likelyTaken(left, sure[i])
		if left == t || !c.Strict && len(rows) > start {
			return append(rows[:start], row)
		}
		piece := slices.Clone(current)
		piece[i] = left
		rows = append(rows, piece)
		if c.Strict {
			current = slices.Clone(current)
			current[i] = c.Intersect(t, sure[i])
		}
	}
	return rows
}

// Domain returns the tuples of values that some head surely matches.
func (c *Context) Domain(heads []Head) *types.Type {
	var tuples []*types.Type
	for _, head := range heads {
		for _, sure := range head.Sure {
			tuples = append(tuples, types.TupleOf(sure...))
		}
	}
	return c.UnionAll(tuples)
}

// DomainAt returns the values at one position that some head takes: surely in
// strict code, possibly elsewhere.
func (c *Context) DomainAt(heads []Head, i int) *types.Type {
	var all []*types.Type
	for _, head := range heads {
		if !c.Strict {
			all = append(all, head.Accepts[i])
			continue
		}
		for _, sure := range head.Sure {
			all = append(all, sure[i])
		}
	}
	return c.UnionAll(all)
}
