package solve

import (
	"context"
	"errors"
	"math/rand/v2"
	"time"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/dlx"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/internal/sat"
)

// An engine works on one group's model for a bounded time.
type engine interface {
	// try may return an error that wraps orbit.ErrTooLarge, to decline the model.
	try(ctx context.Context, a *attempt) (outcome, error)
}

// An attempt is one turn of one engine.
type attempt struct {
	*orbit.Model
	opts   Options
	random *rand.Rand
	round  int   // how many turns the engine has had on this model
	steps  int64 // its budget
	// decisive says that exhausting this model answers the problem.
	decisive bool
	// alone says that nothing else waits for a turn, and that the effort has no
	// bound, so an engine that would only start again may ignore its budget.
	alone bool
}

func (a *attempt) starting(engine string) { a.encoded(engine, time.Time{}, 0, 0) }

func (a *attempt) encoded(engine string, since time.Time, variables, constraints int) {
	if a.opts.Trace == nil {
		return
	}
	e := Event{Engine: engine, GroupOrder: a.Order, Variables: variables, Constraints: constraints}
	if !since.IsZero() {
		e.EncodingTime = time.Since(since)
	}
	a.opts.Trace(e)
}

// A verdict is how an attempt ends.
type verdict int

const (
	spent     verdict = iota // a larger budget may help
	found                    // it has base blocks
	exhausted                // there is no design under this group
	declined                 // the engine can do nothing with this model
)

type outcome struct {
	verdict verdict
	blocks  []design.Block
	why     string // of exhausted and declined
}

// unlessSpent turns the end of a budget into an outcome.
func unlessSpent(err error) (outcome, error) {
	if errors.Is(err, dlx.ErrBudget) || errors.Is(err, orbit.ErrBudget) || errors.Is(err, sat.ErrBudget) {
		err = nil
	}
	return outcome{}, err
}

// firstStep returns a random first of two steps, or nil.
func (a *attempt) firstStep(ctx context.Context) orbit.Assignment {
	if !a.CanAssign() {
		return nil
	}
	return a.Assign(ctx, a.random, a.steps/2)
}
