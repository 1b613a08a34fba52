package declare

import (
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// A key literal's origin holds its name and its Nth. Any other node is numbered
// among the nodes of its kind, and the high bits of Nth say how.
const (
	byKind      = 1 << 31
	byName      = 1 << 30 // only nodes with the origin's name were counted
	kindShift   = 24
	kindMask    = 1<<6 - 1
	ordinalMask = 1<<kindShift - 1

	wholeStatement = 1<<32 - 1
)

// Origin names a node of the statement in a way that few edits disturb.
func (s *Statement) Origin(n syntax.Node) types.Origin {
	origin := types.Origin{File: s.File.Name, Statement: s.ID, Name: n.Name()}
	if isKeyLiteral(n) {
		origin.Nth = uint32(n.Nth())
	} else {
		origin.Nth = byName | number(n, true)
	}
	return origin
}

// Generated is the origin of a key that a node causes without spelling it, as
// `timestamps()` causes :inserted_at.
func (s *Statement) Generated(n syntax.Node, key names.Name) types.Origin {
	return types.Origin{File: s.File.Name, Statement: s.ID, Name: key, Nth: number(n, false)}
}

// Locate finds the node that an origin names.
func (f *File) Locate(origin types.Origin) (*Statement, syntax.Node, bool) {
	statement := f.Statement(origin.Statement)
	if statement == nil || origin.File != f.Name {
		return nil, syntax.Node{}, false
	}
	if origin.Nth == wholeStatement {
		return statement, statement.Name(), true
	}
	kind, skip := syntax.Kind(origin.Nth>>kindShift&kindMask), origin.Nth&ordinalMask
	for n := range statement.Tree.All() {
		if origin.Nth&byKind == 0 {
			if n.Name() == origin.Name && isKeyLiteral(n) && uint32(n.Nth()) == origin.Nth {
				return statement, n, true
			}
		} else if n.Kind() == kind && (origin.Nth&byName == 0 || n.Name() == origin.Name) {
			if skip == 0 {
				return statement, n, true
			}
			skip--
		}
	}
	return nil, syntax.Node{}, false
}

func isKeyLiteral(n syntax.Node) bool {
	kind := n.Kind()
	return (kind == syntax.Atom || kind == syntax.String || kind == syntax.Integer) &&
		n.Name() != 0 && !n.Has(syntax.Member)
}

func number(n syntax.Node, sameName bool) uint32 {
	kind, name, ordinal := n.Kind(), n.Name(), uint32(0)
	if n.Tree() != nil {
		for other := range n.Tree().All() {
			if other == n {
				break
			}
			if other.Kind() == kind && (!sameName || other.Name() == name) {
				ordinal++
			}
		}
	}
	return byKind | uint32(kind)<<kindShift | ordinal&ordinalMask
}

// Basis returns the basis of the types that rest on the statement's word.
func (s *Statement) Basis(kind types.BasisKind) *types.Basis {
	return &types.Basis{Kind: kind, Place: types.Origin{File: s.File.Name, Statement: s.ID, Nth: wholeStatement}}
}

// Name returns the node that says what the statement declares: f in
// `@spec f(a) :: b when a: var`.
func (s *Statement) Name() syntax.Node {
	n := s.Tree.Root()
	for kind := n.Kind(); n.Len() > 0 && (kind == syntax.Attribute || kind == syntax.Binary || kind == syntax.Call); kind = n.Kind() {
		n = n.At(0)
	}
	return n
}
