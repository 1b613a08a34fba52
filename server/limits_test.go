package server

import (
	"fmt"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

func numbered(count int, format string) string {
	var text strings.Builder
	for i := range count {
		text.WriteString(strings.NewReplacer("$i", fmt.Sprint(i), "$next", fmt.Sprint(i+1)).Replace(format))
	}
	return text.String()
}

// TestAHugeFileHarmsNoOther holds that each text is either checked, with no
// report, or gets too-complex, and that requests on it are answered.
func TestAHugeFileHarmsNoOther(t *testing.T) {
	if testing.Short() {
		t.Skip("the files are too large for a short run")
	}
	const deep = 200_000
	for name, test := range map[string]struct {
		text      string
		pastLimit bool
	}{
		"deep code":       {strings.Repeat("[", deep) + strings.Repeat("]", deep), true},
		"a deep type":     {"type t = " + strings.Repeat("{", deep) + strings.Repeat("}", deep), true},
		"a long sum":      {"1" + strings.Repeat(" + 1", deep), false},
		"a large file":    {strings.Repeat(" ", 17<<20), true},
		"many puts":       {"def f(c) do\nm = %{}\n" + numbered(300, "m = if c == $i, do: Map.put(m, :k$i, 1), else: m\n") + "m\nend", false},
		"doubling values": {"x0 = 1\n" + numbered(40, "x$next = %{a: x$i, b: x$i}\n") + "x40", false},
		"doubling types":  {"type t0 = 1\n" + numbered(40, "type t$next = {t$i, t$i}\n") + "def m :: t40\nm", false},
		"negated maps":    {"def m :: %<a: 1, ...>" + numbered(60, " and not %<k$i: 1, j$i: 1, ...>") + "\nm.a", false},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			inEditor(t, setup{files: files{"other.ex": faulty}}, func(t *testing.T, e *editor) {
				e.openWith("huge.exm", test.text)
				for _, method := range []string{protocol.MethodTextDocumentHover, protocol.MethodTextDocumentDefinition, protocol.MethodTextDocumentCompletion} {
					e.call(method, e.at("huge.exm", len(test.text)-1), nil)
				}
				found := e.diagnostics("huge.exm")
				if test.pastLimit && len(found) == 0 {
					t.Error("the limit was passed in silence")
				}
				for _, one := range found {
					if one.Code != protocol.String("too-complex") && one.Code != protocol.String("dynamic") {
						t.Errorf("unexpected %v: %v", one.Code, one.Message)
					}
				}
				e.open("other.ex")
				if e.edit("other.ex", 0, 0, faulty); len(e.diagnostics("other.ex")) != 2 {
					t.Errorf("the problems are %q", e.problems())
				}
			})
		})
	}
}
