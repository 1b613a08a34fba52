package project

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
)

func TestDecodeUnicode(t *testing.T) {
	const text = "x = %{\"é😀\" => 1}\r\n"
	for _, saved := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		data, _ := saved.NewEncoder().Bytes([]byte(text))
		if got, err := decode(data); err != nil || got != (Content{Text: text}) {
			t.Errorf("%v: got %+v, %v", saved, got, err)
		}
	}
}

func TestDecodeSaysThatLatin1IsAGuess(t *testing.T) {
	const text = "# café €"
	data, _ := charmap.Windows1252.NewEncoder().Bytes([]byte(text))
	if got, err := decode(data); err != nil || got.Text != text || got.GuessAt != 5 || !strings.Contains(got.Guess, "0xE9") {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestDecodeRefusesBinaryFiles(t *testing.T) {
	for _, data := range []string{"\x89PNG\r\n\x1a\n\x00\x00", "FOR1\x00\x00\x01\xF0BEAM", "\x00\x05\x16\x07\x00\x02\x00\x00Mac OS X"} {
		if got, err := decode([]byte(data)); !errors.Is(err, errBinary) {
			t.Errorf("%q gives %+v, %v", data, got, err)
		}
	}
}

func TestLoadSurvivesChangesAfterTheListing(t *testing.T) {
	root := tree(t, "gone.ex", "good.ex = 1", "huge.ex", "swapped.ex")
	plan, err := Plan([]string{root})
	err = errors.Join(err,
		os.Remove(filepath.Join(root, "gone.ex")),
		os.Truncate(filepath.Join(root, "huge.ex"), syntax.MaxFileSize+1),
		os.Remove(filepath.Join(root, "swapped.ex")), os.Mkdir(filepath.Join(root, "swapped.ex"), 0o755))
	if err != nil {
		t.Fatal(err)
	}
	files, err := Loader{}.Load(t.Context(), plan.Batches[0].Entries)
	if err != nil {
		t.Fatal(err)
	}
	gone, good, huge, swapped := files[0], files[1], files[2], files[3]
	if !gone.Vanished || good.Problem != nil || good.Prepared.Syntax.Text != "1" {
		t.Errorf("got %+v and %+v", gone, good)
	}
	if huge.Problem.Code != report.TooComplex || !strings.Contains(huge.Problem.Message, "16 MB") {
		t.Errorf("got %+v", huge.Problem)
	}
	if swapped.Vanished || swapped.Problem.Code != report.Unreadable || !strings.Contains(swapped.Problem.Message, "directory") {
		t.Errorf("got %+v", swapped.Problem)
	}
}

func TestAPanicWhileParsingIsReported(t *testing.T) {
	file := Prepare(Place{Path: "a.ex"}, false, func() *syntax.File { panic("on purpose") })
	if file.Prepared == nil || file.Problem.Code != report.Internal || !strings.Contains(file.Problem.Message, "on purpose") {
		t.Errorf("got %+v", file)
	}
}

func TestTemplatesHaveNoSyntaxErrors(t *testing.T) {
	for text, isTemplate := range map[string]bool{
		"defmodule <%= @module %> do\nend\n":                               true,
		"defmodule A do\n  <%= if @x do %>\n  use B\n  <% end %>\nend":     true,
		"config :a, url: \"x\", b: ~w(a)<%= if @x do %>,\n  c: 1<% end %>": true,
		"x = \"<%= a %>\"\ndef f(do\n":                                     false,
		"# <%= a %>\ndef f(do\n":                                           false,
		"x = ~H\"\"\"\n<%= a %>\n\"\"\"\ndef f(do\n":                       false,
		"x = ~H\"\"\"\n<%= a %>\n":                                         false,
		"x = ~s(<%= a %>)\ndef f(do\n":                                     false,
	} {
		prepared := Prepare(Place{Path: "a.ex"}, false, func() *syntax.File { return syntax.Parse(text, false) }).Prepared
		if (len(prepared.Syntax.Problems) == 0) != isTemplate || prepared.Syntax.Text != text {
			t.Errorf("%q has the problems %v", text, prepared.Syntax.Problems)
		}
	}
}

func TestLibraryFindsOnlyTheFilesOfAModule(t *testing.T) {
	root := tree(t,
		"deps/a/lib/a.ex = defmodule A do\n  defmodule Inner do\n  end\n  defmodule(__MODULE__.Own, do: 1)\nend\ndefprotocol P do\nend",
		"deps/a/test/a.ex = defmodule A do\nend",
		"deps/b -> ../vendor/b",
		"vendor/b/lib/deep/any.ex = defmodule B.Deep do\r\nend",
	)
	library := NewLibrary(root)
	for module, want := range map[string][]string{
		"A": {"deps/a/lib/a.ex"}, "A.Inner": {"deps/a/lib/a.ex"}, "A.Own": {"deps/a/lib/a.ex"}, "P": {"deps/a/lib/a.ex"},
		"B.Deep": {"deps/b/lib/deep/any.ex"}, "B": nil,
	} {
		var got []string
		for _, source := range library.Find(names.Hash(names.ModulePrefix + module)) {
			got = append(got, relative(source.Path, root))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s is in %q, want %q", module, got, want)
		}
	}
}
