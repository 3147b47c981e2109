package race

import (
	"context"
	"errors"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/effort"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/solve/internal/derive"
)

// A Shortcut makes a design of smaller ones, which it has a solver find. It gives no families if it fails.
type Shortcut func(ctx context.Context, solve Solver) (derive.Solution, error)

// A Solver gives one engine a short race on a problem. It returns nil if that finds no design.
type Solver func(ctx context.Context, p design.Problem, e Engine) ([]design.Family, error)

func (r *race) tryShortcut(ctx context.Context) error {
	if r.tactics.Shortcut == nil || !r.opts.Fills || !r.mayChooseGroup() {
		return nil
	}
	found, err := r.tactics.Shortcut(ctx, r.solveBriefly)
	if found.Families != nil {
		r.win(found)
	}
	return err
}

// solveBriefly is a Solver whose steps count as those of a plain search.
func (r *race) solveBriefly(ctx context.Context, p design.Problem, e Engine) ([]design.Family, error) {
	opts := Options{
		Seed:    r.random.Uint64(),
		Jobs:    r.opts.Jobs,
		Steps:   r.grant(plain, growth*firstBudget(p.Host.Size())),
		Trace:   r.opts.Trace,
		Engines: []Engine{e},
		Tactics: r.opts.Tactics,
	}
	result, err := newRace(p, opts, r.Shared).run(ctx)
	r.charge(plain, result.Steps-opts.Steps)
	return result.Families, err
}

// An Inner is a race for another problem, which an engine runs a turn at a time.
type Inner struct{ race *race }

// Inner starts one with some engines.
func (a *Attempt) Inner(p design.Problem, engines []Engine) *Inner {
	shared := a.Shared
	if !p.Graph.Equal(a.Graph) {
		shared = a.forGraph(p.Graph)
	}
	opts := Options{Seed: a.Random.Uint64(), Jobs: 1, Engines: engines, Tactics: a.Options.Tactics, Fills: true}
	return &Inner{newRace(p, opts, shared)}
}

// More adds steps to its budget, runs it, and returns where it then stands.
func (in *Inner) More(ctx context.Context, steps int64) (Result, error) {
	ctx, _ = effort.Watch(ctx) // its progress is not that of the whole
	in.race.opts.Steps = in.race.Steps + steps
	in.race.Cause = effort.Unreported
	result, err := in.race.run(ctx)
	if errors.Is(err, orbit.ErrTooLarge) {
		err = nil
	}
	return result, err
}
