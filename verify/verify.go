// Package verify decides whether a design is valid. It shares no code with any
// search: it develops each base block under its family's generators and ticks
// off host edges in a table, in time linear in the number of edges.
package verify

import (
	"context"
	"errors"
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

// Design returns nil if the orbits of d's base blocks partition the edges of its host into
// copies of its graph, or cover each as often as the host's index and demand say, and
// a [*Fault] if they do not. Any other error is that of ctx, or [ErrTooMany].
func Design(ctx context.Context, d design.Design) error {
	return develop(ctx, d, func(design.Block) bool { return true })
}

// ErrTooMany refuses a covering in which one base block has over a million images.
var ErrTooMany = errors.New("a base block has too many images to check")

// Size is like [Design], and also returns the number of blocks or, if the design is in rounds, of those.
func Size(ctx context.Context, d design.Design) (size int, err error) {
	err = develop(ctx, d, func(design.Block) bool {
		size++
		return true
	})
	return size, err
}

// Record is like [Design] for a record's design. If the record states a group
// of its own, that must take each block to a block too.
func Record(ctx context.Context, rec design.Record) error {
	d := rec.Design()
	if rec.Group == nil ||
		!slices.ContainsFunc(d.Families, func(f design.Family) bool { return !f.Group.Equal(*rec.Group) }) {
		return Design(ctx, d)
	}
	if err := rec.Group.Check(d.Host); err != nil {
		return &Fault{What: err.Error()}
	}
	var blocks []design.Block
	t := &tally{graph: rec.WholeRounds().Graph, host: d.Host}
	have := map[string]int{}
	err := develop(ctx, d, func(block design.Block) bool {
		blocks = append(blocks, block)
		have[fmt.Sprint(t.edgeSet(block))]++
		return true
	})
	for i := 0; i < len(blocks) && err == nil; i++ {
		for j, g := range *rec.Group {
			image := imageOf(blocks[i], g)
			if have[fmt.Sprint(t.edgeSet(image))] < have[fmt.Sprint(t.edgeSet(blocks[i]))] {
				return &Fault{What: fmt.Sprintf("the record's group does not preserve the design: "+
					"generator %d takes the block %s to %s, which is no block, or one less often",
					j+1, t.names(blocks[i]), t.names(image))}
			}
		}
		err = ctx.Err()
	}
	return err
}

// Expand returns a valid design as one family with the trivial group, which
// yields every block, or as such a family for each round. It returns the error of [Design] for an invalid one.
func Expand(ctx context.Context, d design.Design) (design.Design, error) {
	if err := Design(ctx, d); err != nil {
		return design.Design{}, err
	}
	if d.Host.Demand().InRounds {
		rounds := []design.Family{}
		err := develop(ctx, d, func(round design.Block) bool {
			rounds = append(rounds, design.NewFamily(nil, slices.Collect(slices.Chunk(round, d.Graph.Order()))...))
			return true
		})
		return design.Design{Graph: d.Graph, Host: d.Host, Families: rounds}, err
	}
	blocks := func(yield func(design.Block) bool) {
		_ = develop(context.WithoutCancel(ctx), d, yield) // d is valid, so this cannot fail
	}
	return design.Design{Graph: d.Graph, Host: d.Host, Families: []design.Family{{Blocks: blocks}}}, nil
}

// develop checks d, and passes each of its blocks to visit until that returns false.
// A round is checked and passed as one block, whose graph is all its copies side by side.
func develop(ctx context.Context, d design.Design, visit func(design.Block) bool) error {
	n := d.Host.Order()
	demand := d.Host.Demand()
	p := design.Problem{Graph: d.Graph, Host: d.Host}
	each := 1
	if demand.InRounds {
		each = p.PerRound()
	}
	if each == 0 {
		return &Fault{What: fmt.Sprintf("no round of blocks with %d points can hold each of %d points once",
			d.Graph.Order(), n)}
	}
	t := &tally{graph: p.WholeRounds().Graph, host: d.Host, lastUse: make([]int, n)}
	if d.Host.Index() > 1 {
		t.shift = 3
	}
	t.covered = make([]uint8, n*(n-1)/2<<t.shift/8+1)
	for i, family := range d.Families {
		if err := family.Group.Check(d.Host); err != nil {
			return &Fault{What: fmt.Sprintf("family %d: %v", i+1, err)}
		}
		if family.Blocks == nil {
			return &Fault{What: fmt.Sprintf("family %d has no list of blocks", i+1)}
		}
		j := 0
		round := design.Block{}
		for base := range family.Blocks {
			j++
			if (j%1024 == 0 || len(family.Group) > 0) && ctx.Err() != nil {
				return ctx.Err()
			}
			if each > 1 && len(base) != d.Graph.Order() {
				return &Fault{i + 1, j, fmt.Sprintf("%s: it has %d points, but the graph has %d vertices",
					t.names(base), len(base), d.Graph.Order())}
			} else if each > 1 {
				round = append(round, base...)
				if j%each != 0 {
					continue
				}
				base, round = round, nil
			}
			if isDone, err := t.visitOrbit(base, family.Group, visit); errors.Is(err, ErrTooMany) || isDone {
				return err
			} else if err != nil {
				return &Fault{i + 1, j - each + 1, t.explain(base, err)}
			}
		}
		if j%each != 0 {
			return &Fault{i + 1, j, fmt.Sprintf("ends a round after %d blocks, and a round has %d", j%each, each)}
		}
	}
	return t.conclude()
}

// visitOrbit adds a base block's orbit and visits it. It reports whether visit has had enough.
func (t *tally) visitOrbit(base design.Block, group design.Group, visit func(design.Block) bool) (bool, error) {
	orbit, err := t.addOrbit(base, group)
	return slices.ContainsFunc(orbit, func(block design.Block) bool { return !visit(block) }), err
}

func (t *tally) explain(base design.Block, err error) string {
	if t.host.Demand().InRounds {
		return fmt.Sprintf("starts the round %s: %v", t.names(base), err)
	}
	return fmt.Sprintf("%s: %v", t.names(base), err)
}

// conclude checks what only all the blocks can show.
func (t *tally) conclude() error {
	demand := t.host.Demand()
	// No edge is counted too often, so all are full if the count is right.
	if demand.Kind != design.Packing && t.count != t.host.Index()*t.host.Size() {
		return t.gap()
	}
	if !demand.Allows(t.blocks) {
		return &Fault{What: fmt.Sprintf("it is to be a %v, and has %d", demand, t.blocks)}
	}
	return nil
}

// A tally records which host edges the blocks so far cover.
type tally struct {
	graph   design.Graph
	host    design.Host
	covered []uint8 // a counter for each pair of points: a bit, or at a greater index a byte
	shift   int     // a counter has 2^shift bits
	count   int     // their sum
	blocks  int     // added so far
	lastUse []int   // the last block that held each point
}

// times returns how many blocks so far hold the edge pq.
func (t *tally) times(p, q int) int {
	k := index(p, q) << t.shift
	return int(t.covered[k/8]>>(k%8)) & (1<<(1<<t.shift) - 1)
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
	key := func(edges []int) (sum int) { // few subgraphs share one, so each is quick to look up
		for _, e := range edges {
			sum = 1_000_003*sum + e
		}
		return sum
	}
	edges := t.edgeSet(base)
	seen := map[int][][]int{key(edges): {edges}}
	for i := 0; i < len(orbit); i++ {
		if len(orbit) > 1e6 && t.host.Demand().Kind == design.Covering {
			return nil, ErrTooMany
		}
		for _, g := range group {
			image := imageOf(orbit[i], g)
			edges := t.edgeSet(image)
			if slices.ContainsFunc(seen[key(edges)], func(known []int) bool { return slices.Equal(known, edges) }) {
				continue
			}
			if err := t.add(image); err != nil {
				return nil, fmt.Errorf("in its image %s, %w", t.names(image), err)
			}
			seen[key(edges)] = append(seen[key(edges)], edges)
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

// add checks that block is a copy of the graph on host edges that are not yet
// full, unless it is in a covering, and ticks them off.
func (t *tally) add(block design.Block) error {
	if len(block) != t.graph.Order() {
		return fmt.Errorf("it has %d points, but the graph has %d vertices", len(block), t.graph.Order())
	}
	t.blocks++
	for _, p := range block {
		if p < 0 || p >= t.host.Order() {
			return fmt.Errorf("point %s is not among the host's points %s to %s",
				t.host.PointName(p), t.host.PointName(0), t.host.PointName(t.host.Order()-1))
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
		if times := t.times(p, q); times == t.host.Index() && t.host.Demand().Kind == design.Covering {
			continue
		} else if times == t.host.Index() {
			return fmt.Errorf("edge %s is %s", t.edgeName(p, q), coveredSo(times+1))
		}
		k := index(p, q) << t.shift
		t.covered[k/8] += 1 << (k % 8)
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

// gap names the first edge that is covered too seldom, and counts those that are like it.
func (t *tally) gap() *Fault {
	var first design.Edge
	times := t.host.Index()
	count := 0
	for e := range t.host.Edges() {
		if count == 0 && t.times(e[0], e[1]) < times {
			first = e
			times = t.times(e[0], e[1])
			count = 1
		} else if count > 0 && t.times(e[0], e[1]) == times {
			count++
		}
	}
	return &Fault{What: fmt.Sprintf("edge %s is %s (%d of %d edges are %[2]s)",
		t.edgeName(first[0], first[1]), coveredSo(times), count, t.host.Size())}
}

func coveredSo(times int) string {
	if times < 3 {
		return [...]string{"never covered", "covered only once", "covered twice"}[times]
	}
	return fmt.Sprintf("covered %d times", times)
}
