// Package report defines diagnostics as data.
package report

import (
	"strings"

	"github.com/agnivade/levenshtein"
)

// Code names a kind of report. Codes are a promise to users.
type Code string

// The codes; docs/diagnostics.md describes each.
const (
	KeyMissing        Code = "key-missing"
	KeyMaybeMissing   Code = "key-maybe-missing"
	KeyPresent        Code = "key-present"
	KeyUnmatched      Code = "key-unmatched"
	KeyUnread         Code = "key-unread"
	KeyUnwritten      Code = "key-unwritten"
	NoAccess          Code = "no-access"
	NotAMap           Code = "not-a-map"
	MaybeNil          Code = "maybe-nil"
	AlwaysNil         Code = "always-nil"
	TypeMismatch      Code = "type-mismatch"
	SpecMismatch      Code = "spec-mismatch"
	NonExhaustive     Code = "non-exhaustive"
	UnreachableClause Code = "unreachable-clause"
	Dynamic           Code = "dynamic"
	Unbound           Code = "unbound"
	BadType           Code = "bad-type"
	DuplicateModule   Code = "duplicate-module"
	UnusedIgnore      Code = "unused-ignore"
	Syntax            Code = "syntax"
	TooComplex        Code = "too-complex"
	Unreadable        Code = "unreadable"
	Internal          Code = "internal"
)

// Codes lists every code.
var Codes = []Code{
	KeyMissing, KeyMaybeMissing, KeyPresent, KeyUnmatched, KeyUnread, KeyUnwritten, NoAccess,
	NotAMap, MaybeNil, AlwaysNil, TypeMismatch, SpecMismatch, NonExhaustive,
	UnreachableClause, Dynamic, Unbound, BadType, DuplicateModule, UnusedIgnore, Syntax, TooComplex, Unreadable, Internal,
}

// NearCode returns the code that a word is, or is a slip or two away from. Failing that it returns "".
func NearCode(word string) (near Code) {
	const mostSlips = 2
	word, fewest := strings.ReplaceAll(strings.ToLower(word), "_", "-"), mostSlips+1
	for _, code := range Codes {
		if slips := levenshtein.ComputeDistance(word, string(code)); slips < fewest && slips < len(word)/3 {
			near, fewest = code, slips
		}
	}
	return near
}

// Severity says how much a report matters. Its numbers rise with it.
type Severity uint8

// The severities.
const (
	Off Severity = iota
	Hint
	Warning
	Error
)

// Location is a range of bytes in a file.
type Location struct {
	Path       string
	Start, End int
}

// Related is a second place that explains a report.
type Related struct {
	Location
	Message string
}

// Report is one diagnostic.
type Report struct {
	Location
	Code     Code
	Severity Severity
	// Message is one line. It names the key first, then a near key if any.
	Message string
	// Notes are further sentences: an example value, the keys that exist.
	Notes   []string
	Related []Related
	Repair  Repair
}

// Repair holds the facts that quick fixes need.
type Repair struct {
	// Key is the text of the key at fault, and NearKey that of a similar key
	// that the map has.
	Key, NearKey string
	// Patterns are the clause heads that a non-exhaustive match lacks.
	Patterns []string
}
