package soundness

import (
	"flag"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"
	"testing"
)

var (
	programs  = flag.Int("programs", 0, "how many programs each batch generates, if not its quick number")
	firstSeed = flag.Uint64("seed", 1, "the seed of each batch's first program")
	patience  = flag.Int("failures", 5, "how many failures end a batch")
)

// batch numbers the programs of one test, and counts what became of them.
type batch struct {
	*testing.T
	quick    int
	failures int
	counts   map[string]int
}

func newBatch(t *testing.T, quick int) *batch {
	b := &batch{T: t, quick: quick, counts: map[string]int{}}
	t.Cleanup(func() {
		var table strings.Builder
		for _, name := range slices.Sorted(maps.Keys(b.counts)) {
			fmt.Fprintf(&table, "\n%8d  %s", b.counts[name], name)
		}
		if testing.Verbose() {
			t.Log(table.String())
		}
	})
	return b
}

func (b *batch) seeds() iter.Seq[uint64] {
	size := b.quick
	if *programs > 0 {
		size = *programs
	}
	return func(yield func(uint64) bool) {
		for i := range uint64(size) {
			if b.failures >= *patience || !yield(*firstSeed+i) {
				return
			}
			b.count("programs")
		}
	}
}

func (b *batch) count(what string) { b.counts[what]++ }

func (b *batch) fail(seed uint64, fault, source string) {
	b.failures++
	b.count("FAILED")
	b.Errorf("-seed %d: %s\n%s", seed, fault, source)
}

// requireShare keeps a batch from passing because it tested next to nothing.
func (b *batch) requireShare(what string, percent int) {
	if total := b.counts["programs"]; total >= b.quick && b.counts[what]*100 < total*percent {
		b.Errorf("%q holds for %d of %d programs, which is under %d%%", what, b.counts[what], total, percent)
	}
}
