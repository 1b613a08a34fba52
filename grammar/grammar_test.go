package grammar

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	sitter "github.com/smacker/go-tree-sitter"
)

func parse(t *testing.T, source string) *sitter.Node {
	t.Helper()
	root, err := sitter.ParseCtx(context.Background(), []byte(source), Language())
	if err != nil {
		t.Fatal(err)
	}
	return root
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// The binding refuses any later version, and says nothing.
func TestParserHasABI14(t *testing.T) {
	if !strings.Contains(read(t, "src/parser.c"), "#define LANGUAGE_VERSION 14\n") {
		t.Error("generate the parser with --abi 14")
	}
}

// TestCorpus runs what `tree-sitter test` runs, with both kinds of line end.
func TestCorpus(t *testing.T) {
	header, fieldName := regexp.MustCompile(`(?m)^=+\n(.*)\n=+\n`), regexp.MustCompile(`\w+: `)
	paths, _ := filepath.Glob("test/corpus/*.txt")
	if len(paths) == 0 {
		t.Fatal("the corpus is empty")
	}
	for _, path := range paths {
		text := read(t, path)
		titles := header.FindAllStringSubmatch(text, -1)
		for i, body := range header.Split(text, -1)[1:] {
			source, tree, _ := strings.Cut(body, "\n---\n")
			want := strings.Join(strings.Fields(tree), " ")
			for _, lineEnd := range []string{"\n", "\r\n"} {
				root := parse(t, strings.ReplaceAll(source, "\n", lineEnd))
				if got := fieldName.ReplaceAllString(root.String(), ""); got != want {
					t.Errorf("%s, with %q\n got %s\nwant %s", titles[i][1], lineEnd, got, want)
				}
			}
		}
	}
}

// captures maps each text that a query captures to its last capture, which wins.
func captures(t *testing.T, path, source string) map[string]string {
	t.Helper()
	// Editors allow a setting without a value, but the binding does not.
	patched := strings.Replace(read(t, path), "injection.combined)", `injection.combined "")`, 1)
	query, err := sitter.NewQuery([]byte(patched), Language())
	if err != nil {
		t.Fatal(err)
	}
	defer query.Close()
	cursor := sitter.NewQueryCursor()
	defer cursor.Close()
	cursor.Exec(query, parse(t, source))
	names, patterns := map[string]string{}, map[string]uint16{}
	for match, ok := cursor.NextMatch(); ok; match, ok = cursor.NextMatch() {
		for _, capture := range match.Captures {
			text := capture.Node.Content([]byte(source))
			if match.PatternIndex >= patterns[text] && isAnyOf(query, match.PatternIndex, text) {
				names[text], patterns[text] = query.CaptureNameForId(capture.Index), match.PatternIndex
			}
		}
	}
	return names
}

// isAnyOf applies #any-of?, which the binding leaves to its user.
func isAnyOf(query *sitter.Query, pattern uint16, text string) bool {
	for _, steps := range query.PredicatesForPattern(uint32(pattern)) {
		if query.StringValueForId(steps[0].ValueId) == "any-of?" {
			return slices.ContainsFunc(steps[1:], func(step sitter.QueryPredicateStep) bool {
				return step.Type == sitter.QueryPredicateStepTypeString && query.StringValueForId(step.ValueId) == text
			})
		}
	}
	return true
}

func TestHighlights(t *testing.T) {
	got := captures(t, "queries/highlights.scm", `type box(a) = %<k: user, optional(:b) => integer or nil, ...> # why
def f :: ("id", 1 -> Mod.t) when r
# :: atom
`)
	for text, want := range map[string]string{
		"type": "keyword.type", "box": "type.definition", "a": "variable.parameter", "=": "operator",
		"%<": "punctuation.bracket", "k:": "string.special.symbol", "user": "type", "optional": "keyword.modifier",
		":b": "string.special.symbol", "integer": "type.builtin", "or": "keyword.operator", "nil": "constant.builtin",
		"...": "punctuation.special", "# why": "comment", "def": "keyword.function", "f": "function", `"id"`: "string",
		"1": "number", "Mod": "module", "r": "variable.parameter", "# ::": "punctuation.special",
	} {
		if got[text] != want {
			t.Errorf("%s is %q, want %q", text, got[text], want)
		}
	}
}

func TestAllCodeIsInjected(t *testing.T) {
	got := captures(t, "queries/injections.scm", "defmodule A do\n  type t = atom\nend\n")
	if len(got) != 2 || got["defmodule A do\n"] != "injection.content" || got["end\n"] != "injection.content" {
		t.Errorf("got %q", got)
	}
}

// An editor parses the whole file at once, and must not lose the rest of it.
func TestABrokenAnnotationEndsBeforeTheNextDefinition(t *testing.T) {
	for _, broken := range []string{"type t = %<a: ", "type t = [a, $", "def f ::", "# :: (a -> ", "type t = a b", "# ::"} {
		root := parse(t, broken+"\ndef g(x), do: x\ntype u = atom\n")
		count := int(root.NamedChildCount())
		if !root.HasError() || count < 3 || root.NamedChild(count-2).Type() != "code" ||
			root.NamedChild(count-1).String() != "(type_declaration name: (identifier) type: (identifier))" {
			t.Errorf("%q gave %s", broken, root)
		}
	}
}
