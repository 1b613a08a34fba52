package server

import (
	"errors"
	"os"
	"os/exec"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/fsnotify/fsnotify"
)

const (
	thing       = "defmodule D do\n  defstruct [:name]\nend\n"
	widerThing  = "defmodule D do\n  defstruct [:name, :email]\nend\n"
	readsEmail  = "defmodule U do\n  def f(%D{} = d), do: d.email\nend\n"
	emailAbsent = "lib/u.ex:2 key-missing"
)

// await waits until the problems are as wanted. To prove anything, they must differ before.
func (e *editor) await(want ...string) {
	e.t.Helper()
	for deadline := time.Now().Add(time.Minute); !slices.Equal(e.problems(), want); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			e.t.Fatalf("the problems are %q, want %q", e.problems(), want)
		}
	}
}

// toggle shows that a file which holds thing is watched, and not just read once more.
func (e *editor) toggle(name, problem string) {
	e.t.Helper()
	e.await(problem)
	for range 2 {
		e.write(name, widerThing)
		e.await()
		e.write(name, thing)
		e.await(problem)
	}
}

func (e *editor) move(from, to string) { e.must(os.Rename(e.path(from), e.path(to))) }

func mixProject(settings string) string {
	return "defmodule P do\n  def project, do: [" + settings + "]\nend\n"
}

// A watchCase starts with these files, mix.exs, and a lib/u.ex that reads :email.
type watchCase struct {
	files files
	// folder is the one that the editor opens.
	folder string
	play   func(e *editor)
}

var watchCases = map[string]watchCase{
	"a file is written": {files: files{"lib/d.ex": thing}, play: func(e *editor) { e.toggle("lib/d.ex", emailAbsent) }},
	"folders come and go": {play: func(e *editor) {
		e.write("lib/new/deep/d.ex", thing)
		e.toggle("lib/new/deep/d.ex", emailAbsent)
		e.must(os.RemoveAll(e.path("lib/new")))
		e.await()
		e.write("lib/new/deep/d.ex", thing)
		e.toggle("lib/new/deep/d.ex", emailAbsent)
	}},
	"a folder moves": {files: files{"lib/old/sub/d.ex": thing + faulty}, play: func(e *editor) {
		e.await("lib/old/sub/d.ex:4 key-missing", emailAbsent)
		e.move("lib/old", "lib/new")
		e.await("lib/new/sub/d.ex:4 key-missing", emailAbsent)
		e.write("lib/new/sub/d.ex", thing)
		e.toggle("lib/new/sub/d.ex", emailAbsent)
	}},
	"a file moves while open": {files: files{"lib/d.ex": thing}, play: func(e *editor) {
		e.open("lib/d.ex")
		e.await(emailAbsent)
		e.move("lib/d.ex", "lib/e.ex")
		e.toggle("lib/e.ex", emailAbsent)
	}},
	"a dependency arrives": {files: files{"lib/z.ex": faulty}, play: func(e *editor) {
		e.await("lib/z.ex:1 key-missing")
		e.must(errors.Join(os.Mkdir(e.path("deps"), 0o755), os.Remove(e.path("lib/z.ex"))))
		e.await()
		e.write("deps/d/lib/d.ex", thing)
		e.toggle("deps/d/lib/d.ex", emailAbsent)
	}},
	"a dependency changes and goes": {files: files{"deps/d/lib/deep/d.ex": thing}, play: func(e *editor) {
		e.toggle("deps/d/lib/deep/d.ex", emailAbsent)
		e.must(os.RemoveAll(e.path("deps")))
		e.await()
	}},
	"a path dependency arrives": {
		files: files{"p/mix.exs": mixProject(`deps: [{:d, path: "../far/d"}]`), "p/lib/u.ex": readsEmail + faulty}, folder: "p",
		play: func(e *editor) {
			e.await("p/lib/u.ex:4 key-missing")
			e.write("p/lib/u.ex", readsEmail)
			e.await()
			e.write("far/d/lib/d.ex", thing)
			e.toggle("far/d/lib/d.ex", "p/"+emailAbsent)
		},
	},
	"an umbrella's other app": {
		files: files{"apps/a/mix.exs": "", "apps/a/lib/u.ex": readsEmail, "apps/b/mix.exs": "", "apps/b/lib/d.ex": thing}, folder: "apps/a",
		play: func(e *editor) { e.toggle("apps/b/lib/d.ex", "apps/a/"+emailAbsent) },
	},
	"an umbrella gains an app": {
		files: files{
			"p/mix.exs": "", "p/lib/u.ex": readsEmail, "p/apps/z.ex": faulty,
			"new/mix.exs": mixProject(`deps: [{:d, path: "../../../d"}]`), "d/lib/d.ex": thing,
		},
		folder: "p",
		play: func(e *editor) {
			e.await("p/apps/z.ex:1 key-missing")
			e.write("p/apps/z.ex", "")
			e.await()
			e.move("new", "p/apps/new")
			e.toggle("d/lib/d.ex", "p/"+emailAbsent)
		},
	},
	"the root is made again": {files: files{"p/mix.exs": "", "p/z.ex": faulty}, folder: "p", play: func(e *editor) {
		e.await("p/z.ex:1 key-missing")
		e.must(os.RemoveAll(e.path("p")))
		e.await()
		e.write("p/lib/u.ex", readsEmail)
		e.write("p/lib/d.ex", thing)
		e.write("p/mix.exs", "")
		e.toggle("p/lib/d.ex", "p/"+emailAbsent)
	}},
	"a folder above the root is swapped": {
		files: files{"x/p/z.ex": faulty, "y/p/mix.exs": "", "y/p/lib/u.ex": readsEmail, "y/p/lib/d.ex": thing}, folder: "x/p",
		play: func(e *editor) {
			e.await("x/p/z.ex:1 key-missing")
			e.move("x", "old")
			e.move("y", "x")
			e.toggle("x/p/lib/d.ex", "x/p/"+emailAbsent)
		},
	},
	"a linked file": {files: files{"p/mix.exs": "", "p/lib/u.ex": readsEmail, "far/d.ex": thing}, folder: "p", play: func(e *editor) {
		e.must(os.Symlink(e.path("far/d.ex"), e.path("p/lib/d.ex")))
		e.toggle("far/d.ex", "p/"+emailAbsent)
	}},
	"settings above the folder": {files: files{"lib/d.ex": thing}, folder: "lib", play: func(e *editor) {
		e.await(emailAbsent)
		e.write(".mapls.toml", "exclude = ['lib/d.ex']")
		e.await()
	}},
	"git's files": {files: files{".gitignore": "gen/", "lib/gen/d.ex": thing, "lib/z.ex": faulty}, play: func(e *editor) {
		git := func(arguments ...string) {
			e.must(exec.CommandContext(e.t.Context(), "git", append([]string{"-C", e.root}, arguments...)...).Run())
		}
		if _, err := exec.LookPath("git"); err != nil {
			e.t.Skip("git is not installed")
		}
		e.await("lib/z.ex:1 key-missing")
		git("init")
		e.write(".git/info/exclude", "z.ex")
		e.await()
		git("add", "-f", "lib/gen/d.ex")
		e.toggle("lib/gen/d.ex", emailAbsent)
	}},
}

// The client offers to watch, as Helix does, and reports nothing.
func TestNoChangeOnDiskIsMissed(t *testing.T) {
	// Every Add fails on a closed watcher, as it does when the system has no watches left.
	exhausted := func() (*fsnotify.Watcher, error) {
		events, err := systemEvents()
		if err == nil {
			err = events.Close()
			events.Events, events.Errors = nil, nil
		}
		return events, err
	}
	forbidden := func() (*fsnotify.Watcher, error) { return nil, os.ErrPermission }
	for name, test := range watchCases {
		play := func(t *testing.T, events eventSource) {
			with := setup{files: files{"mix.exs": "", "lib/u.ex": readsEmail}, events: events}
			e := newEditor(t, with)
			for name, text := range test.files {
				e.write(name, text)
			}
			e.initialize(with, object{"rootUri": e.uri(test.folder)})
			test.play(e)
		}
		t.Run(name+" with events", func(t *testing.T) {
			t.Parallel()
			play(t, systemEvents)
		})
		for way, events := range map[string]eventSource{" without watches": exhausted, " without events": forbidden} {
			t.Run(name+way, func(t *testing.T) {
				synctest.Test(t, func(t *testing.T) { play(t, events) })
			})
		}
	}
}

// A folder that is moved and deleted at once makes the system's watcher report
// errors while scans are adding watches.
func TestTheWatcherOutlastsAStorm(t *testing.T) {
	with := setup{files: files{"mix.exs": "", "lib/u.ex": readsEmail, "lib/d.ex": thing}, events: systemEvents}
	e := newEditor(t, with)
	e.initialize(with, nil)
	e.await(emailAbsent)
	for range 500 {
		e.write("lib/a/b/c/z.ex", faulty)
		e.move("lib/a", "lib/moved")
		e.must(os.RemoveAll(e.path("lib/moved")))
	}
	e.toggle("lib/d.ex", emailAbsent)
}
