package declare

import (
	"os"
	"path/filepath"
	"testing"

	"mapls/analysis/internal/syntax"
)

func TestASkimmedFileHasTheSameFunctions(t *testing.T) {
	paths, _ := filepath.Glob("../../../testdata/*/*.ex")
	skimmedClauses := 0
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		whole, skimmed := Outline(path, syntax.Parse(string(text), false), false), Outline(path, syntax.Skim(string(text)), false)
		if len(whole.Statements) != len(skimmed.Statements) {
			t.Fatalf("%s has %d statements, and skimmed %d", path, len(whole.Statements), len(skimmed.Statements))
		}
		for i, want := range whole.Statements {
			if skimmed.Statements[i].Tree.Skimmed {
				skimmedClauses++
			}
			got := skimmed.Statement(want.ID)
			if got == nil || got.End != want.End || syntax.Dump(got.Tree.Root()) != syntax.Dump(want.Tree.Root()) {
				t.Fatalf("%s: the statement at %d differs", path, want.Start)
			}
			if fn := want.Function; fn != nil && (got.Function.Expands != fn.Expands || got.Function.Partial != fn.Partial || got.Function.Face != fn.Face) {
				t.Errorf("%s: %s is declared otherwise", path, fn.Name)
			}
		}
	}
	if skimmedClauses < 100 {
		t.Errorf("only %d clauses were skimmed", skimmedClauses)
	}
}
