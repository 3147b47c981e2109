// Package greedy makes a first packing or covering, so that a search for the best always has one to give.
//
// It goes through the host's edges once. On each edge that still needs a block it tries to lay a copy of the
// pattern, a vertex at a time. A packing takes only edges that have room. A
// covering takes any, and prefers those that still need a block.
// A block is never taken back, so the result is seldom the best.
package greedy

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/internal/scan"
)

// A step looks at one point for one vertex.
const (
	// mostSteps, a fraction of a second, bounds the whole. A larger host gets a
	// packing of only some edges, and no covering.
	mostSteps = 5_000_000
	// stepsPerPoint bounds the search for one block, for each vertex and point.
	// More would find a few more blocks where few are left.
	stepsPerPoint = 4
	// mostEntries keeps the blocks within what a record holds.
	mostEntries = 1 << 20
)

// Design returns base blocks under the problem's group, or with none. A packing may be
// empty if no block was found. For a covering it reports false if it could not finish one.
func Design(ctx context.Context, p design.Problem, seed uint64) (blocks []design.Block, ok bool, err error) {
	whole := p.WholeRounds()
	g := &grower{
		host: whole.Host, pattern: orbit.NewPattern(whole.Graph), random: rand.New(rand.NewPCG(seed, 0)),
		isCovering: p.Host.Demand().Kind == design.Covering,
		covers:     map[int]int{}, isTaken: make([]bool, p.Host.Order()),
	}
	most := mostEntries / whole.Graph.Order()
	if p.Group != nil && !p.Group.IsTrivial() {
		g.model, err = orbit.New(ctx, p, *p.Group)
		if err != nil {
			return nil, false, err
		}
	}
	if p.Host.Demand().InRounds {
		most = scan.MaxFamilies / g.groupOrder()
	}
	for e := range whole.Host.Edges() {
		g.steps++
		for g.covers[g.orbitOf(e[0], e[1])] < g.host.Index() {
			if g.steps > mostSteps || len(blocks) == most {
				return orbit.Unpack(p, blocks), !g.isCovering, nil
			}
			block := g.through(e)
			if block == nil && g.isCovering {
				return nil, false, nil
			} else if block == nil {
				break
			}
			blocks = append(blocks, block)
		}
	}
	return orbit.Unpack(p, blocks), true, nil
}

type grower struct {
	host       design.Host
	pattern    *orbit.Pattern
	model      *orbit.Model // nil with no group, since a host may be too large for one
	isCovering bool
	random     *rand.Rand

	// covers has how often each edge orbit is covered: at most so often in a
	// packing, and at least so often in a covering.
	covers        map[int]int
	block         design.Block
	isTaken       []bool // by the block
	steps, giveUp int
}

func (g *grower) groupOrder() int {
	if g.model == nil {
		return 1
	}
	return g.model.Order
}

// orbitOf numbers the orbit of an edge of the host.
func (g *grower) orbitOf(p, q int) int {
	if g.model != nil {
		return g.model.EdgeOrbit(p, q)
	}
	p, q = min(p, q), max(p, q)
	return q*(q-1)/2 + p
}

// through lays a block on an edge and returns it, or nil.
func (g *grower) through(e design.Edge) design.Block {
	g.block = make(design.Block, g.pattern.Order())
	g.giveUp = g.steps + stepsPerPoint*len(g.block)*g.host.Order()
	for _, anchor := range []design.Edge{e, {e[1], e[0]}} {
		if g.extend(0, anchor) {
			g.keep()
			return g.block
		}
	}
	return nil
}

// extend places the vertices from some depth on. The sequence starts with an
// edge of the pattern, which goes on the anchor.
func (g *grower) extend(depth int, anchor design.Edge) bool {
	if depth == len(g.block) {
		return true
	}
	step := g.pattern.Sequence[depth]
	for p := range g.choices(depth, anchor) {
		g.block[step.Vertex] = p
		if !g.takeEdges(step, p) {
			continue
		}
		g.isTaken[p] = true
		if g.extend(depth+1, anchor) {
			return true
		}
		g.isTaken[p] = false
		g.returnEdges(step.Back, p)
	}
	return false
}

// choices yields the free points that a vertex could take. A covering looks first for one whose edges are all new.
func (g *grower) choices(depth int, anchor design.Edge) func(func(int) bool) {
	return func(yield func(int) bool) {
		if depth < len(anchor) {
			yield(anchor[depth])
			return
		}
		back := g.pattern.Sequence[depth].Back
		n := g.host.Order()
		if g.isCovering {
			if p := g.mostGainful(back); p >= 0 && !yield(p) {
				return
			}
		}
		first := g.random.IntN(n)
		for i := 0; i < n && g.steps < g.giveUp; i++ {
			g.steps++
			if p := (first + i) % n; !g.isTaken[p] && !yield(p) {
				return
			}
		}
	}
}

// mostGainful returns the free point that has most edges in need to some placed vertices, or -1.
func (g *grower) mostGainful(back []int) int {
	best, bestGain := -1, 0
	first := g.random.IntN(g.host.Order())
	n := g.host.Order()
	for i := 0; i < n && bestGain < len(back); i++ {
		p, gain := (first+i)%n, 0
		for _, u := range back {
			if g.host.Adjacent(p, g.block[u]) && g.covers[g.orbitOf(p, g.block[u])] < g.host.Index() {
				gain++
			}
		}
		g.steps++
		if gain > bestGain && !g.isTaken[p] {
			best, bestGain = p, gain
		}
	}
	return best
}

// weight returns how often the images of an edge cover each edge of its orbit, if their block has no symmetry.
func (g *grower) weight(o int) int {
	if g.model == nil {
		return 1
	}
	return g.model.Order / len(g.model.Edges(o))
}

// takeEdges reports whether a vertex can go on a point. A packing then counts its edges.
func (g *grower) takeEdges(step orbit.Step, p int) bool {
	for i, u := range step.Back {
		fits := g.host.Adjacent(p, g.block[u])
		if fits && !g.isCovering {
			o := g.orbitOf(p, g.block[u])
			fits = g.covers[o]+g.weight(o) <= g.host.Index()
			if fits {
				g.covers[o] += g.weight(o)
			}
		}
		if !fits {
			g.returnEdges(step.Back[:i], p)
			return false
		}
	}
	return true
}

func (g *grower) returnEdges(back []int, p int) {
	for i := 0; i < len(back) && !g.isCovering; i++ {
		o := g.orbitOf(p, g.block[back[i]])
		g.covers[o] -= g.weight(o)
	}
}

// keep ends a block. A covering counts each of its edge orbits once, which holds whatever its symmetry is.
func (g *grower) keep() {
	for _, p := range g.block {
		g.isTaken[p] = false
	}
	if !g.isCovering {
		return
	}
	var orbits []int
	for _, e := range g.pattern.Edges() {
		orbits = append(orbits, g.orbitOf(g.block[e[0]], g.block[e[1]]))
	}
	slices.Sort(orbits)
	for _, o := range slices.Compact(orbits) {
		g.covers[o]++
	}
}
