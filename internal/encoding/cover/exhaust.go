package cover

import (
	"context"
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/dlx"
	"github.com/thetadesigns/gdesign/internal/bounds"
	"github.com/thetadesigns/gdesign/internal/orbit"
)

// Exhaust returns the base blocks of a design, or nil if it proves that there is
// none. It returns dlx.ErrBudget when cfg's steps are spent.
//
// With no group, at index 1, it first branches by hand, for two things that exact cover
// cannot see. Two points are twins if swapping them preserves the edges that
// are left; copies that differ by such swaps lead to the same question, so only
// one is tried. And a branch whose degrees fail a counting condition is dropped.
func (o *Orbits) Exhaust(ctx context.Context, cfg dlx.Config) ([]design.Block, error) {
	x := &exhauster{Orbits: o, ctx: ctx, cfg: cfg}
	if !o.model.IsExact() {
		return o.exhaustDemand(ctx, cfg)
	}
	options, items := orbit.Span(0, o.Len()), orbit.Span(0, o.model.EdgeOrbits())
	if o.model.Order == 1 && o.model.Host.Index() == 1 && o.model.Host.IsComplete() && o.Len() > 0 {
		options, items = x.without(0, options, items) // any one copy is as good as another
		x.chosen = []int{0}
	}
	if found, err := x.solve(options, items); !found {
		return nil, err
	}
	return o.Blocks(x.chosen), nil
}

type exhauster struct {
	*Orbits
	ctx    context.Context
	cfg    dlx.Config // with the steps that are left
	chosen []int
}

// spend takes steps from the budget.
func (x *exhauster) spend(steps int64) error {
	x.cfg.Steps -= steps
	if x.cfg.Steps <= 0 {
		return dlx.ErrBudget
	}
	return x.ctx.Err()
}

// solve covers the items, given all the options that lie within them.
func (x *exhauster) solve(options, items []int) (found bool, err error) {
	m := x.model
	if err := x.spend(int64(1000 + 10*len(options)*m.Pattern.Size())); err != nil {
		return false, err
	}
	if m.Order > 1 || m.Host.Index() > 1 || len(items) == 0 {
		return x.handOver(options, items)
	}
	neighbours := make([][]int, m.N)
	degrees := make([]int, m.N)
	for _, item := range items {
		p, q := m.Ends(item) // with no group, a point is its own orbit
		neighbours[p], neighbours[q] = append(neighbours[p], q), append(neighbours[q], p)
		degrees[p]++
		degrees[q]++
	}
	if bounds.DegreeObstruction(m.Pattern, degrees, len(items)/m.Pattern.Size()) != "" {
		return false, nil
	}
	cases, reduced := x.cases(options, items, Twins(neighbours))
	if !reduced {
		return x.handOver(options, items)
	}
	for _, option := range cases {
		x.chosen = append(x.chosen, option)
		if found, err := x.solve(x.without(option, options, items)); found || err != nil {
			return found, err
		}
		x.chosen = x.chosen[:len(x.chosen)-1]
	}
	return false, nil
}

func (x *exhauster) handOver(options, items []int) (bool, error) {
	left := make(orbit.Leave, x.model.EdgeOrbits())
	for _, item := range items {
		left[item] = x.model.Host.Index()
	}
	problem, err := x.Covering(options, left)
	if err != nil {
		return false, err
	}
	result, err := problem.First(x.ctx, x.cfg)
	x.cfg.Steps -= result.Steps
	for _, i := range result.Solution {
		x.chosen = append(x.chosen, options[i])
	}
	return result.Count > 0, err
}

// without returns what is left once an option is chosen.
func (x *exhauster) without(option int, options, items []int) (restOptions, restItems []int) {
	taken := make([]bool, x.model.EdgeOrbits())
	for _, item := range x.Items(option) {
		taken[item] = true
	}
	for _, other := range options {
		if !slices.ContainsFunc(x.Items(other), func(item int32) bool { return taken[item] }) {
			restOptions = append(restOptions, other)
		}
	}
	return restOptions, slices.DeleteFunc(slices.Clone(items), func(item int) bool { return taken[item] })
}

// Twins names each point's class by its least point, given sorted lists of neighbours.
func Twins(neighbours [][]int) []int {
	class := orbit.Span(0, len(neighbours))
	apart := func(p, q int) []int {
		return slices.DeleteFunc(slices.Clone(neighbours[p]), func(r int) bool { return r == q })
	}
	for q := range class {
		for p := range q {
			if class[p] == p && len(neighbours[p]) == len(neighbours[q]) && slices.Equal(apart(p, q), apart(q, p)) {
				class[q] = p
				break
			}
		}
	}
	return class
}

// cases returns the copies through an edge with fewest, up to swaps of twins
// that fix its ends, and whether that leaves any out.
func (x *exhauster) cases(options, items, class []int) (cases []int, reduced bool) {
	through := make([]int, x.model.EdgeOrbits())
	for _, option := range options {
		for _, item := range x.Items(option) {
			through[item]++
		}
	}
	edge := slices.MinFunc(items, func(a, b int) int { return through[a] - through[b] })
	p, q := x.model.Ends(edge)
	class[p], class[q] = orbit.MaxPoints, orbit.MaxPoints+1
	seen := map[string]bool{}
	for _, option := range options {
		if !slices.Contains(x.Items(option), int32(edge)) {
			continue
		}
		var shape []rune
		for _, point := range x.pointsOf(option) {
			shape = append(shape, rune(class[point]))
		}
		if !seen[string(shape)] {
			seen[string(shape)] = true
			cases = append(cases, option)
		}
	}
	return cases, len(cases) < through[edge]
}
