package library

import (
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Declaration is a macro that belongs in a module's body. One of its fields is set.
//
// A file is outlined before its names are resolved, so a call of that name is first
// only a candidate. It counts in full once it resolves to the model's module.
type Declaration struct {
	// Struct says that the call defines the module's struct.
	Struct *StructMacro
	// Part says that a StructMacro reads the call too, beside its own.
	Part bool
	// Generates gives the rule of a macro that the call defines, whose name is its first argument.
	Generates func(d Declarer, call Code) Rule
	// Block says what the call's do-block is.
	Block Block
	// Adds returns the map or the keyword list that a SetupBlock's result adds to the context of tests.
	Adds func(t *kinds.Context, result *types.Type) *types.Type
	// Supplies returns a key that the call declares for the argument of the next function.
	Supplies func(call syntax.Node) Supply
	// Inert says that the call neither defines nor calls a function by name.
	Inert bool

	module names.Name
}

// Module returns the module that has the macro.
func (d *Declaration) Module() names.Name { return d.module }

// Block is the meaning of a macro's do-block.
type Block uint8

// The kinds of block.
const (
	// TestBlock is a test's code, after a title and perhaps a pattern.
	TestBlock Block = iota + 1
	// SetupBlock is the same without a title.
	SetupBlock
	// GroupBlock holds more of the module's body.
	GroupBlock
	// UsingBlock is the body of the module's __using__.
	UsingBlock
)

// StructMacro reads a macro whose do-block lists the fields of a struct.
type StructMacro struct {
	// Family names the library whose kind of struct this is.
	Family string
	// Arities lists how many arguments the call may have, with the block.
	Arities []int
	// Fields declares the fields.
	Fields func(d Declarer, call Code)
	// NewField is the statement that declares a field, with %s for its key.
	NewField string
	// Renamed, if set, returns what else the user must do when a field gets another name, or "".
	Renamed func(call syntax.Node, field, newName names.Name) string
	// Store, if set, returns the store that keeps the struct, such as its table, or 0.
	Store func(call syntax.Node) names.Name
	// Typed says that the macro also defines the type t.
	Typed bool
	// Within, if set, returns the name of a nested module that gets the struct, or a Missing node.
	Within func(call syntax.Node) syntax.Node
	// Inner returns the macro, if any, by which a statement of the block defines a
	// struct in a module of its own, and the name of that module.
	Inner func(statement syntax.Node) (macro *StructMacro, name syntax.Node)
}

// Code is a node of a module's body, with the statement that holds it.
type Code struct {
	syntax.Node
	Statement Statement
}

// With returns another node of the same statement.
func (c Code) With(n syntax.Node) Code { return Code{n, c.Statement} }

// Statement gives places to keys.
type Statement interface {
	// Origin is the place of a key that a node spells.
	Origin(n syntax.Node) types.Origin
	// Generated is the place of a key that a node causes without spelling it.
	Generated(n syntax.Node, key names.Name) types.Origin
}

// Declarer is what a StructMacro may ask and say.
type Declarer interface {
	// Constant sees through parentheses, attributes whose value is known, and the arguments of a macro that is being expanded.
	Constant(code Code) Code
	// Module returns the module that code names, or 0.
	Module(code Code) names.Name
	// Keys returns those of a list of atoms or keywords, and whether it has no others.
	Keys(list Code) (keys []Field, complete bool)
	// Attribute returns the values that an attribute may have at the call: several if
	// it is set under conditions. A node is Missing if it cannot be known.
	Attribute(name names.Name) (values []Code, mayBeUnset bool)
	// AfterUnseen reports whether a macro out of sight may have set any attribute.
	// The struct is then open.
	AfterUnseen() bool
	// Expand returns the statements that a call of one of the project's simple macros stands for.
	Expand(call Code) (statements []Code, ok bool)
	// Parts returns the module's calls of a macro that is a Part.
	Parts(name names.Name) []Code
	// Options returns those with which the module uses another. Their node is Missing if there are none.
	Options(module names.Name) (options Code, known bool)
	// Add declares a field.
	Add(field Field)
	// Open says that the struct may have more fields.
	Open()
}

// Field is one key of a struct. It holds nil, a value of Type, or one of Structs. With
// neither, it is dynamic.
type Field struct {
	Key    names.Name
	Origin types.Origin
	Type   *types.Type
	// Typespec, if it has a Statement, gives the type in place of the rest.
	Typespec Code
	// Choices, if set, are the only atoms that the library lets it hold.
	Choices *types.Type
	// Structs are modules, or 0 for one that is not known. Many says that the first comes in a list.
	Structs []names.Name
	Many    bool
	// Cause is the part of the call that declares the field.
	Cause syntax.Node
	// Default has no Statement if the field starts as nil, and no Node if its start is not known.
	Default Code
}
