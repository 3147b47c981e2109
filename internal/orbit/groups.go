package orbit

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/thetadesigns/gdesign/design"
)

// A Candidate is a group worth trying when a problem prescribes none.
type Candidate struct {
	Order int
	// Likely marks a cyclic group whose order suits full base blocks.
	Likely bool
	// Group builds the generators.
	Group func() design.Group
}

// Candidates lists non-trivial groups of automorphisms of the host: the likely
// ones and then the rest, each largest first. They are cyclic groups and
// products of cyclic groups that fix no edge's two ends, and cyclic groups
// extended by a multiplier.
func Candidates(g design.Graph, h design.Host) []Candidate {
	if h.Size() == 0 || g.Size() == 0 {
		return nil
	}
	c := &catalogue{host: h, blocks: h.Size() / g.Size()}
	switch n := h.Order(); {
	case h.Parts() != nil:
		c.addConsecutive(h.Parts(), false)
		c.addRotation()
	case h.Hole() > 0:
		c.addConsecutive([][]int{make([]int, n-h.Hole()), make([]int, h.Hole())}, true)
	default:
		c.addShifts(n)
		c.addShifts(n - 1)
	}
	rank := func(c Candidate) int {
		if c.Likely {
			return -c.Order - 1<<40
		}
		return -c.Order
	}
	slices.SortStableFunc(c.list, func(a, b Candidate) int { return cmp.Compare(rank(a), rank(b)) })
	return c.list
}

// Best returns the model of the first likely candidate that counting allows, or
// else of the trivial group.
func Best(ctx context.Context, p design.Problem) (*Model, error) {
	for _, c := range Candidates(p.Graph, p.Host) {
		if !c.Likely {
			break
		}
		if m, err := New(ctx, p, c.Group()); err != nil || m.FullObstruction() == "" {
			return m, err
		}
	}
	return New(ctx, p, design.Group{})
}

type catalogue struct {
	host   design.Host
	blocks int
	list   []Candidate
}

// addCyclic adds a cyclic group. One of even order swaps the ends of some edge
// if its orbits hold edges, and then needs short base blocks.
func (c *catalogue) addCyclic(order int, orbitsHoldEdges bool, group func() design.Group) {
	likely := c.blocks%order == 0 && (order%2 == 1 || !orbitsHoldEdges)
	c.list = append(c.list, Candidate{order, likely, group})
}

// addShifts adds groups that act freely on the first m points and fix the rest.
func (c *catalogue) addShifts(m int) {
	complete := c.host.IsComplete()
	for order := 2; order <= m; order++ {
		if m%order != 0 {
			continue
		}
		shift := func() design.Group { return design.Group{c.affine(1, m/order, m)} }
		if complete {
			c.addCyclic(order, true, shift)
			c.addProducts(order)
		} else if shift().Check(c.host) == nil {
			c.addCyclic(order, true, shift)
		}
	}
	if complete {
		c.addMultipliers(m)
	}
}

// addMultipliers extends Z_m by each cyclic group of multipliers of small order.
func (c *catalogue) addMultipliers(m int) {
	const largest = 15
	inSubgroup := make([]bool, max(m, 0)) // generates one that is listed already
	for a := 2; a < m; a++ {
		powers := []int{1}
		for x := a; x != 1 && len(powers) <= largest; x = x * a % m {
			powers = append(powers, x)
		}
		if len(powers) > largest || inSubgroup[a] {
			continue
		}
		for i, x := range powers {
			inSubgroup[x] = inSubgroup[x] || gcd(i, len(powers)) == 1
		}
		// Blocks can have short orbits under the multiplier, but mostly do not.
		if c.blocks >= m*len(powers) || len(powers)%2 == 1 {
			c.list = append(c.list, Candidate{Order: m * len(powers), Group: func() design.Group {
				return design.Group{c.affine(1, 1, m), c.affine(a, 0, m)}
			}})
		}
	}
}

func (c *catalogue) affine(a, b, m int) design.Perm {
	g := make(design.Perm, c.host.Order())
	for p := range g {
		if g[p] = p; p < m {
			g[p] = (a*p + b) % m
		}
	}
	return g
}

// addConsecutive adds groups that act within each cell and leave points over in
// one cell at most. If the first cell holds edges, it may have one point over.
func (c *catalogue) addConsecutive(cells [][]int, firstHoldsEdges bool) {
	for order := 2; order < c.host.Order(); order++ {
		ragged := 0
		for _, cell := range cells {
			ragged += min(len(cell)%order, 1)
		}
		if ragged > 1 || firstHoldsEdges && len(cells[0])%order > 1 {
			continue
		}
		c.addCyclic(order, firstHoldsEdges, c.abelian(order))
		c.addProducts(order)
	}
}

// addRotation adds the cycle through all points that visits equal parts in turn.
func (c *catalogue) addRotation() {
	parts := c.host.Parts()
	if slices.ContainsFunc(parts, func(part []int) bool { return len(part) != len(parts[0]) }) {
		return
	}
	k, n := len(parts), c.host.Order()
	c.addCyclic(n, n%2 == 0 && n/2%k != 0, func() design.Group {
		g := make(design.Perm, n)
		for i := range n {
			next := (i + 1) % n
			g[parts[i%k][i/k]] = parts[next%k][next/k]
		}
		return design.Group{g}
	})
}

// addProducts adds each abelian group of the given order that is not cyclic.
func (c *catalogue) addProducts(order int) {
	// Each factor divides the next, which names every abelian group once.
	var extend func(factors []int, rest int)
	extend = func(factors []int, rest int) {
		if rest == 1 && len(factors) > 1 {
			c.list = append(c.list, Candidate{Order: order, Group: c.abelian(factors...)})
		}
		for f := 2; f <= rest; f++ {
			if rest%f == 0 && (len(factors) == 0 || f%factors[len(factors)-1] == 0) {
				extend(append(slices.Clip(factors), f), rest/f)
			}
		}
	}
	extend(nil, order)
}

func (c *catalogue) abelian(orders ...int) func() design.Group {
	return func() design.Group {
		group, err := design.Abelian(c.host, orders...)
		if err != nil {
			panic(fmt.Sprintf("orbit: a candidate does not fit its host: %v", err))
		}
		return group
	}
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
