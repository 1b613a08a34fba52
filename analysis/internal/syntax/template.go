package syntax

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/names"
)

// A template becomes an ordinary tree. Its markup writes Elixir, that is parsed, and each
// node gets the place in the template that it came from. So every later stage takes it for code.

// Assigns is the variable that `@name` reads in a template.
var Assigns = names.Of("assigns")

// template is an expansion with its tree, which is nil if nothing could be saved.
type template struct {
	*Expansion
	item Item
}

// readTemplate parses a template. Only a Document has a memory.
func readTemplate(markup *Markup, text string, edition Edition, memory *templateMemory) template {
	t := expandTemplate(markup, text, edition, memory)
	// In a template that parses, a conflict's marker may be meant as text.
	if at := ConflictAt(text); at >= 0 && len(t.problems) > 0 {
		kept, conflicts := withoutConflicts(text, at)
		t = expandTemplate(markup, kept, edition, nil)
		t.problems = append(conflicts, t.problems...)
	}
	slices.SortStableFunc(t.problems, func(a, b Problem) int { return cmp.Compare(a.Start, b.Start) })
	return t
}

// expandTemplate tries a template whole, and then part by part.
func expandTemplate(markup *Markup, text string, edition Edition, memory *templateMemory) template {
	p := acquire(Language{Edition: edition}, nil)
	x := &Expansion{Text: text, Edition: edition}
	markup.Expand(x)
	var result parsed
	code := string(x.out)
	if raw, clean := p.elixir.rereadIfClean(p.speller.respell(code), memory.whole()); clean && len(x.problems) == 0 {
		result = p.lowerPiece(code, draft{text: code}, raw, nil, nil)
	}
	if len(x.problems)+len(result.problems) > 0 || len(result.items) != 1 || result.misread {
		x = &Expansion{Text: text, Edition: edition, parser: p, memory: memory}
		markup.Expand(x)
		result = p.parsePlain(string(x.out), memory.careful())
		x.parser, x.memory = nil, nil
		x.adopt(result.problems)
	}
	p.release()
	for i, ignore := range x.ignores {
		x.ignores[i].End = x.reach(ignore)
	}
	if len(result.items) == 0 || result.items[0].Container {
		return template{Expansion: x}
	}
	return template{x, result.items[0]}
}

// adopt takes over the first problem of the whole, if none of the parts has explained it.
func (x *Expansion) adopt(problems []Problem) {
	if len(problems) > 0 && len(x.problems) == 0 {
		near, _ := x.sourceAt(problems[0].Start)
		x.problems = append(x.problems, Problem{near.in.Start, near.in.End, problems[0].Message, problems[0].Limit})
	}
}

// pushTemplate pushes the tree of a template that starts at an offset.
func (b *builder) pushTemplate(t template, offset uint32) {
	if t.item.Tree == nil {
		b.push(node{kind: Unknown, start: offset, end: offset})
		return
	}
	b.pushExpanded(t, t.item.Tree.Root(), offset)
}

func (b *builder) pushExpanded(t template, from Node, offset uint32) {
	n, mark := *from.data(), b.mark()
	span, generated := t.spanOf(from, t.item.Start)
	n.start, n.end, n.first, n.count = offset+uint32(span.Start), offset+uint32(span.End), 0, 0
	if generated {
		n.flags |= Generated
	}
	switch {
	case n.kind == Attribute && from.Len() == 0:
		// `@name` is `assigns.name`.
		b.push(node{kind: Var, name: Assigns, flags: Generated, start: n.start, end: n.start})
		b.pushLiteral(node{kind: Atom, start: min(n.start+1, n.end), end: n.end}, n.name.String())
		b.reduce(mark, node{kind: Field, start: n.start, end: n.end})
	case n.name != 0 && (n.kind == Atom || n.kind == String || n.kind == Integer):
		b.pushLiteral(n, n.name.String())
	default:
		for child := range from.Children().Values() {
			b.pushExpanded(t, child, offset)
		}
		b.reduce(mark, b.enclosing(n, b.stack[mark:]))
	}
}

// enclosing widens a node to hold its children, which a template may have in another order,
// and moves those that have no text of their own inside it.
func (b *builder) enclosing(parent node, children []node) node {
	for _, child := range children {
		switch {
		case child.start == child.end:
		case parent.start == parent.end:
			parent.start, parent.end = child.start, child.end
		default:
			parent.start, parent.end = min(parent.start, child.start), max(parent.end, child.end)
		}
	}
	for i, child := range children {
		if at := min(max(child.start, parent.start), parent.end); child.start == child.end {
			b.moveEmpty(&children[i], at)
		}
	}
	return parent
}

func (b *builder) moveEmpty(n *node, to uint32) {
	if n.start == to {
		return
	}
	n.start, n.end = to, to
	for i := range n.count {
		b.moveEmpty(&b.nodes[n.first+i], to)
	}
}

// templateSigil pushes the children of a sigil that holds a template, between two offsets with its delimiters.
func (l *lowering) templateSigil(markup *Markup, start, end uint32) {
	width := uint32(1)
	if isHeredoc(l.text[start:end]) {
		width = 3
	}
	start, end = start+width, max(start+width, end-width)
	t := readTemplate(markup, l.text[start:end], l.edition, l.templates)
	l.pushSigilParts(t, start)
	l.problems = appendMoved(l.problems, t.problems, int(start))
	l.ignores = appendIgnores(l.ignores, t.ignores, int(start))
}

// pushSigilParts pushes a String and an Atom that have no text, and then the template.
func (b *builder) pushSigilParts(t template, offset uint32) {
	b.push(node{kind: String, flags: Generated, start: offset, end: offset})
	b.push(node{kind: Atom, flags: Generated | Member, start: offset, end: offset})
	b.pushTemplate(t, offset)
}

// IsTemplate reports whether the node is a sigil that holds a template.
func (n Node) IsTemplate() bool { return n.Kind() == Sigil && n.Len() == 3 }

// parseTemplate reads a file as the definition of a function of the assigns.
func (p *parser) parseTemplate(file *File) {
	t := readTemplate(markupsByExtension[file.Markup], withUnixLineEnds(file.Text), file.Edition, p.memory.templates())
	file.Problems, file.Ignores = t.problems, t.ignores
	p.define(file, []names.Name{Assigns}, func() {
		mark := p.mark()
		p.pushSigilParts(t, 0)
		p.reduce(mark, node{kind: Sigil, flags: Generated, end: uint32(len(file.Text))})
	})
}

// Taking returns a template's file with other parameters than the assigns.
func (f *File) Taking(parameters []names.Name) *File {
	if parameters == nil || len(f.Items) == 0 {
		return f
	}
	p, other := acquire(f.Language, nil), *f
	p.define(&other, parameters, func() { p.graftNode(f.Items[0].Tree.Root().Arguments().Last().At(0).At(1), 0) })
	p.release()
	return &other
}

// define gives a file its one statement: `def template(parameters), do: body`.
func (b *builder) define(file *File, parameters []names.Name, body func()) {
	within := func(whole node, children func()) {
		mark := b.mark()
		children()
		whole.flags |= Generated
		b.reduce(mark, whole)
	}
	call := func(name string, end uint32, arguments func()) {
		within(node{kind: Call, name: b.name(name), end: end}, func() {
			b.pushLiteral(node{kind: Atom, flags: Generated | Member}, name)
			arguments()
		})
	}
	end, hash := uint32(len(file.Text)), hashText(file.Text)
	call("def", end, func() {
		call("__template__", 0, func() {
			for _, name := range parameters {
				b.push(node{kind: Var, name: name, flags: Generated})
				hash = names.Mix(hash, uint64(name))
			}
		})
		within(node{kind: List, flags: Keyword, end: end}, func() {
			within(node{kind: Tuple, flags: Keyword, end: end}, func() {
				b.pushLiteral(node{kind: Atom, flags: Generated | Keyword | Member}, "do")
				body()
			})
		})
	})
	tree := b.finish()
	tree.Hash, tree.Broken = hash, len(file.Problems) > 0
	file.Items = []Item{{End: int(end), Tree: tree}}
}

// Spot is what a template has at an offset.
type Spot struct {
	// Code is the Elixir around the offset, if InCode.
	Code   Span
	InCode bool
	// Comment is the markup's own, and Above the start of the line above which one covers the offset.
	// Comment is "" if the template has no room for it.
	Comment string
	Above   int
}

// SpotAt looks into a template. sigil is its node, in the statement that starts at origin.
func (f *File) SpotAt(sigil Node, origin, offset int) (spot Spot) {
	markup, whole := markupsBySigil[sigil.Name()], Span{origin + sigil.At(0).Start(), min(origin+sigil.End(), len(f.Text))}
	if sigil.Has(Generated) {
		markup = markupsByExtension[f.Markup]
	}
	t := readTemplate(markup, withUnixLineEnds(f.Text[whole.Start:whole.End]), f.Edition, nil)
	within := min(offset-whole.Start, len(t.Text))
	if above := t.linesOf(Span{within, within}).Start; above > 0 || sigil.Has(Generated) {
		spot.Comment, spot.Above = markup.Comment, whole.Start+above
	}
	for _, part := range t.code {
		if part.Start <= within && within <= part.End {
			spot.Code, spot.InCode = Span{whole.Start + part.Start, whole.Start + part.End}, true
			break
		}
	}
	return spot
}
