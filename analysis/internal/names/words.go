package names

import (
	"iter"
	"slices"
	"strings"
	"unicode"
)

// Words returns the set of the names in a list of words.
func Words(words string) map[Name]bool { return ByWord(map[string]bool{words: true}) }

// ByWord spreads each entry of a table over the words of its key.
func ByWord[T any](tables ...map[string]T) map[Name]T {
	spread := map[Name]T{}
	for _, table := range tables {
		for words, value := range table {
			for word := range strings.FieldsSeq(words) {
				spread[Of(word)] = value
			}
		}
	}
	return spread
}

// Identifiers visits the hash of each run of a text's letters, digits and underscores, with its `?` or `!`.
func Identifiers(text string) iter.Seq[Name] {
	return func(yield func(Name) bool) {
		for word := range strings.FieldsFuncSeq(text, endsIdentifier) {
			if !yield(Hash(word)) {
				return
			}
		}
	}
}

func endsIdentifier(r rune) bool {
	return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '?' && r != '!'
}

// Keys returns the hashes of the words that a text has beside a colon, sorted and without repeats.
func Keys(text string) (keys []Name) {
	for start, end := 0, 0; start < len(text); start = end + 1 {
		if end = strings.IndexFunc(text[start:], endsIdentifier); end < 0 {
			end = len(text) - start
		}
		if end += start; end > start && (strings.HasSuffix(text[:start], ":") || strings.HasPrefix(text[end:], ":")) {
			keys = append(keys, Hash(text[start:end]))
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}
