package soundness

import (
	"math/rand/v2"
	"regexp"
	"testing"

	"mapls/analysis/internal/erase"
	"mapls/analysis/internal/soundness/beam"
	"mapls/analysis/internal/soundness/generate"
	"mapls/analysis/internal/soundness/model"
	"mapls/analysis/internal/syntax"
)

// runsPerProgram is how many sets of inputs each program runs with.
const runsPerProgram = 24

func drawInputs(program generate.Program, seed uint64) []model.Value {
	random := rand.New(rand.NewPCG(seed, 2))
	var runs []model.Value
	for range runsPerProgram {
		if inputs, ok := program.Draw(random); ok {
			runs = append(runs, inputs)
		}
	}
	return runs
}

var bodiless = regexp.MustCompile(`raise\("(\w+)/0 is declared without a body"\)`)

// runnable erases a program, and makes its assumed constants read the run's inputs.
func runnable(t testing.TB, file *syntax.File) string {
	text, err := erase.Erase(file)
	if err != nil {
		t.Fatalf("%v\n%s", err, file.Text)
	}
	return bodiless.ReplaceAllString(text, "Runner.input(:$1)")
}

// The batches evaluate their programs, which is only right if compiling them
// would give the same outcomes.
func TestEvaluatingAgreesWithCompiling(t *testing.T) {
	machine, b := beam.Start(t), newBatch(t, 10)
	for seed := range b.seeds() {
		program := generate.Strict(seed)
		text, runs := runnable(t, syntax.Parse(program.Source.Text(), true)), drawInputs(program, seed)
		evaluated, compiled := machine.Run(beam.Evaluate, text, runs...), machine.Run(beam.Compile, text, runs...)
		for i, want := range compiled {
			if got := evaluated[min(i, len(evaluated)-1)]; want.Status == beam.Invalid || got.Status != want.Status || !got.Value.Equal(want.Value) {
				b.fail(seed, "evaluating gives "+got.String()+", and compiling "+want.String(), text)
				break
			}
		}
	}
}
