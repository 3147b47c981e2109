package local

import (
	"math"
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/bounds"
	"github.com/thetadesigns/gdesign/internal/orbit"
)

// Under a group, a base block that nearly spans the host leaves a depth-first search no
// choice at its end. So a rotor keeps every block a whole theta, and anneals away the edge
// orbits that are covered twice. A move brings a point next to another over an orbit
// that is not covered: by reversing the part of a path between them, which is Pósa's
// rotation, or else by putting it in a neighbour's place.
type rotor struct {
	*orbit.Model
	budget *budget
	random *source
	paths  [3][]int
	spots  []spot // of each vertex; the ends have that on the first path

	blocks   []design.Block
	vertexAt [][]int // for each block and point, or -1
	covers   []int   // of each edge orbit
	free     []int   // the orbits that are not covered
	freeAt   []int
}

// A spot is a position on one of the theta's paths.
type spot struct{ path, at int }

// rotorTemperature trades getting stuck, if it is lower, against never settling.
const rotorTemperature = 0.17

// canRotate reports whether the model has only a few full base blocks, on a complete host.
func canRotate(m *orbit.Model) bool {
	const few = 8 // base blocks
	blocks, _ := m.FullBlocks()
	return m.Order > 1 && m.Host.IsComplete() && blocks <= few && bounds.FullObstruction(m) == ""
}

func rotate(b *budget, m *orbit.Model, paths [3][]int, random *source) []design.Block {
	s := &rotor{
		Model:  m,
		budget: b,
		random: random,
		paths:  paths,
		spots:  make([]spot, m.Pattern.Order()),
		covers: make([]int, m.EdgeOrbits()),
	}
	for i, path := range slices.Backward(paths[:]) {
		for at, v := range path {
			s.spots[v] = spot{i, at}
		}
	}
	for o := range s.covers {
		s.free = append(s.free, o)
		s.freeAt = append(s.freeAt, o)
	}
	for range m.EdgeOrbits() / m.Pattern.Size() {
		s.addBlock()
	}
	uphill := uint64(math.Exp(-1/rotorTemperature) * (1 << 63) * 2)
	for len(s.free) > 0 {
		if b.spent() {
			return nil
		}
		allowed := len(s.free)
		for draw := s.random.Uint64(); draw < uphill; draw = s.random.Uint64() {
			allowed++
		}
		s.move(allowed)
	}
	return s.blocks
}

// addBlock adds a block on random points.
func (s *rotor) addBlock() {
	block := make(design.Block, len(s.spots))
	vertexAt := slices.Repeat([]int{-1}, s.N)
	for v := range block {
		for block[v] = s.random.below(s.N); vertexAt[block[v]] >= 0; {
			block[v] = (block[v] + 1) % s.N
		}
		vertexAt[block[v]] = v
	}
	for _, e := range s.Pattern.Edges() {
		s.cover(block[e[0]], block[e[1]], 1)
	}
	s.blocks = append(s.blocks, block)
	s.vertexAt = append(s.vertexAt, vertexAt)
}

// cover changes by one how often the orbit of pq is covered.
func (s *rotor) cover(p, q, change int) {
	o := s.EdgeOrbit(p, q)
	s.covers[o] += change
	switch s.covers[o] {
	case 0:
		s.freeAt[o] = len(s.free)
		s.free = append(s.free, o)
	case change: // it was free
		last := s.free[len(s.free)-1]
		s.free[s.freeAt[o]] = last
		s.freeAt[last] = s.freeAt[o]
		s.free = s.free[:len(s.free)-1]
	}
}

// move tries one move, which stands if it leaves no more than so many orbits free.
func (s *rotor) move(allowed int) {
	s.budget.left -= 4
	edges := s.Edges(s.free[s.random.below(len(s.free))])
	edge := edges[s.random.below(len(edges))]
	b := s.random.below(len(s.blocks))
	p := int(edge.P)
	q := int(edge.Q)
	coins := s.random.Uint64()
	if coins&1 == 0 {
		p, q = q, p
	}
	u, v := s.vertexAt[b][p], s.vertexAt[b][q]
	if u < 0 {
		return
	}
	if v >= 0 && coins&6 != 0 && s.spots[u].path == s.spots[v].path {
		from := min(s.spots[u].at, s.spots[v].at)
		to := max(s.spots[u].at, s.spots[v].at)
		side := int(coins >> 3 & 1)
		s.tryReversal(b, s.paths[s.spots[u].path], from+side, to+side-1, allowed)
		return
	}
	near := s.Pattern.Neighbors(u)
	v = near[s.random.below(len(near))]
	old := s.blocks[b][v]
	s.put(b, v, q)
	if len(s.free) > allowed {
		s.put(b, v, old)
	}
	s.budget.left -= 4
}

// tryReversal reverses the positions from first to last of a path.
func (s *rotor) tryReversal(b int, path []int, first, last, allowed int) {
	if first < 1 || last > len(path)-2 || first >= last {
		return
	}
	block := s.blocks[b]
	before := block[path[first-1]]
	head := block[path[first]]
	tail := block[path[last]]
	after := block[path[last+1]]
	turn := func(sign int) {
		s.cover(before, head, -sign)
		s.cover(tail, after, -sign)
		s.cover(before, tail, sign)
		s.cover(head, after, sign)
	}
	turn(1)
	if len(s.free) > allowed {
		turn(-1)
		return
	}
	s.budget.left -= int64(last-first) / 4
	for ; first < last; first, last = first+1, last-1 {
		u, v := path[first], path[last]
		block[u], block[v] = block[v], block[u]
		s.vertexAt[b][block[u]], s.vertexAt[b][block[v]] = u, v
	}
}

// put moves vertex v of block b to point q. A vertex that was there takes v's old point.
func (s *rotor) put(b, v, q int) {
	block := s.blocks[b]
	p := s.blocks[b][v]
	other := s.vertexAt[b][q]
	edgesAt := func(change int) {
		for _, u := range s.Pattern.Neighbors(v) {
			s.cover(block[v], block[u], change)
		}
		if other < 0 || other == v {
			return
		}
		for _, u := range s.Pattern.Neighbors(other) {
			if u != v {
				s.cover(block[other], block[u], change)
			}
		}
	}
	edgesAt(-1)
	block[v], s.vertexAt[b][p], s.vertexAt[b][q] = q, other, v
	if other >= 0 {
		block[other] = p
	}
	edgesAt(1)
}
