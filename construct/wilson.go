package construct

import (
	"fmt"
	"slices"

	"github.com/thetadesigns/gdesign/construct/internal/gdd"
	"github.com/thetadesigns/gdesign/design"
)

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
