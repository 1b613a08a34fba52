package engine

import (
	"slices"

	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/prelude"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/spelling"
	"mapls/analysis/internal/types"
)

// manyWords is how many words may change before every file is reported on again, unasked.
const manyWords = 256

// wordsOf lists the words of a file. Workers may call it.
func wordsOf(u *unit, view *resolve.View) *spelling.Words {
	file := u.Outline
	if file.Dependency {
		return &spelling.Words{}
	}
	var fields []names.Name
	for _, module := range file.Modules[1:] {
		if definition := view.Struct(module.Name); definition != nil && definition.Frame.Record() != nil {
			for _, field := range definition.Frame.Record().Fields() {
				fields = append(fields, field.Key.Name())
			}
		}
	}
	var named map[types.Origin]bool
	var assigns spelling.Assigns
	for _, n := range u.nodes {
		assigns.Set, assigns.Admitted = n.outcome.Assigned(assigns.Set), append(assigns.Admitted, n.outcome.Admitted...)
		for _, origin := range n.outcome.Named {
			if named == nil {
				named = map[types.Origin]bool{}
			}
			named[origin] = true
		}
	}
	return spelling.Of(file, view, fields, assigns, named)
}

// setWords replaces the words of a file. They are nil at its end.
func (e *Engine) setWords(u *unit, words *spelling.Words) {
	changed := e.spelling.Replace(u.words, words)
	if u.words = words; e.slots.solved {
		e.changedWords = append(e.changedWords, changed...)
	}
}

// noticeWords marks the files whose verdicts rest on a word that has come or gone.
func (e *Engine) noticeWords() {
	if len(e.changedWords) == 0 {
		return
	}
	for _, u := range e.units {
		restsOn := func(word names.Name) bool { return u.spelt.RestsOn(word, u.words) }
		if u.words != nil && (len(e.changedWords) > manyWords || slices.ContainsFunc(e.changedWords, restsOn)) {
			e.markForReport(u)
		}
	}
	e.changedWords = nil
}

// theLibrary is the topic of the reports that rest on the words of the dependencies.
const theLibrary topic = 2

// misspelt returns the faults that spelling alone shows in a file, but for those that are blamed on an argument.
func (d *draft) misspelt(view *resolve.View) []*infer.Fault {
	e := d.engine
	if !e.slots.solved {
		return nil
	}
	d.spelt = e.spelling.Check(d.unit.Outline, view, d.unit.words, d.isInLibrary)
	faults := slices.DeleteFunc(d.spelt.Faults, d.isBlamedElsewhere)
	d.spelt.Faults = nil
	return faults
}

func (d *draft) isInLibrary(word names.Name) bool {
	if !slices.Contains(d.topics, theLibrary) {
		d.topics = append(d.topics, theLibrary)
	}
	return d.engine.Mentions(word)
}

// Mentions reports whether a dependency or the standard library has a word as a key.
func (e *Engine) Mentions(word names.Name) bool {
	return prelude.Mentions(word) || e.library.mentions(word)
}
