package solve

import (
	"cmp"
	"context"

	"github.com/thetadesigns/gdesign/solve/internal/dense"
	"github.com/thetadesigns/gdesign/solve/internal/local"
)

// localEngine is the randomised search of package local.
type localEngine struct{}

func (localEngine) try(ctx context.Context, a *attempt) (outcome, error) {
	a.starting("local")
	if blocks := local.Search(ctx, a.Model, a.random.Uint64(), a.steps); blocks != nil {
		return outcome{verdict: found, blocks: blocks}, nil
	}
	return outcome{}, nil
}

// denseEngine is the search of package dense, on one plan of a line's candidate.
type denseEngine struct{}

func (denseEngine) try(ctx context.Context, a *attempt) (outcome, error) {
	a.starting("dense")
	ranker, errRanker := a.ranker()
	chains, errChains := a.chains()
	if err := cmp.Or(errRanker, errChains); err != nil {
		return outcome{}, err
	}
	c := a.line.candidate
	result, err := dense.Search(ctx, dense.Job{Pattern: ranker.Pattern, Chains: chains, Candidate: c, Plan: c.Plans[a.plan]}, a.random.Uint64(), a.steps)
	switch {
	case result.Blocks != nil:
		return outcome{verdict: found, blocks: result.Blocks}, nil
	case result.InVain:
		return outcome{verdict: declined, steps: result.Steps}, err
	}
	return outcome{}, err
}
