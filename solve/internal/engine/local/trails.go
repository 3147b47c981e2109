package local

import (
	"slices"

	"github.com/thetadesigns/gdesign/internal/orbit"
)

// A partition splits the host's edges into trails, three for each block, that
// join the block's two ends. It is a design once every block's trails have the
// pattern's lengths and meet nowhere else.
type partition struct {
	*orbit.Model
	budget *budget
	random *source
	want   [3]int // the lengths, in increasing order

	trails    [][]int32  // block b has trails 3b to 3b+2
	positions []position // for each ordered pair of points
	visits    []int16    // for each block and point; the ends count once
	fixed     []bool     // if set, the ordered pairs that must stay where they are
}

// A position says where the edge xy lies: in which trail, and the position of x.
type position struct{ trail, at int32 }

const (
	unused  = -1
	nonEdge = -2
)

func (s *partition) position(x, y int32) *position { return &s.positions[int(x)*s.N+int(y)] }

func (s *partition) visitsOf(block int) []int16 { return s.visits[block*s.N:][:s.N] }

// index records where the edges of a trail lie, from some one on.
func (s *partition) index(t, from int) {
	trail := s.trails[t]
	for i := from; i+1 < len(trail); i++ {
		*s.position(trail[i], trail[i+1]) = position{int32(t), int32(i)}
		*s.position(trail[i+1], trail[i]) = position{int32(t), int32(i + 1)}
	}
	s.budget.left -= int64(len(trail)-from) / 2
}

// lay makes trail t the given one.
func (s *partition) lay(t int, trail []int32) {
	s.trails[t] = trail
	s.index(t, 0)
	for _, x := range trail[1 : len(trail)-1] {
		s.visitsOf(t / 3)[x]++
	}
}

// lift frees the edges of trail t, and returns it.
func (s *partition) lift(t int) []int32 {
	trail := s.trails[t]
	for i := 1; i < len(trail); i++ {
		s.mark(trail[i-1], trail[i], unused)
		if i > 1 {
			s.visitsOf(t / 3)[trail[i-1]]--
		}
	}
	return trail
}

func (s *partition) mark(x, y, trail int32) {
	s.position(x, y).trail = trail
	s.position(y, x).trail = trail
}

func (s *partition) isUnused(x, y int32) bool { return s.position(x, y).trail == unused }

// clear leaves every edge unused.
func (s *partition) clear() {
	for x := range s.N {
		for y, o := range s.Row(x) {
			s.positions[x*s.N+y].trail = unused
			if o == orbit.NoEdge {
				s.positions[x*s.N+y].trail = nonEdge
			}
		}
	}
	clear(s.visits)
	s.budget.left -= int64(len(s.positions)) / 4
}

// start makes a random partition in which most blocks are right, and reports
// whether it managed to. Every trail first gets a short route, so that none is
// cut off. Then each is laid again at its length if it can be, and the edges
// that are left, which have even degree everywhere, are spliced in as loops.
func (s *partition) start() bool {
	s.clear()
	ends, spare := s.chooseEnds()
	if ends == nil {
		return false
	}
	for i := range 3 {
		for b, pair := range ends {
			s.visitsOf(b)[pair[0]], s.visitsOf(b)[pair[1]] = 1, 1
			route := s.route(pair, s.want[i] == 1, spare)
			if route == nil || s.budget.spent() {
				return false
			}
			s.lay(3*b+i, route)
		}
	}
	for i := range 3 {
		for b := range ends {
			s.lengthen(3*b+i, s.want[i])
			if s.budget.spent() {
				return false
			}
		}
	}
	return s.spliceLoops()
}

// chooseEnds picks each block's two ends so that every point's degree has the
// right parity, and is no more than the blocks can give. It also returns the
// degree that each point has left for passing through.
func (s *partition) chooseEnds() (ends [][2]int32, spare []int) {
	blocks := len(s.trails) / 3
	var points []int32
	spare = make([]int, s.N)
	for x := range s.N {
		d := s.Host.Degree(x)
		count := max(d%2, d-2*blocks)
		points = append(points, slices.Repeat([]int32{int32(x)}, count)...)
		spare[x] = d - 3*count
	}
	for tries := 0; len(points) < 2*blocks && tries < 100*blocks; tries++ {
		// Of two random points, the one with more room.
		x, y := s.random.below(s.N), s.random.below(s.N)
		if spare[y] > spare[x] {
			x = y
		}
		if spare[x] >= 6 {
			points = append(points, int32(x), int32(x))
			spare[x] -= 6
		}
	}
	if len(points) != 2*blocks || slices.Min(spare) < 0 {
		return nil, nil
	}
	for i := range points {
		j := s.random.below(i + 1)
		points[i], points[j] = points[j], points[i]
	}
	return s.pairUp(points), spare
}

// pairUp pairs the points off, swapping partners until every pair can be a block's ends.
func (s *partition) pairUp(points []int32) [][2]int32 {
	ends := make([][2]int32, 0, len(points)/2)
	taken := map[[2]int32]bool{}
	for tries := 100 * len(points); len(points) > 0; tries-- {
		s.budget.left--
		if tries == 0 {
			return nil
		}
		j := 1 + s.random.below(len(points)-1)
		points[1], points[j] = points[j], points[1]
		pair := [2]int32{min(points[0], points[1]), max(points[0], points[1])}
		switch {
		case s.canBeEnds(pair[0], pair[1]) && !taken[pair]:
			taken[pair] = s.want[0] == 1
			ends = append(ends, pair)
			points = points[2:]
		case len(ends) > 0 && s.random.below(8) == 0:
			i := s.random.below(len(ends))
			last := len(ends) - 1
			delete(taken, ends[i])
			points = append(points, ends[i][:]...)
			ends[i] = ends[last]
			ends = ends[:last]
		}
	}
	return ends
}

func (s *partition) canBeEnds(x, y int32) bool {
	adjacent := s.isUnused(x, y)
	if len(s.Host.Parts()) == 2 {
		return x != y && adjacent == (s.want[0]%2 == 1)
	}
	return x != y && (adjacent || s.want[0] > 1)
}

// route finds a shortest way between two ends over unused edges, through points
// with degree to spare. It is the edge between them if direct, and otherwise not.
func (s *partition) route(ends [2]int32, direct bool, spare []int) []int32 {
	if direct {
		return ends[:]
	}
	parent := make([]int32, s.N) // one more than the point that each was reached from
	parent[ends[0]], parent[ends[1]] = -1, -1
	for queue := []int32{ends[0]}; len(queue) > 0; queue = queue[1:] {
		s.budget.left -= int64(s.N) / 8
		offset := s.random.below(s.N)
		for i := range s.N {
			y := int32((offset + i) % s.N)
			if parent[y] != 0 || spare[y] < 2 || !s.isUnused(queue[0], y) {
				continue
			}
			parent[y] = queue[0] + 1
			queue = append(queue, y)
			if !s.isUnused(y, ends[1]) {
				continue
			}
			trail := []int32{ends[1]}
			for ; y != ends[0]; y = parent[y] - 1 {
				trail = append(trail, y)
				spare[y] -= 2
			}
			trail = append(trail, ends[0])
			slices.Reverse(trail)
			return trail
		}
	}
	return nil
}

// lengthen lays trail t again as a random path, as near to the given length as it gets.
func (s *partition) lengthen(t, length int) {
	if length == 1 {
		return
	}
	best := s.lift(t)
	visits := s.visitsOf(t / 3)
	end := best[len(best)-1]
	for try := 0; try < 3 && (try == 0 || len(best) <= length); try++ {
		path := []int32{best[0]}
		closed := 0
		for len(path) < length {
			mustMeet := int32(-1)
			if len(path) == length-1 {
				mustMeet = end
			}
			y := s.step(path[len(path)-1], visits, mustMeet)
			if y < 0 {
				break
			}
			visits[y]++
			path = append(path, y)
			if s.isUnused(y, end) {
				closed = len(path)
			}
		}
		for _, y := range path[1:] {
			visits[y]--
		}
		if closed == length || closed >= len(best) {
			path = append(path[:closed], end)
			best = path
		}
	}
	s.lay(t, best)
}

// step returns a random unused neighbour of x, or -1. If visits is set the
// neighbour has none, and if mustMeet is a point it has an unused edge to that too.
func (s *partition) step(x int32, visits []int16, mustMeet int32) int32 {
	row := s.positions[int(x)*s.N:][:s.N]
	y := s.random.below(s.N)
	for i := range row {
		y++
		if y == len(row) {
			y = 0
		}
		if row[y].trail == unused &&
			(visits == nil || visits[y] == 0) &&
			(mustMeet < 0 || s.isUnused(mustMeet, int32(y))) {
			s.budget.left -= int64(1 + i/8)
			return int32(y)
		}
	}
	s.budget.left -= int64(s.N) / 8
	return -1
}

// spliceLoops adds the unused edges to trails, the short ones first.
func (s *partition) spliceLoops() bool {
	left := s.Host.Size()
	for _, trail := range s.trails {
		left -= len(trail) - 1
	}
	exhausted := make([]bool, s.N)
	for onlyShort := true; left > 0; {
		before := left
		for t, trail := range s.trails {
			if left == 0 || onlyShort && len(trail) > s.want[t%3] {
				continue
			}
			offset := s.random.below(len(trail))
			for i := range trail {
				at := (offset + i) % len(trail)
				if x := trail[at]; !exhausted[x] {
					if loop := s.loopFrom(x); loop != nil {
						s.lay(t, slices.Insert(s.lift(t), at+1, loop...))
						left -= len(loop)
						break
					}
					exhausted[x] = true
				}
			}
		}
		if s.budget.spent() || left == before && !onlyShort {
			return false
		}
		onlyShort = onlyShort && left < before
	}
	return true
}

// loopFrom takes unused edges from x until it is back, and returns the points after x.
func (s *partition) loopFrom(x int32) (loop []int32) {
	for at := x; len(loop) == 0 || at != x; {
		next := x
		if !s.isUnused(at, x) {
			next = s.step(at, nil, x)
			if next < 0 {
				next = s.step(at, nil, -1)
			}
		}
		if next < 0 {
			return nil // at is x: every other point that is entered can be left
		}
		s.mark(at, next, 0)
		loop = append(loop, next)
		at = next
	}
	return loop
}
