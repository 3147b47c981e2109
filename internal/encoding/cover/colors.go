package cover

import (
	"context"
	"fmt"
	"iter"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/dlx"
	"github.com/thetadesigns/gdesign/internal/orbit"
)

// Colors is the coloured form, for full base blocks only. Its primary items are
// the edge orbits and each block's edges. Each (block, vertex) is a secondary
// item coloured by its point, and each (block, point) one coloured by its vertex.
type Colors struct {
	model  *orbit.Model
	layout orbit.Layout
}

// A Placement is an option of the coloured form: it puts the ends U and V of one
// edge of one block on the points P and Q.
type Placement struct{ Block, Edge, U, P, V, Q int }

const entriesPerOption = 6

// NewColors returns the coloured form for a layout, unless it is too large.
func NewColors(m *orbit.Model, layout orbit.Layout) (*Colors, error) {
	options := m.Placements(layout)
	if options*entriesPerOption > MaxEntries {
		return nil, fmt.Errorf("the coloured encoding is %w: it has about %.2g options, "+
			"and the limit is %d entries; try a larger group or the local back end",
			orbit.ErrTooLarge, options, MaxEntries)
	}
	return &Colors{m, layout}, orbit.CheckMemory("the coloured encoding", 45*entriesPerOption*options)
}

func (c *Colors) placements() iter.Seq[Placement] {
	return func(yield func(Placement) bool) {
		for b := range c.layout.Blocks {
			for i, e := range c.model.Pattern.Edges() {
				for _, p := range c.layout.Domain(b, e[0]) {
					for _, q := range c.layout.Domain(b, e[1]) {
						o := c.model.EdgeOrbit(p, q)
						if o != orbit.NoEdge && !c.model.IsShort(o) && !yield(Placement{b, i, e[0], p, e[1], q}) {
							return
						}
					}
				}
			}
		}
	}
}

// Problem returns the exact cover problem.
func (c *Colors) Problem() (*dlx.Problem, error) {
	m := c.model
	blocks := len(c.layout.Blocks)
	primary := m.EdgeOrbits() + blocks*m.Pattern.Size()
	perBlock := m.Pattern.Order() + m.N
	problem := dlx.New(primary, blocks*perBlock)
	for at := range c.placements() {
		vertices := primary + at.Block*perBlock
		points := vertices + m.Pattern.Order()
		err := problem.AddColored(
			dlx.Entry{Item: m.EdgeOrbit(at.P, at.Q)},
			dlx.Entry{Item: m.EdgeOrbits() + at.Block*m.Pattern.Size() + at.Edge},
			dlx.Entry{Item: vertices + at.U, Color: 1 + at.P}, dlx.Entry{Item: vertices + at.V, Color: 1 + at.Q},
			dlx.Entry{Item: points + at.P, Color: 1 + at.U}, dlx.Entry{Item: points + at.Q, Color: 1 + at.V})
		if err != nil {
			return nil, err
		}
	}
	return problem, nil
}

// Refutes reports whether a search within the given steps shows that no design of full
// base blocks fits a layout.
func Refutes(ctx context.Context, m *orbit.Model, layout orbit.Layout, steps int64) bool {
	if m.Placements(layout)*entriesPerOption > float64(steps)/10 {
		return false
	}
	problem, err := (&Colors{m, layout}).Problem()
	if err != nil {
		return false
	}
	result, err := problem.First(ctx, dlx.Config{Jobs: 1, Steps: steps})
	return err == nil && result.Count == 0
}

// Blocks returns the base blocks of a solution, whose options are in increasing order.
func (c *Colors) Blocks(options []int) []design.Block {
	blocks := make([]design.Block, len(c.layout.Blocks))
	for b := range blocks {
		blocks[b] = make(design.Block, c.model.Pattern.Order())
	}
	option := 0
	for at := range c.placements() {
		if len(options) > 0 && options[0] == option {
			blocks[at.Block][at.U], blocks[at.Block][at.V], options = at.P, at.Q, options[1:]
		}
		option++
	}
	return blocks
}
