package construct

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/thetadesigns/gdesign/construct/internal/gdd"
	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/solve"
)

// general writes n as 2wu + r with 0 <= r < 2w, where u must be at least 3. It
// inflates a 3-GDD on 2u points by w, and adds r common points.
func general(n, weight int, supply supplier) (*Recipe, error) {
	u, r := n/(2*weight), n%(2*weight)
	return wilson("Wilson's construction", gdd.Doubles(u), slices.Repeat([]int{weight}, 2*u), r, supply)
}

// triple inflates a single block by a weight w, and adds r common points, for n = 3w + r.
func triple(n, weight int, supply supplier) (*Recipe, error) {
	return wilson("Wilson's construction", gdd.OneBlock(3), []int{weight, weight, weight}, n-3*weight, supply)
}

// tripleWeights returns the largest few weights for which triple's ingredients pass the counting conditions.
func tripleWeights(g design.Graph, n int) (weights []int) {
	const few = 2
	for w := min(n/3, orbit.MaxPoints/3); 4*w > n && len(weights) < few; w-- {
		blockFill, errBlock := design.Multipartite(w, w, w)
		last, errLast := design.Complete(n - 2*w)
		holed, errHoled := design.Holed(n-2*w, n-3*w)
		if cmp.Or(errBlock, errLast, errHoled) == nil && orbit.Obstruction(g, last)+orbit.Obstruction(g, holed)+orbit.Obstruction(g, blockFill) == "" {
			weights = append(weights, w)
		}
	}
	return weights
}

// inflateAny tries the weights e, 2e and 3e for a graph with e edges, and then a
// single block. Small graphs lack some ingredients, and a proof of that can be
// far away, so each search has a budget, and a second pass a larger one. It
// returns nothing if the order is too small.
func inflateAny(ctx context.Context, p design.Problem, opts solve.Options) (recipe *Recipe, missing, err error) {
	n, e := p.Host.Order(), p.Graph.Size()
	size := int64(min(max(e, 10), 1000))
	first, limit := 3000*size*size*size*size, cmp.Or(opts.Steps, math.MaxInt64)
	for _, steps := range []int64{first, 10 * first} {
		opts.Steps, opts.ProofDir = min(steps, limit), ""
		supply := remember(searcher(ctx, p.Graph, opts))
		settled := func(r *Recipe, cause error) bool {
			if _, isMissing := errors.AsType[*missingError](cause); isMissing {
				missing = cmp.Or(missing, cause)
				return false
			}
			recipe, err = r, cause
			return true
		}
		for weight := e; weight <= 3*e && n >= 6*weight; weight += e {
			if settled(general(n, weight, supply)) {
				return recipe, nil, err
			}
		}
		if missing == nil {
			break
		}
		for _, weight := range tripleWeights(p.Graph, n) {
			if settled(triple(n, weight, supply)) {
				return recipe, nil, err
			}
		}
	}
	return nil, missing, nil
}

func generalOrSearch(ctx context.Context, p design.Problem, opts solve.Options) (*Recipe, error) {
	const fallbackSteps = 2e9
	recipe, missing, err := inflateAny(ctx, p, opts)
	if recipe != nil || err != nil {
		return recipe, err
	}
	if _, timed := ctx.Deadline(); missing != nil && !timed && opts.Steps == 0 {
		opts.Steps = fallbackSteps
	}
	recipe, err = searcher(ctx, p.Graph, opts)(p.Host)
	if whole, ok := errors.AsType[*missingError](err); ok && whole.Status == design.Unknown && missing != nil {
		whole.Reason = fmt.Sprintf("%v; and %s", missing, whole.Reason)
	}
	return recipe, err
}
