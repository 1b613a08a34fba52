package soundness

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"mapls/analysis/internal/report"
	"mapls/analysis/internal/soundness/beam"
	"mapls/analysis/internal/soundness/generate"
	"mapls/analysis/internal/soundness/model"
)

// trial runs the sources of one program, as it shrinks, on the same inputs.
type trial struct {
	*testing.T
	machine *beam.Machine
	program generate.Program
	runs    []model.Value
}

// fault is a broken promise. Shrinking keeps its class.
type fault struct{ class, detail string }

func (b *batch) failShrunk(seed uint64, source generate.Source, found fault, judge func(generate.Source) fault) {
	source = source.Shrink(func(smaller generate.Source) bool { return judge(smaller).class == found.class })
	b.fail(seed, found.class+": "+judge(source).detail, source.Text())
}

func TestAcceptedProgramsDoNotFail(t *testing.T) {
	machine, b := beam.Start(t), newBatch(t, 400)
	for seed := range b.seeds() {
		program := generate.Strict(seed)
		trial := trial{t, machine, program, drawInputs(program, seed)}
		verdict, found := trial.strict(program.Source)
		if b.count(verdict); verdict == invalid {
			t.Logf("-seed %d is %s: %s", seed, invalid, found.detail)
		}
		for construct := range program.Constructs {
			if b.count("uses " + construct); verdict == accepted {
				b.count("uses " + construct + ", " + accepted)
			}
		}
		if found.class != "" {
			b.failShrunk(seed, program.Source, found, func(source generate.Source) fault {
				_, found := trial.strict(source)
				return found
			})
		}
	}
	b.requireShare(accepted, 40)
	b.requireShare(refusedRightly, 5)
}

// What may become of a strict program.
const (
	accepted       = "accepted"
	refusedRightly = "refused, and a run failed"
	refusedAsFalse = "refused, and a run broke a signature"
	refused        = "refused, and no run failed"
	tooComplex     = "too complex"
	invalid        = "refused by Elixir's compiler"
	unpromised     = "has a dynamic hint"
)

// Any map may be a struct without Access or Enumerable, and any keyword list may repeat a key.
var beyondThePromise = []string{"UndefinedFunctionError", "Protocol.UndefinedError", "Keyword.validate!"}

// strict checks and runs a program. Any other exception counts as a failure, not just
// the promised ones, since the generator rescues each one that it raises.
func (t trial) strict(source generate.Source) (verdict string, found fault) {
	checked := check(t, source.Text(), true)
	if crash := checked.crash(); crash != "" {
		return refused, fault{"crash", crash}
	}
	if checked.has(report.Syntax) {
		return refused, fault{}
	}
	verdict = accepted
	switch {
	case len(checked.errors()) > 0:
		verdict = refused
	case checked.has(report.TooComplex):
		return tooComplex, fault{}
	case checked.has("dynamic"):
		return unpromised, fault{}
	}
	signatures := map[string]generate.Signature{}
	for _, signature := range t.program.Signatures {
		if strings.Contains(checked.text, signature.Text) {
			signatures[signature.Name] = signature
		}
	}
	code := runnable(t, checked.engine.File(checked.path).Syntax)
	outcomes := t.machine.Watch(slices.Collect(maps.Keys(signatures)), beam.Evaluate, code, t.runs...)
	for i, outcome := range outcomes {
		switch {
		case outcome.Status == beam.Invalid:
			return invalid, fault{detail: outcome.Error}
		case outcome.Status != beam.Raised || outcome.Error == "RuntimeError":
		case verdict == refused:
			return refusedRightly, fault{}
		case slices.Contains(beyondThePromise, outcome.Error):
		default:
			return verdict, fault{"an accepted program raised " + outcome.Error, "with " + t.runs[i].String()}
		}
	}
	found = judgeCalls(signatures, outcomes)
	switch {
	case verdict == refused && found.class != "":
		return refusedAsFalse, fault{}
	case verdict == accepted && found.class == "":
		found = t.judgeValues(checked.result(), outcomes)
	}
	return verdict, found
}

func judgeCalls(signatures map[string]generate.Signature, outcomes []beam.Outcome) fault {
	for _, outcome := range outcomes {
		for _, call := range outcome.Calls {
			if !signatures[call.Name].Allows(call.Arguments, call.Result) {
				return fault{"a call broke its signature", fmt.Sprintf("%s took %s, and gave %s", call.Name, call.Arguments, call.Result)}
			}
		}
	}
	return fault{}
}

func (t trial) judgeValues(printed string, outcomes []beam.Outcome) fault {
	// The printer cuts a type at a megabyte, which may lose the ends of its tuples.
	if printed == "" || len(printed) >= 1<<20 {
		return fault{}
	}
	inferred, err := model.Parse(printed, t.program.Aliases)
	if err != nil && strings.Contains(printed, "…") {
		return fault{}
	} else if err != nil {
		return fault{"a type cannot be read", fmt.Sprintf("%v in %s", err, printed)}
	}
	for i, outcome := range outcomes {
		if outcome.Status == beam.Returned && !inferred.Has(outcome.Value) {
			return fault{"a value is outside its type", fmt.Sprintf("%s is no %s, with %s", outcome.Value, printed, t.runs[i])}
		}
	}
	return fault{}
}
