package solve

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/solve/internal/rank"
)

// A Candidate is a group that arithmetic does not rule out for a problem.
type Candidate struct {
	// Problem has the group. Its host is the one that was asked for, or that host less
	// a hole or parts, which a design on Fill then completes.
	design.Problem
	Fill *design.Host
	// Name gives the group's structure, and Orbits the sizes of its point orbits, largest first.
	Name   string
	Order  int
	Orbits []int
	// Blocks says how many base blocks have a stabiliser of each order.
	Blocks string
	// Designs and Steps are the logarithms to base 10 of the expected number of
	// designs, and of the steps that it takes to find one. They are estimates.
	Designs, Steps float64

	ranked *rank.Candidate
}

// Solver returns [Auto] confined to this candidate, for the problem that [Rank] was given.
// It also fills the hole or the parts. It never gives None, and is of use while Rank's context lasts.
func (c Candidate) Solver() Solver {
	b := auto()
	b.only = c.ranked
	return b
}

// Rank returns the groups that [Auto] would race on a problem, the most promising
// first, and the number of others that arithmetic ruled out. For a problem with a
// group, or with opts.Groups, it judges those alone. It is a heuristic: a group that
// is left out may still have a design. Of the other options it uses Jobs.
func Rank(ctx context.Context, p design.Problem, opts Options) (candidates []Candidate, ruledOut int, err error) {
	given := opts.Groups
	if p.Group != nil {
		given = []design.Group{*p.Group}
	}
	for _, group := range given {
		if err := group.Check(p.Host); err != nil {
			return nil, 0, err
		}
	}
	if why := orbit.Obstruction(p.Graph, p.Host); why != "" || p.Host.Size() == 0 {
		return nil, 0, nil
	}
	if n := p.Host.Order(); n > rank.LargestHost {
		return nil, 0, fmt.Errorf("the host is %w to rank groups for: %d points are over the limit of %d", orbit.ErrTooLarge, n, rank.LargestHost)
	}
	ranker, err := rank.New(ctx, p.Graph)
	if err != nil {
		return nil, 0, err
	}
	var surveys []rank.Survey
	if given == nil {
		surveys = ranker.Surveys(p.Host, true)
	}
	findings := make([]rank.Findings, len(given)+len(surveys))
	var workers errgroup.Group
	workers.SetLimit(cmp.Or(opts.Jobs, runtime.GOMAXPROCS(0)))
	for i := range findings {
		workers.Go(func() error {
			if given == nil {
				findings[i] = ranker.Survey(ctx, surveys[i])
			} else if c := ranker.Given(ctx, p.Host, given[i]); c != nil {
				c.Action.Name = fmt.Sprintf("group %d of the list", i+1)
				findings[i].Candidates = []*rank.Candidate{c}
			} else {
				findings[i].RuledOut = 1
			}
			return ctx.Err()
		})
	}
	if err := workers.Wait(); err != nil {
		return nil, 0, err
	}
	var all []*rank.Candidate
	for _, f := range findings {
		all, ruledOut = append(all, f.Candidates...), ruledOut+f.RuledOut
	}
	rank.Sort(all)
	for _, c := range all {
		candidates = append(candidates, candidateOf(p.Graph, c))
	}
	return candidates, ruledOut, nil
}

func candidateOf(g design.Graph, c *rank.Candidate) Candidate {
	plan := c.Plans[0]
	public := Candidate{
		Problem: design.Problem{Graph: g, Host: c.Host, Group: new(c.Group())}, Name: c.Structure(), Order: c.Action.Order,
		Orbits: c.Orbits(), Blocks: plan.Blocks(), Designs: plan.Designs / math.Ln10, Steps: plan.Steps / math.Ln10, ranked: c,
	}
	if c.Places != nil {
		public.Fill = &c.Fill
	}
	return public
}
