// Package beam runs many small programs in one real Elixir VM.
package beam

import (
	"bufio"
	_ "embed" // the runner's source
	"encoding/binary"
	"fmt"
	"io"
	"os/exec"
	"strconv"
	"strings"

	"mapls/analysis/internal/soundness/model"
)

//go:embed runner.exs
var runner string

// Mode says how a program's own module runs.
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
	// Error is the exception's module, or what is wrong with the source.
	Error string
	// Completed has the numbers that the run gave to Runner.completed/2.
	Completed []int
}

// Machine is a running VM, for one goroutine.
type Machine struct {
	process *exec.Cmd
	in      io.WriteCloser
	out     *bufio.Reader
}

// Start launches the `elixir` on the path.
func Start() (*Machine, error) {
	process := exec.Command("elixir", "--erl", "-noinput +S 1 +sbwt none +sbwtdcpu none +sbwtdio none", "-e", runner)
	in, err := process.StdinPipe()
	if err != nil {
		return nil, err
	}
	out, err := process.StdoutPipe()
	if err != nil {
		return nil, err
	}
	return &Machine{process, in, bufio.NewReader(out)}, process.Start()
}

// Close ends the VM.
func (m *Machine) Close() error {
	if err := m.in.Close(); err != nil {
		return err
	}
	return m.process.Wait()
}

// Run runs modules followed by one expression, once for each map of inputs,
// which the source reads with Runner.input/1. An invalid source has one outcome.
func (m *Machine) Run(mode Mode, source string, inputs []model.Value) ([]Outcome, error) {
	fields := []string{string(mode), source}
	for _, input := range inputs {
		fields = append(fields, strings.Join(input.Tokens(nil), " "))
	}
	reply, err := m.exchange(strings.Join(fields, "\x00"))
	if err != nil {
		return nil, fmt.Errorf("the Elixir VM stopped: %w", err)
	}
	var outcomes []Outcome
	for line := range strings.SplitSeq(reply, "\n") {
		outcome, err := parseOutcome(line)
		if err != nil {
			return nil, fmt.Errorf("bad reply %q: %w", line, err)
		}
		outcomes = append(outcomes, outcome)
	}
	return outcomes, nil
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
		return "", fmt.Errorf("it printed something other than a reply")
	}
	reply := make([]byte, size)
	_, err := io.ReadFull(m.out, reply)
	return string(reply), err
}

func parseOutcome(line string) (outcome Outcome, err error) {
	status, rest, _ := strings.Cut(line, "\t")
	completed, detail, _ := strings.Cut(rest, "\t")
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
