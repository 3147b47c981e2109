package cnf

import (
	"context"
	"slices"

	"github.com/thetadesigns/gdesign/internal/orbit"
)

// coveredOrbits returns for each edge orbit the literal "the block covers it".
func (e *emitter) coveredOrbits(meets orbitLits) []Lit {
	covers := make([]Lit, e.model.EdgeOrbits())
	for o := range covers {
		covers[o] = e.anyOf(meets[o])
		if !e.mayBeShort {
			e.atMostOne(meets[o])
		}
	}
	return covers
}

// breakSymmetry keeps one way of writing each design, in three steps that do
// not disturb one another.
//
// With no group on a complete host, the points can be renamed so that the first
// block lies on 0, 1, 2, ... in the order of the sequence; it then covers the first
// edge. The blocks go in the order of their least edge orbits, unused ones
// last; no image or relabelling of a block changes its orbits. And each block
// is the least, in the order of the sequence, of all relabellings of all its
// images. That one meets the pattern's chain, and has its first vertex on the
// least point of an orbit, as the layout asks.
func (e *emitter) breakSymmetry(block int, previous, covers []Lit) {
	m := e.model
	if block == 0 && m.Order == 1 && m.Host.IsComplete() && m.Fits() {
		for p, step := range m.Pattern.Sequence {
			e.clause(e.at(block, step.Vertex, p))
		}
	}
	if previous != nil {
		e.before(previous, covers)
	}
	for v, u := range e.chain.Below {
		if u >= 0 {
			e.before(e.byPoint(block, u), e.byPoint(block, v))
		}
	}
}

// byPoint returns a vertex's variable for each point, or 0.
func (e *emitter) byPoint(block, v int) []Lit {
	lits := make([]Lit, e.model.N)
	for p := range lits {
		lits[p] = e.at(block, v, p)
	}
	return lits
}

// before says that if late[i] is true, so is some early[j] with j < i. A 0 is false.
func (e *emitter) before(early, late []Lit) {
	var seen []Lit // at most one literal, which implies an early one so far
	for i, lit := range late {
		if lit != 0 {
			e.clause(append(seen, -lit)...)
		}
		if early[i] != 0 {
			next := e.fresh(1)
			e.clause(append(seen, early[i], -next)...)
			seen = []Lit{next}
		}
	}
}

// meetDegrees says that the vertices in each point orbit have the total degree
// that its edge orbits call for. That follows from the rest when all blocks are
// full, but a solver would have to count to see it.
func (e *emitter) meetDegrees(ctx context.Context) error {
	m := e.model
	for o, demand := range m.OrbitDegrees() {
		if err := ctx.Err(); err != nil {
			return err
		}
		var choices [][]term
		for block := range e.first {
			choices = append(choices, e.degreeChoices(block, m.PointOrbits[o])...)
		}
		// The counter has a variable for each choice and subtotal; it must not outgrow the rest.
		if float64(len(choices)*demand*len(m.PointOrbits)) <= EstimateComplete(m) {
			e.sum(choices, demand)
		}
	}
	return nil
}

// degreeChoices returns the degrees that a block can put on a point orbit.
func (e *emitter) degreeChoices(block int, points []int) (choices [][]term) {
	pattern := e.model.Pattern
	placed := func(v int) (lits []Lit) {
		for _, p := range points {
			if lit := e.at(block, v, p); lit != 0 {
				lits = append(lits, lit)
			}
		}
		return lits
	}
	if len(points) > 1 {
		for v := range pattern.Order() {
			choices = append(choices, []term{{pattern.Degree(v), e.anyOf(placed(v))}})
		}
		return choices
	}
	var choice []term // one point takes one vertex at most
	for _, degree := range slices.Compact(slices.Clone(pattern.Degrees)) {
		var lits []Lit
		for v := range pattern.Order() {
			if pattern.Degree(v) == degree {
				lits = append(lits, placed(v)...)
			}
		}
		choice = append(choice, term{degree, e.anyOf(lits)})
	}
	return [][]term{choice}
}

// keepImagesDisjoint admits short blocks. The images of a block are
// edge-disjoint exactly when each element that takes one of its edges to one of
// its edges fixes it. So there is a variable for "this element fixes the
// block", and a pair of edges is ruled out if an element that cannot fix a
// block takes one to the other.
func (e *emitter) keepImagesDisjoint(block int) {
	m := e.model
	holds := e.hostEdges(block)
	fixes := e.freshList(len(m.Stabilisers))
	for o := range m.EdgeOrbits() {
		edges := m.Edges(o)
		for i, edge := range edges {
			x := holds[pairOf(int(edge.P), int(edge.Q))]
			movers := map[Lit]int{x: 1} // how many elements take the edge to each other one
			for k, g := range m.Stabilisers {
				y := holds[pairOf(g[edge.P], g[edge.Q])]
				movers[y]++
				if x == y {
					e.clause(-x, fixes[k])
				} else {
					e.clause(-x, -y, fixes[k])
					e.clause(-x, -fixes[k], y)
				}
			}
			for _, other := range edges[:i+1] {
				if y := holds[pairOf(int(other.P), int(other.Q))]; movers[y] < m.Order/len(edges) {
					e.clause(slices.Compact([]Lit{-x, -y})...)
				}
			}
		}
	}
}

func pairOf(p, q int) orbit.Pair { return orbit.Pair{P: uint16(min(p, q)), Q: uint16(max(p, q))} }

// hostEdges returns for each host edge the literal "the block holds it".
func (e *emitter) hostEdges(block int) map[orbit.Pair]Lit {
	m := e.model
	visited := make([]Lit, m.N)
	at := make([][]Lit, m.N) // by point and vertex
	for p := range at {
		for v := range m.Pattern.Order() {
			at[p] = append(at[p], e.at(block, v, p))
		}
		visited[p] = e.anyOf(slices.DeleteFunc(slices.Clone(at[p]), func(l Lit) bool { return l == 0 }))
	}
	holds := map[orbit.Pair]Lit{}
	for edge := range m.Host.Edges() {
		y := e.fresh(1)
		holds[pairOf(edge[0], edge[1])] = y
		e.clause(-y, visited[edge[0]])
		for u, x := range at[edge[0]] {
			if x == 0 {
				continue
			}
			partners := []Lit{-y, -x}
			for _, v := range m.Pattern.Neighbors(u) {
				if other := at[edge[1]][v]; other != 0 {
					e.clause(-x, -other, y)
					partners = append(partners, other)
				}
			}
			e.clause(partners...)
		}
	}
	return holds
}
