package library

import (
	"strings"

	"mapls/analysis/internal/names"
)

// Words returns the set of the names in a list of words.
func Words(words string) map[names.Name]bool { return ByWord(map[string]bool{words: true}) }

// ByWord spreads each entry of a table over the words of its key.
func ByWord[T any](tables ...map[string]T) map[names.Name]T {
	spread := map[names.Name]T{}
	for _, table := range tables {
		for words, value := range table {
			for word := range strings.FieldsSeq(words) {
				spread[names.Of(word)] = value
			}
		}
	}
	return spread
}

// ModuleName returns the module that "Plug.Conn" or ":gen_server" spells.
func ModuleName(written string) names.Name {
	if atom, erlang := strings.CutPrefix(written, ":"); erlang {
		return names.Of(atom)
	}
	return names.Module(written)
}
