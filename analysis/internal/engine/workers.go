package engine

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"
)

// together runs work on the caller's goroutine, and on as many more as the
// number of tasks and of cores allows.
func (e *Engine) together(tasks int, work func()) {
	var helpers sync.WaitGroup
	for range min(tasks, e.workers) - 1 {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
}

// each calls task for each index below count, in parallel, until ctx ends.
func (e *Engine) each(ctx context.Context, count int, task func(i int)) error {
	var next atomic.Int64
	e.together(count, func() {
		for i := int(next.Add(1)) - 1; i < count && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
			task(i)
		}
	})
	return ctx.Err()
}

// contain returns a panic as an error. On a worker it would end the process.
func contain(task func()) (err error) {
	defer func() {
		if failure := recover(); failure != nil {
			err = fmt.Errorf("%v", failure)
		}
	}()
	task()
	return nil
}
