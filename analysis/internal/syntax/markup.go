package syntax

import (
	"sort"
	"strings"

	"mapls/analysis/internal/names"
)

// Markup is a language of templates: text with Elixir in it.
type Markup struct {
	// Sigils has the letters of those that hold such a template, and Extensions the ends of such files' names.
	Sigils, Extensions string
	// Comment is one that leaves nothing in the output, with %s for its words.
	Comment string
	// Expand writes one Elixir expression that does what the template does.
	Expand func(x *Expansion)
}

// The markups are registered while packages are initialised, and only read afterwards.
var markupsBySigil, markupsByExtension = map[names.Name]*Markup{}, map[string]*Markup{}

// RegisterMarkup adds a language.
func RegisterMarkup(markup Markup) {
	for letters := range names.Words(markup.Sigils) {
		markupsBySigil[letters] = &markup
	}
	for extension := range strings.FieldsSeq(markup.Extensions) {
		markupsByExtension[extension] = &markup
	}
}

// IsMarkup reports whether files with an extension, such as ".eex", are templates.
func IsMarkup(extension string) bool { return markupsByExtension[extension] != nil }

// Edition has a bit for each way in which the version of a library changes what code means. Models give them sense.
type Edition uint8

// Language says how a text is to be read.
type Language struct {
	// Dialect says that this is an .exm file, where annotations may be bare.
	Dialect bool
	// Markup is the extension of a template, or "".
	Markup  string
	Edition Edition
}

// Span is a range of bytes.
type Span struct{ Start, End int }

// Expansion is the Elixir of one template as it is being written, with the map of its positions.
type Expansion struct {
	Text    string
	Edition Edition

	out     []byte
	sources []source
	// code is all that the template takes for Elixir, whether or not it parses.
	code []Span
	// tags are the parts that no comment can stand in.
	tags []Span
	// nests are the elements and the blocks, from opener to closer.
	nests    []Span
	problems []Problem
	ignores  []Ignore
	// parser is nil on the first try, which takes all code to be whole.
	parser *parser
	memory *templateMemory
}

// source ties a part of the output to the part of the template that it stands for.
type source struct {
	out, in Span
	// spelt says that it is one token in other words, and no copy.
	spelt bool
}

// Write adds code that has no place in the template.
func (x *Expansion) Write(code string) { x.out = append(x.out, code...) }

// Wrote returns the code that a function adds.
func (x *Expansion) Wrote(write func()) string {
	start := len(x.out)
	write()
	return string(x.out[start:])
}

// Copy adds a part of the template as it is.
func (x *Expansion) Copy(part Span) { x.add(x.Text[part.Start:part.End], part, false) }

// Spell adds a literal that stands for a part of the markup, as an atom does for an attribute's name.
func (x *Expansion) Spell(literal string, part Span) { x.add(literal, part, true) }

func (x *Expansion) add(code string, part Span, spelt bool) {
	x.sources = append(x.sources, source{Span{len(x.out), len(x.out) + len(code)}, part, spelt})
	x.Write(code)
}

// NoteCode says that a part of the template is Elixir.
func (x *Expansion) NoteCode(part Span) { x.code = append(x.code, part) }

// NoteTag says that no comment can stand in a part of the template.
func (x *Expansion) NoteTag(part Span) { x.tags = append(x.tags, part) }

// NoteNest says that a part of the template is one element or block, with all that it holds.
func (x *Expansion) NoteNest(part Span) { x.nests = append(x.nests, part) }

// reach returns the end of what an ignore covers: the tags on its line, and if it stands above, all that they hold.
func (x *Expansion) reach(ignore Ignore) int {
	end := x.linesOf(ignore.Span).End
	for _, nest := range x.nests {
		if ignore.Comment.Start < ignore.Start && ignore.Start <= nest.Start && nest.Start < ignore.End {
			end = max(end, nest.End)
		}
	}
	return end
}

// linesOf widens a part to the lines of the tags that it touches, and of those that these touch.
func (x *Expansion) linesOf(part Span) Span {
	for before := (Span{-1, -1}); part != before; {
		before = part
		part = Span{lineStart(x.Text, part.Start), lineEnd(x.Text, part.End)}
		for _, tag := range x.tags {
			if tag.Start <= part.End && part.Start < tag.End {
				part = Span{min(part.Start, tag.Start), max(part.End, min(tag.End, len(x.Text)))}
			}
		}
	}
	return part
}

// NoteComment takes a whole comment and its words, which may ask for silence.
func (x *Expansion) NoteComment(whole Span, words string) {
	before := x.Text[lineStart(x.Text, whole.Start):whole.Start]
	after := x.Text[whole.End:lineEnd(x.Text, whole.End)]
	if ignore, ok := parseIgnore(x.Text, whole, strings.TrimSpace(words), strings.TrimSpace(before+after) == "", isMarkupless); ok {
		x.ignores = append(x.ignores, ignore)
	}
}

// Careful reports whether the first try has failed, so that what is broken must now be left out.
func (x *Expansion) Careful() bool { return x.parser != nil }

// Parses reports whether code is whole. Until the expansion is Careful, any is.
func (x *Expansion) Parses(code string) bool {
	if x.parser == nil {
		return true
	}
	return x.memory.recall(code, func() bool {
		raw, clean := x.parser.readCode(code, nil)
		// The grammar needs adaptations for some of what Elixir takes.
		x.parser.strictly = true
		defer func() { x.parser.strictly = false }()
		return raw != nil && len(x.parser.parsePiece(piece{code, clean}).problems) == 0
	})
}

// Fail reports a syntax error.
func (x *Expansion) Fail(at Span, message string) {
	x.problems = append(x.problems, Problem{Start: at.Start, End: at.End, Message: message})
}

// sourceAt returns the source that holds a byte of the output. If none does, it is the one before.
func (x *Expansion) sourceAt(offset int) (found source, holds bool) {
	after := sort.Search(len(x.sources), func(i int) bool { return x.sources[i].out.Start > offset })
	if after == 0 {
		return source{}, false
	}
	return x.sources[after-1], offset < x.sources[after-1].out.End
}

// spanOf returns what the ends of a node show of its place in the template. That is empty if both are generated.
func (x *Expansion) spanOf(n Node, origin int) (span Span, generated bool) {
	start, end := origin+n.Start(), origin+n.End()
	first, starts := x.sourceAt(start)
	last, ends := x.sourceAt(end - 1)
	switch {
	case starts && first.spelt:
		return first.in, true
	case !starts || !ends || last.spelt || end <= start:
		if starts {
			return Span{first.in.Start + start - first.out.Start, first.in.End}, false
		}
		return Span{first.in.End, first.in.End}, true
	}
	span.Start = first.in.Start + start - first.out.Start
	return Span{span.Start, max(span.Start, last.in.Start+end-last.out.Start)}, false
}
