package soundness

import (
	"math/rand/v2"
	"strings"
	"testing"

	"mapls/analysis/internal/report"
	"mapls/analysis/internal/soundness/beam"
	"mapls/analysis/internal/soundness/wk"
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
		sources := []string{definition}
		for range usesPerTerm {
			if use, ok := g.Use(term); ok {
				b.count("uses")
				sources = append(sources, use.Source)
			}
		}
		for _, source := range sources {
			if objection := objectionTo(t, source); objection != "" {
				b.fail(seed, objection, source)
				break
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

// The reference itself must be sound, or its terms prove nothing.
func TestWhatWKTypesRuns(t *testing.T) {
	machine, b := beam.Start(t), newBatch(t, 300)
	for seed := range b.seeds() {
		g, term := drawTerm(seed)
		if use, ok := g.Use(term); ok && use.Runs {
			b.count("runs")
			outcome := machine.Run(beam.Evaluate, runnable(t, use.Source), beam.NoInputs)[0]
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
