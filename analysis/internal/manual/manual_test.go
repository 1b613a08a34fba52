package manual

import (
	"os/exec"
	"strings"
	"testing"

	"mapls/analysis/internal/names"
)

func TestInstalled(t *testing.T) {
	if _, err := exec.LookPath("elixir"); err != nil {
		t.Skip("needs Elixir")
	}
	for _, c := range []struct {
		module, name string
		arity        int
		head, doc    string
	}{
		{"File", "read", 1, "read(path)", "binary"},
		{"String", "upcase", 1, `upcase(string, mode \\ :default)`, "OLÁ"},
		{"Kernel", "with", 3, "with(args)", "clauses"},
		{"Logger", "info", 1, "info(", "message"},
	} {
		fn, _ := Installed().Function(names.Module(c.module), names.Of(c.name), c.arity)
		if !strings.HasPrefix(fn.Head, c.head) || !strings.Contains(fn.Doc, c.doc) {
			t.Errorf("%s.%s: got %q with %q", c.module, c.name, fn.Head, fn.Doc)
		}
	}
	if _, listed := Installed()[names.Module("Kernel.Utils")]; listed {
		t.Error("a hidden module is listed")
	}
}

func TestParseDropsAnUnfinishedRecord(t *testing.T) {
	got := parse("Elixir.A\x00\x000\x000\x00\x00About A.\n\x00Elixir.A\x00f\x001")[names.Module("A")]
	if got.Doc != "About A." || len(got.Functions) != 0 {
		t.Errorf("got %+v", got)
	}
}
