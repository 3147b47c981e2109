package groups

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/thetadesigns/gdesign/internal/group"
	"github.com/thetadesigns/gdesign/solve/internal/groups/rank"
)

// A packing or a covering has too many ways to leave or to repeat edges for a plan of base
// blocks to say anything. So its groups are drawn at random, and many get a short search each.

// DrawGroup returns a random group of the catalogue with an order between two others, or nil.
// Each factor of the range is as likely as another.
func DrawGroup(ranker *rank.Ranker, random *rand.Rand, least, most float64) *group.Group {
	// The groups whose order has a greater power of 2 are very many, and slow to make.
	const greatestPowerOfTwo = 16
	order := int(least*math.Pow(most/least, random.Float64()) + 0.5)
	if order&-order > greatestPowerOfTwo {
		return nil
	}
	list := ranker.GroupsOf(order)
	if len(list) == 0 {
		return nil
	}
	return list[random.IntN(len(list))]
}

// Spaces returns the orbits that a group can have, as coset spaces. The first is a fixed point.
func Spaces(g *group.Group) []*group.Cosets {
	const mostSubgroups = 40 // more allow rarer orbits, and slow each draw
	spaces := []*group.Cosets{g.Cosets(g.Generate(g.Generators...))}
	for _, h := range g.Subgroups(g.Order, mostSubgroups) {
		if len(h.Elements) < g.Order {
			spaces = append(spaces, g.Cosets(h))
		}
	}
	return spaces
}

// DrawOrbits lays random orbits on some points, mostly long ones.
func DrawOrbits(random *rand.Rand, spaces []*group.Cosets, points []int) []group.Orbit {
	// An orbit's chance goes with its length to this power, which is between 1 and 3.
	power := 1 + 2*random.Float64()
	var list []*group.Cosets
	for left := len(points); left > 0; {
		pick := spaces[0]
		best := 0.0
		for _, c := range spaces {
			length := len(c.Leaders)
			odds := math.Pow(float64(length), power) / random.ExpFloat64()
			if length <= left && odds > best {
				pick, best = c, odds
			}
		}
		list = append(list, pick)
		left -= len(pick.Leaders)
	}
	slices.SortStableFunc(list, func(a, b *group.Cosets) int { return len(b.Leaders) - len(a.Leaders) })
	return group.Lay(list, points)
}
