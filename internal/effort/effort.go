// Package effort tells the caller of a search why it ended, and what it spent. The released
// types of package solve have no room for that, so it travels with the context, as a trace of net/http does.
package effort

import (
	"context"
	"sync"

	"github.com/thetadesigns/gdesign/design"
)

// A Cause is why a search ended.
type Cause int

// The causes.
const (
	Unreported Cause = iota // counting decided, or the solver is not built in
	Found
	Exhausted  // there is no design
	OutOfSteps // more would go on
	Stopped    // by its context, or by an error
	NothingLeft
)

// A Meter adds up the searches under one context. It is safe for many goroutines.
type Meter struct {
	mu    sync.Mutex
	cause Cause
	steps int64
	// OnAdvance, if it is set before the search, is told what part of an exhaustive one is done.
	OnAdvance func(done float64)
	// OnImprove is likewise told the best packing or covering so far, with its bound.
	OnImprove func(design.Record)
}

type key struct{}

// Watch returns a context whose searches report to a new meter, and to no other.
func Watch(ctx context.Context) (context.Context, *Meter) {
	m := &Meter{}
	return context.WithValue(ctx, key{}, m), m
}

// Report tells the context's meter, if it has one, how a search ended.
func Report(ctx context.Context, cause Cause, steps int64) {
	if m, ok := ctx.Value(key{}).(*Meter); ok {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.cause = cause
		m.steps += steps
	}
}

// Advance tells the context's meter what part of an exhaustive search is done.
func Advance(ctx context.Context, done float64) {
	if m, ok := ctx.Value(key{}).(*Meter); ok && m.OnAdvance != nil {
		m.OnAdvance(done)
	}
}

// Improve tells the context's meter of a better design or a better bound.
func Improve(ctx context.Context, best design.Record) {
	if m, ok := ctx.Value(key{}).(*Meter); ok && m.OnImprove != nil {
		m.OnImprove(best)
	}
}

// Read returns why the last search ended, and the steps of all.
func (m *Meter) Read() (Cause, int64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.cause, m.steps
}
