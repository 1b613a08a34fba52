package syntax

import (
	"slices"
	"strings"
)

// The lines with which git marks a merge conflict.
const (
	conflictOpener  = "<<<<<<<"
	conflictBase    = "|||||||"
	conflictDivider = "======="
	conflictCloser  = ">>>>>>>"
)

// ConflictMessage names the cause of whatever a conflict's markers break.
const ConflictMessage = "this is a merge conflict's marker; resolve the conflict"

// ConflictAt returns the offset of the first line that opens a merge conflict, or -1.
func ConflictAt(text string) int {
	if strings.HasPrefix(text, conflictOpener) {
		return 0
	}
	if at := strings.Index(text, "\n"+conflictOpener); at >= 0 {
		return at + 1
	}
	return -1
}

// conflictAt is ConflictAt for code, where a marker in a string is none.
func (x *lexer) conflictAt() int {
	if ConflictAt(x.text) < 0 {
		return -1
	}
	at := slices.IndexFunc(x.tokens, func(t token) bool {
		return t.first && t.indent == 0 && strings.HasPrefix(x.text[t.start:], conflictOpener)
	})
	if at < 0 {
		return -1
	}
	return int(x.tokens[at].start)
}

// withoutConflicts blanks the markers from an offset on, and each conflict's other side. Both
// sides together are seldom whole code, and would get errors far from their cause.
func withoutConflicts(text string, at int) (kept string, problems []Problem) {
	bytes, inside, theirs := []byte(text), false, false
	for ; at < len(text); at = nextLine(text, at) {
		end := lineEnd(text, at)
		line := text[at:end]
		opens := strings.HasPrefix(line, conflictOpener)
		if opens {
			inside = true
			problems = append(problems, Problem{Start: at, End: end, Message: ConflictMessage})
		}
		closes := inside && strings.HasPrefix(line, conflictCloser)
		theirs = theirs || inside && (strings.HasPrefix(line, conflictBase) || strings.HasPrefix(line, conflictDivider))
		if opens || closes || theirs {
			copy(bytes[at:end], strings.Repeat(" ", end-at))
		}
		if closes {
			inside, theirs = false, false
		}
	}
	return string(bytes), problems
}
