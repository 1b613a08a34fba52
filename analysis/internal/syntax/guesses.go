package syntax

import (
	"iter"
	"slices"
)

// guesses lists ways to mend a line, from those that lose nothing to those that
// lose it all. The token at is where tree-sitter stumbled.
func (s *search) guesses(l line, at int32) iter.Seq[[]repair] {
	return func(yield func([]repair) bool) {
		if s.tokens[l.first].kind == tokenAnnotation {
			return
		}
		at = min(max(at, l.first), l.last)
		for _, guess := range slices.Concat(s.completions(l), s.removals(l, at)) {
			if !yield([]repair{guess}) {
				return
			}
		}
		for _, part := range s.parts(l, at) {
			if !yield(s.erase(part, at, hole)) {
				return
			}
		}
		yield(s.erase(l, at, ""))
	}
}

// completions supplies what the end of a line may lack.
func (s *search) completions(l line) []repair {
	last := s.tokens[l.last]
	switch {
	case last.kind == tokenOperator || last.kind == tokenKey || last.kind == tokenComma:
		return []repair{s.missingOperand(last)}
	case !endsOperand(last.kind) || int(l.last)+1 == len(s.tokens):
		return nil
	}
	arrow := insertion(last, " -> "+hole, last, "missing ->")
	if s.inBrackets(l.last) {
		return []repair{insertion(last, ",", last, "missing ,")}
	}
	if l.first > 0 && s.source(s.tokens[l.first-1]) == "do" {
		return []repair{arrow}
	}
	return nil
}

// inBrackets reports whether the group around the end of a token is no block.
func (s *search) inBrackets(i int32) bool {
	for k := i; k >= 0; k-- {
		if t := s.tokens[k]; t.kind == tokenOpen && t.last > i {
			return t.bracket != bracketBlock
		}
	}
	return false
}

// removals drops or completes one token near at.
func (s *search) removals(l line, at int32) (guesses []repair) {
	for _, i := range [...]int32{at, at + 1, at - 1, at + 2} {
		if i < l.first || i > l.last {
			continue
		}
		switch t := s.tokens[i]; t.kind {
		case tokenOpen, tokenClose, tokenUnclosed:
		case tokenOperator, tokenKey:
			if i < l.last && s.tokens[i+1].kind == tokenOperator || i < l.last && s.tokens[i+1].kind == tokenArrow {
				guesses = append(guesses, s.missingOperand(t))
			}
			guesses = append(guesses, s.removal(t))
		default:
			guesses = append(guesses, s.removal(t))
		}
	}
	return guesses
}

// parts lists ever larger runs of a line that hold at: what each bracket around
// it holds, what follows a `=` or a `->`, and the whole line.
func (s *search) parts(l line, at int32) (parts []line) {
	const most = 4
	for i := at; i >= l.first && len(parts) < most; i-- {
		switch t := s.tokens[i]; {
		case t.kind == tokenOpen && t.last >= at && t.last > i+1 && i < l.last:
			parts = append(parts, line{i + 1, min(t.last-1, l.last)})
		case i < l.last && (t.kind == tokenArrow || s.source(t) == "="):
			parts = append(parts, line{i + 1, l.last})
		}
	}
	return append(parts, l)
}

// erase blanks a run of tokens, but for the halves of groups that reach beyond
// it, and puts stopgap in its place.
func (s *search) erase(part line, at int32, stopgap string) []repair {
	var repairs []repair
	for i := part.first; i <= part.last; i++ {
		t := s.tokens[i]
		reachesOut := t.kind == tokenOpen && t.last > part.last || t.kind == tokenClose
		if reachesOut || t.kind == tokenArrow && i == part.last {
			continue
		}
		if t.kind == tokenOpen {
			i = t.last
		}
		repairs = append(repairs, repair{start: int(t.start), end: int(s.tokens[i].end)})
	}
	problem := s.removal(s.tokens[at]).problem
	if len(repairs) == 0 {
		return []repair{{start: problem.Start, end: problem.Start, problem: problem}}
	}
	repairs[0].text, repairs[0].problem = stopgap, problem
	return repairs
}
