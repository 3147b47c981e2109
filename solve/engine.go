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
	*orbit.Model // for any engine but the dense one
	*shared
	line    *line
	problem design.Problem // on the line's host
	opts    Options
	random  *rand.Rand
	round   int   // how many turns the engine has had on this line
	steps   int64 // its budget
	plan    int   // for the dense engine
	ranked  bool  // the line is one of many that arithmetic has ranked
	// alone says that nothing else waits for a turn, and that the effort has no
	// bound, so an engine that would only start again may ignore its budget.
	alone bool
	// The state of the race, for a trace.
	ruledOut, racing int
}

// run builds the model if the engine needs one, and gives the engine its turn.
func (a *attempt) run(ctx context.Context, e engine) (out outcome, err error) {
	if _, isDense := e.(denseEngine); isDense {
		return e.try(ctx, a)
	}
	if a.Model = a.line.model.Load(); a.Model == nil {
		if a.Model, err = orbit.New(ctx, a.problem, a.line.group()); err != nil {
			return outcome{}, err
		}
		if why := a.GroupObstruction(); why != "" {
			return outcome{verdict: exhausted, why: why}, nil
		}
		if a.line.keepModel {
			a.line.model.Store(a.Model)
		}
	}
	defer func() { a.Model = nil }() // a wave's attempts outlive their turns
	return e.try(ctx, a)
}

func (a *attempt) starting(engine string) { a.encoded(engine, time.Time{}, 0, 0) }

func (a *attempt) encoded(engine string, since time.Time, variables, constraints int) {
	if a.opts.Trace == nil {
		return
	}
	e := Event{Engine: engine, Variables: variables, Constraints: constraints, RuledOut: a.ruledOut, Racing: a.racing}
	if a.Model != nil {
		e.GroupOrder = a.Order
	} else {
		e.GroupOrder = a.line.candidate.Action.Order
	}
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
	// idle says that the engine did nothing, because it wants a budget of so many steps.
	idle  bool
	wants int64
	steps int64 // that an engine which declined has used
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
