package analysis

import (
	"os"
	"slices"
	"testing"

	"mapls/analysis/internal/engine"
	"mapls/analysis/internal/features"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/project"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// BenchmarkDefinition asks for the definition of every `m.k` and `m[:k]` in the
// project that MAPLS_BENCH names, and counts the answers.
func BenchmarkDefinition(b *testing.B) {
	dir := os.Getenv("MAPLS_BENCH")
	if dir == "" {
		b.Skip("MAPLS_BENCH names no folder")
	}
	plan, err := project.Plan([]string{dir})
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		counts := map[string]float64{}
		for _, batch := range plan.Batches {
			checker, files, err := loadBatch(b.Context(), project.Loader{}, batch)
			if err != nil {
				b.Fatal(err)
			}
			for _, file := range files[:batch.Asked] {
				for _, read := range query.Find(file.Prepared.Outline, isFieldRead) {
					countDefinition(b, checker, read, counts)
				}
			}
		}
		for unit, count := range counts {
			b.ReportMetric(count, unit)
		}
	}
}

func isFieldRead(n syntax.Node) bool {
	return n.Kind() == syntax.Field || n.Kind() == syntax.Index && n.At(1).Kind() == syntax.Atom
}

func countDefinition(b *testing.B, checker *engine.Engine, read query.Place, counts map[string]float64) {
	q, key := query.New(b.Context(), checker), read.To(read.Node.At(1)).NameLocation()
	answered := len(features.Definition(q, read.File(), key.Start)) > 0
	// A map is known if it is a struct, or if all its keys are.
	known := slices.ContainsFunc(q.Records(q.Trace(read.Statement.Function).Types[read.Node.At(0)]), func(r *types.Record) bool {
		_, isStruct := r.Struct()
		return isStruct || r.Rest().IsNone()
	})
	for unit, holds := range map[string]bool{"reads": true, "answered": answered, "known": known, "known-answered": known && answered} {
		if holds {
			counts[unit]++
		}
	}
	if known && !answered && testing.Verbose() {
		b.Logf("%s, byte %d: %s", key.Path, key.Start, read.Text())
	}
}
