package rank

import (
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/group"
)

// mostOrbits bounds the point orbits of an action that gets the arithmetic.
const mostOrbits = 64

// A census counts what an action's base blocks must cover.
type census struct {
	*stock
	action group.Action
	orbits []orbitFacts
	full   [][]int // edge orbits between each two point orbits
	fulls  int     // and in all
	short  map[edgeClass]int
	joined [][]bool
	index  int // each count of edge orbits or of degree is so many times the host's
	points int
	ending ending
	pools  map[int]int
}

type orbitFacts struct {
	size, stabiliser, degree int
	// within numbers the full edge orbit from the first point to each other, from 1.
	within []int
}

func (s *stock) newCensus(action group.Action, h design.Host) *census {
	c := &census{stock: s, action: action, short: map[edgeClass]int{}, pools: map[int]int{}, points: h.Order(), index: h.Index()}
	for _, o := range action.Orbits {
		c.orbits = append(c.orbits, orbitFacts{len(o.Points), len(o.Stabiliser.Elements), c.index * h.Degree(o.Points[0]), make([]int, len(o.Points))})
		c.full, c.joined = append(c.full, make([]int, len(action.Orbits))), append(c.joined, make([]bool, len(action.Orbits)))
	}
	for i := range action.Orbits {
		for j := i; j < len(action.Orbits); j++ {
			c.countEdges(h, i, j)
			c.full[j][i], c.joined[j][i], c.fulls = c.full[i][j], c.joined[i][j], c.fulls+c.full[i][j]
		}
	}
	return c
}

// countEdges finds the edge orbits between two point orbits. They match the orbits
// of the first point's stabiliser on its neighbours, paired off within one orbit.
func (c *census) countEdges(h design.Host, i, j int) {
	g, from, to := c.group, c.action.Orbits[i], c.action.Orbits[j]
	seen := make([]bool, len(to.Points))
	var fixers, flippers []int
	for q := range to.Points {
		if seen[q] || !h.Adjacent(from.Points[0], to.Points[q]) {
			continue
		}
		fixers, flippers, c.joined[i][j] = fixers[:0], flippers[:0], true
		leader := int(to.Leaders[q])
		back := int(to.Of[g.Inverse(leader)]) // the edge from q to the first point has this image
		for _, x := range from.Stabiliser.Elements {
			image := g.Image(to.Cosets, x, q)
			if seen[image] = true; image == q {
				fixers = append(fixers, x)
			}
			if i == j {
				if seen[g.Image(to.Cosets, x, back)] = true; image == back {
					flippers = append(flippers, g.Mul(leader, x))
				}
			}
		}
		if c.steps += int64(2 * len(from.Stabiliser.Elements)); len(fixers)+len(flippers) > 1 {
			c.short[classOf(g, fixers, flippers)] += c.index
			continue
		}
		if c.full[i][j] += c.index; i == j {
			for _, x := range from.Stabiliser.Elements {
				c.orbits[i].within[g.Image(to.Cosets, x, q)], c.orbits[i].within[g.Image(to.Cosets, x, back)] = c.full[i][i], c.full[i][i]
			}
		}
	}
	c.steps += int64(10 + len(seen)/2)
}

// poolOf names the pool of an element, which is that of its inverse too.
func (c *census) poolOf(x int) int {
	return min(c.group.ClassOf(x), c.group.ClassOf(c.group.Inverse(x)))
}

// pool counts the full edge orbits that join some point to its image under x.
func (c *census) pool(x int) int {
	count, known := c.pools[c.poolOf(x)]
	if known {
		return count
	}
	for i, o := range c.action.Orbits {
		seen := make([]bool, c.full[i][i]+1)
		for _, conjugate := range c.group.Class(x) {
			if e := c.orbits[i].within[o.Of[conjugate]]; e > 0 && !seen[e] {
				seen[e], count = true, count+c.index
			}
		}
		c.steps += int64(4 + len(c.group.Class(x))/4)
	}
	c.pools[c.poolOf(x)] = count
	return count
}

// usable returns the short kinds for which the action has edges and points.
func (c *census) usable() (kinds []*Kind) {
	for _, k := range c.kinds[1:] {
		c.steps += 3
		lacksRoom := func(o VertexOrbit) bool {
			return !slices.ContainsFunc(c.action.Orbits, func(in group.Orbit) bool { return c.room(in.Cosets, k.Stabiliser, o.Stabiliser) > 0 })
		}
		if !slices.ContainsFunc(k.short, func(class edgeClass) bool { return c.short[class] == 0 }) && k.full <= c.fulls &&
			!slices.ContainsFunc(k.Orbits, lacksRoom) && !slices.ContainsFunc(k.across, func(x int) bool { return c.pool(x) == 0 }) {
			kinds = append(kinds, k)
		}
	}
	return kinds
}
