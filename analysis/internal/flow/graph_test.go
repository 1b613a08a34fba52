package flow

import (
	"context"
	"slices"
	"testing"

	"mapls/analysis/internal/infer"
)

type idleBody struct{}

func (idleBody) Walk(context.Context, *infer.Role, infer.Slots) *infer.Outcome {
	return &infer.Outcome{}
}

func (idleBody) Rewalked() {}

// A helper may have thousands of callers, which an edit of its body must not join again.
func TestParametersAreJoinedAgainOnlyForAnotherRole(t *testing.T) {
	const parameters = infer.Slot(1 << 8)
	var joined []infer.Slot
	g := New(Host{
		Each: func(_ context.Context, count int, task func(int)) error {
			for i := range count {
				task(i)
			}
			return nil
		},
		Rewritten: func(slot infer.Slot) { joined = append(joined, slot) },
	})
	f := g.Add(1, idleBody{})
	for _, step := range []struct {
		name     string
		selector *infer.Selector
		joins    bool
	}{{"the first body", nil, true}, {"another body", nil, false}, {"another selector", &infer.Selector{}, true}} {
		joined = nil
		g.Set(f, &infer.Role{Callers: []infer.Slot{parameters}, Selector: step.selector}, &infer.Outcome{})
		if err := g.SettleAll(t.Context()); err != nil {
			t.Fatal(err)
		}
		if slices.Contains(joined, parameters) != step.joins {
			t.Errorf("%s joined %v", step.name, joined)
		}
	}
}
