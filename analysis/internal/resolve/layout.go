package resolve

import (
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/prelude"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// maxListParts bounds the lists that `++` and attributes may join into one.
const maxListParts = 1000

// layout is a struct's fields as its source shows them.
type layout struct {
	fields []field
	index  map[types.Key]int
	open   bool
	// literal is the struct in `t`, if its fields' types are all that it says.
	literal site
}

// field is one key of a struct. Its type is the one written in `t`, or else
// the one that a library's model implies, or else dynamic.
type field struct {
	key    types.Key
	origin types.Origin
	// initial has no Statement if the default is nil, and no Value if it is not known.
	initial declare.Default
	written declare.Reference

	// implied, or nil, is joined with the structs, which site names.
	implied *types.Type
	structs []names.Name
	many    bool // the first of the structs comes in a list
	site    syntax.Node
}

func (l *layout) add(f field) {
	if _, repeated := l.index[f.key]; !repeated && f.key != types.StructKey {
		l.index[f.key] = len(l.fields)
		l.fields = append(l.fields, f)
	}
}

// hash covers what a `use` may decide.
func (l *layout) hash() (hash uint64) {
	if l.open {
		hash++
	}
	for _, f := range l.fields {
		if hash = names.Mix(hash, uint64(f.key)); f.implied != nil {
			hash = names.Mix(hash, f.implied.Hash())
		}
		for _, module := range f.structs {
			hash = names.Mix(hash, uint64(module))
		}
		hash = names.Mix(names.Mix(hash, f.origin.Statement), uint64(f.origin.Nth))
	}
	return hash
}

func (v *View) layout(module *declare.Module) *layout {
	definition := module.Struct
	l := &layout{index: map[types.Key]int{}, open: definition.Conditional || definition.Statement.Tree.Broken}
	if definition.Macro == nil {
		l.addListed(definition)
	} else {
		v.addModelled(l, module)
	}
	l.takeTypes(v, module)
	if prelude.Owns(module.File) {
		// The prelude gives no defaults: any value of a field's type may be one.
		for i := range l.fields {
			l.fields[i].initial.Statement = definition.Statement
		}
	}
	return l
}

func (l *layout) addListed(definition *declare.Struct) {
	s := definition.Statement
	complete := eachKey(declare.Reference{Statement: s, Node: definition.Call.At(1)}, l.add)
	l.open = l.open || !complete
	if definition.Kind == declare.Exception {
		l.add(field{
			key: types.AtomKey(nameException), origin: s.Generated(definition.Call, nameException),
			implied: types.True, initial: declare.Default{Statement: s},
		})
	}
}

// eachKey visits the keys of a list of atoms and keywords, and reports whether
// it could see them all.
func eachKey(list declare.Reference, visit func(field)) (complete bool) {
	complete = true
	pending := []declare.Reference{list}
	for parts := 0; len(pending) > 0; parts++ {
		at := constant(pending[len(pending)-1])
		s, n := at.Statement, at.Node
		switch pending = pending[:len(pending)-1]; {
		case parts > maxListParts:
			return false
		case n.IsOp(syntax.OpAppend):
			pending = append(pending, declare.Reference{Statement: s, Node: n.At(1)}, declare.Reference{Statement: s, Node: n.At(0)})
		case n.Kind() == syntax.List:
			elements := n.Children()
			if n.Has(syntax.HasTail) {
				pending = append(pending, declare.Reference{Statement: s, Node: elements.Last()})
				elements = elements.Until(elements.Len() - 1)
			}
			for element := range elements.Values() {
				complete = listedKey(declare.Reference{Statement: s, Node: element}, visit) && complete
			}
		case n.Kind() == syntax.Sigil && wordSigils[n.Name()] && n.At(0).Name() != 0:
			for word := range strings.FieldsSeq(n.At(0).Name().String()) {
				name := names.Of(word)
				visit(field{key: types.AtomKey(name), origin: s.Generated(n, name)})
			}
		default:
			complete = false
		}
	}
	return complete
}

func listedKey(element declare.Reference, visit func(field)) bool {
	var f field
	key := constant(element)
	if pair := key.Node; pair.Kind() == syntax.Tuple && pair.Len() == 2 {
		f.initial = declare.Default{Statement: key.Statement, Value: pair.At(1)}
		key = constant(declare.Reference{Statement: key.Statement, Node: pair.At(0)})
	}
	if key.Node.Kind() != syntax.Atom {
		return false
	}
	f.key, f.origin = types.AtomKey(key.Node.Name()), key.Statement.Origin(key.Node)
	visit(f)
	return true
}

// takeTypes notes the type that the module's `t` gives each field.
func (l *layout) takeTypes(v *View, module *declare.Module) {
	literal, ok := v.structInT(module)
	if !ok {
		return
	}
	pairs := literal.Node.At(1)
	plain := !pairs.Has(syntax.Open)
	for pair := range pairs.Children().Values() {
		i, known := l.index[types.AtomKey(pair.At(0).Name())]
		if word := pair.At(1).Name(); !known || pair.At(0).Kind() != syntax.Atom || word == nameNotSet || word == nameIfSet {
			plain = false
			continue
		}
		l.fields[i].written = declare.Reference{Statement: literal.Statement, Node: pair.At(1)}
	}
	if plain {
		l.literal = siteOf(literal.Statement, literal.Node)
	}
}

// structInT finds the module's own struct in its type t, through other types of
// the module. A union tells nothing about the struct as a whole.
func (v *View) structInT(module *declare.Module) (declare.Reference, bool) {
	declaration := module.Type(nameT, 0)
	if i := slices.IndexFunc(module.Types, func(t *declare.Type) bool { return t.Name == nameT }); declaration == nil && i >= 0 {
		declaration = module.Types[i]
	}
	for hops := 0; declaration != nil && hops < maxAttributeHops; hops++ {
		at := constant(declare.Reference{Statement: declaration.Statement, Node: declaration.Body})
		switch n := at.Node; n.Kind() {
		case syntax.Struct:
			return at, at.Statement == declaration.Statement && v.Expand(at.Statement.Scope, n.At(0)) == module.Name
		case syntax.Var, syntax.Call:
			declaration = module.Type(n.Name(), n.Arguments().Len())
		default:
			declaration = nil
		}
	}
	return declare.Reference{}, false
}
