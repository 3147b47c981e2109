package construct

import (
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/orbit"
)

// A trim takes blocks out of a design whose graph is complete. One block leaves a hole;
// all those through a point, with that point, leave a multipartite graph.
type trim struct {
	base   *Recipe
	action string
	drops  func(design.Block) bool
	points []int // the new number of each of the base's
}

// withoutBlock returns the recipe for a host whose hole is as large as a block.
func withoutBlock(host design.Host, base *Recipe) *Recipe {
	var hole design.Block
	all := orbit.Span(0, host.Order())
	base.place(all, func(block design.Block) bool {
		hole = block
		return false
	})
	order := slices.Concat(slices.DeleteFunc(all, func(p int) bool { return slices.Contains(hole, p) }), hole)
	return trimmed(host, base, order, "drop one block, whose points are the hole",
		func(block design.Block) bool { return slices.Equal(block, hole) })
}

// withoutPoint returns the recipe for a host whose parts are one point smaller than a block.
func withoutPoint(host design.Host, base *Recipe) *Recipe {
	var order []int
	drops := func(block design.Block) bool { return slices.Contains(block, 0) }
	base.place(orbit.Span(0, base.host.Order()), func(block design.Block) bool {
		if drops(block) {
			order = append(order, slices.DeleteFunc(slices.Clone(block), func(p int) bool { return p == 0 })...)
		}
		return true
	})
	return trimmed(host, base, order, "delete a point; the blocks through it are the parts", drops)
}

func trimmed(host design.Host, base *Recipe, order []int, action string, drops func(design.Block) bool) *Recipe {
	t := &trim{base: base, action: action, drops: drops, points: make([]int, base.host.Order())}
	for i, p := range order {
		t.points[p] = i
	}
	return &Recipe{host: host, source: "trimming", step: t}
}

func (t *trim) place(names []int, yield func(design.Block) bool) bool {
	return t.base.place(orbit.Span(0, len(t.points)), func(block design.Block) bool {
		if t.drops(block) {
			return true
		}
		image := make(design.Block, len(block))
		for v, p := range block {
			image[v] = names[t.points[p]]
		}
		return yield(image)
	})
}

func (t *trim) explain() (string, []part) { return t.action, []part{{"start from ", t.base}} }
