package server

import (
	"testing"

	"mapls/analysis"
)

func (e *editor) writeBaseline() {
	_, err := analysis.Check(e.t.Context(), []string{e.root}, analysis.CheckOptions{BaselineAction: analysis.WriteBaseline})
	e.must(err)
}

func TestTheEditorHonoursTheBaseline(t *testing.T) {
	project := files{"mix.exs": "", ".mapls.toml": `baseline = ".ci/known"`, ".ci/run": "", "lib/d.ex": thing, "lib/u.ex": readsEmail, "lib/a.ex": faulty}
	inEditor(t, setup{files: project}, func(_ *testing.T, e *editor) {
		e.await("lib/a.ex:1 key-missing", emailAbsent)
		e.expectShown("there is no such baseline")
		e.open("lib/u.ex")
		e.writeBaseline()
		e.await()

		e.replace("lib/u.ex", "  def f", "  def g(%D{} = d), do: d.email\n  def f")
		e.expectProblems(emailAbsent)
		e.replace("lib/u.ex", "  def g(%D{} = d), do: d.email\n", "\n\n")
		e.expectProblems()

		e.write(".ci/known", "<<<<<<< HEAD\n")
		e.await("lib/a.ex:1 key-missing", "lib/u.ex:4 key-missing")
		e.expectShown("merge conflict")
	})
}

func TestAnIncludeThatMatchesNothingIsShown(t *testing.T) {
	inEditor(t, setup{files: files{".mapls.toml": `include = ["lib", "tset"]`, "lib/a.ex": faulty}}, func(_ *testing.T, e *editor) {
		e.expectProblems("lib/a.ex:1 key-missing")
		e.expectShown(`.mapls.toml:1: \"tset\" in include matches no file`)
	})
}
