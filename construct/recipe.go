package construct

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/verify"
)

// A Recipe says how to decompose one host: it is an ingredient, or a
// construction over other recipes.
type Recipe struct {
	host   design.Host
	source string // where it comes from, in words

	design design.Design // of an ingredient
	blocks []design.Block

	fallBack string // why it is not the route that was asked for
	step     step   // of a construction
}

// A step is one use of a construction.
type step interface {
	place(names []int, yield func(design.Block) bool) bool
	// explain says what it does, and with what.
	explain() (action string, parts []part)
}

// A part is a recipe that a step uses.
type part struct {
	role   string
	recipe *Recipe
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
	if r.step != nil {
		return r.step.place(names, yield)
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
	if r.step == nil {
		return r.design.Families
	}
	names := orbit.Span(0, r.host.Order())
	return []design.Family{
		{Group: design.Group{}, Blocks: func(yield func(design.Block) bool) { r.place(names, yield) }},
	}
}

// FallBack says why the recipe is not by the route that was asked for, or returns "" if it is.
func (r *Recipe) FallBack() string { return r.fallBack }

// Explain writes the tree of steps, a line each.
func (r *Recipe) Explain(w io.Writer) error {
	var b strings.Builder
	r.explain(&b, 0, "", map[*Recipe]bool{})
	_, err := io.WriteString(w, b.String())
	return err
}

func (r *Recipe) explain(b *strings.Builder, depth int, role string, told map[*Recipe]bool) {
	fmt.Fprintf(b, "%s%s%s: ", strings.Repeat("  ", depth), role, orbit.HostName(r.host))
	if r.fallBack != "" {
		fmt.Fprintf(b, "(%s) ", r.fallBack)
	}
	switch {
	case r.step == nil:
		fmt.Fprintf(b, "%s, %s\n", r.source, count(len(r.blocks), "block"))
	case told[r]:
		b.WriteString("as above\n")
	default:
		action, parts := r.step.explain()
		fmt.Fprintf(b, "%s: %s\n", r.source, action)
		for _, part := range parts {
			part.recipe.explain(b, depth+1, part.role, told)
		}
	}
	told[r] = true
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
		r = known[h.String()]
		if r == nil {
			r, err = supply(h)
			if err == nil {
				known[h.String()] = r
			}
		}
		return r, err
	}
}
