package query

import (
	"slices"
	"sort"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/syntax"
)

// Bracket is a bracket, quote or block that is open at the cursor.
type Bracket struct {
	Offset int
	// Closer is the text that would close it; a comment's is a newline.
	Closer string
	// Commas counts the commas directly inside it, up to the cursor.
	Commas int
	// Previous is where the element before the last of those commas starts.
	Previous int

	element              int // where the current element starts
	quoted, interpolates bool
}

// InText reports whether the bracket starts a string, a sigil or a comment.
func (b Bracket) InText() bool { return b.quoted }

// StatementBefore returns the last statement that starts before an offset, or
// nil. A half-typed statement's tree may stop short of the cursor.
func StatementBefore(file *declare.File, offset int) *declare.Statement {
	after := sort.Search(len(file.Statements), func(i int) bool { return file.Statements[i].Start >= offset })
	if after == 0 {
		return nil
	}
	return file.Statements[after-1]
}

// BracketsAt returns what is open at the cursor, within the statement being typed.
func BracketsAt(file *declare.File, cursor int) []Bracket {
	start := 0
	if spot, inTemplate := TemplateAt(file, cursor); inTemplate && !spot.InCode {
		return []Bracket{{Offset: cursor - min(cursor, 1), Closer: "\n", quoted: true}}
	} else if inTemplate {
		start = spot.Code.Start
	} else if statement := StatementBefore(file, cursor); statement != nil {
		start = statement.Start
	}
	return OpenBrackets(file.Syntax.Text, start, cursor)
}

// ScopeBefore returns the scope in force at an offset.
func ScopeBefore(file *declare.File, offset int) *declare.Scope {
	before := StatementBefore(file, offset)
	if before != nil && offset <= before.End && before.Function != nil {
		return before.Scope
	}
	for _, module := range slices.Backward(file.Modules) {
		if at := module.Statement; at != nil && at.Start < offset && offset <= at.End {
			return module.Scope
		}
	}
	return file.Modules[0].Scope
}

// OpenBrackets reads code from start to the cursor, without parsing it, and
// returns what is still open there, outermost first.
func OpenBrackets(text string, start, cursor int) []Bracket {
	s := scanner{text: text[:cursor], at: start}
	for s.at < cursor {
		if len(s.open) > 0 && s.open[len(s.open)-1].quoted {
			s.stepInText()
		} else {
			s.stepInCode()
		}
	}
	return s.open
}

type scanner struct {
	text string
	at   int
	open []Bracket
}

var closers = map[byte]string{'(': ")", '[': "]", '{': "}", '<': ">", '"': `"`, '\'': "'", '/': "/", '|': "|"}

func (s *scanner) stepInText() {
	top, rest := s.open[len(s.open)-1], s.text[s.at:]
	switch {
	case strings.HasPrefix(rest, top.Closer):
		s.open, s.at = s.open[:len(s.open)-1], s.at+len(top.Closer)
	case rest[0] == '\\' && top.Closer != "\n":
		s.at += 2
	case top.interpolates && strings.HasPrefix(rest, "#{"):
		s.push(Bracket{Closer: "}"}, 2)
	default:
		s.at++
	}
}

func (s *scanner) stepInCode() {
	rest := s.text[s.at:]
	switch char := rest[0]; {
	case syntax.IsWordByte(char):
		s.word()
	case char == '#':
		s.push(Bracket{Closer: "\n", quoted: true}, 1)
	case char == '?': // a character literal
		s.at += 2 + strings.Count(rest[:min(2, len(rest))], `\`)
	case char == '"' || char == '\'':
		s.openText(true)
	case char == '~' && len(rest) > 1 && syntax.IsWordByte(rest[1]):
		s.at = WordEnd(s.text, s.at+1)
		s.openText(rest[1] >= 'a')
	case char == '(' || char == '[' || char == '{':
		s.push(Bracket{Closer: closers[char]}, 1)
	case char == ')' || char == ']' || char == '}':
		s.close(rest[:1])
	case strings.HasPrefix(rest, "<<<") || strings.HasPrefix(rest, ">>>"):
		s.at += 3
	case strings.HasPrefix(rest, "<<"):
		s.push(Bracket{Closer: ">>"}, 2)
	case strings.HasPrefix(rest, ">>"):
		s.close(">>")
	default:
		if char == ',' && len(s.open) > 0 {
			top := &s.open[len(s.open)-1]
			top.Commas, top.Previous, top.element = top.Commas+1, top.element, s.at+1
		}
		s.at++
	}
}

func (s *scanner) word() {
	end := WordEnd(s.text, s.at)
	word := s.text[s.at:end]
	isName := s.at > 0 && strings.IndexByte(":.@", s.text[s.at-1]) >= 0 || strings.HasPrefix(s.text[end:], ":")
	switch {
	case !isName && (word == "do" || word == "fn"):
		s.push(Bracket{Closer: "\nend"}, len(word))
	case !isName && word == "end":
		s.close("\nend")
		s.at = end
	default:
		s.at = end
	}
}

func (s *scanner) openText(interpolates bool) {
	rest := s.text[s.at:]
	switch {
	case strings.HasPrefix(rest, `"""`) || strings.HasPrefix(rest, "'''"):
		s.push(Bracket{Closer: rest[:3], quoted: true, interpolates: interpolates}, 3)
	case rest != "" && closers[rest[0]] != "":
		s.push(Bracket{Closer: closers[rest[0]], quoted: true, interpolates: interpolates}, 1)
	}
}

func (s *scanner) push(bracket Bracket, width int) {
	bracket.Offset, bracket.element = s.at, s.at+width
	s.open, s.at = append(s.open, bracket), s.at+width
}

// close ends the nearest bracket that the text closes, and any left open in it.
func (s *scanner) close(closer string) {
	const reach = 8 // a stray closer must not cost a walk of the whole stack
	s.at += len(closer)
	for i := len(s.open) - 1; i >= max(0, len(s.open)-reach); i-- {
		if s.open[i].Closer == closer {
			s.open = s.open[:i]
			return
		}
	}
}
