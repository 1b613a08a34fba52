package server

import (
	"context"
	"sync"

	"go.lsp.dev/jsonrpc2"
)

// inbox passes work to the worker, in order. It holds up the reader only when it is
// full, so the reader gets to see a cancellation and the end of the input.
type inbox struct {
	mutex sync.Mutex
	tasks []func()
	// interrupt ends the background step that is under way.
	interrupt context.CancelFunc
	requests  map[jsonrpc2.ID]context.CancelFunc
	arrived   chan struct{}
	// weight is about the bytes of the messages that wait. emptied tells that they were taken.
	weight  int
	emptied chan struct{}
}

const (
	// maxWeight bounds what piles up while the worker waits for a client that does not read.
	maxWeight = 16 << 20
	// messageWeight is what a message takes beside its parameters.
	messageWeight = 1 << 10
)

func newInbox() *inbox {
	return &inbox{requests: map[jsonrpc2.ID]context.CancelFunc{}, arrived: make(chan struct{}, 1), emptied: make(chan struct{}, 1)}
}

// post asks the worker to run a task.
func (i *inbox) post(task func()) {
	i.mutex.Lock()
	i.tasks = append(i.tasks, task)
	if i.interrupt != nil {
		i.interrupt()
	}
	i.mutex.Unlock()
	nudge(i.arrived)
}

// nudge wakes whoever waits on a channel, unless that is already due.
func nudge(waiting chan<- struct{}) {
	select {
	case waiting <- struct{}{}:
	default:
	}
}

func (i *inbox) takeAll() []func() {
	i.mutex.Lock()
	defer i.mutex.Unlock()
	tasks := i.tasks
	i.tasks, i.weight = nil, 0
	nudge(i.emptied)
	return tasks
}

// admit waits until there is room for a message of some bytes, or ctx ends.
func (i *inbox) admit(ctx context.Context, bytes int) {
	for ctx.Err() == nil {
		i.mutex.Lock()
		hasRoom := i.weight < maxWeight
		if hasRoom {
			i.weight += bytes + messageWeight
		}
		i.mutex.Unlock()
		if hasRoom {
			return
		}
		select {
		case <-i.emptied:
		case <-ctx.Done():
		}
	}
}

// whileEmpty returns a context that ends when a task is waiting.
func (i *inbox) whileEmpty(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(parent)
	i.mutex.Lock()
	defer i.mutex.Unlock()
	i.interrupt = cancel
	if len(i.tasks) > 0 {
		cancel()
	}
	return ctx, cancel
}

// track returns the context of a request, which lasts until cancel is called with its id.
func (i *inbox) track(parent context.Context, id jsonrpc2.ID) context.Context {
	ctx, cancel := context.WithCancel(parent)
	i.mutex.Lock()
	defer i.mutex.Unlock()
	i.requests[id] = cancel
	return ctx
}

func (i *inbox) cancel(id jsonrpc2.ID) {
	i.mutex.Lock()
	defer i.mutex.Unlock()
	if cancel := i.requests[id]; cancel != nil {
		cancel()
		delete(i.requests, id)
	}
}
