package atlas

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/thetadesigns/gdesign/design"
)

// A drawing is two SVG paths, in a square of side 100.
type drawing struct{ Edges, Vertices string }

// draw puts the vertices on a circle, where no edge can hide one, in an order with few crossings.
func draw(g design.Graph) (d drawing) {
	const mostEdges = 100 // of a graph whose order is worth improving
	places := make([]int, g.Order())
	for v := range places {
		places[v] = v
	}
	for best, improved := math.MaxInt, g.Size() <= mostEdges; improved; {
		improved = false
		for u := range places {
			for v := range u {
				swapped := slices.Clone(places)
				swapped[u], swapped[v] = places[v], places[u]
				if cost := tangle(g, swapped); cost < best {
					best, improved = cost, true
					copy(places, swapped)
				}
			}
		}
	}
	at := func(v int) string {
		z := cmplx.Rect(44, 2*math.Pi*float64(places[v])/float64(len(places))-math.Pi/2)
		return fmt.Sprintf("%.0f %.0f", 50+real(z), 50+imag(z))
	}
	for _, e := range g.Edges() {
		d.Edges += "M" + at(e[0]) + "L" + at(e[1])
	}
	for v := range places {
		d.Vertices += "M" + at(v) + "h0"
	}
	return d
}

// tangle counts crossings and, for less, the lengths of edges.
func tangle(g design.Graph, places []int) (cost int) {
	for i, e := range g.Edges() {
		a := min(places[e[0]], places[e[1]])
		b := max(places[e[0]], places[e[1]])
		cost += min(b-a, len(places)-b+a)
		for _, f := range g.Edges()[:i] {
			c := min(places[f[0]], places[f[1]])
			d := max(places[f[0]], places[f[1]])
			if a < c && c < b && b < d || c < a && a < d && d < b {
				cost += len(places)
			}
		}
	}
	return cost
}
