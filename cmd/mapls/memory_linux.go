package main

import (
	"runtime"
	"runtime/debug"

	"golang.org/x/sys/unix"
)

// preferHugePages asks the kernel to back the next bytes of the heap with huge
// pages. Faulting them in 4 KB at a time takes an eighth of a check.
//
// The runtime has no setting for this, so a block is allocated, advised and
// freed untouched, and later allocations reuse it.
func preferHugePages(bytes uint64) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	if unix.Madvise(make([]byte, bytes), unix.MADV_HUGEPAGE) == nil {
		runtime.GC()
	}
}
