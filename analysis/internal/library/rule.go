package library

import (
	"slices"

	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Rules has a rule for each name among the words of a key.
type Rules map[string]Rule

// Rule checks a call, and returns its result. One of its functions is set.
type Rule struct {
	// Macro gets the call as it is written, and must see to its arguments.
	Macro func(c Checker, call syntax.Node) *types.Type
	// Function gets the arguments once they are checked. The call has none if it is a capture.
	Function func(c Checker, call syntax.Node, args []*types.Type) *types.Type
	// Applies lists the arguments that Function passes to Apply or Deliver. It gets nil for one that is written as a function.
	Applies []int
	// Wraps says, of a function that `use` defines, that the rule also checks the calls of the user's own clauses.
	Wraps bool
}

// Checker is what a rule may ask of the check of the function that makes the call.
type Checker interface {
	// Types returns the operations on types.
	Types() *kinds.Context
	// Check checks an expression as ordinary code, and returns its type.
	Check(n syntax.Node) *types.Type
	// Skim walks what may not be ordinary code, and reports nothing in it.
	Skim(n syntax.Node)
	// Read checks `row.key` for a row of that type, in code that the library may never evaluate, and returns its value.
	Read(n syntax.Node, row *types.Type, lack Lack) *types.Type
	// Words returns the atoms of a list, or one atom, and whether there is nothing else. It sees through attributes, `++` and ~w.
	Words(n syntax.Node) (words []Word, complete bool)
	// Name checks that a word is a key of a row, and lets the editor treat it as one.
	Name(word Word, row *types.Type, lack Lack)
	// Fills says that a word takes its value from the key of that name in a map, which a rename must then follow.
	Fills(word Word, row, from *types.Type)
	// Entry returns a key that a node puts in a new map, with its place.
	Entry(key syntax.Node, value *types.Type) types.Field
	// Choose checks that an atom, or each in a list, is among the Choices of a row's field.
	Choose(row *types.Type, field names.Name, value syntax.Node)
	// Default returns the default value of the parameter that a variable is, or nil.
	Default(variable syntax.Node) *types.Type
	// Assume narrows the variables of a condition that was checked.
	Assume(condition syntax.Node, truth bool)
	// Bind matches one pattern, perhaps with a guard, against an unknown value.
	Bind(pattern syntax.Nodes)

	// Callee returns the module that a call resolves to, or 0, and whether its source has the function.
	Callee(call syntax.Node) (module names.Name, defined bool)
	// Module returns the module that a node names, or 0.
	Module(n syntax.Node) names.Name

	// Family returns that of the macro which defines a module's struct, or "".
	Family(module names.Name) string
	// Holds returns the modules whose structs a model says that a module's fields hold.
	Holds(module names.Name) []names.Name
	// Struct returns a module's struct as it is declared, or nil.
	Struct(module names.Name) *types.Type
	// ToMap returns the map of a keyword list, or a map itself.
	ToMap(entries *types.Type) *types.Type
	// Function returns the name of the function under check, and Arity its arity.
	Function() names.Name
	Arity() int
	// Code returns a node of the statement under check.
	Code(n syntax.Node) Code
	Source
	Flow
	Nesting
}

// Nesting is how a Macro rule checks code that the library runs within another's.
type Nesting interface {
	// Call calls the function that `&name/arity` refers to.
	Call(reference syntax.Node, values ...*types.Type) *types.Type
	// Try is Call for its result alone: it reports nothing, and passes nothing on.
	Try(reference syntax.Node, values ...*types.Type) *types.Type
	// Run checks an `fn` of one parameter. Unless it surely is, it may be called many times or never.
	Run(function syntax.Node, value *types.Type, surely bool)
	// Within runs check under the generators and filters of a comprehension.
	Within(qualifiers syntax.Nodes, check func())
	// Gather checks an expression, and returns what the rules in it Hand over.
	Gather(n syntax.Node) []types.Field
	Hand(key types.Key, value *types.Type)
	// Conditional reports whether the function may return without coming here.
	Conditional() bool
}

// Word is a key as it is written.
type Word interface {
	Name() names.Name
}

// Lack says what comes of a key that a row lacks.
type Lack uint8

// The outcomes, of which the first is the usual one.
const (
	// Raises says that the call fails.
	Raises Lack = 1 << iota >> 1
	// Passes says that nothing fails at once, but the call cannot do what it is meant to.
	Passes
	// MayExist says that it works if the world outside has the key, as a table may have a column.
	MayExist
	// MayBeStored says that it works if the struct's store is seen to have the key.
	MayBeStored
	// Allowed says that any name will do, so only a slip of the hand is worth a report.
	Allowed
	// Guessed says that the row is only likely to be the one.
	Guessed
)

// Flow is how a Function rule passes values to code that the library calls, and gets values from it.
type Flow interface {
	// Apply calls the function that is an argument, and returns its result.
	Apply(argument int, values ...*types.Type) *types.Type
	// Deliver is Apply for a call that the library makes later, once for each value
	// that was sent. A key that a value lacks is reported where it is read.
	Deliver(argument int, values ...*types.Type)
	// Pass says that the library will call a module's function with those values.
	Pass(module, function names.Name, values ...*types.Type)
	// Render is Pass for a value that does occur, so that a key which it lacks is reported where it is always read.
	Render(module, function names.Name, values ...*types.Type)
	// Proceed makes the call that the rule Wraps, and returns its result.
	Proceed(args ...*types.Type) *types.Type
	// Send contributes values to a slot of the model's own.
	Send(slot Slot, values ...*types.Type)
	// Receive returns all that was sent to a slot at a position, or dynamic.
	Receive(slot Slot, position int) *types.Type
	// Admit says that code out of sight may well give a gathered map a key of that name.
	Admit(key names.Name)
	// Solved reports whether the slots hold anything yet. Until they do, a rule must still send to each slot that it ever may.
	Solved() bool
	// Holding is Receive for the first position. It is nil if nothing was sent.
	Holding(slot Slot) *types.Type
	// Ask returns what the server of a module answers to a message.
	Ask(server names.Name, message *types.Type) *types.Type
	// WriteState passes a state to the callbacks of the module under check.
	WriteState(state *types.Type)
}

// Slot names a place that values flow through, such as an event.
type Slot uint64

// SlotOf returns the slot of a model, by the names that tell it from the model's others.
func SlotOf(model string, parts ...names.Name) Slot {
	hash := uint64(names.Hash(model))
	for _, part := range parts {
		hash = names.Mix(hash, uint64(part))
	}
	return Slot(hash << 1)
}

// Direct returns a slot that takes only what each writer shows without its callers. A walk may read any such slot unannounced.
func (s Slot) Direct() Slot { return s | 1 }

// IsDirect reports whether Direct made the slot.
func (s Slot) IsDirect() bool { return s&1 != 0 }

var (
	atomOK    = types.AtomKey(names.Of("ok")).Type()
	atomError = types.AtomKey(names.Of("error")).Type()
)

// Result returns `{:ok, value} or {:error, reason}`.
func Result(c Checker, value, reason *types.Type) *types.Type {
	return c.Types().Union(types.TupleOf(atomOK, value), types.TupleOf(atomError, reason))
}

// Carrier returns a library's struct with the fields that the model keeps in it. Their keys
// are strings, unless the real struct has them, so that no code can stumble on one.
func Carrier(module names.Name, fields ...types.Field) *types.Type {
	tag := types.Field{Key: types.StructKey, Type: types.AtomKey(module).Type()}
	return types.MapOf(types.MapSpec{Fields: append(slices.Clip(fields), tag), Rest: types.Dynamic})
}
