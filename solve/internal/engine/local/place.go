package local

import (
	"math/bits"
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/orbit"
)

// A pattern can have far too many copies to list, so full base blocks are found
// one at a time, by a short randomised depth-first search over the free edge
// orbits. When none fits, a placed block is dropped.
//
// What makes it work is pruning on the degree that each point orbit still needs,
// so that the last block has a chance to fit what is left:
//   - that degree is 0, or at least the pattern's least degree;
//   - no more orbits need an odd degree than there are odd vertices to come;
//   - what the later blocks have no room for must go into this one.

// noBlock is the owner of an edge orbit that no full block is known to cover.
const noBlock = -1

// A move is a step of the sequence, with what is still to be placed after it.
type move struct {
	orbit.Step
	degree, oddLeft, degreeLeft int
}

type placer struct {
	*orbit.Model
	budget *budget
	random *source
	moves  []move
	words  int // in a set of points

	blocks   []design.Block // placed
	target   int            // how many are needed
	owner    []int32        // of each edge orbit: a block that covers it
	spare    []int8         // how many more times it is to be covered
	shown    []bool         // whether open holds it
	open     []uint64       // for each point, its neighbours over orbits that the placed blocks leave spare
	need     []int          // degree, for each point orbit
	capacity []int          // of one block, for each point orbit

	block      design.Block // being built
	onBlock    []uint64
	anywhere   []uint64 // all points
	starts     []uint64 // the least point of each orbit that needs more
	candidates []uint64 // a set for each depth
	later      int      // blocks to come after this one
	nodes      int      // left for this try
}

func place(b *budget, m *orbit.Model, random *source) []design.Block {
	for round := int64(1); !b.spent(); round++ {
		short, covered, ok := drawShortBlocks(b, m, random)
		if !ok {
			return nil
		}
		// Short blocks that were badly drawn must not take the whole budget.
		share := b.left
		if len(short) > 0 {
			share = min(share, round*200*int64(m.EdgeOrbits()))
		}
		inner := &budget{ctx: b.ctx, left: share}
		s := newPlacer(inner, m, random, covered)
		if s.run() {
			return append(s.repeated(), short...)
		}
		b.left -= share + int64(m.Host.Size())/4
	}
	return nil
}

func newPlacer(b *budget, m *orbit.Model, random *source, covered []bool) *placer {
	p := m.Pattern
	words := (m.N + 63) / 64
	s := &placer{
		Model:      m,
		budget:     b,
		random:     random,
		words:      words,
		blocks:     []design.Block{},
		owner:      make([]int32, m.EdgeOrbits()),
		spare:      make([]int8, m.EdgeOrbits()),
		shown:      make([]bool, m.EdgeOrbits()),
		open:       make([]uint64, m.N*words),
		need:       make([]int, len(m.PointOrbits)),
		block:      make(design.Block, p.Order()),
		onBlock:    make([]uint64, words),
		anywhere:   make([]uint64, words),
		starts:     make([]uint64, words),
		candidates: make([]uint64, p.Order()*words),
	}
	oddLeft := p.Odd
	degreeLeft := 2 * p.Size()
	for _, step := range p.Sequence {
		d := p.Degree(step.Vertex)
		oddLeft -= d % 2
		degreeLeft -= d
		s.moves = append(s.moves, move{step, d, oddLeft, degreeLeft})
	}
	for point := range m.N {
		s.anywhere[point/64] |= 1 << (point % 64)
	}
	for _, points := range m.PointOrbits {
		s.capacity = append(s.capacity, p.Capacity(len(points)))
	}
	for o := range s.owner {
		for s.owner[o] = noBlock; !covered[o] && int(s.spare[o]) < m.Host.Index(); s.target++ {
			s.release(o)
		}
	}
	s.target /= p.Size()
	return s
}

// repeated returns the blocks, each as often as it takes to stand for a full orbit.
func (s *placer) repeated() (blocks []design.Block) {
	if s.Host.Index() == 1 {
		return s.blocks
	}
	for _, block := range s.blocks {
		blocks = append(blocks, s.Pattern.Repeated(*s.Group, block, s.Order)...)
	}
	return blocks
}

func (s *placer) run() bool {
	for len(s.blocks) < s.target {
		if s.budget.spent() {
			return false
		}
		if s.grow() {
			s.keep()
			continue
		}
		for len(s.blocks) > 0 {
			s.drop(s.victim())
			if s.random.below(dropMore) != 0 {
				break
			}
		}
	}
	return true
}

const (
	dropMore    = 32  // one drop in so many is followed by another
	nodesPerTry = 300 // besides one descent
)

// grow tries to build one block. On success its orbits are claimed.
func (s *placer) grow() bool {
	s.later = s.target - len(s.blocks) - 1
	clear(s.starts)
	odd, excess := 0, 0
	for o, need := range s.need {
		if first := s.PointOrbits[o][0]; need > 0 {
			s.starts[first/64] |= 1 << (first % 64)
			odd += need & 1
			excess += max(need-s.later*s.capacity[o], 0)
		}
	}
	s.budget.left -= int64(len(s.need)/4 + 1)
	s.nodes = nodesPerTry + len(s.moves)
	clear(s.onBlock)
	return s.extend(0, odd, excess)
}

// extend places the vertices from the given depth on. Among the point orbits,
// odd need an odd degree, and excess is the degree that later blocks cannot give.
func (s *placer) extend(depth, odd, excess int) bool {
	if depth == len(s.moves) {
		return true
	}
	mv := &s.moves[depth]
	set := s.candidatesFor(depth)
	least := s.Pattern.LeastDegree()
	oddRoom := mv.oddLeft + s.later*s.Pattern.Odd
	// Scan the set from a random point on, wrapping round.
	start := s.random.below(s.N)
	for i := range s.words {
		word := start/64 + i
		if word >= s.words {
			word -= s.words
		}
		for w := bits.RotateLeft64(set[word], -start); w != 0; w &= w - 1 {
			p := word*64 + (bits.TrailingZeros64(w)+start)&63
			s.budget.left--
			o := s.PointOrbit[p]
			before := s.need[o]
			after := before - mv.degree
			room := s.later * s.capacity[o]
			nowOdd := odd + after&1 - before&1
			nowExcess := excess + max(after-room, 0) - max(before-room, 0)
			if after != 0 && after < least || nowOdd > oddRoom || nowExcess > mv.degreeLeft || !s.claim(mv, p) {
				continue
			}
			s.block[mv.Vertex] = p
			s.need[o] = after
			s.onBlock[word] ^= 1 << (p & 63)
			if s.extend(depth+1, nowOdd, nowExcess) {
				return true
			}
			s.onBlock[word] ^= 1 << (p & 63)
			s.need[o] = before
			s.unclaim(mv.Back, p)
			s.nodes--
			if s.nodes <= 0 {
				return false
			}
		}
	}
	return false
}

func (s *placer) candidatesFor(depth int) []uint64 {
	set := s.candidates[depth*s.words:][:s.words]
	from := s.anywhere
	if depth == 0 {
		from = s.starts
	}
	for i := range set {
		w := from[i] &^ s.onBlock[i]
		for _, u := range s.moves[depth].Back {
			w &= s.open[s.block[u]*s.words+i]
		}
		set[i] = w
	}
	s.budget.left -= int64(1 + s.words/4)
	return set
}

// claim takes the orbits of the edges from p back into the block, if all are free.
func (s *placer) claim(mv *move, p int) bool {
	for i, u := range mv.Back {
		o := s.EdgeOrbit(s.block[u], p)
		if s.spare[o] == 0 {
			s.unclaim(mv.Back[:i], p)
			return false
		}
		s.spare[o]--
	}
	return true
}

func (s *placer) unclaim(back []int, p int) {
	for _, u := range back {
		s.spare[s.EdgeOrbit(s.block[u], p)]++
	}
}

// keep places the block that grow built.
func (s *placer) keep() {
	for _, e := range s.Pattern.Edges() {
		o := s.EdgeOrbit(s.block[e[0]], s.block[e[1]])
		s.owner[o] = int32(len(s.blocks))
		s.show(o)
	}
	s.blocks = append(s.blocks, slices.Clone(s.block))
}

// drop removes a block, and moves the last one into its place.
func (s *placer) drop(i int) {
	last := len(s.blocks) - 1
	dropped, moved := s.blocks[i], s.blocks[last]
	for _, e := range s.Pattern.Edges() {
		s.owner[s.EdgeOrbit(moved[e[0]], moved[e[1]])] = int32(i)
	}
	for _, e := range s.Pattern.Edges() {
		s.release(s.EdgeOrbit(dropped[e[0]], dropped[e[1]]))
	}
	s.blocks[i] = moved
	s.blocks = s.blocks[:last]
}

func (s *placer) release(o int) {
	a, b := s.Ends(o)
	s.need[a]++
	s.need[b]++
	s.owner[o] = noBlock
	s.spare[o]++
	s.show(o)
}

// show adds an orbit's edges to open if it is spare, and otherwise takes them out.
func (s *placer) show(o int) {
	if s.shown[o] == (s.spare[o] > 0) {
		return
	}
	s.shown[o] = !s.shown[o]
	edges := s.Edges(o)
	for _, e := range edges {
		p, q := int(e.P), int(e.Q)
		s.open[p*s.words+q>>6] ^= 1 << (q & 63)
		s.open[q*s.words+p>>6] ^= 1 << (p & 63)
	}
	s.budget.left -= int64(1 + len(edges)/4)
}

// victim chooses a block to drop. Of a few neighbours of the free edges it takes
// the one that adds fewest point orbits to them, and then the one on the busiest.
// That keeps the free edges dense on a few points, where a rigid pattern can fit.
func (s *placer) victim() int {
	const newOrbit = 100
	best, least := -1, 0
	for range min(8, 1+len(s.blocks)/4) {
		i := s.neighbour()
		spread := 0
		for _, p := range s.blocks[i] {
			if need := s.need[s.PointOrbit[p]]; need == 0 {
				spread += newOrbit
			} else {
				spread -= need
			}
		}
		s.budget.left -= int64(4 + 2*s.words)
		if best < 0 || spread < least {
			best, least = i, spread
		}
	}
	return best
}

// neighbour returns a block that meets the free edges twice, if it can: the owner
// of the edge that joins the ends of a short walk over them. For triangles,
// dropping that is Stinson's hill-climbing.
func (s *placer) neighbour() int {
	from := s.randomPoint(s.starts)
	to := from
	for range 2 + s.random.below(2)*s.random.below(3) {
		if to >= 0 {
			to = s.randomPoint(s.open[to*s.words:][:s.words])
		}
	}
	if to >= 0 {
		if o := s.EdgeOrbit(from, to); o != orbit.NoEdge && s.owner[o] >= 0 {
			return int(s.owner[o])
		}
	}
	if to == from && s.random.below(16) != 0 {
		return s.neighbour()
	}
	return s.random.below(len(s.blocks))
}

// randomPoint returns a member of a set, or -1 if it is empty.
func (s *placer) randomPoint(set []uint64) int {
	size := 0
	for _, w := range set {
		size += bits.OnesCount64(w)
	}
	skip := s.random.below(size)
	for i, w := range set {
		if count := bits.OnesCount64(w); skip >= count {
			skip -= count
			continue
		}
		for range skip {
			w &= w - 1
		}
		return 64*i + bits.TrailingZeros64(w)
	}
	return -1
}
