package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// pacing says how much garbage may gather between collections: a share of the
// live heap, and no less than a floor. GOGC alone has no floor, so it collects
// a small heap many times over while it grows.
type pacing struct {
	floorBytes uint64
	percent    uint64
}

var (
	// A check keeps most of what it allocates, so collecting early frees little.
	checkPacing = pacing{floorBytes: 192 << 20, percent: 100}
	// A server lives long, and beside other programs.
	serverPacing = pacing{floorBytes: 48 << 20, percent: 25}

	paceOnce sync.Once
)

// minimumHeap is the heap size that the runtime scales by GOGC for its least goal.
const minimumHeap = 4 << 20

// apply paces the collector for the rest of the process, unless the user does.
func (p pacing) apply() {
	if os.Getenv("GOGC") == "" {
		paceOnce.Do(p.adjust)
	}
}

// adjust sets the next goal, and runs again after the next collection.
func (p pacing) adjust() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	percent := max(p.percent, 100*p.floorBytes/max(live[0].Value.Uint64(), minimumHeap))
	debug.SetGCPercent(int(percent))
	runtime.AddCleanup(new(*byte), pacing.adjust, p)
}
