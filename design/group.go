package design

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/thetadesigns/gdesign/internal/scan"
)

// A Perm is a permutation of a host's points: entry p is the image of p.
type Perm []int

// Cycles returns the cycles of g, fixed points included, each starting at its
// least point, in the order of those points.
func (g Perm) Cycles() [][]int {
	var cycles [][]int
	points := make([]int, 0, len(g))
	seen := make([]bool, len(g))
	for first := range g {
		start := len(points)
		for p := first; !seen[p]; p = g[p] {
			seen[p] = true
			points = append(points, p)
		}
		if len(points) > start {
			cycles = append(cycles, slices.Clip(points[start:]))
		}
	}
	return cycles
}

// String returns g in cycle notation; the identity is "()".
func (g Perm) String() string { return g.cycleNotation(0) }

func (g Perm) cycleNotation(firstPoint int) string {
	var b strings.Builder
	for _, cycle := range g.Cycles() {
		if len(cycle) > 1 {
			b.WriteString("(" + join(cycle, ",", firstPoint) + ")")
		}
	}
	if b.Len() == 0 {
		return "()"
	}
	return b.String()
}

// permutes reports whether g is a permutation of n points.
func (g Perm) permutes(n int) bool {
	hit := make([]bool, n)
	for _, p := range g {
		if p < 0 || p >= n || hit[p] {
			return false
		}
		hit[p] = true
	}
	return len(g) == n
}

// shift reports whether g is x -> x+step (mod modulus) and fixes the rest.
func (g Perm) shift() (step, modulus int, ok bool) {
	if len(g) == 0 || g[0] == 0 {
		return 0, 0, false
	}
	step = g[0]
	modulus = slices.Index(g, 0) + g[0]
	for p, image := range g {
		if p < modulus && image != (p+step)%modulus || p >= modulus && image != p {
			return 0, 0, false
		}
	}
	return step, modulus, true
}

// A Group is a group of automorphisms of a host, given by its generators. With
// no generators it is the trivial group.
type Group []Perm

// IsTrivial reports whether the group fixes every point.
func (g Group) IsTrivial() bool {
	return !slices.ContainsFunc(g, func(p Perm) bool { return !slices.IsSorted(p) })
}

// Equal reports whether g and h have the same generators, in the same order.
func (g Group) Equal(h Group) bool { return slices.EqualFunc(g, h, slices.Equal) }

// Check returns an error unless each generator is an automorphism of h.
func (g Group) Check(h Host) error {
	if len(g) > scan.MaxGenerators {
		return scan.TooManyGenerators()
	}
	for i, gen := range g {
		if !gen.permutes(h.order) {
			return fmt.Errorf("generator %d is not a permutation of the %d points of %s",
				i+1, h.order, scan.Brief(h.String()))
		}
		if e, found := h.brokenEdge(gen); found {
			return fmt.Errorf("generator %d does not preserve %s: it takes the edge %s-%s to the non-edge %s-%s",
				i+1, scan.Brief(h.String()), h.PointName(e[0]), h.PointName(e[1]), h.PointName(gen[e[0]]),
				h.PointName(gen[e[1]]))
		}
	}
	return nil
}

// String returns the group in a notation that [ParseGroup] reads.
func (g Group) String() string { return g.notation(0) }

func (g Group) notation(firstPoint int) string {
	if len(g) == 0 {
		return "trivial"
	}
	terms := make([]string, len(g))
	for i, gen := range g {
		if step, modulus, ok := gen.shift(); ok {
			terms[i] = fmt.Sprintf("x+%d mod %d", step, modulus)
		} else {
			terms[i] = gen.cycleNotation(firstPoint)
		}
	}
	return strings.Join(terms, ";")
}

// Abelian returns the product of cyclic groups of the given orders. It acts
// regularly on runs of consecutive points and fixes those left over, part by
// part in a multipartite host, and outside and inside the hole of a holed one.
// Within a run, the last factor is the least significant digit.
func Abelian(h Host, orders ...int) (Group, error) {
	cells := h.parts
	if cells == nil {
		cells = [][]int{span(0, h.order-h.hole), span(h.order-h.hole, h.order)}
	}
	longest := len(slices.MaxFunc(cells, func(a, b []int) int { return len(a) - len(b) }))
	run := 1
	for _, order := range orders {
		if order < 1 {
			return nil, errors.New("a cyclic group has order at least 1")
		}
		if order > 1 && order > longest/run {
			return nil, fmt.Errorf("the group would move no point: %s has room for orbits of at most %d points",
				scan.Brief(h.String()), longest)
		}
		run *= order
	}
	group := Group{}
	place := run
	for _, order := range orders {
		if order == 1 {
			continue
		}
		period := place
		place /= order
		gen := Perm(span(0, h.order))
		for _, cell := range cells {
			for i := range len(cell) / run * run {
				gen[cell[i]] = cell[i-i%period+(i+place)%period]
			}
		}
		group = append(group, gen)
	}
	return group, group.Check(h)
}
