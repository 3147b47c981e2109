package construct

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/gdd"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/solve"
)

// general writes n as 2wu + r with 0 <= r < 2w. For u >= 3 it inflates a 3-GDD on
// 2u points by w and adds r common points; a smaller order is an ingredient.
func general(n, weight int, supply supplier) (*Recipe, error) {
	u, r := n/(2*weight), n%(2*weight)
	if u >= 3 {
		return wilson("Wilson's construction", gdd.Doubles(u), slices.Repeat([]int{weight}, 2*u), r, supply)
	}
	host, err := design.Complete(n)
	if err != nil {
		return nil, err
	}
	return supply(host)
}

// ingredientSteps bounds the search for an ingredient while there are other ways
// to try. Small graphs lack some ingredients, and a proof of that can be far away.
func ingredientSteps(g design.Graph) int64 {
	e := int64(min(g.Size(), 1000))
	return 30_000 * e * e * e * max(e/10, 1)
}

// inflateAny tries the weights e, 2e and 3e for a graph with e edges. It returns
// nothing if the order is too small for any.
func inflateAny(ctx context.Context, p design.Problem, opts solve.Options) (recipe *Recipe, missing, err error) {
	opts.Steps, opts.ProofDir = min(cmp.Or(opts.Steps, ingredientSteps(p.Graph)), ingredientSteps(p.Graph)), ""
	supply, n := remember(searcher(ctx, p.Graph, opts)), p.Host.Order()
	for weight := p.Graph.Size(); weight <= 3*p.Graph.Size() && n >= 6*weight; weight += p.Graph.Size() {
		recipe, err = general(n, weight, supply)
		if _, isMissing := errors.AsType[*missingError](err); !isMissing {
			return recipe, nil, err
		}
		missing = cmp.Or(missing, err)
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

// Auto returns the solver that the command uses by default. It is [solve.Auto],
// except that a large complete host with no prescribed group gets the general
// construction unless a short search under a large group succeeds.
func Auto() solve.Solver { return auto{} }

type auto struct{}

func (auto) Name() string { return "auto" }

func (auto) Search(ctx context.Context, p design.Problem, opts solve.Options) (solve.Answer, error) {
	const (
		smallHost     = 100  // up to here search is always quick enough
		largestSearch = 1500 // beyond this its tables alone cost more than a construction
		fewBlocks     = 400
		shortSearch   = 30_000_000
	)
	n, search := p.Host.Order(), solve.Auto()
	if p.Group != nil || !p.Host.IsComplete() || n <= max(smallHost, 6*p.Graph.Size()-1) {
		return search.Search(ctx, p, opts)
	}
	// Base blocks are far easier to print and to check by hand, so they come first.
	if groups := orbit.Candidates(p.Graph, p.Host); n <= largestSearch && len(groups) > 0 && groups[0].Likely &&
		p.Host.Size()/p.Graph.Size() <= fewBlocks*groups[0].Order {
		group, short := groups[0].Group(), opts
		short.Steps, short.ProofDir = min(cmp.Or(opts.Steps, shortSearch), shortSearch), ""
		answer, err := search.Search(ctx, design.Problem{Graph: p.Graph, Host: p.Host, Group: &group}, short)
		if err != nil || answer.Status == design.Found {
			return answer, err
		}
	}
	recipe, missing, err := inflateAny(ctx, p, opts)
	switch {
	case err != nil:
		return solve.Answer{}, err
	case recipe != nil:
		return solve.Answer{Status: design.Found, Families: recipe.families()}, nil
	case n > orbit.MaxPoints && missing != nil:
		return solve.Answer{Status: design.Unknown, Reason: fmt.Sprintf("the host is too large to search, and %v", missing)}, nil
	}
	return search.Search(ctx, p, opts)
}
