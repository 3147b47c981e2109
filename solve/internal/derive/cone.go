package derive

import (
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/orbit"
)

// A Cone states a schedule at index 1 as a packing. The host gets a point for each round, joined to all
// the others, and the graph an apex, joined to all its vertices. If each apex is on a round's point and
// every edge there is covered, the blocks through that point are a round.
type Cone struct {
	design.Problem
	points int // of the host itself
}

// NewCone returns the cone of a graph on n points in parts of some size, with so many rounds.
func NewCone(g design.Graph, n, part, rounds int) (c Cone, err error) {
	edges := slices.Clone(g.Edges())
	for v := range g.Order() {
		edges = append(edges, design.Edge{v, g.Order()})
	}
	c.Graph, err = design.NewGraph("", g.Order()+1, edges)
	if err != nil {
		return c, err
	}
	c.points = n
	if part == 1 {
		c.Host, err = design.Holed(n+rounds, rounds)
	} else {
		c.Host, err = design.Multipartite(append(slices.Repeat([]int{part}, n/part), rounds)...)
	}
	return c, err
}

// ApexOf returns the vertex of a block that can be its apex and is on a round's point, or -1.
func (c Cone) ApexOf(block design.Block) int {
	u := slices.IndexFunc(block, func(p int) bool { return p >= c.points })
	if u >= 0 && c.Graph.Degree(u) == len(block)-1 {
		return u
	}
	return -1
}

// Rounds returns the rounds of all the blocks of a design, each as one block. It returns
// one round from each orbit of a group that preserves the design.
func (c Cone) Rounds(blocks []design.Block, group design.Group) (rounds []design.Block) {
	all := make([]design.Block, c.Host.Order()) // by the round's point
	for _, block := range blocks {
		apex := c.ApexOf(block)
		last := len(block) - 1
		round := block[apex]
		rest := slices.Clone(block)
		rest[apex] = rest[last] // a vertex that can be the apex is a twin of the last
		all[round] = append(all[round], rest[:last]...)
	}
	orbits, _ := orbit.Points(group, len(all))
	for _, points := range orbits {
		if points[0] >= c.points {
			rounds = append(rounds, all[points[0]])
		}
	}
	return rounds
}
