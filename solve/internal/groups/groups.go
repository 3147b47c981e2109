// Package groups offers the groups under which a design is sought. They come in three ways:
//
//   - Plain groups need no arithmetic: the one that was asked for, the user's list, or the
//     cyclic groups that suit and the trivial one. They are in this file.
//   - Ranked groups come from a catalogue, and package rank judges each by a plan of base blocks.
//   - Drawn groups come from the same catalogue at random (drawn.go).
package groups

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/cyclic"
	"github.com/thetadesigns/gdesign/internal/group"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/solve/internal/derive"
	"github.com/thetadesigns/gdesign/solve/internal/groups/rank"
)

// An Offer is a group on a host, which is the problem's own or one that can be filled to make it.
type Offer struct {
	derive.Setting
	Group func() design.Group
	// Name says which group it is and how it acts. It is nil for the problem's own.
	Name func() string
	// Order is that of the group, or for one that was given the length of its longest orbit.
	Order int
	// Tier orders the plain groups. Those of tier 0 are the likeliest to have a design.
	Tier int

	// Candidate is set once the group has a plan of base blocks.
	Candidate *rank.Candidate
	// Ranked says that it is offered because of that plan.
	Ranked bool
	// Decisive says that the problem has no design if there is none under this group.
	Decisive bool
	// Free says that the group is trivial and none was asked for, so a design may have any.
	Free bool
}

// Plain returns the problem's own group; or else those of the user's list, if that is not
// nil; or else the cyclic groups that suit, and the trivial group.
func Plain(p design.Problem, list []design.Group) []Offer {
	switch {
	case p.Group != nil:
		own := given(*p.Group, p.Host)
		own.Decisive = true
		return []Offer{own}
	case list != nil:
		return listed(list, p.Host)
	}
	trivial := given(design.Group{}, p.Host)
	trivial.Name = func() string { return "the trivial group" }
	trivial.Decisive = true
	trivial.Free = true
	return append(cyclicOffers(p), trivial)
}

// Ranked returns the offer of a candidate.
func Ranked(c *rank.Candidate) Offer {
	return Offer{Setting: c.Setting, Group: c.Group, Name: c.Name, Order: c.Action.Order, Candidate: c, Ranked: true}
}

func given(generators design.Group, h design.Host) Offer {
	return Offer{
		Setting: derive.Setting{Host: h},
		Group:   func() design.Group { return generators },
		Order:   orbitSizes(generators, h.Order())[0],
	}
}

// listed takes the user's order for a hint: each tier is four times as long as the one before.
func listed(list []design.Group, h design.Host) (offers []Offer) {
	for i, generators := range list {
		offer := given(generators, h)
		offer.Name = func() string { return listedName(generators, i, h.Order()) }
		offer.Tier = bits.Len(uint(i)) / 2
		offer.Decisive = generators.IsTrivial()
		offers = append(offers, offer)
	}
	return offers
}

func cyclicOffers(p design.Problem) (offers []Offer) {
	// With more in a tier, the largest groups wait longer for their second turn.
	const perTier = 3
	for i, c := range cyclic.Groups(p.Graph, p.Host) {
		offers = append(offers, Offer{
			Setting: derive.Setting{Host: p.Host},
			Group:   c.Group,
			Name:    func() string { return CyclicName(c.Order, c.Group()) },
			Order:   c.Order,
			Tier:    i / perTier,
		})
	}
	return offers
}

// CyclicName names a cyclic group, and says how it acts.
func CyclicName(order int, generators design.Group) string {
	if order == 1 {
		return "the trivial group"
	}
	return withAction(fmt.Sprint("Z", order), order, generators)
}

func listedName(generators design.Group, place, points int) string {
	name := fmt.Sprintf("group %d of the list", place+1)
	elements, err := orbit.Elements(context.Background(), generators, points, math.MaxInt)
	if err != nil { // it is too large for its order to be found
		return name
	}
	return withAction(fmt.Sprintf("%s (order %d)", name, len(elements)), len(elements), generators)
}

// withAction adds to a group's name how it acts.
func withAction(name string, order int, generators design.Group) string {
	if len(generators) == 0 {
		return name
	}
	return name + ", " + group.Describe(order, orbitSizes(generators, len(generators[0])))
}

// orbitSizes returns the sizes of the point orbits, largest first.
func orbitSizes(generators design.Group, points int) (sizes []int) {
	orbits, _ := orbit.Points(generators, points)
	for _, points := range orbits {
		sizes = append(sizes, len(points))
	}
	slices.SortFunc(sizes, func(a, b int) int { return b - a })
	return sizes
}
