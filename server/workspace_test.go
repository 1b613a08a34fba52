package server

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"go.lsp.dev/protocol"
)

var renamedItem = strings.Replace(shop()["lib/item.ex"], "price", "cost", 1)

// save writes a file, and tells the server.
func (e *editor) save(name, text string) {
	e.write(name, text)
	e.changedOnDisk(name)
}

func TestChangesOnDisk(t *testing.T) {
	inEditor(t, setup{files: shop()}, func(_ *testing.T, e *editor) {
		e.save("lib/item.ex", renamedItem)
		e.expectProblems(cartProblem)

		e.must(os.Rename(e.path("lib"), e.path("src")))
		e.changedOnDisk("lib", "src")
		e.expectProblems("src/cart.ex:2 key-missing")

		e.must(os.Remove(e.path("src/item.ex")))
		e.changedOnDisk("src/item.ex", "never/there.ex")
		e.expectProblems()

		e.save("_build/a.ex", faulty)
		e.save("deps/a/lib/a.ex", faulty)
		e.save("gen/a.ex", faulty)
		e.expectProblems("gen/a.ex:1 key-missing")
		e.save(".gitignore", "/gen/")
		e.expectProblems()
	})
}

func TestAFileSwappedForAFolder(t *testing.T) {
	inEditor(t, setup{files: files{"a.ex": faulty}}, func(_ *testing.T, e *editor) {
		e.must(os.Remove(e.path("a.ex")))
		e.write("a.ex/b.ex", faulty)
		e.changedOnDisk("a.ex")
		e.expectProblems("a.ex/b.ex:1 key-missing")
		e.must(os.RemoveAll(e.path("a.ex")))
		e.save("a.ex", faulty)
		e.expectProblems("a.ex:1 key-missing")
	})
}

func TestFilesThatCannotBeReadAreReportedUntilMended(t *testing.T) {
	inEditor(t, setup{files: files{"a.ex": "\x89PNG\x00", "b.ex": "# caf\xE9\n" + faulty}}, func(_ *testing.T, e *editor) {
		e.expectProblems("a.ex:1 unreadable", "b.ex:1 unreadable", "b.ex:2 key-missing")
		e.save("a.ex", "")
		e.save("b.ex", "# café\n"+faulty)
		e.expectProblems("b.ex:2 key-missing")
	})
}

func TestABranchSwitch(t *testing.T) {
	const count = 2000
	module := func(i int, key string) (name, text string) {
		return fmt.Sprintf("lib/d%d/m%d.ex", i%20, i), fmt.Sprintf("defmodule M%d do\n  def new, do: %%{%s: 1}\n  def use, do: M%d.new().key\nend\n", i, key, i+1)
	}
	sources := files{"mix.exs": ""}
	for i := range count {
		name, text := module(i, "key")
		sources[name] = text
	}
	inEditor(t, setup{files: sources}, func(_ *testing.T, e *editor) {
		e.expectProblems()
		var want []string
		// The server reads while the files are still changing.
		for i := range count {
			name, text := module(i, "other")
			if i%3 == 2 {
				e.must(os.Remove(e.path(name)))
				e.changedOnDisk(name)
				continue
			}
			if e.save(name, text); i%3 == 0 && i+1 < count {
				want = append(want, name+":3 key-missing")
			}
		}
		e.expectProblems(want...)
	})
}

func TestDependenciesAreReadButNeverReported(t *testing.T) {
	sources := shop()
	delete(sources, "lib/item.ex")
	sources["lib/cart.ex"] = "defmodule Cart do\n  def total(%Item{} = item), do: item.price\nend\n"
	inEditor(t, setup{files: sources}, func(_ *testing.T, e *editor) {
		const item = "deps/item/lib/item.ex"
		e.expectProblems()
		e.save(item, "defmodule Item do\n  defstruct [:cost]\nend\n"+faulty)
		e.expectProblems(cartProblem)
		e.open(item)
		e.expectProblems(cartProblem)
		e.replace(item, "cost", "price")
		e.expectProblems()
		e.close(item)
		e.expectProblems(cartProblem)
		e.open(item)
		e.save(item, "defmodule Item do\n  defstruct [:price]\nend\n")
		e.close(item)
		e.expectProblems()
	})
}

func TestFoldersComeAndGo(t *testing.T) {
	with := setup{files: files{"one/a.ex": faulty, "two/a.ex": faulty, "three/a.ex": faulty}}
	synctest.Test(t, func(t *testing.T) {
		e := newEditor(t, with)
		folder := func(name string) object { return object{"uri": e.uri(name), "name": name} }
		e.initialize(with, object{"workspaceFolders": []object{folder("one"), folder("two"), folder("missing")}})
		e.expectProblems("one/a.ex:1 key-missing", "two/a.ex:1 key-missing")
		e.notify(protocol.MethodWorkspaceDidChangeWorkspaceFolders,
			object{"event": object{"added": []object{folder("three")}, "removed": []object{folder("one")}}})
		e.expectProblems("two/a.ex:1 key-missing", "three/a.ex:1 key-missing")
	})
}

func TestAFileOutsideTheFoldersSeesItsMixProject(t *testing.T) {
	with := setup{files: shop()}
	with.files["lib/item.ex"] = renamedItem + faulty
	synctest.Test(t, func(t *testing.T) {
		e := newEditor(t, with)
		e.initialize(with, object{"rootUri": nil})
		e.open("lib/cart.ex")
		e.expectProblems(cartProblem)
		e.close("lib/cart.ex")
		e.expectProblems()
	})
}

func TestAFileOpenedThroughALink(t *testing.T) {
	inEditor(t, setup{files: shop()}, func(_ *testing.T, e *editor) {
		e.must(errors.Join(os.Symlink("lib", e.path("link")), os.Symlink(".", e.path("lib/loop"))))
		e.changedOnDisk("link", "lib/loop")
		e.openWith("link/item.ex", renamedItem+faulty)
		e.expectProblems(cartProblem, "link/item.ex:4 key-missing")
		e.close("link/item.ex")
		e.expectProblems()
	})
}

const maybeMissing = "# :: %<optional(:a) => 1>\nm = Other.get()\nm.a\nm[:b]\n"

func (e *editor) expectSeverities(name string, want ...protocol.DiagnosticSeverity) {
	e.t.Helper()
	var got []protocol.DiagnosticSeverity
	for _, found := range e.diagnostics(name) {
		got = append(got, found.Severity)
	}
	if !slices.Equal(got, want) {
		e.t.Errorf("%s has the severities %v, want %v", name, got, want)
	}
}

func (e *editor) expectShown(parts ...string) {
	e.t.Helper()
	e.settle()
	shown := e.take(protocol.MethodWindowShowMessage)
	if len(shown) != len(parts) || len(parts) > 0 && !strings.Contains(string(shown[0]), parts[0]) {
		e.t.Errorf("the server showed %s, want %q", shown, parts)
	}
}

func TestTheConfigurationFileIsFollowed(t *testing.T) {
	const hint, warning, failure = protocol.DiagnosticSeverityHint, protocol.DiagnosticSeverityWarning, protocol.DiagnosticSeverityError
	inEditor(t, setup{files: files{"open.ex": maybeMissing, "shut.ex": maybeMissing}}, func(_ *testing.T, e *editor) {
		e.open("open.ex")
		for _, step := range []struct {
			text       string
			open, shut []protocol.DiagnosticSeverity
		}{
			{"", []protocol.DiagnosticSeverity{warning, hint}, []protocol.DiagnosticSeverity{warning}},
			{"strict = true", []protocol.DiagnosticSeverity{hint, failure, warning}, []protocol.DiagnosticSeverity{failure, warning}},
			{"[severity]\nkey-maybe-missing = 'off'\nalways-nil = 'error'", []protocol.DiagnosticSeverity{failure}, []protocol.DiagnosticSeverity{failure}},
			{"exclude = ['*.ex']", nil, nil},
			{"\nbroken", []protocol.DiagnosticSeverity{warning, hint}, []protocol.DiagnosticSeverity{warning}},
		} {
			e.save(".mapls.toml", step.text)
			e.expectSeverities("open.ex", step.open...)
			e.expectSeverities("shut.ex", step.shut...)
		}
		e.changedOnDisk("shut.ex")
		e.expectShown(".mapls.toml:2: ")
	})
}

func TestSettings(t *testing.T) {
	with := setup{files: files{"a.ex": maybeMissing}, options: object{"strict": true, "path": "ignored"}}
	inEditor(t, with, func(_ *testing.T, e *editor) {
		e.expectSeverities("a.ex", protocol.DiagnosticSeverityError, protocol.DiagnosticSeverityWarning)
		e.notify(protocol.MethodWorkspaceDidChangeConfiguration, object{"settings": object{"mapls": object{"strict": false}}})
		e.expectSeverities("a.ex", protocol.DiagnosticSeverityWarning)
		e.expectShown()
		e.notify(protocol.MethodWorkspaceDidChangeConfiguration, object{"settings": object{"mapls": object{"strict": "yes"}}})
		e.expectShown("mapls.strict cannot be a JSON string")
	})
	with.options, with.capabilities = nil, capable(object{"workspace.configuration": true})
	with.answer = func(string, []byte) (any, error) { return []object{{"strict": true}}, nil }
	inEditor(t, with, func(_ *testing.T, e *editor) {
		e.expectSeverities("a.ex", protocol.DiagnosticSeverityError, protocol.DiagnosticSeverityWarning)
	})
}

func TestAPathDependencyOutsideTheFolder(t *testing.T) {
	const item, cart = "item/lib/item.ex", "shop/lib/cart.ex"
	with := setup{files: files{
		"shop/mix.exs": "defmodule P do\n  def project, do: [deps: [{:item, path: \"../item\"}]]\nend\n",
		cart:           "defmodule Cart do\n  def total(%Item{} = item), do: item.price\nend\n",
		"item/mix.exs": "",
		item:           "defmodule Item do\n  defstruct [:price]\nend\n",
	}}
	synctest.Test(t, func(t *testing.T) {
		e := newEditor(t, with)
		e.initialize(with, object{"rootUri": e.uri("shop")})
		var found []protocol.Location
		if e.call(protocol.MethodTextDocumentDefinition, e.at(cart, e.find(cart, "price")), &found); len(found) != 1 || e.name(found[0].URI) != item {
			t.Errorf("the field is defined at %v", found)
		}
		e.open(item)
		e.replace(item, "price", "cost")
		e.expectProblems(cart + ":2 key-missing")
		e.close(item)
		e.expectProblems()
		e.save(item, "defmodule Item do\n  defstruct [:cost]\nend\n")
		e.expectProblems(cart + ":2 key-missing")
		e.save("shop/mix.exs", "")
		e.expectProblems()
	})
}
