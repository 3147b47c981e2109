package race

import (
	"context"
	"errors"
	"math/rand/v2"
	"sync/atomic"
	"time"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/dlx"
	"github.com/thetadesigns/gdesign/internal/bounds"
	"github.com/thetadesigns/gdesign/internal/copies"
	"github.com/thetadesigns/gdesign/internal/encoding/twostep"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/internal/sat"
	"github.com/thetadesigns/gdesign/solve/internal/rank"
)

// An Engine works on one line for a bounded time.
type Engine interface {
	// Suits says how it would work on a line. The zero Manner says that it would not.
	Suits(g design.Graph, l *Line) Manner
	// Try may return an error that wraps orbit.ErrTooLarge, to decline the line.
	Try(ctx context.Context, a *Attempt) (Outcome, error)
}

// A Handicapped engine gets so many times less effort than the others on a plain line.
type Handicapped interface{ Handicap() float64 }

// A Manner is all that the race knows of an engine.
type Manner uint16

// The parts of a manner. An engine has one of the first five.
const (
	// Afresh starts again at each turn, and so gets a larger budget each time.
	Afresh Manner = 1 << iota
	// Thorough is like Afresh, and is as good where a group has few designs as where it has many.
	Thorough
	// Planned follows a plan of the line's candidate, in independent turns.
	Planned
	// Resumes goes on from turn to turn towards a sure end, and says how far off that is.
	Resumes
	// Steady is like Afresh, but a turn is a small part of all that it has had, since many short tries do better than one long one.
	Steady
	// Divisible says that a turn may be cut into shorter ones.
	Divisible
	// Serial says that a steady engine keeps something from turn to turn, so that each waits for the last.
	Serial
	// NoModel says that it makes no use of Attempt.Model.
	NoModel
	// Likely says that it soon settles a plain line or declines it, and so deserves a head start.
	Likely
)

// A Line is a group on a host, which is the problem's own or one that can be filled to make it.
type Line struct {
	rank.Setting
	Group func() design.Group
	// Order is that of the group, or for one that was given its longest orbit.
	Order int
	// Candidate is set if arithmetic has a plan for it, and Ranked if that is why it is in the race.
	Candidate *rank.Candidate
	Ranked    bool
	// Decisive says that there is no design if this line has none. Free says that a design may have any group.
	Decisive, Free bool

	name            func() string // nil for the problem's own group
	closed, started bool
	keepModel       bool
	model           atomic.Pointer[orbit.Model]
}

// An Attempt is one turn of one engine.
type Attempt struct {
	*orbit.Model
	*Shared
	Line    *Line
	Graph   design.Graph
	Options Options
	Random  *rand.Rand
	Turn    int   // how many the engine has had on this line
	Steps   int64 // its budget
	Plan    int   // of the candidate, for a planned engine
	// Alone says that nothing else waits for a turn, and that the effort has no
	// bound, so an engine that would only start again may ignore its budget.
	Alone bool

	ruledOut, racing int // for a trace
}

// run builds the model if the engine needs one, and gives the engine its turn.
func (a *Attempt) run(ctx context.Context, e Engine, manner Manner) (out Outcome, err error) {
	if manner&NoModel != 0 {
		return e.Try(ctx, a)
	}
	defer func() { a.Model = nil }() // a wave's attempts outlive their turns
	if a.Model = a.Line.model.Load(); a.Model == nil {
		if a.Model, err = orbit.New(ctx, design.Problem{Graph: a.Graph, Host: a.Line.Host}, a.Line.Group()); err != nil {
			return Outcome{}, err
		}
		if why := bounds.GroupObstruction(a.Model); why != "" {
			return Outcome{Verdict: Exhausted, Why: why, Steps: 1}, nil
		}
		if a.Line.keepModel {
			a.Line.model.Store(a.Model)
		}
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
	e := Event{Engine: engine, GroupOrder: a.Line.Order, Variables: variables, Constraints: constraints, RuledOut: a.ruledOut, Racing: a.racing}
	if a.Model != nil {
		e.GroupOrder = a.Order
	}
	if !since.IsZero() {
		e.EncodingTime = time.Since(since)
	}
	a.Options.Trace(e)
}

// FirstStep returns a random first of two steps, or nil.
func (a *Attempt) FirstStep(ctx context.Context) orbit.Assignment {
	if !twostep.CanAssign(a.Model) {
		return nil
	}
	return twostep.Assign(ctx, a.Model, a.Random, a.Steps/2)
}

// A Verdict is how an attempt ends.
type Verdict int

// The verdicts.
const (
	Spent     Verdict = iota // a larger budget may help
	Found                    // it has base blocks
	Exhausted                // there is no design under this group
	Declined                 // the engine can do no more on this line, or with this plan
	GaveUp                   // like Declined, for a randomised search: the race then ends as unknown, and not with a size limit
	Idle                     // it did nothing, because its budget was too small
)

// An Outcome is the result of an attempt.
type Outcome struct {
	Verdict Verdict
	Blocks  []design.Block
	// Group and GroupName are set if, on a free line, the blocks are base blocks of another group.
	Group     design.Group
	GroupName string
	Why       string // of Exhausted and Declined, for the user
	Wants     int64  // the budget that it asks for next
	Steps     int64  // that it has used, if it knows
	// An engine that resumes gives the one that goes on from here, and the steps that it expects that to need.
	Next Engine
	Left float64
	// InReach says that more steps would exhaust the line.
	InReach bool
}

// UnlessSpent turns the end of a budget into an outcome.
func UnlessSpent(err error) (Outcome, error) {
	if errors.Is(err, dlx.ErrBudget) || errors.Is(err, copies.ErrBudget) || errors.Is(err, sat.ErrBudget) {
		err = nil
	}
	return Outcome{}, err
}

// ErrWrong is solve.ErrWrong.
var ErrWrong = errors.New("wrong answer")
