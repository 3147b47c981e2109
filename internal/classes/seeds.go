package classes

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/dlx"
	"github.com/thetadesigns/gdesign/internal/canon"
	"github.com/thetadesigns/gdesign/internal/encoding/cover"
	"github.com/thetadesigns/gdesign/internal/orbit"
)

// These bound the effort that goes into seeds, and never change a result.
const (
	mostSeedPoints = 64
	mostChildren   = 1_000_000 // of all seeds together; each is analysed
	mostSeeds      = 100_000   // at one level
)

// A seed is a partial design. It stands for weight labelled ones, which all have as many completions.
type seed struct {
	blocks  []design.Block
	left    orbit.Leave
	weight  *big.Int
	isRigid bool
}

// A grower splits the designs of a model with no group among seeds. The children of a
// seed are the ways to cover one more edge in full, so each completion extends just one.
// Isomorphic children merge, until a seed has no symmetry left and exact cover takes over.
type grower struct {
	*orbit.Model
	ctx      context.Context
	chains   []orbit.Chain
	byLeave  bool // merge seeds whose leaves are isomorphic, which is enough for a count
	children int
}

func newGrower(ctx context.Context, m *orbit.Model, byLeave bool) (*grower, error) {
	if _, _, err := cover.ListingSteps(ctx, m); err != nil {
		return nil, err
	}
	chains, err := m.Pattern.ArcChains(ctx)
	return &grower{Model: m, ctx: ctx, chains: chains, byLeave: byLeave}, err
}

// grow calls finish for each last seed, with the copies in its leave and their exact cover.
func (g *grower) grow(finish func(seed, *cover.Orbits, *dlx.Problem) error) error {
	for seeds := []seed{{left: g.WholeLeave(), weight: big.NewInt(1), isRigid: g.N > mostSeedPoints}}; len(seeds) > 0; {
		next := &level{}
		for _, s := range seeds {
			children, split, err := g.split(s, len(next.seeds))
			if err == nil && !split {
				err = g.complete(s, finish)
			}
			for i := 0; i < len(children) && err == nil; i++ {
				err = g.merge(next, children[i])
			}
			if err != nil {
				return err
			}
		}
		seeds = next.seeds
	}
	return nil
}

func (g *grower) complete(s seed, finish func(seed, *cover.Orbits, *dlx.Problem) error) error {
	copies, err := cover.ListWithin(g.ctx, g.Model, g.chains, s.left)
	if err != nil {
		return err
	}
	options := make([]int, copies.Len())
	for i := range options {
		options[i] = i
	}
	problem, err := copies.Covering(options, s.left)
	if err != nil {
		return err
	}
	return finish(s, copies, problem)
}

// A level holds one seed of each class.
type level struct {
	sieve canon.Sieve
	seeds []seed
}

func (g *grower) merge(l *level, s seed) error {
	class, fresh, err := l.sieve.Add(g.ctx, g.structure(s))
	switch {
	case err != nil:
	case fresh != nil:
		s.isRigid = len(fresh.Generators) == 0
		l.seeds = append(l.seeds, s)
	default:
		l.seeds[class].weight = new(big.Int).Add(l.seeds[class].weight, s.weight)
	}
	return err
}

// structure returns what an isomorphism of seeds must preserve.
func (g *grower) structure(s seed) canon.Structure {
	frame := canon.Block{Sort: 1}
	for edge := range g.EdgeOrbits() {
		times := 1
		if g.byLeave {
			times = s.left[edge]
		} else if g.Host.IsComplete() {
			break
		}
		for e := g.Edges(edge)[0]; times > 0; times-- {
			frame.Edges = append(frame.Edges, [2]uint16{e.P, e.Q})
		}
	}
	if g.byLeave {
		return canon.Structure{N: g.N, Blocks: []canon.Block{frame}}
	}
	return canon.Structure{N: g.N, Blocks: append(edgeSets(g.Pattern.Edges(), s.blocks), frame)}
}

// split returns a seed's children, past any that is an only child, or false if exact cover is to finish it.
func (g *grower) split(s seed, waiting int) (children []seed, ok bool, err error) {
	if s.isRigid || waiting > mostSeeds || g.nextEdge(s.left) < 0 {
		return nil, false, nil
	}
	for {
		edge := g.nextEdge(s.left)
		if edge < 0 {
			return []seed{s}, true, nil
		}
		// In a complete host any first block is as good as another.
		alike := len(s.blocks) == 0 && g.Host.IsComplete() && g.Host.Index() == 1
		if children, ok, err = g.cover(s, edge, alike); !ok || alike || len(children) != 1 {
			return children, ok, err
		}
		s = children[0]
	}
}

// cover returns the ways to cover an edge in full, or false if there are too many.
func (g *grower) cover(s seed, edge int, alike bool) (children []seed, ok bool, err error) {
	var blocks []design.Block
	var edges [][]int
	count := int64(0)
	err = g.CopiesThrough(g.ctx, g.chains, s.left, edge, func(block design.Block, own []int) bool {
		if count++; count == 1 || !alike {
			blocks, edges = append(blocks, slices.Clone(block)), append(edges, slices.Clone(own))
		}
		return len(blocks) <= mostSeeds
	})
	if alike {
		s.weight = big.NewInt(count)
	}
	var choose func(s seed, from int) bool
	choose = func(s seed, from int) bool {
		if s.left[edge] == 0 {
			children = append(children, s)
		}
		for i := from; i < len(blocks) && s.left[edge] > 0; i++ {
			if slices.ContainsFunc(edges[i], func(e int) bool { return s.left[e] == 0 }) {
				continue
			}
			child := seed{blocks: append(slices.Clip(s.blocks), blocks[i]), left: slices.Clone(s.left), weight: s.weight}
			for _, e := range edges[i] {
				child.left[e]--
			}
			if g.children++; g.children > mostChildren || len(children) > mostSeeds || !choose(child, i) {
				return false
			}
		}
		return true
	}
	if err != nil || len(blocks) > mostSeeds || !choose(s, 0) {
		return nil, false, err
	}
	return children, true, nil
}

// nextEdge returns an edge of the leave whose ends have least left, or -1. So the
// points are finished one after another, and seeds stay alike.
func (g *grower) nextEdge(left orbit.Leave) int {
	degrees := make([]int, g.N)
	for edge, times := range left {
		e := g.Edges(edge)[0]
		degrees[e.P] += times
		degrees[e.Q] += times
	}
	best, least := -1, []int{math.MaxInt}
	for edge, times := range left {
		e := g.Edges(edge)[0]
		if key := [...]int{min(degrees[e.P], degrees[e.Q]), times, max(degrees[e.P], degrees[e.Q])}; times > 0 && slices.Compare(key[:], least) < 0 {
			best, least = edge, append(least[:0], key[:]...)
		}
	}
	return best
}
