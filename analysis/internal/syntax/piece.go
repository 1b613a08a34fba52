package syntax

import (
	"cmp"
	"slices"
	"strings"

	"mapls/analysis/internal/names"
)

// piece is a run of whole statements, most often one definition. It is parsed
// without regard to the rest of the file, so its text alone decides its result.
type piece struct {
	text string
	// plain says that the lexer saw neither an annotation nor a mistake in it.
	plain bool
}

// parsed is the result for a piece. Offsets count from the piece's start.
type parsed struct {
	items    []Item
	problems []Problem
	ignores  []Ignore // in templates
	effort   int      // spent on repairs, roughly in bytes parsed
	misread  bool     // it parsed, but needs adaptations to mean what it does to Elixir
}

func (p *parser) parsePiece(piece piece) parsed {
	if !piece.plain {
		return p.parseWithCare(piece.text, nil)
	}
	return p.parsePlain(piece.text, p.memory.code())
}

// parsePlain parses a piece in which the lexer saw nothing odd.
func (p *parser) parsePlain(text string, last *kept) parsed {
	raw, clean := p.readCode(text, last)
	switch {
	case raw == nil:
		return givenUp(text, timeProblem(skipBlanks(text, 0)), maxFileEffort)
	case clean:
		if result := p.lowerPiece(text, draft{text: text}, raw, nil, nil); !result.misread {
			return result
		}
		raw = nil
	}
	return p.parseWithCare(text, raw)
}

// parseWithCare parses a piece that has annotations or mistakes. If the text has
// been parsed as it stands, failed is the result.
func (p *parser) parseWithCare(text string, failed []rawNode) parsed {
	b := &p.pieceScan
	b.scan(text, p.dialect, false)
	if b.runOn {
		failed = nil // the next parse overwrites it
	}
	if b.runOn && (len(b.repairs)+b.foreign > 0 || !p.parses(newDraft(text, b.adaptations()).text)) {
		b.scan(text, p.dialect, true)
	}
	switch {
	case len(b.tokens) == 0:
		return parsed{}
	case b.deepest != 0:
		return givenUp(text, depthProblem(int(b.tokens[b.deepest].start)), 0)
	case len(b.repairs)+b.foreign+b.unclosed > maxMistakes, p.strictly && slices.ContainsFunc(b.repairs, repair.blames):
		// Tree-sitter takes very long to recover from that many.
		return givenUp(text, mistakesProblem(int(b.tokens[0].start)), maxPieceEffort)
	}
	s := search{lexer: b.lexer, parser: p, adaptations: b.adaptations(), repairs: b.repairs}
	if problem := s.run(failed); problem != nil {
		return givenUp(text, *problem, s.effort)
	}
	notes, problems := p.annotationsOf(b.lexer, s.draft)
	for _, r := range s.repairs {
		if r.problem.Message != "" {
			problems = append(problems, r.problem)
		}
	}
	result := p.lowerPiece(text, s.draft, s.raw, notes, problems)
	result.effort = s.effort + len(result.problems)*attemptEffort
	return result
}

// readCode parses Elixir, helped by the last tree if there is a place to keep one.
func (p *parser) readCode(text string, last *kept) (nodes []rawNode, clean bool) {
	return p.elixir.reread(p.speller.respell(text), last)
}

func (p *parser) parses(text string) bool {
	_, clean := p.readCode(text, nil)
	return clean
}

// annotationsOf parses a piece's annotations, and places them in its draft.
func (p *parser) annotationsOf(x *lexer, d draft) (notes []Item, problems []Problem) {
	for _, t := range x.tokens {
		if t.kind == tokenAnnotation {
			tree, found := p.annotation(x.source(t))
			start := d.drafted(int(t.start))
			notes = append(notes, Item{Start: start, End: start + int(t.end-t.start), Tree: tree})
			problems = appendMoved(problems, found, int(t.start))
		}
	}
	return notes, problems
}

// lowerPiece lowers the error-free tree of a draft of text.
func (p *parser) lowerPiece(text string, d draft, raw []rawNode, notes []Item, problems []Problem) parsed {
	l := lowering{builder: &p.builder, rawTree: rawTree{d.text, raw}, notes: notes, edition: p.edition, templates: p.memory.templates()}
	items := l.items(nil, 1, raw[0].next, 0, uint32(len(d.text)))
	for _, problem := range l.problems {
		problem.Start, problem.End = int(d.original(uint32(problem.Start))), int(d.original(uint32(problem.End)))
		problems = append(problems, problem)
	}
	slices.SortStableFunc(problems, func(a, b Problem) int { return cmp.Compare(a.Start, b.Start) })
	settle(items, text, d, problems)
	for i, ignore := range l.ignores {
		l.ignores[i] = ignore.moved(func(at int) int { return int(d.original(uint32(at))) })
	}
	return parsed{items: items, problems: onePerLine(problems, text), ignores: l.ignores, misread: l.misread}
}

// settle moves items from the draft's offsets to the text's, and seals their trees.
func settle(items []Item, text string, d draft, problems []Problem) {
	for i := range items {
		item := &items[i]
		start, completed := d.original(uint32(item.Start)), !item.Container && d.mendsWithin(item.Start, item.End)
		item.Start, item.End = int(start), int(d.original(uint32(item.End)))
		if len(d.insertions) == 0 {
			item.Tree.moveOffsets(func(offset uint32) uint32 { return offset - start })
		} else {
			item.Tree.moveOffsets(func(offset uint32) uint32 { return d.original(offset) - start })
		}
		end := item.End
		if item.Container {
			end = item.Start + item.Tree.Root().End()
		}
		item.Tree.Hash = hashText(text[item.Start:end])
		next, _ := slices.BinarySearchFunc(problems, item.Start, func(p Problem, at int) int { return cmp.Compare(p.Start, at) })
		if completed || next < len(problems) && problems[next].Start <= end {
			// A repair may depend on the lines around the statement.
			item.Tree.Broken, item.Tree.Hash = true, names.Mix(item.Tree.Hash, uint64(item.Tree.count))
		}
		settle(item.Body, text, d, problems)
	}
}

// onePerLine keeps a line's last syntax error: an unclosed string or bracket
// leaves those before it unclosed too.
func onePerLine(problems []Problem, text string) []Problem {
	kept := problems[:0]
	for i, problem := range problems {
		if i+1 == len(problems) || problem.Limit || strings.Contains(text[problem.Start:problems[i+1].Start], "\n") {
			kept = append(kept, problem)
		}
	}
	return kept
}

func appendMoved(problems, more []Problem, offset int) []Problem {
	for _, problem := range more {
		problem.Start, problem.End = problem.Start+offset, problem.End+offset
		problems = append(problems, problem)
	}
	return problems
}

// givenUp stands for a text of which nothing can be saved.
func givenUp(text string, problem Problem, effort int) parsed {
	start := skipBlanks(text, 0)
	tree := newTree([]node{{kind: Unknown, end: uint32(len(text) - start)}})
	tree.Hash, tree.Broken = hashText(text), true
	return parsed{items: []Item{{Start: start, End: len(text), Tree: tree}}, problems: []Problem{problem}, effort: effort}
}

func timeProblem(offset int) Problem {
	return Problem{offset, offset + 1, "this takes too long to parse", true}
}

func mistakesProblem(offset int) Problem {
	return Problem{offset, offset + 1, "too many syntax errors; the code that starts here is not checked", true}
}
