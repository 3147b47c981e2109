package rank

import (
	"maps"
	"math"
	"slices"

	"github.com/thetadesigns/gdesign/internal/group"
)

// An Estimate is what a plan is expected to give and to cost. It treats the edge
// orbits that a block meets as independent. All but Last are natural logarithms.
type Estimate struct {
	// Designs is the expected number of designs, up to the action's own symmetry.
	Designs float64
	// The search places all but the Last slots, and tries those exhaustively. Try
	// is the steps for that, and Steps what all the tries for one design take.
	Last       int
	Try, Steps float64
	// Score is Steps, with a penalty if there may be no design.
	Score float64
}

// Expected corrects Steps by what searches take: a small one pays for its tables, and a large estimate is mostly too large.
func (e Estimate) Expected() float64 {
	const least, trusted, slope = 11, 15, 0.7
	steps := max(e.Steps, least)
	return min(steps, trusted+slope*(steps-trusted))
}

// Penalty is what Score adds to Steps.
func (e Estimate) Penalty() float64 { return e.Score - e.Steps }

// hopeless is the number of designs below which a plan is dropped.
const hopeless = -14

// estimate fills in a plan's estimate and orders its slots, unless it is hopeless.
func (c *census) estimate(p *Plan, taken map[int]int) bool {
	c.steps += int64(40*len(c.orbits)*len(c.orbits)/8 + 20*len(p.Slots))
	if p.Designs = c.designs(p, taken); !(p.Designs > hopeless) {
		return false
	}
	c.chooseEnding(p)
	// With several point orbits a try succeeds far more often than chance would have it,
	// since the search keeps their degrees right and the free edges on few of them.
	if tries := p.Steps - p.Try; tries > 0 {
		help := -1.5
		for _, o := range c.orbits {
			if help += 0.3; o.size > 1 || c.group.Order == 1 {
				help += 1.2
			}
		}
		p.Steps = p.Try + max(tries-max(help, 0), tries/3)
	}
	// Each sort of short block, and each short orbit that is no fixed point, brings conditions that are not counted here.
	sorts := len(slices.CompactFunc(slices.Clone(p.Slots), func(a, b Slot) bool { return a.isLike(b.Kind) }))
	spaces := map[*group.Cosets]bool{}
	for i, o := range c.action.Orbits {
		if c.orbits[i].size > 1 && c.orbits[i].stabiliser > 1 {
			spaces[o.Cosets] = true
		}
	}
	p.Score = p.Steps + 0.7*max(1-p.Designs, 0) + 0.7*float64(max(sorts-1, 0)) + 0.7*float64(len(spaces))
	return !math.IsInf(p.Score, 0) && !math.IsNaN(p.Score)
}

// logSymmetry returns how many placements of a kind give one orbit of blocks.
func (k *Kind) logSymmetry() float64 {
	return math.Log(k.centraliser * float64(k.Stabiliser.Normaliser) / float64(len(k.Stabiliser.Elements)))
}

// designs counts the ways to deal the vertices to the point orbits and to place them
// there. It multiplies by the chance that each two point orbits get their number of
// edges, as in the configuration model, and that these fall in distinct edge orbits.
func (c *census) designs(p *Plan, taken map[int]int) (sum float64) {
	v, e := c.Pattern.Order(), c.Pattern.Size()
	// The edges see to it that adjacent vertices differ.
	distinct := (logFalling(c.points, v) - float64(v)*logOf(c.points)) * (1 - float64(2*e)/float64(v*(v-1)))
	vertices, needs, alike := 0, 0, map[*Kind]int{}
	for _, slot := range p.Slots {
		for i, j := range slot.Pins {
			sum += logOf(c.room(c.action.Orbits[j].Cosets, slot.Stabiliser, slot.Orbits[i].Stabiliser))
		}
		if vertices += len(slot.Orbits) - len(slot.Pins); len(slot.Pins) == 0 || len(c.orbits) == 1 {
			alike[slot.Kind]++
		}
		sum += distinct/float64(len(slot.Stabiliser.Elements)) - slot.logSymmetry() - logOf(max(alike[slot.Kind], 1))
	}
	for _, need := range p.Need {
		needs += need
	}
	sum += logFactorial(float64(vertices)) - logFactorial(float64(2*c.fulls)) + logFactorial(float64(c.fulls)) + float64(c.fulls)*math.Ln2
	same := map[*group.Cosets]int{}
	for i, o := range c.orbits {
		share, ends := float64(vertices*p.Need[i])/float64(max(needs, 1)), c.full[i][i]
		for j, other := range c.orbits {
			if ends += c.full[i][j]; j >= i {
				sum += float64(c.full[i][j]) * math.Log(float64(c.group.Order)/float64(o.size*other.size))
			}
		}
		sum += share*logOf(o.size) - logFactorial(share) + logFactorial(float64(ends))
		// Designs come in clumps, since orbits that are alike can be swapped, and all but one turned.
		if same[c.action.Orbits[i].Cosets]++; o.size > 1 || c.group.Order == 1 {
			sum -= logOf(same[c.action.Orbits[i].Cosets])
		}
		if i > 0 && o.stabiliser == 1 {
			sum -= logOf(o.size)
		}
	}
	for _, class := range slices.Sorted(maps.Keys(c.short)) {
		sum += logFactorial(float64(c.short[class])) - float64(c.short[class])*logOf(c.short[class]/c.index)
	}
	for _, pool := range slices.Sorted(maps.Keys(taken)) {
		sum += logFalling(c.pools[pool], taken[pool]) - float64(taken[pool])*logOf(c.pools[pool]) -
			logFalling(c.fulls, taken[pool]) + float64(taken[pool])*logOf(c.fulls)
	}
	sum -= float64(c.fulls/c.index) * logFactorial(float64(c.index)) // the turns of one edge orbit are alike
	return sum - 0.5*logOf(c.group.Order)                            // for the group's own automorphisms
}
