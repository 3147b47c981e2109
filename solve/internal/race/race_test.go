package race

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/effort"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/internal/testkit"
)

// A scripted engine takes every group, and says what a function tells it to.
type scripted func(ctx context.Context, a *Attempt) (Outcome, error)

func (scripted) Suits(design.Graph, *Case) Suitability { return Suitability{Turns: Afresh} }

func (s scripted) Try(ctx context.Context, a *Attempt) (Outcome, error) { return s(ctx, a) }

// exhausting says that there is no design under the groups that a function picks, and declines the others.
func exhausting(picks func(a *Attempt) bool) scripted {
	return func(_ context.Context, a *Attempt) (Outcome, error) {
		if picks(a) {
			return Outcome{Verdict: Exhausted}, nil
		}
		return Outcome{Verdict: Declined}, nil
	}
}

func TestOnlyTheAskedGroupOnTheAskedHostCanGiveNone(t *testing.T) {
	free, cyclic := testkit.Case(t, "K3 K21 auto"), testkit.Case(t, "K3 K21 Z7")
	isAsked := func(a *Attempt) bool { return a.Order == 1 && a.Host.Size() == free.Host.Size() }
	always := func(*Attempt) bool { return true }
	for name, c := range map[string]struct {
		problem design.Problem
		groups  []design.Group
		picks   func(*Attempt) bool
		want    effort.Cause
	}{
		"every other group and host": {free, nil, func(a *Attempt) bool { return !isAsked(a) }, effort.NothingLeft},
		"no group":                   {free, nil, isAsked, effort.Exhausted},
		"the problem's group":        {cyclic, nil, always, effort.Exhausted},
		"a list of groups":           {free, []design.Group{*cyclic.Group}, always, effort.NothingLeft},
		"a list with no group in it": {free, []design.Group{*cyclic.Group, {}}, always, effort.Exhausted},
	} {
		opts := Options{Engines: []Engine{exhausting(c.picks)}, Groups: c.groups, Fills: true}
		opts.Tactics = func(design.Problem) Tactics { return Tactics{Surveys: true} }
		result, err := Run(t.Context(), c.problem, opts)
		if err != nil || result.Cause != c.want {
			t.Errorf("with %s exhausted: got %v, %v; want %v", name, result.Cause, err, c.want)
		}
	}
}

func TestASearchThatDidNotEndProvesNothing(t *testing.T) {
	p := testkit.Case(t, "K3 K21 Z7")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for _, c := range []struct {
		name   string
		engine scripted
		want   effort.Cause
	}{
		{"is too large", func(context.Context, *Attempt) (Outcome, error) {
			return Outcome{Verdict: Exhausted}, fmt.Errorf("it is %w", orbit.ErrTooLarge)
		}, effort.NothingLeft},
		{"fails", func(context.Context, *Attempt) (Outcome, error) {
			return Outcome{Verdict: Exhausted}, errors.New("broken")
		}, effort.Stopped},
		{"panics", func(context.Context, *Attempt) (Outcome, error) { panic("broken") }, effort.Stopped},
		{"never ends", func(context.Context, *Attempt) (Outcome, error) { return Outcome{}, nil }, effort.OutOfSteps},
		{"is stopped", func(context.Context, *Attempt) (Outcome, error) {
			cancel()
			return Outcome{Verdict: Exhausted}, nil
		}, effort.Stopped},
	} {
		if result, _ := Run(ctx, p, Options{Engines: []Engine{c.engine}, Steps: 1e8}); result.Cause != c.want {
			t.Errorf("a search that %s gives %v; want %v", c.name, result.Cause, c.want)
		}
	}
}
