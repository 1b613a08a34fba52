package features

import (
	"slices"
	"strings"

	"mapls/analysis/internal/features/query"
)

// searchLimit is the most symbols that a search returns.
const searchLimit = 500

// How well a name matches a search, best first.
const (
	exactMatch = iota
	prefixMatch
	innerMatch
	scatteredMatch
	noMatch
)

// Search returns the symbols of some projects whose names hold the letters of a
// text in order, best first and without their children. A text with a dot
// matches `Container.name` too.
func Search(projects []*query.Query, text string) []Symbol {
	var found [noMatch][]Symbol
	text = strings.ToLower(text)
	var visit func([]Symbol)
	visit = func(level []Symbol) {
		for _, symbol := range level {
			children, rank := symbol.Children, match(text, bareName(symbol.Name))
			if strings.Contains(text, ".") {
				rank = min(rank, match(text, bareName(symbol.Container)+"."+bareName(symbol.Name)))
			}
			if symbol.Children = nil; rank != noMatch && len(found[rank]) < searchLimit {
				found[rank] = append(found[rank], symbol)
			}
			visit(children)
		}
	}
	for _, q := range projects {
		for _, file := range q.Files() {
			if q.Err() == nil {
				visit(Outline(q, file))
			}
		}
	}
	all := slices.Concat(found[:]...)
	return all[:min(len(all), searchLimit)]
}

// bareName drops a struct's punctuation.
func bareName(name string) string { return strings.ToLower(strings.Trim(name, "%{}")) }

func match(text, name string) int {
	switch {
	case name == text:
		return exactMatch
	case strings.HasPrefix(name, text):
		return prefixMatch
	case strings.Contains(name, text):
		return innerMatch
	}
	for _, letter := range text {
		var found bool
		if _, name, found = strings.Cut(name, string(letter)); !found {
			return noMatch
		}
	}
	return scatteredMatch
}
