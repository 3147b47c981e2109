// Package local finds designs by randomised search. It never proves that there is none.
//
// A sparse graph has far too many copies to list, and so very many designs. So base blocks are
// made on demand: a depth-first search places one in the free edge orbits, and when none fits a
// block is dropped (place.go). It prunes on the degree that each point orbit still needs, and
// drops the block that keeps the free edges dense on a few points. Short blocks are drawn first,
// if they are needed (short.go).
//
// With no group that stalls from about 16 edges on, because the last block rarely has the right
// shape. For a theta the host is then partitioned into trails between fixed pairs of ends
// (trails.go), and wrong lengths and repeated points are annealed away. One move trades two short
// segments with the same ends (trade.go). The other switches the sides of a 4-cycle between two
// blocks (switch.go).
//
// A switch keeps each block's points, so it is the only move when blocks nearly span the host, as
// for 99 edges on K99. The first partition is then made with no repeated point, by giving each block
// its points and recolouring edges until every degree is right (span.go). Under a group such a base
// block is annealed by Pósa's rotations (rotate.go).
package local

import (
	"context"
	"math/bits"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/orbit"
)

// Search looks for base blocks until it has spent a budget of steps, each some ten nanoseconds.
// It returns nil if it finds none, or if ctx ends. It also returns the steps that it has left.
func Search(ctx context.Context, m *orbit.Model, seed uint64, steps int64) (blocks []design.Block, left int64) {
	b := &budget{ctx: ctx, left: steps}
	random := &source{seed}
	paths, isTheta := m.Pattern.ThetaPaths()
	if isTheta && nearlySpans(m) && canRotate(m) {
		blocks = rotate(b, m, paths, random)
		return blocks, b.left
	}
	if isTheta && canTrade(m) {
		// Trades are far the faster, except for the smallest, most rigid thetas.
		tradeSteps := steps * 4 / 5
		if m.Pattern.Size() < 8 {
			tradeSteps = steps / 5
		}
		if blocks := trade(&budget{ctx: ctx, left: tradeSteps}, m, paths, random); blocks != nil {
			return blocks, 0
		}
		b.left -= tradeSteps
	}
	blocks = place(b, m, random)
	return blocks, b.left
}

// A budget counts steps down, and looks at the context now and then.
type budget struct {
	ctx   context.Context
	left  int64
	polls int
}

func (b *budget) spent() bool {
	b.polls++
	if b.polls%32 == 0 && b.ctx.Err() != nil {
		b.left = 0
	}
	return b.left <= 0
}

// A source is the generator SplitMix64 (Steele, Lea and Flood). The searches
// draw a number every few instructions, and this one inlines.
type source struct{ state uint64 }

func (s *source) Uint64() uint64 {
	s.state += 0x9e3779b97f4a7c15
	z := (s.state ^ s.state>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// below returns a number from 0 to n-1.
func (s *source) below(n int) int {
	high, _ := bits.Mul64(s.Uint64(), uint64(n))
	return int(high)
}
