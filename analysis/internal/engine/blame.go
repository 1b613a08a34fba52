package engine

import (
	"slices"

	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// A key that a function always reads is reported at the argument that lacks it. The
// slots then show the same mistake at the read, which may be in another file.

// blame counts the arguments that are reported for a read: those that their function
// shows alone, and those that its callers pass on.
type blame struct{ alone, passedOn int }

// accusation is a read that an argument is reported for.
type accusation struct {
	read     types.Origin
	passedOn bool
}

func topicOfRead(read types.Origin) topic {
	return topic(names.Mix(names.Mix(uint64(read.File), read.Statement), uint64(read.Name)+uint64(read.Nth)))
}

// reblame takes note of a function's faults as they are now.
func (e *Engine) reblame(n *node) {
	var current []accusation
	if n.flow != nil {
		current = accusations(accusations(nil, n.outcome.Faults, false), n.flow.Faults(), true)
	}
	if slices.Equal(current, n.accusations) {
		return
	}
	e.count(n.accusations, -1)
	e.count(current, 1)
	n.accusations = current
}

func accusations(to []accusation, faults []infer.Fault, passedOn bool) []accusation {
	for i := range faults {
		if f := &faults[i]; f.Remote && f.Circumstances&(infer.InTest|infer.Rescued) == 0 && (f.Certain || f.Unseen) {
			for _, read := range f.Reads().All() {
				to = append(to, accusation{read, passedOn})
			}
		}
	}
	return to
}

func (e *Engine) count(all []accusation, change int) {
	for _, one := range all {
		b := e.blames[one.read]
		if one.passedOn {
			b.passedOn += change
		} else {
			b.alone += change
		}
		if e.blames[one.read] = b; b == (blame{}) {
			delete(e.blames, one.read)
		}
		e.watchers.notify(topicOfRead(one.read))
	}
}

// isBlamedElsewhere reports whether a fault that the slots show is reported at a better place.
func (d *draft) isBlamedElsewhere(f *infer.Fault) (blamed bool) {
	for _, read := range f.Reads().All() {
		d.topics = append(d.topics, topicOfRead(read))
		b := d.engine.blames[read]
		blamed = blamed || b.alone > 0 || b.passedOn > 0 && !f.Remote
	}
	return blamed && f.Circumstances&infer.InStrictCode == 0
}
