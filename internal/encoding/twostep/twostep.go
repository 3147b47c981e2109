// Package twostep takes the first of two steps towards a design whose base blocks are all full.
//
// It gives each vertex of each base block a point orbit, so that every pair of point
// orbits gets as many edges as it has edge orbits. Any design has such an assignment,
// and one is quick to find, since only counts matter. What is left for an encoding is
// to choose a point in each orbit. A second step with no solution proves nothing.
package twostep

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/thetadesigns/gdesign/internal/bounds"
	"github.com/thetadesigns/gdesign/internal/orbit"
)

// mostPointOrbits bounds the table of pairs of point orbits.
const mostPointOrbits = 1000

// CanAssign reports whether two steps make sense: the group is not trivial, and
// counting allows a design whose base blocks are all full.
func CanAssign(m *orbit.Model) bool {
	return m.Order > 1 &&
		m.EdgeOrbits() > 0 &&
		len(m.PointOrbits) <= mostPointOrbits &&
		m.Fits() &&
		bounds.FullObstruction(m) == ""
}

// FirstStep is like [Assign] for any model. It returns nil if two steps make no sense.
func FirstStep(ctx context.Context, m *orbit.Model, random *rand.Rand, moves int64) orbit.Assignment {
	if !CanAssign(m) {
		return nil
	}
	return Assign(ctx, m, random, moves)
}

// Assign finds a random assignment by annealing, for a model that CanAssign. It
// returns nil if it finds none in so many moves.
func Assign(ctx context.Context, m *orbit.Model, random *rand.Rand, moves int64) orbit.Assignment {
	blocks, _ := m.FullBlocks()
	k := len(m.PointOrbits)
	vertices := m.Pattern.Order()
	a := &assigner{
		Model:   m,
		k:       k,
		surplus: make([]int, k*k),
		load:    make([]int, blocks*k),
		choice:  make(orbit.Assignment, blocks),
	}
	for o := range m.EdgeOrbits() {
		p, q := m.Ends(o)
		a.addEdge(p, q, -1)
	}
	for b := range a.choice {
		a.choice[b] = make([]int, vertices)
		for v := range vertices {
			a.choice[b][v] = m.PointOrbit[random.IntN(m.N)]
			a.addVertex(b, a.choice[b][v], 1)
		}
		for _, e := range m.Pattern.Edges() {
			a.addEdge(a.choice[b][e[0]], a.choice[b][e[1]], 1)
		}
	}
	// A higher temperature wanders, and a lower one sticks a few edges from the end.
	const temperature = 0.3
	for ; a.cost > 0; moves-- {
		if moves <= 0 || moves%4096 == 0 && ctx.Err() != nil {
			return nil
		}
		// Move one vertex, or swap two of one block, which keeps its loads.
		b := random.IntN(blocks)
		v := random.IntN(vertices)
		w := random.IntN(vertices)
		before := a.cost
		fromV := a.choice[b][v]
		fromW := a.choice[b][w]
		if random.IntN(2) == 0 {
			a.move(b, v, random.IntN(k))
		} else {
			a.move(b, v, fromW)
			a.move(b, w, fromV)
		}
		if a.cost > before && random.Float64() > math.Exp(float64(before-a.cost)/temperature) {
			a.move(b, v, fromV)
			a.move(b, w, fromW)
		}
	}
	return a.choice
}

// An assigner keeps cost equal to the edges that pairs of orbits have too many
// or too few, plus the vertices that do not fit in their orbits.
type assigner struct {
	*orbit.Model
	k       int
	choice  orbit.Assignment
	surplus []int // of edges, for each pair of point orbits
	load    []int // of vertices, for each block and point orbit
	cost    int
}

func (a *assigner) addEdge(p, q, count int) {
	s := &a.surplus[min(p, q)*a.k+max(p, q)]
	a.cost -= max(*s, -*s)
	*s += count
	a.cost += max(*s, -*s)
}

func (a *assigner) addVertex(b, o, count int) {
	load := &a.load[b*a.k+o]
	room := len(a.PointOrbits[o])
	a.cost -= max(*load-room, 0)
	*load += count
	a.cost += max(*load-room, 0)
}

func (a *assigner) move(b, v, to int) {
	from := a.choice[b][v]
	if from == to {
		return
	}
	for _, w := range a.Pattern.Neighbors(v) {
		a.addEdge(from, a.choice[b][w], -1)
		a.addEdge(to, a.choice[b][w], 1)
	}
	a.addVertex(b, from, -1)
	a.addVertex(b, to, 1)
	a.choice[b][v] = to
}
