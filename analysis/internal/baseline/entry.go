// Package baseline recognises a report again after its code has moved or been
// reformatted, and holds the format in which users store the ones that they know.
package baseline

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
)

// Entry identifies a report by nothing that layout, wording or severity can change.
// Users store entries, so In and About must stay as they are for the same report.
type Entry struct {
	// File is relative to the baseline's folder, with forward slashes.
	File string `json:"file"`
	// In names the function or the module that holds the report, if any does.
	In   string      `json:"in,omitempty"`
	Code report.Code `json:"code"`
	// About is the key at fault, or else the first words of the code.
	About string `json:"about,omitempty"`
	// Near is a hash of the code around. It only tells which of several equal reports is the new one.
	Near string `json:"near,omitempty"`
}

const (
	aboutWords = 4
	nearWords  = 12
)

// Entries returns one for each report of a file, which is given a name.
func Entries(name string, file *declare.File, reports []report.Report) []Entry {
	entries := make([]Entry, len(reports))
	for i := range reports {
		found, entry := &reports[i], &entries[i]
		*entry = Entry{File: name, Code: found.Code, About: found.Repair.Key}
		statement := file.StatementAt(found.Start)
		if statement == nil {
			continue
		}
		if entry.In = definitionOf(statement); found.Code == report.UnusedIgnore || found.Code == report.Syntax {
			continue // it is at no node
		}
		path := pathTo(statement.Tree.Root(), found.Start-statement.Start, found.End-statement.Start)
		entry.About = cmp.Or(entry.About, strings.Join(appendWords(nil, path[len(path)-1], aboutWords, false), " "))
		entry.Near = hash(surroundings(path)...)[:6]
	}
	return entries
}

// Fingerprints gives each entry of a file a text of its own, which lasts as the entry does.
func Fingerprints(entries []Entry) []string {
	fingerprints, seen := make([]string, len(entries)), map[Entry]int{}
	for i, entry := range entries {
		entry.Near = ""
		seen[entry]++
		fingerprints[i] = fmt.Sprintf("%.16s:%d", hash(entry.File, entry.In, string(entry.Code), entry.About), seen[entry])
	}
	return fingerprints
}

func hash(words ...string) string {
	return fmt.Sprintf("%x", sha256.Sum256([]byte(strings.Join(words, "\x00"))))
}

func definitionOf(statement *declare.Statement) string {
	if statement.File.Syntax.Markup != "" {
		return "" // the file is the function
	}
	module, fn := statement.Scope.Module, statement.Function
	name := strings.TrimPrefix(module.Name.String(), "Elixir.")
	if module.Anonymous {
		name = ""
	}
	if fn == nil || fn.Name == 0 || fn.Kind == declare.Script || fn.Kind == declare.Test {
		return name
	}
	return strings.TrimPrefix(fmt.Sprintf("%s.%s/%d", name, fn.Name, fn.Arity), ".")
}

// pathTo returns the nodes from a root down to the smallest that holds a range.
func pathTo(root syntax.Node, start, end int) []syntax.Node {
	for child := range root.Children().Values() {
		if child.Start() <= start && end <= child.End() && start < child.End() {
			return slices.Insert(pathTo(child, start, end), 0, root)
		}
	}
	return []syntax.Node{root}
}

// surroundings lists the heads of the clauses along a path, its calls, and the expression at its end.
func surroundings(path []syntax.Node) []string {
	words := appendWords(nil, path[0].At(1), nearWords, true)
	for _, n := range path {
		if n.Kind() == syntax.Clause {
			words = append(words, appendWords(nil, n.At(0), nearWords, true)...)
		} else if name := n.Operator().String(); name != "" && !n.Has(syntax.Generated) {
			words = append(words, name)
		}
	}
	return append(words, appendWords(nil, path[max(len(path)-2, 0)], nearWords, true)...)
}

// appendWords adds the names in a node, up to a limit. A formatter may respell a string, so those count only if asked for.
func appendWords(words []string, n syntax.Node, limit int, withStrings bool) []string {
	switch kind := n.Kind(); {
	case kind == syntax.Sigil && !n.IsTemplate():
		return words // a formatter turns 'a' into ~c"a"
	case n.Name() == 0, n.Has(syntax.Generated):
	case kind == syntax.Var, kind == syntax.Atom, kind == syntax.Alias, kind == syntax.Integer, kind == syntax.Attribute,
		kind == syntax.String && withStrings:
		words = append(words, n.Name().String())
	}
	for i := 0; i < n.Len() && len(words) < limit; i++ {
		words = appendWords(words, n.At(i), limit, withStrings)
	}
	return words
}
