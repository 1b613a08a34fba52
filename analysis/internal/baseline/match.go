package baseline

import (
	"slices"
	"sync"

	"mapls/analysis/internal/declare"
)

// Match pairs the entries of a file's reports with the stored ones, each at most once.
// It says which of the former are known, and returns the latter that are left.
func Match(file *declare.File, current, stored []Entry) (known []bool, left []Entry) {
	defined := sync.OnceValue(func() map[string]bool {
		names := map[string]bool{"": true}
		for _, statement := range file.Statements {
			names[definitionOf(statement)] = true
		}
		return names
	})
	known, left = make([]bool, len(current)), slices.Clone(stored)
	pair := func(blur func(Entry) Entry, eligible func(Entry) bool) {
		waiting := map[Entry][]int{}
		for i, entry := range current {
			if !known[i] {
				waiting[blur(entry)] = append(waiting[blur(entry)], i)
			}
		}
		left = slices.DeleteFunc(left, func(entry Entry) bool {
			twins := waiting[blur(entry)]
			if len(twins) == 0 || !eligible(entry) {
				return false
			}
			known[twins[0]], waiting[blur(entry)] = true, twins[1:]
			return true
		})
	}
	always := func(Entry) bool { return true }
	pair(func(e Entry) Entry { return e }, always)
	// The code around it was edited.
	pair(func(e Entry) Entry { return Entry{Code: e.Code, In: e.In, About: e.About} }, always)
	// Its function was renamed, or has another arity. While that is still there, the same fault elsewhere is a new one.
	pair(func(e Entry) Entry { return Entry{Code: e.Code, About: e.About} }, func(e Entry) bool { return !defined()[e.In] })
	return known, left
}
