package syntax

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// readByElixir yields the index of each text, with what the `elixir` on the path
// reads there, or nil if it refuses the text. If there is none, it skips the test.
func readByElixir(t *testing.T, texts []string) iter.Seq2[int, *term] {
	t.Helper()
	if _, err := exec.LookPath("elixir"); err != nil {
		t.Skip("elixir is not on the path, so nothing was compared with it")
	}
	var packed []byte
	for _, text := range texts {
		packed = append(binary.BigEndian.AppendUint32(packed, uint32(len(text))), text...)
	}
	path := filepath.Join(t.TempDir(), "texts")
	if err := os.WriteFile(path, packed, 0o644); err != nil {
		t.Fatal(err)
	}
	return func(yield func(int, *term) bool) {
		var complaints strings.Builder
		process := exec.CommandContext(t.Context(), "elixir", "--erl", "+S 1 +sbwt none", "testdata/read.exs", path)
		process.Env, process.Stderr = append(os.Environ(), "LANG=C.UTF-8"), &complaints
		out, err := process.StdoutPipe()
		if err := errors.Join(err, process.Start()); err != nil {
			t.Fatalf("cannot start elixir: %v", err)
		}
		answers := json.NewDecoder(out)
		for i, text := range texts {
			var answer []any
			if err := answers.Decode(&answer); err != nil {
				t.Fatalf("no answer for %.200q: %v\n%s", text, errors.Join(err, out.Close(), process.Wait()), &complaints)
			}
			var read *term
			if answer != nil {
				read = new(decodeTerm(answer))
			}
			if !yield(i, read) {
				return
			}
		}
		if err := process.Wait(); err != nil {
			t.Fatalf("elixir failed: %v\n%s", err, &complaints)
		}
	}
}

// misreading says how our parse of a valid text differs from Elixir's, or returns "".
func misreading(t *testing.T, text string, theirs term) string {
	t.Helper()
	file := Parse(text, false)
	checkSpans(t, file)
	if len(file.Problems) > 0 {
		return fmt.Sprintf("on line %d we report: %s", lineNumber(text, file.Problems[0].Start), file.Problems[0].Message)
	}
	return itemsDifference(text, file.Items, theirs.statements())
}

func TestSourcesAreReadAsElixirReadsThem(t *testing.T) {
	paths, texts := sources(t)
	compared := 0
	for i, theirs := range readByElixir(t, texts) {
		if theirs == nil || isDialect(paths[i]) || strings.Contains(texts[i], "error: syntax") {
			continue
		}
		compared++
		if found := misreading(t, texts[i], *theirs); found != "" {
			t.Errorf("%s: %s", paths[i], found)
		}
	}
	if t.Logf("compared %d of %d files", compared, len(texts)); compared == 0 {
		t.Error("Elixir refused every file")
	}
}
