package library_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

const internal = "mapls/analysis/internal/"

// eachSource visits the Go files below analysis/internal that are no tests.
func eachSource(t *testing.T, visit func(name string, text []byte)) {
	t.Helper()
	root, count := os.DirFS(".."), 0
	err := fs.WalkDir(root, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			return err
		}
		text, err := fs.ReadFile(root, name)
		count++
		visit(name, text)
		return err
	})
	if err != nil || count == 0 {
		t.Fatalf("read %d files: %v", count, err)
	}
}

func isModel(folder string) bool { return strings.HasPrefix(folder, "library/") }

func TestCoreImportsNoModelAndModelsNoChecker(t *testing.T) {
	forModels := map[string]bool{"library": true, "names": true, "syntax": true, "types": true, "kinds": true}
	eachSource(t, func(name string, text []byte) {
		file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly)
		if err != nil {
			t.Fatal(err)
		}
		folder := path.Dir(name)
		for _, spec := range file.Imports {
			written, _ := strconv.Unquote(spec.Path.Value)
			imported, own := strings.CutPrefix(written, internal)
			switch {
			case !own || folder == "library/models":
			case isModel(folder) && isModel(imported): // one library may wrap another
			case isModel(folder) && !forModels[imported], !isModel(folder) && isModel(imported):
				t.Errorf("%s imports %s", name, imported)
			}
		}
	})
}

func TestCoreNamesNoLibrary(t *testing.T) {
	// A line of code, and not of a comment, that spells one of their modules.
	named := regexp.MustCompile(`(?m)^[^/\n]*\b(Ash|Ecto|ExUnit|Jason|Oban|TypedStruct|GenServer|GenStage|gen_server|gen_statem|Phoenix|Plug)\b.*`)
	eachSource(t, func(name string, text []byte) {
		if line := named.Find(text); line != nil && !isModel(path.Dir(name)) {
			t.Errorf("%s: %s", name, line)
		}
	})
}

func TestEveryModelIsSwitchedOn(t *testing.T) {
	list, err := os.ReadFile("models/models.go")
	if err != nil {
		t.Fatal(err)
	}
	eachSource(t, func(name string, _ []byte) {
		if folder := path.Dir(name); isModel(folder) && folder != "library/models" && !strings.Contains(string(list), internal+folder+`"`) {
			t.Errorf("library/models does not import %s", folder)
		}
	})
}
