package race

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/thetadesigns/gdesign/internal/effort"
)

// A task is one turn. It may be called from any goroutine, or not at all. It returns
// what the race is to do with its result, and whether that will settle the problem.
type task func(ctx context.Context) (result effect, settles bool)

// An effect changes the race. Effects are applied one at a time, in the order of their tasks.
type effect func() error

// workers bounds the tasks that run at once by the cores, and by the memory of their models.
func (r *race) workers() int {
	// A model holds a table of all pairs of points. These count such entries: those that
	// all tasks may hold together, and as many as a task's other memory comes to.
	const (
		mostPairs    = 30_000_000
		pairsPerTask = 1 << 20
	)
	n := r.problem.Host.Order()
	if !r.opts.Parallel {
		return 1
	}
	cores := cmp.Or(r.opts.Jobs, runtime.GOMAXPROCS(0))
	return max(min(cores, mostPairs/(n*n+pairsPerTask)), 1)
}

// runWave runs tasks on some cores and applies their effects in order, up to the first
// that settles the problem. A task that will settle it stops those after it.
func (r *race) runWave(ctx context.Context, tasks []task, workers int) error {
	effects := make([]effect, len(tasks))
	contexts := InOrder(ctx, len(tasks))
	defer contexts.StopAfter(-1)
	var taken atomic.Int64
	var settled atomic.Pointer[effect]
	work := func() {
		for {
			i := int(taken.Add(1)) - 1
			if i >= len(tasks) || contexts.Of(i).Err() != nil {
				return
			}
			next, settles := safely(contexts.Of(i), tasks[i])
			if contexts.Of(i).Err() == nil {
				effects[i] = next
			}
			if settles {
				settled.Store(&next)
				contexts.StopAfter(i)
			}
		}
	}
	var helpers sync.WaitGroup
	for range min(workers, len(tasks)) - 1 {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
	for _, apply := range effects {
		if apply == nil { // the context has ended, and a design that is at hand is better than none
			if last := settled.Load(); last != nil {
				return (*last)()
			}
			break
		}
		if err := apply(); err != nil || r.Cause != effort.Unreported {
			return err
		}
	}
	return ctx.Err()
}

// Contexts are those of some tasks whose results are read in order.
type Contexts struct {
	contexts []context.Context
	cancels  []context.CancelFunc
}

// InOrder returns the contexts of so many tasks.
func InOrder(ctx context.Context, tasks int) Contexts {
	c := Contexts{make([]context.Context, tasks), make([]context.CancelFunc, tasks)}
	for i := range tasks {
		c.contexts[i], c.cancels[i] = context.WithCancel(ctx)
	}
	return c
}

// Of returns that of one task.
func (c Contexts) Of(task int) context.Context { return c.contexts[task] }

// StopAfter ends those after a task whose result makes theirs needless.
func (c Contexts) StopAfter(task int) {
	for _, cancel := range c.cancels[task+1:] {
		cancel()
	}
}

// safely runs a task, and turns a panic into an error, since no caller can recover it.
func safely(ctx context.Context, t task) (result effect, settles bool) {
	defer func() {
		if cause := recover(); cause != nil {
			result = func() error { return fmt.Errorf("a search failed: %v", cause) }
		}
	}()
	return t(ctx)
}
