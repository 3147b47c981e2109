// Package orbit reduces a decomposition problem to orbits under a group. Every
// search and encoding starts from its [Model].
//
// A base block whose stabiliser is trivial is full: its edges lie in distinct
// edge orbits, each as long as the group's order. Any other is short. Base
// blocks make a design exactly when the images of each are edge-disjoint and
// they meet every edge orbit once between them.
//
// The files: model.go, the orbits; elements.go, the group's elements;
// pattern.go and symmetry.go, the pattern; counting.go, necessary conditions;
// copy.go, copies.go and sample.go, base blocks of any kind; assign.go, the
// first of two steps; layout.go, where blocks may lie; groups.go, the groups
// worth trying.
package orbit

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/thetadesigns/gdesign/design"
)

// MaxPoints bounds the order of a host that is searched or encoded, because a
// model holds a table of all pairs of points.
const MaxPoints = 5000

// ErrTooLarge marks a refusal that comes from a size limit.
var ErrTooLarge = errors.New("too large")

// NoEdge stands for a pair of points that are not adjacent.
const NoEdge = -1

// A Model is a host cut into orbits, and a pattern to place in it. It is read-only.
type Model struct {
	design.Problem // with a Group
	Pattern        *Pattern
	N              int // points
	Order          int // of the group

	PointOrbits [][]int // each in increasing order, and ordered by least point
	PointOrbit  []int   // of each point

	// Stabilisers holds every element but the identity that can fix a block,
	// and perhaps more. If it is empty, all base blocks are full.
	Stabilisers []design.Perm

	table  []int32 // the orbit of each ordered pair
	edges  []Pair  // orbit by orbit
	starts []int32
}

// A Pair is a host edge.
type Pair struct{ P, Q uint16 }

// New builds the model of a problem under the given group.
func New(ctx context.Context, p design.Problem, group design.Group) (*Model, error) {
	if p.Graph.Size() == 0 {
		return nil, errors.New("the graph has no edges")
	}
	if n := p.Host.Order(); n > MaxPoints {
		return nil, fmt.Errorf("the host is %w to search or encode: %d points are over the limit of %d", ErrTooLarge, n, MaxPoints)
	}
	if err := group.Check(p.Host); err != nil {
		return nil, err
	}
	p.Group = &group
	m := &Model{Problem: p, Pattern: newPattern(p.Graph), N: p.Host.Order()}
	if err := m.listElements(ctx); err != nil {
		return nil, err
	}
	m.PointOrbits, m.PointOrbit = Points(group, m.N)
	for _, points := range m.PointOrbits {
		slices.Sort(points)
	}
	return m, m.findEdgeOrbits(ctx)
}

// Points returns the orbits of a group on n points, ordered by least point, and
// each point's orbit. An orbit lists its points in the order that the generators
// reach them.
func Points(group design.Group, n int) (orbits [][]int, orbitOf []int) {
	orbitOf = slices.Repeat([]int{-1}, n)
	for first := range n {
		if orbitOf[first] >= 0 {
			continue
		}
		orbitOf[first] = len(orbits)
		points := []int{first}
		for i := 0; i < len(points); i++ {
			for _, g := range group {
				if q := g[points[i]]; orbitOf[q] < 0 {
					orbitOf[q], points = len(orbits), append(points, q)
				}
			}
		}
		orbits = append(orbits, points)
	}
	return orbits, orbitOf
}

// findEdgeOrbits numbers the orbits in the order of their least edges.
func (m *Model) findEdgeOrbits(ctx context.Context) error {
	m.table = make([]int32, m.N*m.N)
	for i := range m.table {
		m.table[i] = NoEdge
	}
	m.edges, m.starts = make([]Pair, 0, m.Host.Size()), []int32{0}
	add := func(p, q int) {
		if m.table[p*m.N+q] == NoEdge {
			o := int32(m.EdgeOrbits())
			m.table[p*m.N+q], m.table[q*m.N+p] = o, o
			m.edges = append(m.edges, Pair{uint16(p), uint16(q)})
		}
	}
	for e := range m.Host.Edges() {
		start := len(m.edges)
		add(e[0], e[1])
		for i := start; i < len(m.edges); i++ {
			if i%(1<<16) == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			for _, g := range *m.Group {
				add(g[m.edges[i].P], g[m.edges[i].Q])
			}
		}
		if len(m.edges) > start {
			m.starts = append(m.starts, int32(len(m.edges)))
		}
	}
	return nil
}

// EdgeOrbits returns the number of edge orbits.
func (m *Model) EdgeOrbits() int { return len(m.starts) - 1 }

// EdgeOrbit returns the orbit of the edge pq, or NoEdge.
func (m *Model) EdgeOrbit(p, q int) int { return int(m.table[p*m.N+q]) }

// Row returns EdgeOrbit(p, q) for every q.
func (m *Model) Row(p int) []int32 { return m.table[p*m.N : (p+1)*m.N] }

// Edges returns the edges of an orbit, the least first.
func (m *Model) Edges(o int) []Pair { return m.edges[m.starts[o]:m.starts[o+1]] }

// Ends returns the point orbits at the two ends of the edges of an orbit.
func (m *Model) Ends(o int) (int, int) {
	e := m.edges[m.starts[o]]
	return m.PointOrbit[e.P], m.PointOrbit[e.Q]
}

// IsShort reports whether an edge orbit is shorter than the group's order.
func (m *Model) IsShort(o int) bool { return len(m.Edges(o)) < m.Order }

// FullOnly reports whether every base block of every design is full.
func (m *Model) FullOnly() bool { return len(m.Stabilisers) == 0 }

// FullBlocks returns the number of base blocks in a design whose base blocks
// are all full, and whether the edge orbits allow such a design.
func (m *Model) FullBlocks() (int, bool) {
	orbits, e := m.EdgeOrbits(), m.Pattern.Size()
	return orbits / e, orbits%e == 0 && orbits*m.Order == m.Host.Size()
}

// Demand returns for each point orbit the number of ends of edge orbits in it.
// Full base blocks must put vertices there whose degrees add up to just that.
func (m *Model) Demand() []int {
	demand := make([]int, len(m.PointOrbits))
	for o := range m.EdgeOrbits() {
		a, b := m.Ends(o)
		demand[a]++
		demand[b]++
	}
	return demand
}

// Fits reports whether the host has a point for every vertex, isolated ones included.
func (m *Model) Fits() bool { return m.Graph.Order() <= m.N }

// Family turns placements of the pattern into base blocks of the graph.
func (m *Model) Family(blocks []design.Block) design.Family {
	whole := make([]design.Block, len(blocks))
	for i, b := range blocks {
		whole[i] = Pad(m.Graph, b)
	}
	return design.NewFamily(*m.Group, whole...)
}
