package syntax

import (
	"cmp"
	"slices"
)

// maxOutlineDepth bounds how far the outline descends into nested modules.
// Deeper ones are parsed whole.
const maxOutlineDepth = 32

// outline cuts a file into pieces, and gathers what they parse to.
type outline struct {
	*balancer
	parser   *parser
	problems []Problem
	silenced []Ignore // in templates
	mistakes []int    // the offsets of the lexer's repairs, in order
	effort   int
	skims    bool
}

func (p *parser) parseFile(file *File, skims bool) {
	b, text := &p.fileScan, withUnixLineEnds(file.Text)
	b.scan(text, p.dialect, false)
	var conflicts []Problem
	if at := b.conflictAt(); at >= 0 {
		text, conflicts = withoutConflicts(text, at)
		b.scan(text, p.dialect, false)
	}
	if b.unbalanced && b.runOn {
		b.scan(text, p.dialect, true)
	}
	// Whether an annotated function is a predicate depends on its body.
	skims = skims && !slices.ContainsFunc(b.tokens, func(t token) bool { return t.kind == tokenAnnotation })
	o := outline{balancer: b, parser: p, skims: skims, problems: conflicts}
	for _, r := range b.repairs {
		o.mistakes = append(o.mistakes, r.problem.Start)
	}
	slices.Sort(o.mistakes)
	file.Items = o.statements(0, int32(len(b.tokens)), 0)
	slices.SortStableFunc(o.problems, func(a, b Problem) int { return cmp.Compare(a.Start, b.Start) })
	sortIgnores(b.ignores)
	coverStatements(b.ignores, file.Items)
	file.Problems, file.Ignores = o.problems, slices.Concat(o.silenced, b.ignores)
	file.looseEnds = b.looseEnds
	sortIgnores(file.Ignores)
}

// statements parses the tokens from first until limit.
func (o *outline) statements(first, limit int32, depth int) (items []Item) {
	for first < limit {
		if o.effort >= maxFileEffort {
			return o.abandonRest(items, first, limit)
		}
		next, do := o.statementEnd(first, limit)
		skimmed := false
		if o.skims {
			items, skimmed = o.appendSkimmed(items, first, do, next-1)
		}
		switch {
		case skimmed:
		case o.isLongDoc(first, next-1):
			items = append(items, o.doc(first))
		case depth < maxOutlineDepth && o.isModule(first, do, next-1):
			items = append(items, o.module(first, do, depth))
		default:
			items = o.appendPiece(items, first, next-1, "")
		}
		first = next
	}
	return items
}

// statementEnd returns the next token that surely starts a statement, and the
// first `do` before it, or 0.
func (o *outline) statementEnd(first, limit int32) (next, do int32) {
	if o.tokens[first].kind == tokenAnnotation {
		return first + 1, 0
	}
	for next = first; next < limit; {
		t := o.tokens[next]
		if do == 0 && t.kind == tokenOpen && o.source(t) == "do" {
			do = next
		}
		next = min(max(next, t.last)+1, limit)
		if next < limit && o.tokens[next].first && t.kind != tokenAnnotation &&
			(t.last != 0 || endsOperand(t.kind) || o.isMistaken(t, t)) && o.startsStatement(next, limit) {
			break
		}
	}
	return next, do
}

func (o *outline) startsStatement(i, limit int32) bool {
	for i < limit && o.tokens[i].kind == tokenAnnotation {
		i++
	}
	if i == limit {
		return true
	}
	t := o.tokens[i]
	return t.kind == tokenWord || t.kind == tokenValue || o.source(t) == "@" || o.source(t) == "%" || o.opensBracket(t)
}

// isMistaken reports whether the lexer blamed a token from first to last.
func (o *outline) isMistaken(first, last token) bool {
	i, _ := slices.BinarySearch(o.mistakes, int(first.start))
	return i < len(o.mistakes) && o.mistakes[i] < int(last.end)
}

// isModule reports whether a statement is a container that is laid out as usual,
// with its `do` ending a line and its `end` starting one.
func (o *outline) isModule(first, do, last int32) bool {
	if word := o.source(o.tokens[first]); do == 0 || !isModuleDefinition(word) && word != "describe" {
		return false
	}
	for i := first; i < do; i = o.skip(i) {
		if kind := o.tokens[i].kind; kind == tokenOperator || kind == tokenSemicolon || kind == tokenAnnotation {
			return false
		}
	}
	opener := o.tokens[do]
	return opener.last == last && do < last && o.tokens[do+1].first && (o.tokens[last].first || o.isMistaken(opener, opener))
}

// module parses a container's head with an empty body, and then its statements.
func (o *outline) module(first, do int32, depth int) Item {
	opener := o.tokens[do]
	limit := opener.last
	if o.isMistaken(opener, opener) {
		o.problems = append(o.problems, missingCloser(opener, opener).problem)
		limit++
	}
	heads := o.appendPiece(nil, first, do, " end")
	item := Item{Start: int(o.tokens[first].start), End: int(o.tokens[opener.last].end), Container: true}
	if len(heads) == 1 && heads[0].Container && heads[0].Start == item.Start {
		item.Tree = heads[0].Tree
	} else {
		item.Tree = givenUp(o.text[item.Start:opener.end], Problem{}, 0).items[0].Tree
	}
	item.Body = slices.Clone(o.statements(do+1, limit, depth+1)) // without spare room
	return item
}

// appendPiece parses the tokens from first to last, followed by suffix.
func (o *outline) appendPiece(items []Item, first, last int32, suffix string) []Item {
	from, to := o.tokens[first], o.tokens[last]
	start := int(from.start)
	if from.first {
		start -= int(from.indent)
	}
	plain := !o.isMistaken(from, to) && (o.deepest < first || o.deepest > last || o.deepest == 0) &&
		!slices.ContainsFunc(o.tokens[first:last+1], func(t token) bool { return t.kind == tokenAnnotation })
	result := o.parser.memory.recall(piece{o.text[start:to.end] + suffix, plain}, o.parser)
	o.effort += result.effort
	o.silenced = appendIgnores(o.silenced, result.ignores, start)
	for _, problem := range result.problems {
		problem.Start, problem.End = min(start+problem.Start, int(to.end)), min(start+problem.End, int(to.end))
		o.problems = append(o.problems, problem)
	}
	return appendItems(items, result.items, start)
}

func appendItems(items, more []Item, offset int) []Item {
	for _, item := range more {
		item.Start, item.End, item.Body = item.Start+offset, item.End+offset, appendItems(nil, item.Body, offset)
		items = append(items, item)
	}
	return items
}

// abandonRest leaves tokens unparsed, because repairs have cost too much.
func (o *outline) abandonRest(items []Item, first, limit int32) []Item {
	start := int(o.tokens[first].start)
	rest := givenUp(o.text[start:o.tokens[limit-1].end], mistakesProblem(0), 0)
	o.problems = appendMoved(o.problems, rest.problems, start)
	return appendItems(items, rest.items, start)
}
