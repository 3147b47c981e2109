package construct

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/thetadesigns/gdesign/design"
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
	fmt.Fprintf(b, "%s%s%v: %s", strings.Repeat("  ", depth), role, r.host, r.source)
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
