package construct

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/gdd"
	"github.com/thetadesigns/gdesign/verify"
)

// A Recipe says how to decompose one host: it is an ingredient, or Wilson's
// construction over smaller recipes.
type Recipe struct {
	host   design.Host
	source string // where it comes from, in words

	design design.Design // of an ingredient
	blocks []design.Block

	inflation *inflation
}

// An inflation is one use of Wilson's construction. Point x of the GDD becomes
// weights[x] consecutive points, and the common points come last.
type inflation struct {
	gdd     gdd.GDD
	weights []int
	common  int
	starts  []int

	blockFills []*Recipe // one for each multiset of weights on a block
	groupFills []*Recipe // one for each group
}

// A supplier gives a recipe for a host.
type supplier func(design.Host) (*Recipe, error)

// ingredient makes a recipe of a design.
func ingredient(ctx context.Context, d design.Design, source string) (*Recipe, error) {
	whole, err := verify.Expand(ctx, d)
	if err != nil {
		return nil, fmt.Errorf("the ingredient %v: %w", d.Host, err)
	}
	return &Recipe{host: d.Host, source: source, design: d, blocks: slices.Collect(whole.Families[0].Blocks)}, nil
}

// wilson decomposes a complete graph. Two inflated points from different groups
// lie over one block of the GDD, and so in one multipartite graph. The other
// pairs lie in an inflated group with the common points; the pairs of common
// points are left as a hole in each group but the last.
func wilson(source string, d gdd.GDD, weights []int, common int, supply supplier) (*Recipe, error) {
	if err := d.Check(); err != nil {
		return nil, fmt.Errorf("%s: a GDD is wrong: %w", source, err)
	}
	w := &inflation{gdd: d, weights: weights, common: common, starts: make([]int, len(weights)+1)}
	for x, weight := range weights {
		w.starts[x+1] = w.starts[x] + weight
	}
	host, err := design.Complete(w.starts[len(weights)] + common)
	if err != nil {
		return nil, err
	}
	if err := w.fillBlocks(supply); err != nil {
		return nil, err
	}
	return &Recipe{host: host, source: source, inflation: w}, w.fillGroups(supply)
}

func (w *inflation) fillBlocks(supply supplier) error {
	var sorted []int
	for block := range w.gdd.Blocks {
		if sorted = w.byWeight(sorted, block); w.fillFor(sorted) != nil {
			continue
		}
		sizes := make([]int, len(sorted))
		for i, x := range sorted {
			sizes[i] = w.weights[x]
		}
		host, err := design.Multipartite(sizes...)
		if err != nil {
			return err
		}
		fill, err := supply(host)
		if err != nil {
			return err
		}
		w.blockFills = append(w.blockFills, fill)
	}
	return nil
}

func (w *inflation) fillGroups(supply supplier) error {
	for i, group := range w.gdd.Groups {
		size, hole := w.common, w.common
		for _, x := range group {
			size += w.weights[x]
		}
		if i == len(w.gdd.Groups)-1 {
			hole = 0
		}
		host, err := design.Holed(size, hole)
		if err != nil {
			return err
		}
		fill, err := supply(host)
		if err != nil {
			return err
		}
		w.groupFills = append(w.groupFills, fill)
	}
	return nil
}

// byWeight copies a block into buffer with its lightest points first.
func (w *inflation) byWeight(buffer, block []int) []int {
	buffer = append(buffer[:0], block...)
	slices.SortStableFunc(buffer, func(x, y int) int { return w.weights[x] - w.weights[y] })
	return buffer
}

// fillFor returns the recipe whose parts have the weights of a sorted block.
func (w *inflation) fillFor(block []int) *Recipe {
	for _, fill := range w.blockFills {
		if slices.EqualFunc(fill.host.Parts(), block, func(part []int, x int) bool { return len(part) == w.weights[x] }) {
			return fill
		}
	}
	return nil
}

// place yields the recipe's blocks with each point p renamed to names[p].
func (r *Recipe) place(names []int, yield func(design.Block) bool) bool {
	if r.inflation != nil {
		return r.inflation.place(names, yield)
	}
	v := r.design.Graph.Order()
	points := make([]int, 0, v*len(r.blocks))
	for _, block := range r.blocks {
		for _, p := range block {
			points = append(points, names[p])
		}
		if !yield(slices.Clip(points[len(points)-v:])) {
			return false
		}
	}
	return true
}

func (w *inflation) place(names []int, yield func(design.Block) bool) bool {
	over := func(x int) []int { return names[w.starts[x]:w.starts[x+1]] }
	var sorted []int
	inner := make([]int, len(names))
	for block := range w.gdd.Blocks {
		sorted = w.byWeight(sorted, block)
		fill := w.fillFor(sorted)
		for i, part := range fill.host.Parts() {
			for j, p := range part {
				inner[p] = over(sorted[i])[j]
			}
		}
		if !fill.place(inner, yield) {
			return false
		}
	}
	for i, group := range w.gdd.Groups {
		inner = inner[:0]
		for _, x := range group {
			inner = append(inner, over(x)...)
		}
		if !w.groupFills[i].place(append(inner, names[w.starts[len(w.weights)]:][:w.common]...), yield) {
			return false
		}
	}
	return true
}

// families returns the design: an ingredient as it was found, or else all the blocks.
func (r *Recipe) families() []design.Family {
	if r.inflation == nil {
		return r.design.Families
	}
	names := make([]int, r.host.Order())
	for p := range names {
		names[p] = p
	}
	return []design.Family{{Group: design.Group{}, Blocks: func(yield func(design.Block) bool) { r.place(names, yield) }}}
}

// Explain writes the tree of steps, a line each.
func (r *Recipe) Explain(w io.Writer) error {
	var b strings.Builder
	r.explain(&b, 0, "")
	_, err := io.WriteString(w, b.String())
	return err
}

func (r *Recipe) explain(b *strings.Builder, depth int, role string) {
	const deepestIndent = 20 // Proposition 2.1 is an induction, as deep as the order is large
	fmt.Fprintf(b, "%s%s%v: %s", strings.Repeat("  ", min(depth, deepestIndent)), role, r.host, r.source)
	w := r.inflation
	if w == nil {
		fmt.Fprintf(b, ", %s\n", count(len(r.blocks), "block"))
		return
	}
	weights := strings.Trim(fmt.Sprint(slices.Compact(slices.Sorted(slices.Values(w.weights)))), "[]")
	fmt.Fprintf(b, ": inflate a %v by %s", w.gdd, strings.ReplaceAll(weights, " ", " or "))
	if w.common > 0 {
		fmt.Fprintf(b, " and add %s", count(w.common, "common point"))
	}
	b.WriteString("\n")
	for _, fill := range w.blockFills {
		fill.explain(b, depth+1, "fill blocks with ")
	}
	uses := map[*Recipe]int{}
	for _, fill := range w.groupFills {
		uses[fill]++
	}
	for _, fill := range w.groupFills {
		if uses[fill] > 0 {
			fill.explain(b, depth+1, "fill "+count(uses[fill], "group")+" with ")
			delete(uses, fill)
		}
	}
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// remember makes a supplier work out each host once.
func remember(supply supplier) supplier {
	known := map[string]*Recipe{}
	return func(h design.Host) (r *Recipe, err error) {
		if r = known[h.String()]; r == nil {
			if r, err = supply(h); err == nil {
				known[h.String()] = r
			}
		}
		return r, err
	}
}
