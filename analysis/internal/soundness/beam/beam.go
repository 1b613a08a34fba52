// Package beam runs many small programs in one real Elixir VM.
package beam

import (
	"bufio"
	_ "embed" // the runner's source
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"mapls/analysis/internal/soundness/model"
)

//go:embed runner.exs
var runner string

//go:embed loader.exs
var loader string

// Mode says how a program's functions run.
type Mode string

// The modes.
const (
	Compile  Mode = "compile"
	Evaluate Mode = "evaluate" // some twenty times as fast
)

// Status says how a run ended.
type Status string

// The statuses.
const (
	Returned Status = "returned"
	Raised   Status = "raised"
	Diverged Status = "diverged" // out of calls, memory or time
	Invalid  Status = "invalid"  // Elixir refused the source
)

// Outcome is the result of one run.
type Outcome struct {
	Status Status
	Value  model.Value
	// Error is the exception's module, "Keyword.validate!" if that refused its options, or what is wrong with the source.
	Error string
	// Completed has the numbers that the run gave to Runner.completed/2.
	Completed []int
	// Calls has, of the watched functions, the first few that returned and that no earlier run had.
	Calls []Call
}

// Call is one call of a function.
type Call struct {
	Name              string
	Arguments, Result model.Value // a tuple, and any value
}

// Machine is a running VM, for one goroutine.
type Machine struct {
	test testing.TB
	in   io.Writer
	out  *bufio.Reader
}

// Start launches the `elixir` on the path, and ends it with the test. If there
// is none, it skips the test.
func Start(t testing.TB) *Machine {
	t.Helper()
	if _, err := exec.LookPath("elixir"); err != nil {
		t.Skip("elixir is not on the path, so nothing was run against it")
	}
	process := exec.Command("elixir", "--erl", "-noinput +S 1 +sbwt none +sbwtdcpu none +sbwtdio none", "-e", loader+runner)
	in, inErr := process.StdinPipe()
	out, outErr := process.StdoutPipe()
	if err := errors.Join(inErr, outErr, process.Start()); err != nil {
		t.Fatalf("cannot start elixir: %v", err)
	}
	t.Cleanup(func() {
		if err := errors.Join(in.Close(), process.Wait()); err != nil {
			t.Errorf("elixir did not end well: %v", err)
		}
	})
	return &Machine{t, in, bufio.NewReader(out)}
}

// Run runs modules followed by one expression, once for each map of inputs,
// which the source reads with Runner.input/1. An invalid source has one outcome.
func (m *Machine) Run(mode Mode, source string, inputs ...model.Value) []Outcome {
	return m.Watch(nil, mode, source, inputs...)
}

// Watch is Run, and reports calls of the named functions if it evaluates them.
func (m *Machine) Watch(functions []string, mode Mode, source string, inputs ...model.Value) []Outcome {
	fields := []string{string(mode), strings.Join(functions, " "), source}
	for _, input := range inputs {
		fields = append(fields, strings.Join(input.Tokens(nil), " "))
	}
	reply, err := m.exchange(strings.Join(fields, "\x00"))
	if err != nil {
		m.test.Fatalf("the Elixir VM stopped: %v\n%s", err, source)
	}
	var outcomes []Outcome
	for line := range strings.SplitSeq(reply, "\n") {
		outcome, err := parseOutcome(line)
		if err != nil {
			m.test.Fatalf("bad reply %q: %v", line, err)
		}
		outcomes = append(outcomes, outcome)
	}
	return outcomes
}

func (m *Machine) exchange(request string) (string, error) {
	if _, err := m.in.Write(append(binary.BigEndian.AppendUint32(nil, uint32(len(request))), request...)); err != nil {
		return "", err
	}
	var size uint32
	if err := binary.Read(m.out, binary.BigEndian, &size); err != nil {
		return "", err
	}
	if size > 1<<28 {
		return "", errors.New("it printed something other than a reply")
	}
	reply := make([]byte, size)
	_, err := io.ReadFull(m.out, reply)
	return string(reply), err
}

func parseOutcome(line string) (outcome Outcome, err error) {
	status, rest, _ := strings.Cut(line, "\t")
	completed, rest, _ := strings.Cut(rest, "\t")
	calls, detail, _ := strings.Cut(rest, "\t")
	for tokens := strings.Split(calls, " "); calls != "" && len(tokens) > 0; {
		var call model.Value
		if call, tokens, err = model.FromTokens(tokens); err != nil {
			return outcome, err
		}
		outcome.Calls = append(outcome.Calls, Call{call.Items[0].Text, call.Items[1], call.Items[2]})
	}
	outcome.Status = Status(status)
	for field := range strings.FieldsSeq(completed) {
		n, err := strconv.Atoi(field)
		if err != nil {
			return outcome, err
		}
		outcome.Completed = append(outcome.Completed, n)
	}
	if outcome.Status == Returned {
		outcome.Value, _, err = model.FromTokens(strings.Split(detail, " "))
	} else {
		outcome.Error = detail
	}
	return outcome, err
}

// NoInputs is the inputs of a program that reads none.
var NoInputs = model.Value{Class: model.Map}

func (o Outcome) String() string { return fmt.Sprintf("%s %s%s", o.Status, o.Value, o.Error) }
