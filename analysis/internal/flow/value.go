package flow

import (
	"maps"
	"slices"

	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// value is what a slot holds. It never changes.
type value struct {
	// rows has one for each literal that the writers give the selector, and one for the others.
	rows []infer.Row
	// hash covers the rows with their origins, and evidence without.
	hash, evidence uint64
	marks
	// lost says that the types grew too complex to follow.
	lost bool
}

func (v *value) rowsOrNil() []infer.Row {
	if v == nil {
		return nil
	}
	return v.rows
}

func (v *value) hashOrZero() uint64 {
	if v == nil {
		return 0
	}
	return v.hash
}

func (v *value) holdsMaps() bool {
	return slices.ContainsFunc(v.rowsOrNil(), func(row infer.Row) bool { return slices.ContainsFunc(row, (*types.Type).HoldsMaps) })
}

func (v *value) equal(other *value) bool {
	return v.hashOrZero() == other.hashOrZero() && (v == nil || v.marks == other.marks && v.lost == other.lost)
}

// outgrows does not count new origins, which would keep a cycle going for nothing.
func (v *value) outgrows(before *value) bool {
	return before == nil || v.evidence != before.evidence || v.marks != before.marks
}

// maxRows is how many literals of a selector are kept apart.
const maxRows = 64

// join adds contributions to what a slot held, which may be nil. round counts how often it has grown.
func join(slot infer.Slot, selector *infer.Selector, before *value, arrived []Contribution, round int) *value {
	if len(arrived) == 0 {
		return before
	}
	after := &value{}
	if before != nil {
		after.marks, after.lost = before.marks, before.lost
	}
	rows := make([]infer.Row, len(arrived))
	for i, one := range arrived {
		rows[i], after.marks = one.Row, after.with(one.marks)
	}
	j := &joiner{Context: kinds.NewContext()}
	j.Strict = slot.Exact()
	if !after.lost {
		after.rows, after.lost = j.rows(selector, before.rowsOrNil(), rows, round)
	}
	if after.lost {
		after.rows = []infer.Row{slices.Repeat(infer.Row{types.Dynamic}, len(rows[0]))}
	}
	after.hash = 1
	for _, row := range after.rows {
		after.hash = names.Mix(after.hash, infer.RowHash(row))
		for _, t := range row {
			after.evidence = names.Mix(after.evidence, t.Evidence())
		}
	}
	return after
}

// joiner joins the contributions to one slot.
type joiner struct {
	*kinds.Context
	// depth counts the gathered maps that are being merged, one within another.
	depth int
}

// group is the rows that have the same literal as their selector.
type group struct {
	before  infer.Row
	arrived []infer.Row
}

func (j *joiner) rows(selector *infer.Selector, before, arrived []infer.Row, round int) (rows []infer.Row, lost bool) {
	defer func() {
		if failure := recover(); failure != nil {
			if lost = true; !types.IsTooComplex(failure) {
				panic(failure)
			}
		}
	}()
	groups := groupBy(selector, before, arrived, round)
	if len(groups) > maxRows {
		groups = groupBy(nil, nil, slices.Concat(before, arrived), round)
	}
	for _, literal := range slices.Sorted(maps.Keys(groups)) {
		g := groups[literal]
		row := slices.Clone(g.before)
		if row == nil {
			row = slices.Repeat(infer.Row{types.None}, len(arrived[0]))
		}
		for i := 0; i < len(row) && len(g.arrived) > 0; i++ {
			column := make([]*types.Type, len(g.arrived))
			for at, one := range g.arrived {
				column[at] = one[i]
			}
			row[i] = j.grow(row[i], column, round)
		}
		// Joining has widened the literal.
		switch {
		case literal == 0:
		case selector.Key == 0:
			row[selector.Position] = literal.Type()
		default:
			row[selector.Position] = j.Intersect(row[selector.Position], types.Having(selector.Key, literal.Type()))
		}
		rows = append(rows, row)
	}
	return rows, false
}

// groupBy opens no group for a new literal once a cycle is to stop growing.
func groupBy(selector *infer.Selector, before, arrived []infer.Row, round int) map[types.Key]*group {
	groups := map[types.Key]*group{}
	for _, row := range before {
		if literal := literalOf(row, selector); groups[literal] == nil {
			groups[literal] = &group{before: row}
		} else {
			groups[literal].arrived = append(groups[literal].arrived, row)
		}
	}
	for _, row := range arrived {
		literal := literalOf(row, selector)
		if groups[literal] == nil && round >= maxRounds {
			literal = 0
		}
		if groups[literal] == nil {
			groups[literal] = &group{}
		}
		groups[literal].arrived = append(groups[literal].arrived, row)
	}
	return groups
}

// literalOf returns what a row has for the selector, or 0.
func literalOf(row infer.Row, selector *infer.Selector) types.Key {
	if selector == nil {
		return 0
	}
	t := row[selector.Position]
	if selector.Key != 0 {
		if t.Record() == nil {
			return 0
		}
		field, _ := t.Record().Field(selector.Key)
		if t = field.Type; field.Optional {
			return 0
		}
	}
	if key, single := t.Singleton(); single {
		return key
	}
	return 0
}
