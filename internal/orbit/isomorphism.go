package orbit

import (
	"slices"

	"github.com/thetadesigns/gdesign/design"
)

// Isomorphism returns the vertex of h for each of g, if a short search finds that the two are the same graph.
func Isomorphism(g, h design.Graph) (images design.Perm, ok bool) {
	if g.Order() != h.Order() || g.Size() != h.Size() {
		return nil, false
	}
	var order []int // each vertex comes after a neighbour, if it can
	isListed := make([]bool, g.Order())
	var list func(v int)
	list = func(v int) {
		if !isListed[v] {
			isListed[v] = true
			order = append(order, v)
			for _, w := range g.Neighbors(v) {
				list(w)
			}
		}
	}
	for v := range g.Order() {
		list(v)
	}
	images = make(design.Perm, g.Order())
	isTaken := make([]bool, g.Order())
	steps := 100_000_000
	var extend func(depth int) bool
	extend = func(depth int) bool {
		for i := 0; depth < len(order) && i < len(order) && steps > 0; i++ {
			// so that equal graphs get the identity at once
			v := order[depth]
			w := (order[depth] + i) % len(order)
			steps--
			if isTaken[w] || g.Degree(v) != h.Degree(w) ||
				slices.ContainsFunc(order[:depth], func(u int) bool {
					return g.Adjacent(u, v) != h.Adjacent(images[u], w)
				}) {
				continue
			}
			images[v] = w
			isTaken[w] = true
			if extend(depth + 1) {
				return true
			}
			isTaken[w] = false
		}
		return depth == len(order)
	}
	return images, extend(0)
}
