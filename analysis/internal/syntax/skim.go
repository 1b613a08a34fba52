package syntax

// A project needs the bodies of about a sixth of the functions in the dependencies that it names.

// Skim is Parse for a dependency in plain Elixir. Of most functions it parses only the heads, and marks them as Skimmed.
func Skim(text string) *File { return parse(text, Language{}, nil, true) }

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

// appendSkimmed appends the head of a function, with a stand-in for its body. It reports false for any other statement.
func (o *outline) appendSkimmed(items []Item, first, do, last int32) ([]Item, bool) {
	if !isDefinition(o.sourceAt(first)) || do == 0 || o.tokens[do].last != last || o.isMistaken(o.tokens[first], o.tokens[last]) {
		return items, false
	}
	body, ok := o.standIn(do, last)
	if !ok {
		return items, false
	}
	count := len(items)
	if items = o.appendPiece(items, first, do, body); len(items) != count+1 || items[count].Tree.Broken {
		return items[:count], false
	}
	items[count].End, items[count].Tree.Skimmed = int(o.tokens[last].end), true
	items[count].Tree.Hash = hashText(o.text[items[count].Start:items[count].End])
	return items, true
}

// standIn returns a short body with what an outline asks of the real one: whether it has a quote, and a directive.
func (o *outline) standIn(do, last int32) (body string, ok bool) {
	var quotes, unquotes, directs bool
	for _, t := range o.tokens[do:last] {
		switch o.source(t) {
		case "quote":
			quotes = true
		case "unquote", "unquote_splicing":
			unquotes = true
		case "alias", "import", "use":
			directs = true
		case "super":
			return "", false
		}
	}
	switch {
	case quotes && directs:
		return " quote(do: use(A)) end", true
	case quotes:
		return " quote(do: 0) end", true
	}
	return " end", !unquotes
}
