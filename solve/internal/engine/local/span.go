package local

import "slices"

// When blocks nearly span the host, almost every trade makes a block visit a point
// twice, and a repeat can hardly be annealed away. So a colouring makes a partition
// that has none. It settles each block's points first, then gives the edges to blocks
// so that every degree is right, and then switches 4-cycles until each block is one
// theta. Only the lengths are left wrong, and switches mend those without a repeat.
type colouring struct {
	*partition
	ends   [][2]int32
	colour []int32   // the block of each ordered pair, or nonEdge
	lacks  []int8    // for each block and point: the degree that it has too little
	near   [][]int32 // for each block and point: its neighbours
}

// startSpanning makes a partition with no repeats, and reports whether it managed to
// before the budget was down to floor.
func (s *partition) startSpanning(floor int64) bool {
	s.clear()
	s.fixed = make([]bool, len(s.positions))
	ends, spare := s.chooseEnds()
	if ends == nil {
		return false
	}
	c := &colouring{
		partition: s,
		ends:      ends,
		colour:    make([]int32, s.N*s.N),
		lacks:     make([]int8, len(s.visits)),
		near:      make([][]int32, len(s.visits)),
	}
	room := make([]int32, 4*len(c.near))
	for i := range c.near {
		c.near[i] = room[4*i : 4*i : 4*i+4]
	}
	if !c.choosePoints(spare) || !c.meetDegrees(floor) || !c.connect(floor) {
		return false
	}
	for b, pair := range ends {
		s.visitsOf(b)[pair[0]], s.visitsOf(b)[pair[1]] = 1, 1
		for i, next := range c.near[c.at(b, pair[0])] {
			s.lay(3*b+i, c.walk(b, next, nil))
		}
	}
	return true
}

func (c *colouring) at(b int, x int32) int { return b*c.N + int(x) }

// choosePoints gives each block its inner points. A point with a spare degree of 2k
// goes to the k blocks that have most room, which is Gale and Ryser's way.
func (c *colouring) choosePoints(spare []int) bool {
	room, order := make([]int, len(c.ends)), make([]int, len(c.ends))
	for b, pair := range c.ends {
		c.lacks[c.at(b, pair[0])], c.lacks[c.at(b, pair[1])] = 3, 3
		room[b] = c.Pattern.Order() - 2
		order[b] = b
	}
	for x := range int32(c.N) {
		for i := range order {
			j := c.random.below(i + 1)
			order[i], order[j] = order[j], order[i]
		}
		urgency := func(b int) int {
			if c.ends[b][0] > x {
				return room[b] + 2
			} else if c.ends[b][1] > x {
				return room[b] + 1
			}
			return room[b]
		}
		slices.SortStableFunc(order, func(a, b int) int { return urgency(b) - urgency(a) })
		for _, b := range order {
			if spare[x] > 0 && room[b] > 0 && c.lacks[c.at(b, x)] == 0 {
				c.lacks[c.at(b, x)] = 2
				spare[x] -= 2
				room[b]--
			}
		}
	}
	c.budget.left -= 4 * int64(len(c.lacks))
	return slices.Max(spare) == 0
}

// paint gives the edge xy to block b.
func (c *colouring) paint(x, y int32, b int) {
	old := int(c.colour[int(x)*c.N+int(y)])
	for range 2 {
		if old >= 0 {
			list := c.near[c.at(old, x)]
			list[slices.Index(list, y)] = list[len(list)-1]
			c.near[c.at(old, x)] = list[:len(list)-1]
			c.lacks[c.at(old, x)]++
		}
		c.colour[int(x)*c.N+int(y)] = int32(b)
		c.near[c.at(b, x)] = append(c.near[c.at(b, x)], y)
		c.lacks[c.at(b, x)]--
		x, y = y, x
	}
	c.budget.left -= 2
}

// fixShortPaths lays the shortest paths at random, for good, since switches would rarely make them.
func (c *colouring) fixShortPaths() bool {
	longest := min(c.Pattern.Size()/12, 6)
	for _, length := range c.want {
		for b := 0; b < len(c.ends) && length <= longest; b++ {
			path := c.randomPath(b, length)
			for tries := 20 * c.N; path == nil; path = c.randomPath(b, length) {
				tries--
				if tries == 0 {
					return false
				}
			}
			for i, y := range path[1:] {
				c.paint(path[i], y, b)
				c.fixed[int(path[i])*c.N+int(y)], c.fixed[int(y)*c.N+int(path[i])] = true, true
			}
		}
	}
	return true
}

// randomPath draws a path between a block's ends, and returns it if it is free.
func (c *colouring) randomPath(b, length int) []int32 {
	path := []int32{c.ends[b][0]}
	for i := range length {
		y := c.ends[b][1]
		if i < length-1 {
			y = int32(c.random.below(c.N))
			if c.lacks[c.at(b, y)] != 2 || slices.Contains(c.ends[b][:], y) || slices.Contains(path, y) {
				return nil
			}
		}
		if c.colour[int(path[i])*c.N+int(y)] != unused {
			return nil
		}
		path = append(path, y)
	}
	return path
}

func (s *partition) isFixed(x, y int32) bool { return s.fixed != nil && s.fixed[int(x)*s.N+int(y)] }

// lacking returns a block that lacks degree at x, and at y too if there is one.
func (c *colouring) lacking(x, y int32) (best int) {
	b := c.random.below(len(c.ends))
	most := int8(-100)
	for range c.ends {
		b++
		if b == len(c.ends) {
			b = 0
		}
		if lack := min(c.lacks[c.at(b, y)], 1); c.lacks[c.at(b, x)] > 0 && lack > most {
			best, most = b, lack
			if lack == 1 {
				break
			}
		}
	}
	c.budget.left -= int64(len(c.ends) / 8)
	return best
}

// meetDegrees colours the edges greedily. Then a block with too many edges at a point
// passes one to a block with too few, which moves the fault along that edge until it cancels another.
func (c *colouring) meetDegrees(floor int64) bool {
	for i, position := range c.positions {
		c.colour[i] = position.trail
	}
	if !c.fixShortPaths() {
		return false
	}
	for i, b := range c.colour {
		if x, y := int32(i/c.N), int32(i%c.N); b == unused {
			c.paint(x, y, c.lacking(x, y))
		}
	}
	for faults := true; faults; {
		faults = false
		for i := range c.lacks {
			for b, x := i/c.N, int32(i%c.N); c.lacks[c.at(b, x)] < 0; faults = true {
				list := c.near[c.at(b, x)]
				if y := list[c.random.below(len(list))]; !c.isFixed(x, y) {
					b = c.lacking(x, y)
					c.paint(x, y, b)
					x = y
				}
				if c.budget.spent() || c.budget.left < floor {
					return false
				}
			}
		}
	}
	return true
}

// walk follows block b from its first end through next, to a point of degree 3.
func (c *colouring) walk(b int, next int32, trail []int32) []int32 {
	from := c.ends[b][0]
	for trail = append(trail[:0], from, next); len(c.near[c.at(b, next)]) == 2; trail = append(trail, next) {
		list := c.near[c.at(b, next)]
		from, next = next, list[0]+list[1]-from
	}
	c.budget.left -= int64(len(trail) / 2)
	return trail
}

// astray returns how many of a block's edges are on no path between its two ends.
func (c *colouring) astray(b int, buffer []int32) int {
	left := c.Pattern.Size()
	for _, next := range c.near[c.at(b, c.ends[b][0])] {
		if trail := c.walk(b, next, buffer); trail[len(trail)-1] == c.ends[b][1] {
			left -= len(trail) - 1
		}
	}
	return left
}

// connect switches the sides of 4-cycles until no edge is astray. A switch stands unless
// it puts more edges astray in the block that is being mended, or any in one that is mended.
func (c *colouring) connect(floor int64) bool {
	buffer := make([]int32, 0, c.N+2)
	for b := range c.ends {
		for astray := c.astray(b, buffer); astray > 0; {
			c.budget.left -= 2
			if c.budget.spent() || c.budget.left < floor {
				return false
			}
			p, q := c.randomEdge(b)
			r, s := c.randomEdge(b)
			other := int(c.colour[int(p)*c.N+int(r)])
			if other < 0 || other == b || int(c.colour[int(q)*c.N+int(s)]) != other ||
				c.isFixed(p, q) || c.isFixed(r, s) || c.isFixed(p, r) || c.isFixed(q, s) {
				continue
			}
			turn := func(ours, theirs int) {
				c.paint(p, q, theirs)
				c.paint(r, s, theirs)
				c.paint(p, r, ours)
				c.paint(q, s, ours)
			}
			turn(b, other)
			if now := c.astray(b, buffer); now <= astray && (other > b || c.astray(other, buffer) == 0) {
				astray = now
			} else {
				turn(other, b)
			}
		}
	}
	return true
}

func (c *colouring) randomEdge(b int) (x, y int32) {
	for {
		x = int32(c.random.below(c.N))
		if list := c.near[c.at(b, x)]; len(list) > 0 {
			return x, list[c.random.below(len(list))]
		}
	}
}
