package local

import (
	"math/rand/v2"
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/bounds"
	"github.com/thetadesigns/gdesign/internal/copies"
	"github.com/thetadesigns/gdesign/internal/orbit"
)

// drawShortBlocks draws short base blocks until full ones could cover the rest:
// no short edge orbit is left, and the pattern's size divides the number of the
// others. It returns the blocks, and which edge orbits they cover. Where none
// are needed, it draws none.
func drawShortBlocks(b *budget, m *orbit.Model, random *source) (blocks []design.Block, covered []bool, ok bool) {
	covered = make([]bool, m.EdgeOrbits())
	if bounds.FullObstruction(m) == "" {
		return nil, covered, true
	}
	if index := m.Host.Index(); index > 1 { // short blocks are left to other searches
		return nil, covered, m.EdgeOrbits()*m.Order == m.Host.Size() && index*m.EdgeOrbits()%m.Pattern.Size() == 0
	}
	if m.FullOnly() {
		return nil, nil, false
	}
	shortOrbits := 0
	for o := range covered {
		if m.IsShort(o) {
			shortOrbits++
		}
	}
	sampler := copies.NewSampler(m, rand.New(random))
	left := len(covered)
	shortLeft := shortOrbits
	misses := 0
	for len(blocks) == 0 || shortLeft > 0 || left%m.Pattern.Size() != 0 {
		b.left -= int64(2*m.N + 4*m.Pattern.Size())
		if b.spent() {
			return nil, nil, false
		}
		block, orbits, ok := sampler.Draw()
		if !ok || slices.ContainsFunc(orbits, func(o int) bool { return covered[o] }) ||
			shortLeft > 0 && !slices.ContainsFunc(orbits, m.IsShort) {
			misses++
			if misses > 100*(1+len(blocks))+4*len(m.Stabilisers) {
				clear(covered)
				blocks = nil
				left = len(covered)
				shortLeft = shortOrbits
				misses = 0
			}
			continue
		}
		for _, o := range orbits {
			covered[o] = true
			left--
			if m.IsShort(o) {
				shortLeft--
			}
		}
		blocks = append(blocks, block)
		misses = 0
	}
	return blocks, covered, true
}
