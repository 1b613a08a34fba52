package soundness

import (
	"math/rand/v2"
	"strings"
	"testing"

	"mapls/analysis/internal/report"
	"mapls/analysis/internal/soundness/beam"
	"mapls/analysis/internal/soundness/wk"
	"mapls/analysis/internal/syntax"
)

const usesPerTerm = 3

func drawTerm(seed uint64) (*wk.Generator, *wk.Term) {
	g := &wk.Generator{Rand: rand.New(rand.NewPCG(seed, 3))}
	return g, g.Term(1 + g.IntN(40))
}

func TestWhatWKTypesIsAccepted(t *testing.T) {
	b := newBatch(t, 500)
	for seed := range b.seeds() {
		g, term := drawTerm(seed)
		for _, part := range term.Subterms() {
			b.count("form: " + string(part.Form))
		}
		definition, _ := g.Definition(term)
		if objection := objectionTo(t, definition); objection != "" {
			b.fail(seed, objection, definition)
			continue
		}
		for range usesPerTerm {
			if use, ok := g.Use(term); ok {
				b.count("uses")
				if objection := objectionToUse(t, use); objection != "" {
					b.fail(seed, objection, use.Source)
					break
				}
			}
		}
	}
	b.requireShare("uses", 100)
}

// objectionTo describes the first report that keeps a program from being accepted.
func objectionTo(t *testing.T, source string) string {
	checked := check(t, source, true)
	for _, reported := range checked.reports {
		if reported.Severity == report.Error || reported.Code == report.TooComplex {
			return checked.describe(reported)
		}
	}
	return checked.crash()
}

// objectionToUse also refuses a use that passed only because its result is not
// known. A function may take any argument, so only other results are judged.
func objectionToUse(t *testing.T, use wk.Use) string {
	if objection := objectionTo(t, use.Source); objection != "" || strings.Contains(use.Result.String(), "->") {
		return objection
	}
	if printed := check(t, use.Source, true).result(); strings.Contains(printed, "dynamic") || strings.Contains(printed, "term") {
		return "the result is " + printed
	}
	return ""
}

// The reference itself must be sound, or its terms prove nothing.
func TestWhatWKTypesRuns(t *testing.T) {
	machine, b := beam.Start(t), newBatch(t, 300)
	for seed := range b.seeds() {
		g, term := drawTerm(seed)
		if use, ok := g.Use(term); ok && use.Runs {
			b.count("runs")
			outcome := machine.Run(beam.Evaluate, runnable(t, syntax.Parse(use.Source, true)), beam.NoInputs)[0]
			if outcome.Status != beam.Returned || !use.Result.Has(outcome.Value) {
				b.fail(seed, outcome.String(), use.Source)
			}
		}
	}
	b.requireShare("runs", 20)
}

// A signature that `mapls infer` prints must be one that the function has.
func TestInferredSignaturesHold(t *testing.T) {
	b := newBatch(t, 300)
	for seed := range b.seeds() {
		g, term := drawTerm(seed)
		definition, _ := g.Definition(term)
		checked := check(t, definition, true)
		if signature := strings.Join(checked.engine.Signatures(checked.path), "\n"); signature != "" {
			b.count("signatures")
			if objection := objectionTo(t, signature+"\n"+definition); objection != "" {
				b.fail(seed, objection, signature+"\n"+definition)
			}
		}
	}
	b.requireShare("signatures", 15)
}
