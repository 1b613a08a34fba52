package infer

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// A slot is a place that values flow into from other functions: a function's
// parameters, a struct's field, a server's state. A check says what it writes to
// slots and which it reads, and package flow works out what they hold. Only a walk
// is told that. A scheme never is, or one field would tie a project into one cycle.

// Slot identifies a slot. Its low bits say how it is solved.
type Slot uint64

const (
	// direct marks a slot that takes only what each writer shows on its own. It is on no
	// cycle, so a walk may read it though the check without slots did not.
	direct Slot = 1 << iota
	// exact marks a slot of strict code, which must cover every value.
	exact
	// ofTests marks the twin of a slot that takes what tests write. Only the editor reads it.
	ofTests
	slotBits = iota
)

// Direct reports whether the slot takes only what each writer shows on its own.
func (s Slot) Direct() bool { return s&direct != 0 }

// Exact reports whether the slot must cover every value.
func (s Slot) Exact() bool { return s&exact != 0 }

// OfTests returns the slot that takes what tests write in place of this one.
func (s Slot) OfTests() Slot { return s | ofTests }

type slotKind uint64

const (
	parametersSlot slotKind = iota + 1
	computedSlot
	appliedSlot
	stateSlot
	answerSlot
	fieldSlot
	contextSlot
	modelSlot
)

func slotOf(kind slotKind, owner, part uint64) Slot {
	return Slot(names.Mix(names.Mix(uint64(kind), owner), part) << slotBits)
}

func (s Slot) within(file *declare.File) Slot {
	if file.Strict {
		return s | exact
	}
	return s
}

func parametersOf(fn *declare.Function) Slot {
	return slotOf(parametersSlot, Identity(fn), 0).within(fn.Module.File)
}

func moduleIdentity(module *declare.Module) uint64 {
	return names.Mix(uint64(module.File.Name), module.ID)
}

// computedCallsOf takes the arguments of `unquote(name)(arguments)`.
func computedCallsOf(module *declare.Module, arity int) Slot {
	return slotOf(computedSlot, moduleIdentity(module), uint64(arity))
}

// appliedCallsOf takes the arguments of `apply(__MODULE__, name, arguments)`.
func appliedCallsOf(module *declare.Module, arity int) Slot {
	return slotOf(appliedSlot, moduleIdentity(module), uint64(arity))
}

func stateOf(module *declare.Module) Slot {
	return slotOf(stateSlot, moduleIdentity(module), 0).within(module.File)
}

func ofModel(slot library.Slot) Slot {
	if slot.IsDirect() {
		return slotOf(modelSlot, uint64(slot), 0) | direct
	}
	return slotOf(modelSlot, uint64(slot), 0)
}

// Row is the values that go into a slot together, such as the arguments of one call.
type Row = []*types.Type

// Write is one contribution to a slot, with its place.
type Write struct {
	Slot       Slot
	Row        Row
	Statement  uint64
	Start, End int32
	// Delivered says that a library makes the call, so that no argument can be blamed.
	Delivered bool
}

// Slots gives the rows that a slot holds, or nil.
type Slots func(Slot) []Row

// RowHash identifies the types of a row with their origins.
func RowHash(row Row) (hash uint64) {
	for _, t := range row {
		hash = names.Mix(hash, t.Fingerprint())
	}
	return hash
}

// write contributes to a slot, whose owner is nil if it belongs to no one file. Nothing
// flows into a dependency or out of one. Tests pass partial and wrong values on purpose, so
// they are evidence only for the slots of tests.
func (c *checker) write(slot Slot, owner *declare.File, at syntax.Node, values ...*types.Type) {
	own := c.request.Function.Module.File
	if c.isElsewhere || owner != own && (own.Dependency || owner != nil && owner.Dependency) {
		return
	}
	if own.ForTests && (owner == nil || !owner.ForTests) {
		slot = slot.OfTests()
	}
	row := make(Row, len(values))
	for i, value := range values {
		row[i] = c.passable(value, owner)
	}
	c.result.Writes = append(c.result.Writes, Write{slot, row, c.statement.ID, int32(at.Start()), int32(at.End()), false})
}

// passable returns a value as another function can understand it.
func (c *checker) passable(value *types.Type, receiver *declare.File) *types.Type {
	static := value.Static()
	isFunction := !static.IsNone() && c.Overlaps(static, types.Function)
	switch {
	case c.Muted || value.Symbols()&types.Rigid != 0:
		return types.Dynamic
	case isFunction && receiver != c.request.Function.Module.File:
		// Its scheme would stay in memory for as long as the slot does.
		return types.Dynamic
	case kinds.Undecided(value) && !static.HoldsMaps() && !isFunction && !c.AnyStruct(c.Upper(value)):
		// It shows a map only once the writer's own arguments are known.
		return types.Dynamic
	}
	return c.loaded(alive(c.Erase(value)), placeholderDepth)
}

// readSlot returns what a slot holds. It is nil outside a walk.
func (c *checker) readSlot(slot Slot) []Row {
	if !slices.Contains(c.result.Reads, slot) {
		c.result.Reads = append(c.result.Reads, slot)
	}
	if c.request.Slots == nil {
		return nil
	}
	return c.request.Slots(slot)
}

// column joins what rows have at a position. It is dynamic if there are none.
func (c *checker) column(rows []Row, position int) *types.Type {
	t := types.None
	for _, row := range rows {
		if position < len(row) {
			t = c.Join(t, row[position])
		}
	}
	return alive(t)
}

// withoutRepeatedWrites keeps the first of the writes that say the same, and sorts them by slot.
func withoutRepeatedWrites(writes []Write) []Write {
	if len(writes) < 2 {
		return writes
	}
	seen := make(map[uint64]bool, len(writes))
	slices.SortStableFunc(writes, func(a, b Write) int { return cmp.Compare(a.Slot, b.Slot) })
	return slices.Clone(slices.DeleteFunc(writes, func(w Write) bool {
		key := names.Mix(uint64(w.Slot), RowHash(w.Row))
		repeated := seen[key] && !w.Delivered
		seen[key] = true
		return repeated
	}))
}

// placeholderDepth is how far inside a value loaded looks for structs.
const placeholderDepth = 3

// loaded gives each field that holds only a placeholder its declared type. A function
// tests what is loaded by means that the types do not show, so that is not passed on.
func (c *checker) loaded(t *types.Type, depth int) *types.Type {
	if depth == 0 || !t.HoldsMaps() || t.RestsOnCode() {
		return t
	}
	if record := t.Record(); c.definitionOf(record) != nil {
		var restored []types.Field
		for _, field := range record.Fields() {
			if declared, named := c.definitionOf(record).Type.Record().Field(field.Key); named && isPlaceholder(field.Type) {
				restored = append(restored, declared)
			}
		}
		if restored == nil {
			return t
		}
		return types.MapOf(types.MapSpec{Base: record, Fields: restored})
	}
	if changed := t.MapParts(func(part *types.Type) *types.Type { return c.loaded(part, depth-1) }); changed != nil {
		return changed
	}
	result := c.Without(t, types.Map)
	for _, record := range c.Records(t) {
		result = c.Union(result, c.loaded(record.Type(), depth-1))
	}
	return result
}

func isPlaceholder(t *types.Type) bool { return modelOf(t).Placeholder }
