package orbit

import (
	"context"
	"slices"

	"github.com/thetadesigns/gdesign/design"
)

// A Leave says how often each edge orbit is still to be covered.
type Leave []int

// WholeLeave returns the leave of no blocks.
func (m *Model) WholeLeave() Leave { return slices.Repeat(Leave{m.Host.Index()}, m.EdgeOrbits()) }

// CopiesThrough visits each copy that holds an edge and lies within a leave, with its
// edges, until visit returns false. The model has no group, so an edge is its own
// orbit, and the chains are the pattern's ArcChains. Both slices are reused.
func (m *Model) CopiesThrough(ctx context.Context, chains []Chain, left Leave, edge int, visit func(design.Block, []int) bool) error {
	first := m.Edges(edge)[0]
	anchor, block, taken := [2]int{int(first.P), int(first.Q)}, make(design.Block, m.Pattern.Order()), make([]bool, m.N)
	nodes := 0
	var extend func(chain *Chain, depth int, edges []int) bool
	extend = func(chain *Chain, depth int, edges []int) bool {
		if depth == len(block) {
			return visit(block, edges)
		}
		if nodes++; nodes%4096 == 0 && ctx.Err() != nil {
			return false
		}
		step := chain.Plan[depth]
		from, to := chain.points(depth, anchor, block, m.N)
		for p := from; p < to; p++ {
			more, row := edges, m.Row(p)
			for _, u := range step.Back {
				if o := int(row[block[u]]); o >= 0 && left[o] > 0 {
					more = append(more, o)
				}
			}
			if taken[p] || len(more) < len(edges)+len(step.Back) {
				continue
			}
			block[step.Vertex], taken[p] = p, true
			if !extend(chain, depth+1, more) {
				return false
			}
			taken[p] = false
		}
		return true
	}
	for i := 0; i < len(chains) && m.Fits() && extend(&chains[i], 0, make([]int, 0, m.Pattern.Size())); {
		i++
	}
	return ctx.Err()
}
