package report

import (
	"strings"
	"testing"

	"mapls/docs"
)

// `mapls explain` and the rules of SARIF show that page.
func TestEachCodeIsDocumented(t *testing.T) {
	for _, code := range Codes {
		if !strings.Contains(docs.Diagnostics, "\n## "+string(code)+"\n") || !strings.Contains(docs.Diagnostics, "\n| [`"+string(code)+"`]") {
			t.Errorf("docs/diagnostics.md lacks a section or a row for %s", code)
		}
	}
}
