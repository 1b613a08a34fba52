package kinds

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"
)

// TestThePapersPageNamesWhatExists keeps docs/papers.md in step with the code.
func TestThePapersPageNamesWhatExists(t *testing.T) {
	page, err := os.ReadFile("../../../docs/papers.md")
	if err != nil {
		t.Fatal(err)
	}
	functions := regexp.MustCompile("`([a-z]{2,})\\.(\\w+)`").FindAllStringSubmatch(string(page), -1)
	files := regexp.MustCompile("`(\\w+/\\w+\\.\\w+)`").FindAllStringSubmatch(string(page), -1)
	if len(functions) == 0 || len(files) == 0 {
		t.Fatalf("the page names %d functions and %d files", len(functions), len(files))
	}
	for _, name := range functions {
		if !declares(t, name[1], name[2]) {
			t.Errorf("package %s has no function %s", name[1], name[2])
		}
	}
	for _, name := range files {
		if _, err := os.Stat(filepath.Join("../../../testdata", name[1])); err != nil {
			t.Error(err)
		}
	}
}

func declares(t *testing.T, pkg, function string) bool {
	t.Helper()
	declaration := regexp.MustCompile(`(?m)^func (\([^)]*\) )?` + function + `\(`)
	paths, _ := filepath.Glob(filepath.Join("..", pkg, "*.go"))
	for _, path := range paths {
		source, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if declaration.Match(source) {
			return true
		}
	}
	return false
}
