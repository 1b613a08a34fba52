package main

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strings"
	"unicode"

	"github.com/bmatcuk/doublestar/v4"
)

// These are the files of a project's, or an umbrella's, compiled code.
const (
	seededCode      = "{lib,apps/*/lib}/**/*.ex"
	seededTemplates = "{lib,apps/*/lib}/**/*.{heex,eex,leex}"
)

// project is what the seeding needs to know of a copy.
type project struct {
	root  string
	lines int             // of all its Elixir files, as all are checked
	words map[string]bool // of those and of its templates
	keys  []string        // that the seeded files use, sorted
	files []sourceFile    // the seeded ones
}

type sourceFile struct {
	path    string // from the root, with slashes
	text    string
	words   map[string]bool
	clauses []clause
}

// readProject follows no link, so it meets neither a dependency nor the original.
func readProject(root string) (*project, error) {
	p, tree, keys := &project{root: root, words: map[string]bool{}}, os.DirFS(root), map[string]bool{}
	err := fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		isCode := slices.Contains([]string{".ex", ".exs", ".exm"}, path.Ext(name))
		if err != nil || !entry.Type().IsRegular() || !isCode && !strings.HasSuffix(path.Ext(name), "eex") {
			return err
		}
		content, err := fs.ReadFile(tree, name)
		if err != nil {
			return err
		}
		file := sourceFile{path: name, text: string(content)}
		file.words = wordsOf(file.text)
		maps.Copy(p.words, file.words)
		if isCode {
			p.lines += strings.Count(file.text, "\n")
		}
		switch {
		case doublestar.MatchUnvalidated(seededCode, name):
			file.clauses, err = survey(content, keys)
		case doublestar.MatchUnvalidated(seededTemplates, name):
			file.clauses = []clause{{}}
			surveyMarkup(file.text, 0, len(file.text), file.clauses[0], keys)
		default:
			return nil
		}
		p.files = append(p.files, file)
		return err
	})
	if err == nil && len(p.files) == 0 {
		err = errors.New("there is no .ex file in lib or apps/*/lib")
	}
	p.keys = slices.Sorted(maps.Keys(keys))
	return p, err
}

// wordsOf returns the words of a text, comments and strings included, without a final ? or !.
func wordsOf(text string) map[string]bool {
	words := map[string]bool{}
	for word := range strings.FieldsFuncSeq(text, func(char rune) bool { return !isWordCharacter(char) }) {
		words[word] = true
	}
	return words
}

func isWordCharacter(char rune) bool {
	return char == '_' || unicode.IsLetter(char) || unicode.IsDigit(char)
}

// stem returns a key without its final ? or !.
func stem(key string) string { return strings.TrimRight(key, "?!") }
