package server

import (
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"go.lsp.dev/protocol"
)

func series(count int, format, separator string) string {
	all := make([]string, count)
	for i := range all {
		all[i] = strings.ReplaceAll(format, "N", strconv.Itoa(i))
	}
	return strings.Join(all, separator)
}

// Each hover must be short, narrow, and hold every word of some.
func TestHoverSummarisesLargeTypes(t *testing.T) {
	for name, c := range map[string]struct{ text, words string }{
		"many keys keep their types": {"‸m = %{" + series(40, "key_N: 1", ", ") + "}", series(40, "key_N:", " ") + " integer"},
		"more keys stand alone":      {"‸m = %{" + series(100, "key_N: 1", ", ") + "}", series(100, "key_N", " ") + " summary"},
		"too many keys":              {"‸m = %{" + series(5000, "key_N: 1", ", ") + "}", "key_0 … summary"},
		"outer keys outlast inner":   {"i = %{" + series(30, "in_N: 1", ", ") + "}\n‸m = %{" + series(12, "out_N: i", ", ") + "}", series(12, "out_N:", " ") + " %<…>"},
		"deep tuples":                {"t = {:a, 1}\n" + strings.Repeat("t = {t, t}\n", 12) + "‸m = t", "…"},
		"like shapes merge": {
			"def n :: integer\n‸m = case n do\n" + series(6, "N -> %{identifier: 1, description: \"\", only_in_N: 1, also_in_N: 1}", "\n") + "\n_ -> nil\nend",
			"identifier: nil merged " + series(6, "optional(:only_in_N)", " "),
		},
		"clauses list their messages": {
			strings.Replace(series(16, "def handle({:message_N, x, _}, state), do: {:noreply, %{state | key_N: x}}", "\n"), "handle", "‸handle", 1),
			series(16, ":message_N", " ") + " :noreply state clauses",
		},
	} {
		t.Run(name, func(t *testing.T) {
			typing(t, setup{}, "a.exm", c.text+"\n", func(t *testing.T, e *editor, offset int) {
				got := e.hover(e.at("a.exm", offset))
				lines := strings.Split(got, "\n")
				if len(lines) >= 20 || slices.ContainsFunc(lines, func(line string) bool { return utf8.RuneCountInString(line) > 80 }) {
					t.Errorf("the hover is too large:\n%s", got)
				}
				for word := range strings.FieldsSeq(c.words) {
					if !strings.Contains(got, word) {
						t.Fatalf("the hover lacks %s:\n%s", word, got)
					}
				}
			})
		})
	}
}

func TestSignatureHelpSummarisesManyOverloads(t *testing.T) {
	text := series(60, "def pick(:choice_N, options), do: {:result_N, options}", "\n") + "\npick(:choice_1, ‸\n"
	typing(t, setup{}, "a.exm", text, func(t *testing.T, e *editor, offset int) {
		var help protocol.SignatureHelp
		e.call(protocol.MethodTextDocumentSignatureHelp, e.at("a.exm", offset), &help)
		if len(help.Signatures) != 1 || !strings.HasPrefix(help.Signatures[0].Label, "pick(arg1, options) :: (:choice_0 or") || len(help.Signatures[0].Parameters) != 2 {
			t.Errorf("got %+v", help.Signatures)
		}
	})
}
