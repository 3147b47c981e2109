// Package verify decides whether a design is valid. It shares no code with any
// search: it develops each base block under its family's generators and ticks
// off host edges in a table, in time linear in the number of edges.
package verify

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/thetadesigns/gdesign/design"
)

// A Fault is the first reason that a design is invalid.
type Fault struct {
	// Family and Block locate the base block at fault, counting from 1. They
	// are 0 if no one block is.
	Family, Block int
	What          string
}

func (f *Fault) Error() string {
	if f.Block == 0 {
		return f.What
	}
	return fmt.Sprintf("family %d, block %d %s", f.Family, f.Block, f.What)
}

// Design returns nil if the orbits of d's base blocks partition the edges of
// its host into copies of its graph, and a [*Fault] if they do not. Any other
// error is that of ctx.
func Design(ctx context.Context, d design.Design) error {
	return develop(ctx, d, func(design.Block) bool { return true })
}

// Record is like [Design] for a record's design. If the record states a group
// of its own, that must take each block to a block too.
func Record(ctx context.Context, rec design.Record) error {
	d := rec.Design()
	if rec.Group == nil || !slices.ContainsFunc(d.Families, func(f design.Family) bool { return !f.Group.Equal(*rec.Group) }) {
		return Design(ctx, d)
	}
	if err := rec.Group.Check(d.Host); err != nil {
		return &Fault{What: err.Error()}
	}
	var blocks []design.Block
	t, have := &tally{graph: d.Graph, host: d.Host}, map[string]bool{}
	err := develop(ctx, d, func(block design.Block) bool {
		blocks, have[fmt.Sprint(t.edgeSet(block))] = append(blocks, block), true
		return true
	})
	for i := 0; i < len(blocks) && err == nil; i++ {
		for j, g := range *rec.Group {
			if image := imageOf(blocks[i], g); !have[fmt.Sprint(t.edgeSet(image))] {
				return &Fault{What: fmt.Sprintf("the record's group does not preserve the design: generator %d takes the block %s to %s, which is no block",
					j+1, t.names(blocks[i]), t.names(image))}
			}
		}
		err = ctx.Err()
	}
	return err
}

// Expand returns a valid design as one family with the trivial group, which
// yields every block. It returns the error of [Design] for an invalid one.
func Expand(ctx context.Context, d design.Design) (design.Design, error) {
	if err := Design(ctx, d); err != nil {
		return design.Design{}, err
	}
	blocks := func(yield func(design.Block) bool) {
		_ = develop(context.WithoutCancel(ctx), d, yield) // d is valid, so this cannot fail
	}
	return design.Design{Graph: d.Graph, Host: d.Host, Families: []design.Family{{Blocks: blocks}}}, nil
}

// develop checks d, and passes each of its blocks to visit until that returns false.
func develop(ctx context.Context, d design.Design, visit func(design.Block) bool) error {
	n := d.Host.Order()
	t := &tally{graph: d.Graph, host: d.Host, covered: make([]uint64, n*(n-1)/2/64+1), lastUse: make([]int, n)}
	for i, family := range d.Families {
		if err := family.Group.Check(d.Host); err != nil {
			return &Fault{What: fmt.Sprintf("family %d: %v", i+1, err)}
		}
		if family.Blocks == nil {
			return &Fault{What: fmt.Sprintf("family %d has no list of blocks", i+1)}
		}
		j := 0
		for base := range family.Blocks {
			if j++; (j%1024 == 0 || len(family.Group) > 0) && ctx.Err() != nil {
				return ctx.Err()
			}
			orbit, err := t.addOrbit(base, family.Group)
			if err != nil {
				return &Fault{i + 1, j, fmt.Sprintf("%s: %v", t.names(base), err)}
			}
			for _, block := range orbit {
				if !visit(block) {
					return nil
				}
			}
		}
	}
	// No edge is covered twice, so all are covered if the count is right.
	if t.count != d.Host.Size() {
		for e := range d.Host.Edges() {
			if k := index(e[0], e[1]); t.covered[k/64]>>(k%64)&1 == 0 {
				return &Fault{What: fmt.Sprintf("edge %s is never covered (%d of %d edges are never covered)",
					t.edgeName(e[0], e[1]), d.Host.Size()-t.count, d.Host.Size())}
			}
		}
	}
	return nil
}

// A tally records which host edges the blocks so far cover.
type tally struct {
	graph   design.Graph
	host    design.Host
	covered []uint64 // a bit for each pair of points, by index
	count   int      // of those bits
	blocks  int      // added so far
	lastUse []int    // the last block that held each point
}

// index numbers the pairs of distinct points.
func index(p, q int) int {
	p, q = min(p, q), max(p, q)
	return q*(q-1)/2 + p
}

// addOrbit adds the distinct subgraphs that the group makes of base, and
// returns them. It closes the orbit under the generators, so it never needs the
// group's order, and stops at the first overlap.
func (t *tally) addOrbit(base design.Block, group design.Group) ([]design.Block, error) {
	if err := t.add(base); err != nil {
		return nil, err
	}
	orbit := []design.Block{base}
	if len(group) == 0 || t.graph.Size() == 0 {
		return orbit, nil
	}
	// The subgraphs in orbit are edge-disjoint, so the least edge identifies each.
	edges := t.edgeSet(base)
	byLeastEdge := map[int][]int{edges[0]: edges}
	for i := 0; i < len(orbit); i++ {
		for _, g := range group {
			image := imageOf(orbit[i], g)
			edges := t.edgeSet(image)
			if slices.Equal(byLeastEdge[edges[0]], edges) {
				continue
			}
			if err := t.add(image); err != nil {
				return nil, fmt.Errorf("in its image %s, %w", t.names(image), err)
			}
			byLeastEdge[edges[0]] = edges
			orbit = append(orbit, image)
		}
	}
	return orbit, nil
}

func imageOf(block design.Block, g design.Perm) design.Block {
	image := make(design.Block, len(block))
	for v, p := range block {
		image[v] = g[p]
	}
	return image
}

// edgeSet returns the indices of a block's edges, in increasing order.
func (t *tally) edgeSet(block design.Block) []int {
	set := make([]int, t.graph.Size())
	for i, e := range t.graph.Edges() {
		set[i] = index(block[e[0]], block[e[1]])
	}
	slices.Sort(set)
	return set
}

// add checks that block is a copy of the graph on fresh host edges, and ticks them off.
func (t *tally) add(block design.Block) error {
	if len(block) != t.graph.Order() {
		return fmt.Errorf("it has %d points, but the graph has %d vertices", len(block), t.graph.Order())
	}
	t.blocks++
	for _, p := range block {
		if p < 0 || p >= t.host.Order() {
			return fmt.Errorf("point %s is not among the host's points %s to %s", t.host.PointName(p), t.host.PointName(0), t.host.PointName(t.host.Order()-1))
		}
		if t.lastUse[p] == t.blocks {
			return fmt.Errorf("repeated vertex %s", t.host.PointName(p))
		}
		t.lastUse[p] = t.blocks
	}
	for _, e := range t.graph.Edges() {
		p, q := min(block[e[0]], block[e[1]]), max(block[e[0]], block[e[1]])
		if !t.host.Adjacent(p, q) {
			return fmt.Errorf("%s is a non-edge of the host", t.edgeName(p, q))
		}
		k := index(p, q)
		if t.covered[k/64]>>(k%64)&1 == 1 {
			return fmt.Errorf("edge %s is covered twice", t.edgeName(p, q))
		}
		t.covered[k/64] |= 1 << (k % 64)
		t.count++
	}
	return nil
}

// names writes a block as the input did.
func (t *tally) names(block design.Block) string {
	names := make([]string, len(block))
	for v, p := range block {
		names[v] = t.host.PointName(p)
	}
	return "(" + strings.Join(names, ",") + ")"
}

func (t *tally) edgeName(p, q int) string { return t.host.PointName(p) + "-" + t.host.PointName(q) }
