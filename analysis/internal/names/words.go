package names

import "strings"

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
