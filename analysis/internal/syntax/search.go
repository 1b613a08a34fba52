package syntax

import (
	"iter"
	"math"
	"slices"
	"sort"
	"strings"
)

// The bounds on repairs. Effort counts bytes parsed, so results repeat.
const (
	attemptEffort  = 2 << 10 // added for each parse
	faultEffort    = 256     // and for each error that tree-sitter recovered from
	maxPieceEffort = 512 << 10
	maxFileEffort  = 4 << 20
	// maxGuesses is how many one mistake gets. Nearly all that succeed do so sooner, and each costs a parse at every key.
	maxGuesses = 16
)

// search looks for repairs that make a piece parse. The lexer's own repairs
// come first; each mistake that remains is met with guesses, mildest first.
type search struct {
	*lexer
	parser      *parser
	adaptations []repair
	repairs     []repair
	effort      int

	draft draft // the last one tried
	raw   []rawNode
}

// fault is where a draft first fails, in the offsets of the original text.
type fault struct {
	start, end int32
	count      int // of all its faults
}

// firstFault returns the innermost error at the first place that has one.
func firstFault(raw []rawNode) (first rawNode, count int) {
	for i, n := range raw {
		if n.class != rawError && n.class != rawAbsent {
			continue
		}
		if count == 0 || int32(i) < first.next {
			first = n
		}
		count++
	}
	return first, count
}

// try parses the text with more repairs.
func (s *search) try(more []repair, last *kept) fault {
	s.draft = newDraft(s.text, slices.Concat(s.adaptations, more, s.repairs))
	var clean bool
	s.raw, clean = s.parser.readCode(s.draft.text, last)
	if len(more) > 0 && slices.ContainsFunc(s.raw, s.isLooseEnd) {
		s.failure()
		return fault{count: math.MaxInt}
	}
	if clean {
		return fault{}
	}
	return s.failure()
}

// isLooseEnd reports whether the grammar took an `end` for a variable.
func (s *search) isLooseEnd(n rawNode) bool {
	return n.class == rawIdentifier && s.draft.text[n.start:n.end] == "end" && !strings.HasSuffix(s.draft.text[:n.start], ".")
}

// failure charges for the last draft, which did not parse, and returns its fault.
func (s *search) failure() fault {
	first, count := firstFault(s.raw)
	s.effort += len(s.text) + attemptEffort + count*faultEffort
	if s.raw == nil {
		s.effort += maxFileEffort
	}
	return fault{int32(s.draft.original(first.start)), int32(s.draft.original(first.end)), max(count, 1)}
}

// run leaves a draft that parses, or returns why it could not. If the text has
// been parsed as it stands, failed is the result.
func (s *search) run(failed []rawNode) *Problem {
	var current fault
	if failed != nil && len(s.adaptations)+len(s.repairs) == 0 {
		s.raw = failed
		current = s.failure()
	} else {
		current = s.try(nil, s.parser.memory.code())
	}
	for current.count > 0 {
		if s.raw == nil || s.parser.strictly {
			problem := timeProblem(int(s.tokens[0].start))
			return &problem
		}
		next, ok := s.improve(current)
		if !ok {
			return s.keepHead(current)
		}
		current = next
	}
	return nil
}

// improve adopts a guess that mends the first fault.
func (s *search) improve(current fault) (next fault, ok bool) {
	var best []repair
	at, guesses := s.tokenAt(current.start), 0
	for distance, l := range s.linesAround(at, s.tokenAt(max(current.start, current.end-1))) {
		if best != nil && distance > 0 || guesses > maxGuesses {
			break
		}
		for guess := range s.guesses(l, at) {
			if guesses++; s.effort > maxPieceEffort || guesses > maxGuesses {
				break
			}
			result := s.try(guess, nil)
			if result.count == 0 {
				s.repairs = append(guess, s.repairs...)
				return result, true
			}
			if best == nil && result.count < current.count && result.start > s.tokens[l.last].end {
				best, next = guess, result
			}
		}
	}
	s.repairs = append(best, s.repairs...)
	return next, best != nil
}

// keepHead gives up the body of a definition, so that its callers still find it.
func (s *search) keepHead(current fault) *Problem {
	problem := s.removal(s.tokens[s.tokenAt(current.start)]).problem
	if len(s.repairs) > 0 {
		problem = s.repairs[0].problem
	}
	for i := 0; i < len(s.tokens); i = max(i, int(s.tokens[i].last)) + 1 {
		if word := s.source(s.tokens[i]); word == "do" || word == "do:" {
			rest := repair{int(s.tokens[i].end), len(s.text), " " + hole, problem}
			if word == "do" {
				rest.text += " end"
			} else {
				rest.start, rest.text = int(s.tokens[i].start), "do: "+hole
			}
			if s.repairs = []repair{rest}; s.try(nil, nil).count == 0 {
				return nil
			}
			break
		}
	}
	return &problem
}

// tokenAt returns the first token that ends after an offset, or else the last.
func (x *lexer) tokenAt(offset int32) int32 {
	return int32(sort.Search(len(x.tokens)-1, func(i int) bool { return x.tokens[i].end > offset }))
}

// line is a run of tokens.
type line struct{ first, last int32 }

func (x *lexer) lineOf(i int32) line {
	l := line{i, i}
	for l.first > 0 && !x.tokens[l.first].first {
		l.first--
	}
	for int(l.last)+1 < len(x.tokens) && !x.tokens[l.last+1].first {
		l.last++
	}
	return l
}

// linesAround visits the lines that may hold the mistake behind a fault, with
// their distance from it. Tree-sitter may notice a mistake a line or two late.
func (s *search) linesAround(first, last int32) iter.Seq2[int, line] {
	return func(yield func(int, line) bool) {
		start, end := s.lineOf(first), s.lineOf(last)
		near := []line{start, end, s.lineOf(max(start.first-1, 0)), s.lineOf(min(end.last+1, int32(len(s.tokens)-1)))}
		for i, l := range near {
			if slices.Index(near, l) == i && !yield(0, l) {
				return
			}
		}
		for l := end; l.first > 0 && s.effort <= maxPieceEffort; {
			if l = s.lineOf(l.first - 1); !slices.Contains(near, l) && !yield(1, l) {
				return
			}
		}
	}
}
