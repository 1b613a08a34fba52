package server

import (
	"strings"
	"time"
	"unicode/utf8"
)

// typingPause is how long after the last key the rest of the project hears of a burst.
// So the burst costs one check, and its half-typed words raise no report elsewhere.
const typingPause = 500 * time.Millisecond

// burst is active while keys keep coming.
type burst struct{ grace }

// isKey tells typing from a paste, or from a tool's edit. An editor may add a closing bracket or
// a margin to a key. Within a burst it may also complete a word.
func (b *burst) isKey(removed, added string) bool {
	const bracketPair = 2
	removed, added = strings.TrimSpace(removed), strings.TrimSpace(added)
	if strings.Contains(removed, "\n") {
		return false
	}
	return utf8.RuneCountInString(added) <= bracketPair || b.active && !strings.Contains(added, "\n")
}
