package engine

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// BenchmarkCheck checks the folder that MAPLS_BENCH names, once it has been
// parsed. It serves profiling; cmd/bench measures the product.
func BenchmarkCheck(b *testing.B) {
	dir := os.Getenv("MAPLS_BENCH")
	if dir == "" {
		b.Skip("MAPLS_BENCH names no folder")
	}
	var sources []Source
	err := filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		if extension := filepath.Ext(path); err != nil || extension != ".ex" && extension != ".exm" {
			return err
		}
		text, err := os.ReadFile(path)
		sources = append(sources, source(path, string(text)))
		return err
	})
	if err != nil {
		b.Fatal(err)
	}
	const step = 32
	parsed := liveMegabytes()
	b.ReportAllocs()
	for b.Loop() {
		lastChecked = New(nil)
		for _, s := range sources {
			lastChecked.Set(Prepare(s))
		}
		for paths := lastChecked.Stale(step); len(paths) > 0; paths = lastChecked.Stale(step) {
			if _, err := lastChecked.Check(b.Context(), paths); err != nil {
				b.Fatal(err)
			}
		}
	}
	b.ReportMetric(float64(lastChecked.Checked()), "checks")
	b.ReportMetric(parsed, "MB-parsed")
	b.ReportMetric(liveMegabytes(), "MB-checked")
}

// lastChecked stays alive, so that a heap profile shows what an engine keeps.
var lastChecked *Engine

func liveMegabytes() float64 {
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	return float64(memory.HeapAlloc) / 1e6
}
