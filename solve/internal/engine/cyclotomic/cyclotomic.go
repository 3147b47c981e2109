// Package cyclotomic finds difference families in a finite field whose base blocks are all multiples of one.
//
// Up to sign and a group H of multipliers that fix the block, the differences of GF(q) form a cyclic group. If one
// block's differences fall evenly on the cosets of a subgroup, its multiples by that subgroup are a difference
// family (Wilson's lemma). More generally it is enough that translates of them tile the cyclic group. The
// multipliers need not preserve the design, so no search under a group would see it so soon.
package cyclotomic

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/field"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/solve/internal/race"
)

// Engine is the search. It never proves that there is no design.
type Engine struct{}

// Suits takes a complete host whose order is a power of a prime above the
// index, if that has a whole number of base blocks.
func (Engine) Suits(g design.Graph, c *race.Case) race.Suitability {
	q, index := c.Host.Order(), c.Host.Index()
	primes := field.Primes(q)
	if !c.Free || !c.Host.IsComplete() || len(primes) != 1 || primes[0] <= max(index, 2) || q > orbit.MaxPoints ||
		g.Size()%index != 0 || (q-1)/2*index%g.Size() != 0 {
		return race.Suitability{}
	}
	return race.Suitability{Turns: race.Afresh, NeedsNoModel: true, IsLikely: true}
}

// Try shares its steps among the kinds of block that may serve.
func (Engine) Try(ctx context.Context, a *race.Attempt) (race.Outcome, error) {
	f, _ := field.New(a.Case.Host.Order()) // Suits has seen that there is one
	pattern := orbit.NewPattern(a.Graph)
	chains, err := a.Chains()
	if err != nil {
		return race.Outcome{}, err
	}
	kinds := kindsOf(pattern, chains[0], f.Order, a.Case.Host.Index())
	a.Starting("cyclotomic")
	left, isOpen := a.Steps, false
	for i, k := range kinds {
		s := newSearch(ctx, f, k, a.Random, left/int64(len(kinds)-i))
		left -= s.left
		if s.extend(0) && s.shifts != nil {
			return s.outcome(), nil
		}
		left, isOpen = left+s.left, isOpen || s.left <= 0
	}
	if isOpen {
		return race.Outcome{}, ctx.Err()
	}
	return race.Outcome{Verdict: race.Declined, Steps: a.Steps - left}, nil
}

// A kind of block is fixed by multipliers that act on it as turn does, and is to
// meet each of so many classes so many times at most.
type kind struct {
	turn           design.Perm
	order          int // of turn
	classes, times int
	steps          []step
	edges          int // orbits of them
}

// A step places a vertex, and the others of its orbit.
type step struct {
	vertex int
	edges  []design.Edge // one from each orbit of those that it completes
	at     int           // its point, if that is given; or anywhere
	below  int           // a vertex whose point must be less, or -1
	// once says that it need try only one point from each coset of the multipliers.
	once bool
}

// kindsOf returns the kinds that have a chance, those with most multipliers first.
func kindsOf(p *orbit.Pattern, chain orbit.Chain, q, index int) (kinds []kind) {
	const mostTiled = 256 // classes
	for _, turn := range turnsOf(p) {
		h := len(slices.MaxFunc(turn.Cycles(), func(a, b []int) int { return len(a) - len(b) }))
		if (q-1)%(2*h) != 0 || p.Size()%(h*index) != 0 {
			continue
		}
		k := newKind(p, chain, turn, h)
		k.classes = k.edges / index
		k.times = index
		if all := (q - 1) / (2 * h); h > 1 && index == 1 && all <= mostTiled {
			k.classes = all
		}
		if k.hasAChance(q) {
			kinds = append(kinds, k)
		}
	}
	slices.SortStableFunc(kinds, func(a, b kind) int { return b.order - a.order })
	return kinds
}

// hasAChance reports whether a block whose differences fall evenly is to be expected, and within reach.
func (k kind) hasAChance(q int) bool {
	const (
		fewest  = -9 // the logarithm of the expected number of blocks
		dearest = 32 // and of the tries for one
	)
	even := float64(k.edges / k.times)
	all, _ := math.Lgamma(float64(k.edges + 1))
	each, _ := math.Lgamma(float64(k.times + 1))
	chance := all - even*each - float64(k.edges)*math.Log(even)
	blocks := 0.0
	for _, s := range k.steps {
		if s.at == anywhere {
			blocks += math.Log(float64(q))
		}
	}
	return blocks+chance > fewest && (-chance < dearest || k.edges < 2*len(k.steps))
}

// turnsOf returns the identity, and some automorphisms of odd order that fix
// a vertex at most and move the others freely.
func turnsOf(p *orbit.Pattern) (turns []design.Perm) {
	const mostOfAnOrder = 4 // more kinds of block leave each fewer steps
	v := p.Order()
	for h := 1; h <= v; h += 2 {
		if v%h > 1 {
			continue
		}
		if h == 1 || p.IsComplete() {
			turn := make(design.Perm, v)
			for u := range turn {
				turn[u] = u
				if u < v-v%h {
					turn[u] = u - u%h + (u+1)%h
				}
			}
			turns = append(turns, turn)
			continue
		}
		count := 0
		for _, a := range p.Automorphisms() {
			cycles := a.Cycles()
			if count < mostOfAnOrder &&
				len(cycles) == v/h+v%h &&
				!slices.ContainsFunc(cycles, func(c []int) bool { return len(c) != 1 && len(c) != h }) {
				turns = append(turns, a)
				count++
			}
		}
	}
	return turns
}

// newKind orders the vertex orbits. An affine map takes the first two
// vertices, or the fixed one and another, to 0 and 1.
func newKind(p *orbit.Pattern, chain orbit.Chain, turn design.Perm, h int) kind {
	k := kind{turn: turn, order: h}
	depthOf := slices.Repeat([]int{-1}, p.Order())
	add := func(s step) {
		for v := s.vertex; depthOf[v] < 0; v = turn[v] {
			depthOf[v] = len(k.steps)
		}
		k.steps = append(k.steps, s)
	}
	for v, image := range turn {
		if v == image && h > 1 || h == 1 && v == chain.Sequence[0].Vertex {
			add(step{vertex: v, at: zero, below: -1})
		}
	}
	for _, planned := range chain.Sequence {
		if depthOf[planned.Vertex] >= 0 {
			continue
		}
		s := step{vertex: planned.Vertex, at: anywhere, below: -1}
		last := len(k.steps) - 1
		switch {
		case last < 0 || k.steps[last].at == zero:
			s.at = 0
		case h == 1:
			s.below = chain.Below[s.vertex]
		case p.IsComplete():
			s.below = k.steps[last].vertex
			s.once = true
		}
		add(s)
	}
	seen := map[design.Edge]bool{}
	for _, e := range p.Edges() {
		if seen[e] {
			continue
		}
		for u, v := turn[e[0]], turn[e[1]]; !seen[e]; u, v = turn[u], turn[v] {
			seen[design.Edge{min(u, v), max(u, v)}] = true
		}
		s := &k.steps[max(depthOf[e[0]], depthOf[e[1]])]
		s.edges, k.edges = append(s.edges, e), k.edges+1
	}
	return k
}

// outcome returns the multiples of the block, under the field's additive group.
func (s *search) outcome() race.Outcome {
	f := s.field
	out := race.Outcome{
		Verdict: race.Found,
		GroupName: fmt.Sprintf("the additive group of GF(%d), regular; each base block is a multiple of the first",
			f.Order),
	}
	for unit := 1; unit < f.Order; unit *= f.P {
		shift := make(design.Perm, f.Order)
		for x := range shift {
			shift[x] = f.Add(x, unit)
		}
		out.Group = append(out.Group, shift)
	}
	for _, shift := range s.shifts {
		block := make(design.Block, len(s.logs))
		for v, log := range s.logs {
			if log != zero {
				block[v] = f.Power(log + shift)
			}
		}
		out.Blocks = append(out.Blocks, block)
	}
	return out
}
