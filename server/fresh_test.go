package server

import (
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

// No time passes in these tests, so the server hears of no change.

const readsName = "defmodule U do\n  def f(%D{} = d), do: d.name\nend\n"

var documentedThing = strings.Replace(thing, "  defstruct", "  @moduledoc \"A thing\"\n  defstruct", 1)

// writeUnnoticeably changes a file, but neither its size nor its time.
func (e *editor) writeUnnoticeably(name, text string) {
	info, err := os.Stat(e.path(name))
	if e.must(err); info.Size() != int64(len(text)) {
		e.t.Fatalf("%s has %d bytes, not %d", name, info.Size(), len(text))
	}
	e.write(name, text)
	e.must(os.Chtimes(e.path(name), info.ModTime(), info.ModTime()))
}

func TestARenameFitsTheDisk(t *testing.T) {
	otherUser := strings.Replace(readsName, "U", "V", 1)
	for name, test := range map[string]struct {
		change func(e *editor)
		edited []string
	}{
		"a file changes":      {func(e *editor) { e.write("lib/d.ex", documentedThing) }, []string{"lib/d.ex", "lib/u.ex"}},
		"only its bytes do":   {func(e *editor) { e.writeUnnoticeably("lib/d.ex", "\n"+strings.TrimSpace(thing)) }, []string{"lib/d.ex", "lib/u.ex"}},
		"a file gains a use":  {func(e *editor) { e.writeUnnoticeably("lib/v.ex", otherUser) }, []string{"lib/d.ex", "lib/u.ex", "lib/v.ex"}},
		"a file appears":      {func(e *editor) { e.write("lib/new/w.ex", otherUser) }, []string{"lib/d.ex", "lib/new/w.ex", "lib/u.ex"}},
		"a file moves":        {func(e *editor) { e.must(os.Rename(e.path("lib/d.ex"), e.path("lib/e.ex"))) }, []string{"lib/e.ex", "lib/u.ex"}},
		"a buffer is dropped": {func(e *editor) { e.openWith("lib/d.ex", documentedThing); e.settle(); e.close("lib/d.ex") }, []string{"lib/d.ex", "lib/u.ex"}},
	} {
		t.Run(name, func(t *testing.T) {
			sources := files{"mix.exs": "", "lib/d.ex": thing, "lib/u.ex": readsName, "lib/v.ex": strings.Repeat("#", len(otherUser))}
			inEditor(t, setup{files: sources}, func(t *testing.T, e *editor) {
				e.open("lib/u.ex")
				e.settle()
				test.change(e)
				change, err := e.tryRename(e.at("lib/u.ex", e.find("lib/u.ex", "name")), "title")
				e.must(err)
				edits := e.edits(change)
				if got := slices.Sorted(maps.Keys(edits)); !slices.Equal(got, test.edited) {
					t.Fatalf("it edits %q, want %q", got, test.edited)
				}
				for file, list := range edits {
					if len(list) != 1 || e.spanned(file, list[0].Range) != "name" {
						t.Errorf("the edits of %s are %v", file, list)
					}
				}
			})
		})
	}
}

func TestARenameIsRefusedForWhatTheDiskNowSays(t *testing.T) {
	for reason, change := range map[string]func(e *editor){
		"email":                         func(e *editor) { e.write("lib/d.ex", widerThing) },
		"u.ex has just changed on disk": func(e *editor) { e.write("lib/u.ex", "\n"+readsName) },
	} {
		inEditor(t, setup{files: files{"mix.exs": "", "lib/d.ex": thing, "lib/u.ex": readsName}}, func(t *testing.T, e *editor) {
			at := e.at("lib/u.ex", e.find("lib/u.ex", "name"))
			change(e)
			if edit, err := e.tryRename(at, "email"); err == nil || !strings.Contains(err.Error(), reason) {
				t.Errorf("got %v, %v; want an error with %q", edit, err, reason)
			}
		})
	}
}

func TestAFixInAnotherFileFitsTheDisk(t *testing.T) {
	inEditor(t, setup{files: files{"mix.exs": "", "lib/d.ex": thing, "lib/u.ex": readsEmail}}, func(t *testing.T, e *editor) {
		e.open("lib/u.ex")
		e.expectProblems(emailAbsent)
		additions := func() (edits []protocol.TextEdit) {
			actions, _ := e.fixes("lib/u.ex", e.find("lib/u.ex", "email"))
			for _, action := range actions {
				edits = append(edits, e.edits(action.Edit)["lib/d.ex"]...)
			}
			return edits
		}
		e.write("lib/d.ex", documentedThing)
		if edits := additions(); len(edits) != 1 || e.offset("lib/d.ex", edits[0].Range.Start) != e.find("lib/d.ex", "]") {
			t.Errorf("the field is added by %v", edits)
		}
		e.settle()
		e.write("lib/d.ex", widerThing)
		if edits := additions(); len(edits) > 0 {
			t.Errorf("the field is added again by %v", edits)
		}
		e.expectProblems()
	})
}
