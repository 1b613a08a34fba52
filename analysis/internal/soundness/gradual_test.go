package soundness

import (
	"fmt"
	"slices"
	"testing"

	"mapls/analysis/internal/report"
	"mapls/analysis/internal/soundness/beam"
	"mapls/analysis/internal/soundness/generate"
)

func TestGradualErrorsNeverComplete(t *testing.T) {
	const withErrors = "programs with an error"
	machine, b := beam.Start(t), newBatch(t, 400)
	for seed := range b.seeds() {
		program := generate.Gradual(seed)
		trial := trial{t, machine, program, drawInputs(program, seed)}
		watched, found := trial.gradual(program.Source)
		if b.counts["errors watched"] += watched; watched > 0 {
			b.count(withErrors)
		}
		if found.class != "" {
			b.failShrunk(seed, program.Source, found, func(source generate.Source) fault {
				_, found := trial.gradual(source)
				return found
			})
		}
	}
	b.requireShare(withErrors, 5)
}

// gradual runs a program once for each error, and watches the statement at fault.
func (t trial) gradual(source generate.Source) (watched int, found fault) {
	text := source.Text()
	checked := check(t, text, false)
	if crash := checked.crash(); crash != "" {
		return 0, fault{"crash", crash}
	}
	for _, reported := range checked.errors() {
		code, ok := source.Watch(reported.Start, reported.End)
		if !ok || reported.Code == report.Syntax {
			continue
		}
		watched++
		for i, outcome := range t.machine.Run(beam.Evaluate, code+"Program.run()", t.runs...) {
			if slices.Contains(outcome.Completed, reported.Start) {
				return watched, fault{"a statement with an error completed", fmt.Sprintf("%s, with %s", checked.describe(reported), t.runs[i])}
			}
		}
	}
	return watched, fault{}
}
