package syntax

import "slices"

// A project needs the bodies of about a sixth of the functions in the dependencies that it names.

// Skim is Parse for a dependency in plain Elixir. Of most functions it parses only the heads, and marks them as Skimmed.
func Skim(text string) *File {
	file := &File{Text: text}
	if len(text) > MaxFileSize {
		return Parse(text, false)
	}
	p := acquire(Language{}, nil)
	p.parseFile(file, true)
	p.release()
	return file
}

// Whole returns the tree of a statement that was Skimmed.
func (f *File) Whole(start, end int) *Tree {
	margin := start
	for margin > 0 && (f.Text[margin-1] == ' ' || f.Text[margin-1] == '\t') {
		margin--
	}
	if items := Parse(f.Text[margin:end], false).Items; len(items) == 1 && !items[0].Container {
		return items[0].Tree
	}
	return givenUp(f.Text[start:end], Problem{}, 0).items[0].Tree
}

// appendSkimmed appends the head of a function whose body an outline can do without. It reports false for any other statement.
func (o *outline) appendSkimmed(items []Item, first, do, last int32) ([]Item, bool) {
	if word := o.sourceAt(first); word != "def" && word != "defp" || do == 0 || o.tokens[do].last != last ||
		o.isMistaken(o.tokens[first], o.tokens[last]) || slices.ContainsFunc(o.tokens[first:last], o.mattersToOutline) {
		return items, false
	}
	count := len(items)
	if items = o.appendPiece(items, first, do, " end"); len(items) != count+1 || items[count].Tree.Broken {
		return items[:count], false
	}
	items[count].End, items[count].Tree.Skimmed = int(o.tokens[last].end), true
	items[count].Tree.Hash = hashText(o.text[items[count].Start:items[count].End])
	return items, true
}

func (o *outline) mattersToOutline(t token) bool {
	word := o.source(t)
	return word == "quote" || word == "unquote" || word == "unquote_splicing" || word == "super" || word == "__using__"
}
