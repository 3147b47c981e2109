package solve

import (
	"context"
	"iter"
	"math"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/dlx"
	"github.com/thetadesigns/gdesign/internal/encoding/cover"
	"github.com/thetadesigns/gdesign/internal/orbit"
)

// Count returns the number of distinct designs that the problem's group
// preserves; no group means the trivial one. Designs are distinct if they are
// different partitions of the host's edges, isomorphic or not. It needs to list
// the orbits of copies, and refuses if they are too many. Of the options it uses Jobs.
func Count(ctx context.Context, p design.Problem, opts Options) (uint64, error) {
	c, err := newCensus(ctx, p)
	if err != nil || c.why != "" {
		return 0, err
	}
	result, err := c.problem.Count(ctx, dlx.Config{Jobs: opts.Jobs})
	return result.Count, err
}

// All yields a verified record for each design that [Count] counts, or one record
// of None. If it cannot finish, the last pair holds the error.
func All(ctx context.Context, p design.Problem) iter.Seq2[design.Record, error] {
	return func(yield func(design.Record, error) bool) {
		group := groupOrTrivial(p)
		p.Group = &group
		c, err := newCensus(ctx, p)
		if err != nil {
			yield(design.Record{}, err)
			return
		}
		last := Answer{Status: design.None, Reason: c.why}
		if c.why == "" {
			last.Reason = "an exhaustive search finds no exact cover"
			for solution, err := range c.problem.All(ctx, dlx.Config{}) {
				var rec design.Record
				if last.Status = design.Found; err == nil {
					rec, err = accept(ctx, design.Record{Problem: p, Solver: "dlx"}, c.answer(solution))
				}
				if err != nil {
					yield(design.Record{}, err)
				}
				if err != nil || !yield(rec, nil) {
					return
				}
			}
		}
		if last.Status == design.None {
			yield(Run(ctx, given{"dlx", last}, p, Options{}))
		}
	}
}

// A census is an exact cover whose solutions are all the designs under a group.
type census struct {
	why     string // there are none, by counting
	problem *dlx.Problem
	answer  func(solution []int) Answer
}

func newCensus(ctx context.Context, p design.Problem) (census, error) {
	group := groupOrTrivial(p)
	if err := group.Check(p.Host); err != nil {
		return census{}, err
	}
	if why := orbit.Obstruction(p.Graph, p.Host); why != "" {
		return census{why: why}, nil
	}
	if p.Host.Size() == 0 {
		return census{problem: dlx.New(0, 0), answer: func([]int) Answer { return emptyDesign(p) }}, nil
	}
	m, err := orbit.New(ctx, p, group)
	if err != nil {
		return census{}, err
	}
	if why := m.GroupObstruction(); why != "" {
		return census{why: why}, nil
	}
	orbits, err := cover.List(ctx, m, math.MaxInt64)
	if err != nil {
		return census{}, err
	}
	problem, err := orbits.Problem()
	return census{problem: problem, answer: func(solution []int) Answer {
		return Answer{Status: design.Found, Families: []design.Family{m.Family(orbits.Blocks(solution))}}
	}}, err
}

// given is a solver whose answer is at hand.
type given struct {
	name   string
	answer Answer
}

func (g given) Name() string { return g.name }

func (g given) Search(context.Context, design.Problem, Options) (Answer, error) { return g.answer, nil }
