package query

import (
	"cmp"
	"slices"
	"sort"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Place is a node together with the statement that holds it.
type Place struct {
	Statement *declare.Statement
	Node      syntax.Node
}

// Edit replaces a range of a file.
type Edit struct {
	report.Location
	Text string
}

// Root returns the place of a whole statement.
func Root(statement *declare.Statement) Place { return Place{statement, statement.Tree.Root()} }

// To returns the place of another node of the same statement.
func (p Place) To(node syntax.Node) Place { return Place{p.Statement, node} }

// File returns the file that holds the place.
func (p Place) File() *declare.File { return p.Statement.File }

// Module returns the name of the enclosing module, or zero.
func (p Place) Module() names.Name { return p.Statement.Scope.Module.Name }

// Location returns the node's range.
func (p Place) Location() report.Location { return p.span(p.Node.Start(), p.Node.End()) }

// NameLocation returns the node's range without a literal's colon and quotes.
func (p Place) NameLocation() report.Location {
	if p.Node.Has(syntax.Generated) {
		return p.Location()
	}
	return p.span(syntax.NameSpan(p.Node, p.File().Syntax.Text[p.Statement.Start:]))
}

func (p Place) span(start, end int) report.Location {
	size := len(p.File().Syntax.Text)
	start = min(p.Statement.Start+start, size)
	return report.Location{Path: p.File().Path, Start: start, End: max(start, min(p.Statement.Start+end, size))}
}

// Text returns the node's source.
func (p Place) Text() string {
	at := p.Location()
	return p.File().Syntax.Text[at.Start:at.End]
}

// Key returns the key that a literal would be in a map.
func (p Place) Key() (types.Key, bool) {
	name := p.Node.Name()
	if name == 0 || p.Node.Has(syntax.Member) {
		return 0, false
	}
	switch p.Node.Kind() {
	case syntax.Atom:
		return types.AtomKey(name), true
	case syntax.String:
		return types.StringKey(name), true
	case syntax.Integer:
		return types.IntegerKey(name), true
	default:
		return 0, false
	}
}

// Ancestors returns the nodes around this one, innermost first.
func (p Place) Ancestors() []syntax.Node {
	var path []syntax.Node
	if !findPath(p.Statement.Tree.Root(), p.Node, &path) {
		return nil
	}
	return path
}

// findPath recurses no deeper than the parser lets trees nest.
func findPath(from, target syntax.Node, path *[]syntax.Node) bool {
	if from == target {
		return true
	}
	children := from.Children()
	if kind := from.Kind(); kind == syntax.List || kind == syntax.Map { // these may be very long, and are in order
		children = children.From(sort.Search(children.Len(), func(i int) bool { return children.At(i).End() >= target.End() }))
	}
	for child := range children.Values() {
		if child.Start() <= target.Start() && target.End() <= child.End() && findPath(child, target, path) {
			*path = append(*path, from)
			return true
		}
	}
	return false
}

// Parent returns the place around this one. Its node is Missing at the root.
func (p Place) Parent() Place {
	if path := p.Ancestors(); len(path) > 0 {
		return p.To(path[0])
	}
	return p.To(syntax.Node{})
}

// At returns the smallest node at an offset. A cursor just after a word counts
// as on it. A comment has no node, and neither has a template's text.
func At(file *declare.File, offset int) (Place, bool) {
	text := file.Syntax.Text
	if offset < 0 || offset > len(text) {
		return Place{}, false
	}
	if offset > 0 && syntax.IsWordByte(text[offset-1]) && (offset == len(text) || text[offset] <= ' ' || text[offset] == ',' || text[offset] == '(') {
		offset--
	}
	statement := file.StatementAt(offset)
	if statement == nil || offset < statement.Start {
		return Place{}, false
	}
	place, ok := smallestAt(statement, offset)
	if !ok || isProse(place, offset) {
		return Place{}, false
	}
	return place, true
}

func smallestAt(statement *declare.Statement, offset int) (Place, bool) {
	within, node := offset-statement.Start, statement.Tree.Root()
	if !covers(node, within) {
		return Place{}, false
	}
	node = smallestIn(node, within)
	if node.Kind() == syntax.Field && node.At(0).Has(syntax.Generated) {
		node = node.At(1) // the @ of an assign
	}
	// The nodes that hold a template together also span its text.
	return Place{statement, node}, !node.Has(syntax.Generated) || node.Len() == 0
}

// smallestIn tries each child, since those in a template may overlap. It recurses no deeper than the parser lets trees nest.
func smallestIn(node syntax.Node, offset int) syntax.Node {
	smallest := node
	for child := range node.Children().Values() {
		if !covers(child, offset) {
			continue
		}
		if found := smallestIn(child, offset); smallest == node || found.End()-found.Start() < smallest.End()-smallest.Start() {
			smallest = found
		}
	}
	return smallest
}

// NameAt is At for features that want a name: at the punctuation that follows
// a word, it takes the word.
func NameAt(file *declare.File, offset int) (Place, bool) {
	place, ok := At(file, offset)
	text := file.Syntax.Text
	if (!ok || place.Node.Len() > 0) && offset > 0 && offset <= len(text) && syntax.IsWordByte(text[offset-1]) {
		return At(file, offset-1)
	}
	return place, ok
}

func covers(node syntax.Node, offset int) bool {
	return node.Kind() != syntax.Missing && node.Start() <= offset && offset < node.End()
}

// Find returns the places of a file's nodes that pass a test, in source order.
func Find(file *declare.File, wanted func(syntax.Node) bool) []Place {
	return FindIn(file.Statements, wanted)
}

// FindIn is Find for some statements.
func FindIn(statements []*declare.Statement, wanted func(syntax.Node) bool) []Place {
	var found []Place
	for _, statement := range statements {
		first := len(found)
		for node := range statement.Tree.All() {
			if wanted(node) && (node.Start() < node.End() || !node.Has(syntax.Generated)) {
				found = append(found, Place{statement, node})
			}
		}
		slices.SortStableFunc(found[first:], func(a, b Place) int { return a.Node.Start() - b.Node.Start() })
	}
	return found
}

// Compare orders locations by file, then by position.
func Compare(a, b report.Location) int {
	return cmp.Or(cmp.Compare(a.Path, b.Path), a.Start-b.Start, a.End-b.End)
}

// Sorted sorts locations and drops repeats.
func Sorted(locations []report.Location) []report.Location {
	slices.SortFunc(locations, Compare)
	return slices.Compact(locations)
}
