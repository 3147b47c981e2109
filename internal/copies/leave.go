package copies

import (
	"context"
	"errors"
	"math"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/orbit"
)

// Through visits each copy that holds an edge and lies within a leave, until visit returns false.
// The model has no group, so an edge is its own orbit. The chains are the pattern's ArcChains.
func Through(
	ctx context.Context,
	m *orbit.Model,
	chains []orbit.Chain,
	leave orbit.Leave,
	edge int,
	visit func(block design.Block, edges []int) bool,
) error {
	if !m.Fits() {
		return ctx.Err()
	}
	l := &lister{partial: newPartial(m), ctx: ctx, budget: math.MaxInt64, nextLook: stepsPerLook}
	l.rule = &withinLeave{partial: l.partial, leave: leave, edges: make([]int, 0, m.Pattern.Size())}
	l.visit = func(block design.Block, edges []int) error {
		if !visit(block, edges) {
			return errEnough
		}
		return nil
	}
	_ = l.through(edge, chains) // it ends early only for errEnough, or with the context
	return ctx.Err()
}

var errEnough = errors.New("the visitor has enough")

// withinLeave is the rule that keeps the copies whose edges are all in a leave.
type withinLeave struct {
	*partial
	leave orbit.Leave
	edges []int
	marks []int // the number of edges before each placed vertex
}

func (c *withinLeave) place(step orbit.Step, p int) bool {
	row := c.Row(p)
	for _, u := range step.Back {
		if edge := row[c.block[u]]; edge == orbit.NoEdge || c.leave[edge] <= 0 {
			return false
		}
	}
	c.marks = append(c.marks, len(c.edges))
	for _, u := range step.Back {
		c.edges = append(c.edges, int(row[c.block[u]]))
	}
	c.push(step.Vertex, p)
	return true
}

func (c *withinLeave) unplace() {
	last := len(c.marks) - 1
	c.edges = c.edges[:c.marks[last]]
	c.marks = c.marks[:last]
	c.pop()
}

func (c *withinLeave) covered() ([]int, bool) { return c.edges, true }
