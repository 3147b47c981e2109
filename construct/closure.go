package construct

import (
	"math"
	"slices"
)

// A closure knows which hosts follow from the leaves at hand, and by what rule. It tries
// only the weights and common points that those suggest, so it can afford many thousands of hosts.
type closure struct {
	*planner
	derived          map[shape]*rule
	beyond           map[shape]bool // until the next leaf
	weights, commons []int
	extras           []shape
}

func newClosure(p *planner) *closure {
	c := &closure{
		planner: p,
		derived: map[shape]*rule{},
		beyond:  map[shape]bool{},
		weights: []int{1},
		commons: []int{0, 1},
	}
	if v := p.graph.Order(); 2*p.graph.Size() == v*(v-1) {
		c.weights = include(c.weights, v-1)
	}
	p.isFree = c.has
	return c
}

func include(sorted []int, values ...int) []int {
	sorted = append(sorted, values...)
	slices.Sort(sorted)
	return slices.Compact(sorted)
}

// gain takes note of a new leaf.
func (c *closure) gain(s shape) {
	clear(c.beyond)
	switch {
	case s.extra > 0:
		c.extras = append(c.extras, s)
	case s.part > 0:
		c.weights = include(c.weights, s.part, 2*s.part, 3*s.part, 4*s.part)
	case s.hole > 0:
		c.commons = include(c.commons, s.hole)
	case s.points <= 4*c.graph.Size():
		c.commons = include(c.commons, s.points)
	}
}

// adopt takes over the planner's best tree for a host, whose leaves are all at hand.
func (c *closure) adopt(s shape) {
	if best := c.node(s).best; !c.has(s) {
		for _, need := range best.needs {
			c.adopt(need)
		}
		if c.derived[s] == nil {
			c.derived[s] = best
		}
	}
}

func (c *closure) has(s shape) bool {
	if s.edges() == 0 {
		return true
	}
	if !c.admits(s) {
		return false
	}
	if n := c.nodes[s]; n != nil && n.recipe != nil || c.derived[s] != nil {
		return true
	}
	if c.beyond[s] {
		return false
	}
	c.beyond[s] = true // already, so that no host rests on itself
	m := menu{planner: c.planner, passes: c.has, each: math.MaxInt, add: func(r rule) bool {
		c.derived[s] = &r
		return true
	}}
	m.trims(s)
	if s.part > 0 {
		m.blowUps(s)
		return m.isDone
	}
	for i := 0; i <= len(c.commons) && !m.isDone; i++ {
		if i < len(c.commons) {
			c.inflate(&m, s, c.commons[i])
		} else if !slices.Contains(c.commons, s.hole) {
			c.inflate(&m, s, s.hole)
		}
	}
	return m.isDone
}

func (c *closure) inflate(m *menu, s shape, common int) {
	for _, weight := range slices.Backward(c.weights) {
		if s.points > common && (s.points-common)%weight == 0 && !m.isDone {
			m.inflations(s, weight, common)
		}
	}
	for _, x := range c.extras {
		switch rest := s.points - common - x.extra; {
		case rest == x.points-x.extra && s.hole <= x.extra+common:
			m.offer(s, inflating(s, oneBlock(x.parts(), x.extra), x.part, common))
		case rest > 0 && rest%x.part == 0:
			m.transversals(s, x.parts(), x.part, common, x.extra)
		}
	}
}
