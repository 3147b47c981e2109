package rank

import (
	"math"
	"slices"
)

// A profile follows the search for one slot, a vertex orbit at a time.
type profile struct {
	placements []float64 // so far, per way to choose the free edge orbits that they meet
	edges      []int     // the number of those
	symmetry   float64
	listings   map[int]float64 // by the number of free edge orbits
}

func (f profile) size() int { return f.edges[len(f.edges)-1] }

// An ending judges ways to finish a plan.
type ending struct {
	*census
	points   float64 // among which the last blocks lie
	hit      float64 // the chance that a pair of those is in a given edge orbit
	profiles map[*Kind]profile
}

func (c *census) newEnding() ending {
	largest, main := 0, 0
	for _, o := range c.orbits {
		largest = max(largest, o.size)
	}
	for i, o := range c.orbits {
		if 2*o.size > largest && (c.joined[i][i] || !c.joined[0][0]) {
			main += o.size
		}
	}
	// The first blocks use up the edges at the other points, if those are few.
	rest := float64(c.points - main)
	n := float64(main) + rest*min(1, 4*rest/float64(c.points))
	return ending{c, n, math.Log(min(2*float64(c.group.Order)/(n*n), 1)), map[*Kind]profile{}}
}

func (g ending) profileOf(slot Slot) profile {
	if f, known := g.profiles[slot.Kind]; known {
		return f
	}
	k := len(slot.Orbits)
	f := profile{make([]float64, k), make([]int, k), slot.logSymmetry(), map[int]float64{}}
	for _, e := range slot.Edges {
		a, b := slot.OrbitOf[e.Edge[0]], slot.OrbitOf[e.Edge[1]]
		switch first := min(a, b); {
		case e.Stabiliser() > 1:
			f.placements[max(a, b)] -= 0.5 * logOf(g.short[classOf(g.group, slot.elements(e.fixers), slot.elements(e.flippers))])
		case first >= len(slot.Pins) || float64(4*g.orbits[slot.Pins[first]].size) > g.points:
			f.edges[max(a, b)]++
			f.placements[max(a, b)] += g.hit
		}
	}
	order := len(slot.Stabiliser.Elements)
	for i, o := range slot.Orbits {
		if i < len(slot.Pins) {
			f.placements[i] += logOf(g.room(g.action.Orbits[slot.Pins[i]].Cosets, slot.Stabiliser, o.Stabiliser))
		} else {
			f.placements[i] += math.Log(max(g.points-float64((i-len(slot.Pins))*order)/2, 1))
		}
		if i > 0 {
			f.placements[i], f.edges[i] = f.placements[i]+f.placements[i-1], f.edges[i]+f.edges[i-1]
		}
	}
	g.profiles[slot.Kind] = f
	return f
}

// count returns the number of a slot's blocks within so many free edge orbits.
func (g ending) count(slot Slot, free int) float64 {
	f := g.profileOf(slot)
	return f.placements[len(f.edges)-1] + logFalling(free, f.size()) - f.symmetry
}

// listing returns the steps that it takes to list them.
func (g ending) listing(slot Slot, free int) float64 {
	f, steps := g.profileOf(slot), math.Log(200)
	if known, ok := f.listings[free]; ok {
		return known
	}
	arcs := float64(2*g.Pattern.Size()) / g.symmetry
	factorial, base, perNode := 1.0, logOf(slot.Stabiliser.Normaliser), math.Log(3+g.points/60)
	for i, edges := range f.edges {
		factorial = min(factorial*float64(max(i-1, 1)), 1<<40)
		nodes := f.placements[i] + logFalling(free, edges) - base
		switch {
		case len(slot.Stabiliser.Elements) > 1 && g.Pattern.IsComplete():
			nodes -= float64(i+1) / float64(len(f.edges)) * math.Log(slot.centraliser)
		case len(slot.Stabiliser.Elements) > 1:
		case i > 0: // a full block is listed from its first free orbit, up to its own symmetry
			nodes += math.Log(max(arcs, max(arcs, 1)/factorial) / 2 *
				min(1/float64(max(edges, 1)), float64(free-f.size()+1)/float64(free)))
		}
		steps = logSum(steps, nodes+perNode)
	}
	g.steps += int64(5 * len(f.edges))
	f.listings[free] = steps
	return steps
}

// Limits on an ending.
const (
	dearest    = 60 // the steps for one design, beyond which all plans are alike
	mostListed = 200_000
	mostFree   = 256
)

// chooseEnding orders the slots, and says how many of them to try exhaustively. The
// short ones go first, since they are hard to place later; but one that is free to
// lie anywhere is as quick to look up as it is easy to place, and may go last.
func (c *census) chooseEnding(p *Plan) {
	if c.ending.census == nil {
		c.ending = c.newEnding()
	}
	g := c.ending
	shorts := slices.IndexFunc(p.Slots, func(s Slot) bool { return len(s.Stabiliser.Elements) == 1 })
	if shorts < 0 {
		shorts = len(p.Slots)
	}
	slices.SortStableFunc(p.Slots[:shorts], func(a, b Slot) int { return g.profileOf(a).size() - g.profileOf(b).size() })
	first := p.Slots
	p.Last, p.Try = 1, dearest
	p.Steps = dearest
	for _, moved := range slices.Compact([]int{0, min(1, shorts), min(2, shorts), shorts}) {
		if moved > 0 && shorts == len(first) {
			break
		}
		slots := slices.Concat(first[:shorts-moved], first[shorts:], first[shorts-moved:shorts])
		for last, free := 1, 0; last <= len(slots); last++ {
			if free += g.profileOf(slots[len(slots)-last]).size(); free > mostFree && last > 1 {
				break
			}
			try, steps, ok := g.cost(slots, last, free, p.Steps)
			if !ok {
				break
			}
			if steps < p.Steps {
				p.Slots, p.Last, p.Try, p.Steps = slots, last, try, steps
			}
		}
	}
}

// cost returns the steps for one exhaustive try of the last slots, and for one
// design. It returns false if their blocks are too many to list.
func (g ending) cost(slots []Slot, last, free int, toBeat float64) (try, steps float64, ok bool) {
	tail := slots[len(slots)-last:]
	g.steps += int64(30 * last)
	alike, listed, kept := map[*Kind]int{}, math.Inf(-1), math.Inf(-1)
	try, streamed := math.Log(500+float64(free*g.group.Order)/2), math.Inf(-1)
	for i, slot := range tail {
		if alike[slot.Kind]++; alike[slot.Kind] > 1 && len(slot.Pins) == 0 {
			continue
		}
		count, work := g.count(slot, free), g.listing(slot, free)
		if listed = logSum(listed, count); last <= 2 && i == 0 && (last == 1 || tail[1].Kind != slot.Kind) {
			streamed = logSum(work, count+math.Log(10)) // these are looked up as they come
			continue
		}
		try, kept = logSum(try, logSum(work, count+math.Log(30))), logSum(kept, count)
	}
	if kept > math.Log(mostListed) || try > math.Log(3e7) {
		return 0, 0, false
	}
	// The exact cover filters a list at each node, and branches on an edge orbit.
	solutions, search, left := 0.0, math.Inf(-1), free
	for _, slot := range tail {
		if last > 2 {
			search = logSum(search, solutions+math.Log(2))
		}
		count := g.count(slot, left)
		solutions += count - logOf(alike[slot.Kind])
		if last > 2 {
			search = logSum(search, solutions+max(listed, 0)-math.Log(5))
		}
		listed, left = count, left-g.profileOf(slot).size()
		alike[slot.Kind]--
	}
	search = logSum(search, streamed)
	// Each try needs a new way to place the slots before. Where those have few ways, the
	// ones before them must change too; and that is slow, since they are not listed.
	tries := -min(solutions, 0)
	steps = logSum(try+tries, search-solutions)
	for _, slot := range tail {
		alike[slot.Kind]++
	}
	for i, left := len(slots)-last-1, free; i >= 0 && steps < toBeat && (tries > 0 || left <= free+2*g.Pattern.Size()); i-- {
		left += g.profileOf(slots[i]).size()
		alike[slots[i].Kind]++
		count := g.count(slots[i], left)
		g.steps += 15
		steps = logSum(steps, tries+logSum(g.listing(slots[i], left), math.Log(3000))-count+float64(min(len(slots)-last-1-i, 4))/2)
		tries = max(tries-count+logOf(alike[slots[i].Kind]), 0)
	}
	return logSum(try, search), steps, true
}
