package testkit

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/thetadesigns/gdesign/design"
)

// An edgeSet is a graph on at most 8 points: bit 8p+q is the edge pq, p < q.
type edgeSet uint64

func edge(p, q int) edgeSet { return 1 << (8*min(p, q) + max(p, q)) }

func (s edgeSet) under(g design.Perm) (image edgeSet) {
	for ; s != 0; s &= s - 1 {
		k := bits.TrailingZeros64(uint64(s))
		image |= edge(g[k/8], g[k%8])
	}
	return image
}

// CopyOrbits returns the edges of each orbit of copies that lies in the host and
// whose members are edge-disjoint, for a host of at most 8 points. It tries every
// injection of the pattern, and knows nothing of stabilisers or edge orbits.
func CopyOrbits(p design.Problem) []uint64 {
	host := edgesOf(p.Host)
	orbits := map[edgeSet]uint64{} // by least copy
	var inject func(block []int)
	inject = func(block []int) {
		for point := 0; len(block) < p.Graph.Order() && point < p.Host.Order(); point++ {
			if !slices.Contains(block, point) {
				inject(append(block, point))
			}
		}
		if len(block) == p.Graph.Order() {
			var one edgeSet
			for _, e := range p.Graph.Edges() {
				one |= edge(block[e[0]], block[e[1]])
			}
			if least, union, disjoint := develop(one, *p.Group); disjoint && union&^host == 0 {
				orbits[least] = uint64(union)
			}
		}
	}
	inject(nil)
	return slices.Sorted(maps.Values(orbits))
}

func edgesOf(h design.Host) (set edgeSet) {
	for e := range h.Edges() {
		set |= edge(e[0], e[1])
	}
	return set
}

// BruteForce counts the designs that a problem's group preserves, from its [CopyOrbits].
func BruteForce(p design.Problem) uint64 {
	orbits := CopyOrbits(p)
	known := map[uint64]uint64{0: 1}
	var count func(left uint64) uint64
	count = func(left uint64) uint64 {
		total, done := known[left]
		if done {
			return total
		}
		for _, union := range orbits {
			if union&left&-left != 0 && union&^left == 0 {
				total += count(left &^ union)
			}
		}
		known[left] = total
		return total
	}
	return count(uint64(edgesOf(p.Host)))
}

func develop(one edgeSet, group design.Group) (least, union edgeSet, disjoint bool) {
	orbit := []edgeSet{one}
	for i := 0; i < len(orbit); i++ {
		if union&orbit[i] != 0 {
			return 0, 0, false
		}
		union |= orbit[i]
		for _, g := range group {
			if image := orbit[i].under(g); !slices.Contains(orbit, image) {
				orbit = append(orbit, image)
			}
		}
	}
	return slices.Min(orbit), union, true
}
