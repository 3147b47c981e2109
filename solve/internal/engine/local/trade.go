package local

import (
	"math"
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/orbit"
)

// With no group, placing blocks stalls from about 16 edges on, because the last
// block rarely has the right shape. So this search keeps every edge covered all
// the time, by a partition into trails, and anneals away its defects: trails of
// the wrong length, and points that a block visits twice. It has two moves.
//
// A trade swaps two segments of different trails that join the same two points.
// A switch swaps the opposite sides of a 4-cycle between two blocks. It keeps
// each block's points, so it still mixes when blocks nearly span the host and
// almost every trade would make a block visit a point twice.

const (
	temperature    = 0.2 // a lower one gets stuck, and a higher one never settles
	longestSegment = 4   // edges; longer segments give more moves, which are slower to find
)

type trader struct {
	partition
	repeats   []int // for each block, visits beyond the first
	defective []int // blocks
	listedAt  []int // each block's place in defective, or -1
	uphill    [8]uint64
	switches  int  // tried for each trade
	spans     bool // so the partition starts with no repeats, and only switches are made
	scratch   [2][]int32
}

// canTrade reports whether the model has no group, and tables of a modest size.
func canTrade(m *orbit.Model) bool {
	blocks, ok := m.FullBlocks()
	return ok && m.Order == 1 && blocks > 0 && blocks*m.N <= 1<<26
}

// nearlySpans reports whether a block misses few points. The smallest thetas have too few switches to count.
func nearlySpans(m *orbit.Model) bool {
	return m.Pattern.Size() >= 24 && 8*m.Pattern.Order() > 7*m.N && m.Host.IsComplete()
}

func trade(b *budget, m *orbit.Model, paths [3][]int, random *source) []design.Block {
	blocks, _ := m.FullBlocks()
	s := &trader{
		partition: partition{
			Model: m, budget: b, random: random,
			trails: make([][]int32, 3*blocks), positions: make([]position, m.N*m.N), visits: make([]int16, blocks*m.N),
		},
		repeats: make([]int, blocks), listedAt: make([]int, blocks),
	}
	for i, path := range paths {
		s.want[i] = len(path) - 1
	}
	for rise := 1; rise < len(s.uphill); rise++ {
		s.uphill[rise] = uint64(math.Exp(-float64(rise)/temperature) * (1 << 63) * 2)
	}
	s.spans = nearlySpans(m)
	if 3*m.Pattern.Order() > 2*m.N {
		s.switches = 16
	}
	// The ends are fixed at the start and may allow no design, so start again now and then.
	for patience := 2000 * int64(m.Host.Size()); !b.spent(); {
		floor := b.left - patience
		if s.spans && !s.startSpanning(floor) || !s.spans && !s.start() {
			continue
		}
		if s.anneal(floor) {
			return s.blocks(paths)
		}
		patience += patience / 2
	}
	return nil
}

// anneal runs until no block is defective or the budget is down to floor.
func (s *trader) anneal(floor int64) bool {
	s.defective = s.defective[:0]
	for b := range s.repeats {
		s.repeats[b] = 0
		s.listedAt[b] = -1
		for _, count := range s.visitsOf(b) {
			s.repeats[b] += max(int(count)-1, 0)
		}
		s.relist(b)
	}
	for len(s.defective) > 0 {
		if s.budget.spent() || s.budget.left < floor {
			return false
		}
		b := s.defective[s.random.below(len(s.defective))]
		if !s.spans {
			s.tradeNear(s.findDefect(b))
		}
		for i := range s.switches {
			if i == s.switches/2 {
				b = s.random.below(len(s.repeats))
			}
			s.trySwitch(b)
		}
	}
	return true
}

func (s *trader) lengths(b int) [3]int {
	return [3]int{len(s.trails[3*b]) - 1, len(s.trails[3*b+1]) - 1, len(s.trails[3*b+2]) - 1}
}

// lengthError compares lengths with the wanted ones, in whichever order fits best.
func (s *trader) lengthError(l [3]int) int {
	short, long := min(l[0], l[1], l[2]), max(l[0], l[1], l[2])
	return abs(short-s.want[0]) + abs(l[0]+l[1]+l[2]-short-long-s.want[1]) + abs(long-s.want[2])
}

func abs(x int) int { return max(x, -x) }

// relist keeps b in defective exactly when it is.
func (s *trader) relist(b int) {
	switch at, bad := s.listedAt[b], s.repeats[b] > 0 || s.lengthError(s.lengths(b)) > 0; {
	case bad && at < 0:
		s.listedAt[b] = len(s.defective)
		s.defective = append(s.defective, b)
	case !bad && at >= 0:
		last := len(s.defective) - 1
		s.defective[at], s.listedAt[s.defective[last]] = s.defective[last], at
		s.defective = s.defective[:last]
		s.listedAt[b] = -1
	}
}

func (s *trader) accepts(rise int) bool {
	return rise <= 0 || rise < len(s.uphill) && s.random.Uint64() < s.uphill[rise]
}

// findDefect returns a trail of block b and a position in it: often that of a
// repeated point, or else a random one.
func (s *trader) findDefect(b int) (t, at int) {
	t = 3*b + s.random.below(3)
	if s.repeats[b] > 0 && s.random.below(4) > 0 {
		visits := s.visitsOf(b)
		for range 3 {
			inner := s.trails[t][1 : len(s.trails[t])-1]
			i := s.random.below(len(inner))
			for range inner {
				i++
				if i == len(inner) {
					i = 0
				}
				if visits[inner[i]] > 1 {
					return t, i + 1
				}
			}
			s.budget.left -= int64(len(inner)) / 8
			t = 3*b + (t+1)%3
		}
	}
	return t, s.random.below(len(s.trails[t]))
}

// A segment is the part of a trail between two positions, in that order.
type segment struct{ trail, from, to int }

func (g segment) length() int { return abs(g.to - g.from) }

// tradeNear picks a short segment of trail t round a position, and offers it for
// each short segment of another trail with the same ends until one trade is made.
func (s *trader) tradeNear(t, at int) {
	trail := s.trails[t]
	length := 1 + s.random.below(longestSegment)
	from := max(at-1-s.random.below(max(length-1, 1)), 0)
	ours := segment{t, from, min(from+length, len(trail)-1)}
	x, y := trail[ours.from], trail[ours.to]
	row := s.positions[int(x)*s.N:][:s.N]
	s.budget.left -= int64(4 + s.N/2)
	z := s.random.below(s.N)
	for range row {
		z++
		if z == len(row) {
			z = 0
		}
		u, start := int(row[z].trail), int(row[z].at)
		if u < 0 || u == t || s.visitsOf(u / 3)[y] == 0 {
			continue
		}
		other := s.trails[u]
		direction := -1
		if start+1 < len(other) && other[start+1] == int32(z) {
			direction = 1
		}
		for i, k := 0, start; i <= longestSegment && uint(k) < uint(len(other)); i, k = i+1, k+direction {
			if other[k] == y && s.tryTrade(ours, segment{u, start, k}) {
				return
			}
		}
	}
}

// lengthRise returns the change in cost if trail t gains so many edges from trail u.
func (s *trader) lengthRise(t, u, gain int) int {
	ours, theirs := s.lengths(t/3), s.lengths(u/3)
	rise := -s.lengthError(ours)
	ours[t%3] += gain
	if t/3 == u/3 {
		ours[u%3] -= gain
		return rise + s.lengthError(ours)
	}
	rise -= s.lengthError(theirs)
	theirs[u%3] -= gain
	return rise + s.lengthError(ours) + s.lengthError(theirs)
}

func (s *trader) tryTrade(ours, theirs segment) bool {
	s.budget.left -= 4
	a, b := ours.trail/3, theirs.trail/3
	rise := s.lengthRise(ours.trail, theirs.trail, theirs.length()-ours.length())
	// A closed segment carries its last point along too.
	given := s.carried(ours, theirs, 0)
	taken := s.carried(theirs, ours, 1)
	rise += s.moveVisits(given, a, b) + s.moveVisits(taken, b, a)
	if !s.accepts(rise) {
		s.moveVisits(given, b, a)
		s.moveVisits(taken, a, b)
		return false
	}
	s.replace(ours, taken, len(given))
	s.replace(theirs, given, len(taken))
	s.relist(a)
	s.relist(b)
	return true
}

// carried copies the points that g gives up in a trade for other: its inner
// ones, and its last if other is empty.
func (s *trader) carried(g, other segment, buffer int) []int32 {
	points := s.scratch[buffer][:0]
	trail := s.trails[g.trail]
	direction := 1
	if g.to < g.from {
		direction = -1
	}
	for i := 1; i < g.length() || i == g.length() && other.length() == 0; i++ {
		points = append(points, trail[g.from+i*direction])
	}
	s.scratch[buffer] = points
	return points
}

// moveVisits moves points from one block to another, and returns the change in repeats.
func (s *trader) moveVisits(points []int32, from, to int) int {
	before := s.repeats[from] + s.repeats[to]
	source, target := s.visitsOf(from), s.visitsOf(to)
	for _, x := range points {
		source[x]--
		if source[x] > 0 {
			s.repeats[from]--
		}
		target[x]++
		if target[x] > 1 {
			s.repeats[to]++
		}
	}
	return s.repeats[from] + s.repeats[to] - before
}

// replace puts points in place of the so many that follow the start of g.
func (s *trader) replace(g segment, points []int32, count int) {
	first := min(g.from, g.to) + 1
	if g.to < g.from {
		slices.Reverse(points)
	}
	s.trails[g.trail] = slices.Replace(s.trails[g.trail], first, first+count, points...)
	s.index(g.trail, first-1)
}

// blocks reads the design off a partition with no defects.
func (s *trader) blocks(paths [3][]int) []design.Block {
	blocks := make([]design.Block, len(s.repeats))
	for b := range blocks {
		blocks[b] = make(design.Block, s.Pattern.Order())
		trails := s.trails[3*b : 3*b+3]
		slices.SortStableFunc(trails, func(p, q []int32) int { return len(p) - len(q) })
		for i, path := range paths {
			for j, v := range path {
				blocks[b][v] = int(trails[i][j])
			}
		}
	}
	return blocks
}
