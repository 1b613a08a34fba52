package syntax

import "strings"

// Document is an open file. After an edit it parses only the pieces whose text
// changed, and the result is the same as that of Parse. It is not safe for
// concurrent use, but the Files that it returns are.
type Document struct {
	text     string
	language Language
	file     *File // nil if an edit came after it
	memory   memory
}

// NewDocument opens a file. Nothing is parsed until File is called.
func NewDocument(text string, dialect bool) *Document {
	return &Document{text: text, language: Language{Dialect: dialect}}
}

// Language returns how the text is read.
func (d *Document) Language() Language { return d.language }

// SetLanguage says how to read the text from now on.
func (d *Document) SetLanguage(language Language) {
	if language != d.language {
		d.Close()
		d.language, d.file = language, nil
	}
}

// Edit replaces the bytes from start to end. Offsets are clamped to the text.
func (d *Document) Edit(start, end int, replacement string) {
	start = min(max(start, 0), len(d.text))
	end = min(max(end, start), len(d.text))
	d.text, d.file = d.text[:start]+replacement+d.text[end:], nil
}

// Text returns the current text without parsing it.
func (d *Document) Text() string { return d.text }

// File returns the parse of the current text.
func (d *Document) File() *File {
	if d.file == nil {
		m := &d.memory
		m.previous, m.current = m.current, make(map[piece][]parsed, len(m.current))
		d.file = parse(d.text, d.language, m, false)
		m.previous = nil
	}
	return d.file
}

// Close frees the document's tree-sitter trees. Its Files stay valid.
func (d *Document) Close() {
	d.memory.lastCode.close()
	d.memory.lastAnnotation.close()
	d.memory.template.lastWhole.close()
	d.memory.template.lastCareful.close()
	d.memory = memory{}
}

// memory is what a Document keeps between parses. A nil memory keeps nothing.
type memory struct {
	// Pieces with the same text each have a result, so no Tree is in a file twice.
	previous, current map[piece][]parsed
	// While a person types in one piece, tree-sitter edits and reuses its tree.
	lastCode, lastAnnotation kept
	template                 templateMemory
}

// recall returns the result for a piece, and parses it only if it is new.
func (m *memory) recall(piece piece, p *parser) parsed {
	if m == nil {
		return p.parsePiece(piece)
	}
	known, seen := m.previous[piece], m.current[piece]
	if len(seen) < len(known) {
		m.current[piece] = known[:len(seen)+1]
		return known[len(seen)]
	}
	result := p.parsePiece(piece)
	m.current[piece] = append(seen, result)
	return result
}

// code returns where to keep the Elixir tree. The first parse keeps none,
// because its pieces have nothing in common.
func (m *memory) code() *kept {
	if m == nil || m.previous == nil {
		return nil
	}
	return &m.lastCode
}

func (m *memory) annotation() *kept {
	if m == nil || m.previous == nil {
		return nil
	}
	return &m.lastAnnotation
}

func (m *memory) templates() *templateMemory {
	if m == nil || m.previous == nil {
		return nil
	}
	return &m.template
}

// templateMemory spares most of the work on a template that is being typed in. A nil one keeps nothing.
type templateMemory struct {
	// The trees of its two expansions.
	lastWhole, lastCareful kept
	// parses says which pieces of code do.
	parses map[string]bool
}

func (m *templateMemory) whole() *kept {
	if m == nil {
		return nil
	}
	return &m.lastWhole
}

func (m *templateMemory) careful() *kept {
	if m == nil {
		return nil
	}
	return &m.lastCareful
}

func (m *templateMemory) recall(code string, parses func() bool) bool {
	const mostRecalled = 4096
	if m == nil {
		return parses()
	}
	answer, known := m.parses[code]
	if !known {
		if m.parses == nil || len(m.parses) >= mostRecalled {
			m.parses = map[string]bool{}
		}
		answer = parses()
		m.parses[strings.Clone(code)] = answer
	}
	return answer
}
