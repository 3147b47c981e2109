package rank

import (
	"math/bits"

	"github.com/thetadesigns/gdesign/internal/group"
)

// A Kind of base block is a stabiliser with its action on the pattern.
type Kind struct {
	Stabiliser *group.Subgroup
	*Symmetry

	full  int         // edge orbits that it covers
	short []edgeClass // and the others
	// across holds, for each full edge orbit within a vertex orbit, the element that
	// joins its ends. Only the edges that a conjugate of that makes can serve.
	across []int
}

// An edgeClass is the same for edges whose stabilisers are conjugate, and act alike on their ends.
type edgeClass uint64

func classOf(g *group.Group, fixers, flippers []int) (class edgeClass) {
	for _, x := range fixers {
		class += edgeClass(g.Weight(x))
	}
	for _, x := range flippers {
		class += edgeClass(group.Mix(g.Weight(x)))
	}
	return class
}

func (k *Kind) elements(s subset) (list []int) {
	for ; s != 0; s &= s - 1 {
		list = append(list, k.Stabiliser.Elements[bits.TrailingZeros64(uint64(s))])
	}
	return list
}

// A stock holds one group's kinds, and what its actions share. It is for one goroutine.
type stock struct {
	*Ranker
	group *group.Group
	kinds []*Kind // the full one first
	rooms map[roomKey]map[subset]int
	steps int64 // spent
}

type roomKey struct {
	cosets     *group.Cosets
	stabiliser *group.Subgroup
}

func (r *Ranker) newStock(g *group.Group) *stock {
	const mostStabilisers = 160
	s := &stock{Ranker: r, group: g, rooms: map[roomKey]map[subset]int{}}
	for _, h := range g.Subgroups(r.stabiliser, mostStabilisers) {
		if s.steps += 4 * int64(g.Order); len(h.Elements) > largestStabiliser {
			continue
		}
		for _, symmetry := range r.symmetriesOf(g, h) {
			k := &Kind{Stabiliser: h, Symmetry: symmetry}
			for _, e := range k.Edges {
				if e.Stabiliser() > 1 {
					k.short = append(k.short, classOf(g, k.elements(e.fixers), k.elements(e.flippers)))
				} else if k.full++; e.across != 0 {
					k.across = append(k.across, h.Elements[e.across])
				}
			}
			s.kinds, s.steps = append(s.kinds, k), s.steps+int64(20*len(k.Edges))
		}
	}
	return s
}

// room returns how many points of an orbit are fixed by just so much of a stabiliser.
func (s *stock) room(c *group.Cosets, h *group.Subgroup, fixers subset) int {
	if len(c.Leaders) == s.group.Order || len(h.Elements) == 1 { // no element but the identity fixes a point
		if fixers == 1 {
			return len(c.Leaders)
		}
		return 0
	}
	counts := s.rooms[roomKey{c, h}]
	if counts == nil {
		counts = map[subset]int{}
		for coset := range c.Leaders {
			var set subset
			for i, x := range h.Elements {
				if s.group.Image(c, x, coset) == coset {
					set |= 1 << i
				}
			}
			counts[set]++
		}
		s.rooms[roomKey{c, h}], s.steps = counts, s.steps+int64(len(c.Leaders)*len(h.Elements))
	}
	return counts[fixers]
}
