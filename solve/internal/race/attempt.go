package race

import (
	"context"
	"math/rand/v2"
	"time"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/bounds"
	"github.com/thetadesigns/gdesign/internal/orbit"
)

// An Attempt is what an engine is given for one turn.
type Attempt struct {
	*orbit.Model
	*Shared
	Case    *Case
	Graph   design.Graph
	Options Options
	Random  *rand.Rand
	Turn    int   // how many the engine has had on this case
	Steps   int64 // its budget
	Plan    int   // which of the candidate's plans to follow, if its turns are Planned
	// Alone says that nothing else waits for a turn, and that the race's steps have
	// no bound. An engine that would only start again may then ignore its budget.
	Alone bool

	ruledOut, racing int // numbers of cases, for a trace
}

// run builds the model if the engine needs one, and gives the engine its turn.
func (a *Attempt) run(ctx context.Context, e Engine, suits Suitability) (out Outcome, err error) {
	if suits.NeedsNoModel {
		return e.Try(ctx, a)
	}
	// The attempts of a wave live until it ends, and their models would fill the memory.
	defer func() { a.Model = nil }()
	a.Model = a.Case.model.Load()
	if a.Model != nil {
		return e.Try(ctx, a)
	}
	a.Model, err = orbit.New(ctx, design.Problem{Graph: a.Graph, Host: a.Case.Host}, a.Case.Group())
	if err != nil {
		return Outcome{}, err
	}
	if why := bounds.GroupObstruction(a.Model); why != "" {
		return Outcome{Verdict: Exhausted, Why: why, Steps: 1}, nil
	}
	if a.Case.keepsModel {
		a.Case.model.Store(a.Model)
	}
	return e.Try(ctx, a)
}

// An Event is solve.Event.
type Event struct {
	Engine                 string
	GroupOrder             int
	EncodingTime           time.Duration
	Variables, Constraints int
	RuledOut, Racing       int
}

// Starting tells a trace that an engine starts.
func (a *Attempt) Starting(engine string) { a.Encoded(engine, time.Time{}, 0, 0) }

// Encoded tells a trace what an engine has built since some time.
func (a *Attempt) Encoded(engine string, since time.Time, variables, constraints int) {
	if a.Options.Trace == nil {
		return
	}
	e := Event{
		Engine:      engine,
		GroupOrder:  a.Case.Order,
		Variables:   variables,
		Constraints: constraints,
		RuledOut:    a.ruledOut,
		Racing:      a.racing,
	}
	if a.Model != nil {
		e.GroupOrder = a.Order
	}
	if !since.IsZero() {
		e.EncodingTime = time.Since(since)
	}
	a.Options.Trace(e)
}
