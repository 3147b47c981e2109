package testkit

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/thetadesigns/gdesign/design"
)

// Designs returns every design that a problem's group preserves, at any index, for a
// host of at most 8 points; or false if there are more than most. Each is a sorted list of
// blocks, and each block a set of edges. It lists all designs, and then tests each.
func Designs(p design.Problem, most int) (designs [][]uint64, ok bool) {
	simple := p
	simple.Group = &design.Group{}
	copies := CopyOrbits(simple)
	left := [64]int{}
	for e := range p.Host.Edges() {
		left[8*e[0]+e[1]] = p.Host.Index()
	}
	var chosen []uint64
	// The blocks through the first edge that is not full are chosen in the order of the list.
	var extend func(last, from int) bool
	extend = func(last, from int) bool {
		first := slices.IndexFunc(left[:], func(times int) bool { return times > 0 })
		if first < 0 {
			blocks := slices.Sorted(slices.Values(chosen))
			if !slices.ContainsFunc(*p.Group, func(g design.Perm) bool {
				return !slices.Equal(imageOf(blocks, g), blocks)
			}) {
				designs = append(designs, blocks)
			}
			most--
			return most >= 0
		}
		if first != last {
			from = 0
		}
		for i := from; i < len(copies); i++ {
			if copies[i]>>first&1 == 0 {
				continue
			}
			chosen = append(chosen, copies[i])
			if take(&left, copies[i], 1) && !extend(first, i) {
				return false
			}
			take(&left, copies[i], -1)
			chosen = chosen[:len(chosen)-1]
		}
		return true
	}
	ok = extend(-1, 0)
	return designs, ok
}

// take covers a block's edges, and reports whether there was room.
func take(left *[64]int, block uint64, times int) (fits bool) {
	fits = true
	for ; block != 0; block &= block - 1 {
		k := bits.TrailingZeros64(block)
		left[k] -= times
		fits = fits && left[k] >= 0
	}
	return fits
}

func imageOf(blocks []uint64, g design.Perm) []uint64 {
	image := make([]uint64, len(blocks))
	for i, block := range blocks {
		image[i] = uint64(edgeSet(block).under(g))
	}
	slices.Sort(image)
	return image
}

// Classes returns the order of the automorphism group of each isomorphism class among
// some designs on n points, in increasing order. It tries every permutation.
func Classes(designs [][]uint64, n int) (orders []int) {
	var perms []design.Perm
	var extend func(g design.Perm)
	extend = func(g design.Perm) {
		if len(g) == n {
			perms = append(perms, slices.Clone(g))
		}
		for p := range n {
			if !slices.Contains(g, p) {
				extend(append(g, p))
			}
		}
	}
	extend(nil)
	seen := map[string]bool{}
	for _, blocks := range designs {
		if seen[fmt.Sprint(blocks)] {
			continue
		}
		order := 0
		for _, g := range perms {
			image := imageOf(blocks, g)
			seen[fmt.Sprint(image)] = true
			if slices.Equal(image, blocks) {
				order++
			}
		}
		orders = append(orders, order)
	}
	slices.Sort(orders)
	return orders
}
