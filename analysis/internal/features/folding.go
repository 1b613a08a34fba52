package features

import (
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/syntax"
)

// Fold is a run of lines that can be hidden behind the first. Start lies on the
// first line and End on the last; a closing bracket's line stays out of it.
type Fold struct {
	Start, End int
	Comment    bool
}

// Folds returns the folds of an .exm file in order, the longest for each line.
func Folds(file *declare.File) []Fold {
	if !file.Syntax.Dialect {
		return nil
	}
	text := file.Syntax.Text
	folds := commentFolds(text)
	add := func(start, end int) {
		if end = min(end, len(text)); start >= end || !strings.ContainsAny(text[start:end], "\r\n") {
			return
		}
		last := query.LineStart(text, end)
		if closer := strings.TrimLeft(text[last:end], " \t)]}>\"'"); closer == "" || closer == "end" {
			end = len(strings.TrimSuffix(strings.TrimSuffix(text[:last], "\n"), "\r"))
		}
		if start = query.LineStart(text, start); end > query.LineEnd(text, start) {
			folds = append(folds, Fold{Start: start, End: end})
		}
	}
	for _, statement := range file.Statements {
		add(statement.Start, statement.End)
		for node := range statement.Tree.All() {
			if isFoldable(node) {
				add(statement.Start+node.Start(), statement.Start+node.End())
			}
		}
	}
	slices.SortFunc(folds, func(a, b Fold) int {
		if a.Start != b.Start {
			return a.Start - b.Start
		}
		return b.End - a.End
	})
	return slices.CompactFunc(folds, func(a, b Fold) bool { return a.Start == b.Start })
}

func isFoldable(node syntax.Node) bool {
	switch node.Kind() {
	case syntax.Map, syntax.MapUpdate, syntax.Fn, syntax.Clause, syntax.String, syntax.Sigil, syntax.Bits:
		return true
	case syntax.List, syntax.Tuple:
		return !node.Has(syntax.Keyword)
	case syntax.Call, syntax.RemoteCall:
		return !node.Has(syntax.Piped)
	default:
		return false
	}
}

func commentFolds(text string) (folds []Fold) {
	at, start, end, count := 0, 0, 0, 0
	flush := func() {
		if count > 1 {
			folds = append(folds, Fold{start, end, true})
		}
		count = 0
	}
	for line := range strings.Lines(text) {
		if trimmed := strings.TrimSpace(line); !strings.HasPrefix(trimmed, "#") || strings.HasPrefix(trimmed, "#{") {
			flush()
		} else if count, end = count+1, at+len(strings.TrimRight(line, "\r\n")); count == 1 {
			start = at
		}
		at += len(line)
	}
	flush()
	return folds
}
