package orbit

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/thetadesigns/gdesign/design"
)

// The group's elements are listed, so its order is bounded, and so is the
// product of its order and the number of points.
const (
	maxGroupOrder   = 500_000
	maxGroupEntries = 26_000_000
)

// listElements finds the group's order, and the elements that can fix a block.
func (m *Model) listElements(ctx context.Context) error {
	limit := min(maxGroupOrder, maxGroupEntries/max(m.N, 1))
	key := make([]byte, 2*m.N) // an element, two bytes a point
	for p := range m.N {
		binary.BigEndian.PutUint16(key[2*p:], uint16(p))
	}
	elements := []string{string(key)}
	seen := map[string]bool{elements[0]: true}
	for i := 0; i < len(elements); i++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, g := range *m.Group {
			for p := range m.N {
				binary.BigEndian.PutUint16(key[2*p:], uint16(g[image(elements[i], p)]))
			}
			if seen[string(key)] {
				continue
			}
			if len(elements) == limit {
				return fmt.Errorf("the group is %w: its order is over the limit of %d for %d points; use a subgroup", ErrTooLarge, limit, m.N)
			}
			elements = append(elements, string(key))
			seen[elements[len(elements)-1]] = true
		}
	}
	m.Order = len(elements)
	g := make(design.Perm, m.N)
	for _, element := range elements[1:] {
		for p := range g {
			g[p] = image(element, p)
		}
		if m.Pattern.canBeFixedBy(g) {
			m.Stabilisers = append(m.Stabilisers, slices.Clone(g))
		}
	}
	return nil
}

func image(element string, p int) int { return int(element[2*p])<<8 | int(element[2*p+1]) }

// cycleType returns how many cycles g has of each length up to longest.
func cycleType(g design.Perm, longest int) []int {
	counts := make([]int, longest+1)
	for _, cycle := range g.Cycles() {
		if len(cycle) <= longest {
			counts[len(cycle)]++
		}
	}
	return counts
}

// fitsIn reports whether a permutation of one cycle type can act as part of one of another.
func fitsIn(part, whole []int) bool {
	for length, count := range part {
		if count > whole[length] {
			return false
		}
	}
	return true
}

// canBeFixedBy is true if g fixes some copy of the pattern. Such a g acts on
// the copy as one of the pattern's automorphisms, perhaps the identity, so it
// has that automorphism's cycles among its own.
func (p *Pattern) canBeFixedBy(g design.Perm) bool {
	have := cycleType(g, p.Order())
	points := 0
	for length, count := range have {
		points += length * count
	}
	if points < p.Order() {
		return false
	}
	known := p.automorphisms()
	return !known.complete || slices.ContainsFunc(known.cycleTypes, func(t []int) bool { return fitsIn(t, have) })
}

// MostBlocks bounds the number of base blocks in a design. A block's stabiliser
// acts on it through a group whose order divides that of the whole group and of
// the pattern's, and each orbit of that action on its edges takes an edge orbit.
func (m *Model) MostBlocks() int {
	e, action := m.Pattern.Size(), len(m.Stabilisers)+1
	if !m.FullOnly() {
		if known := m.Pattern.automorphisms(); known.complete {
			action = min(action, gcd(m.Order, len(known.perms)))
		}
	}
	return min(m.EdgeOrbits()/((e+action-1)/action), m.Host.Size()/e)
}
