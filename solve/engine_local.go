package solve

import (
	"context"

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
