package notation

import (
	"errors"
	"math/bits"
	"slices"

	"github.com/thetadesigns/gdesign/internal/scan"
)

// Belies reports whether a label is notation for a graph other than g, up to
// isomorphism. A label that is no notation says nothing. One that would take too
// long to check counts as false, since a result must name only what was checked.
func Belies(label string, g Graph) bool {
	if c, ok, err := ParseCells(label); ok && err == nil {
		return !c.isomorphic(g)
	}
	said, err := ParseGraph(label, 0, scan.HostBounds())
	if errors.Is(err, scan.ErrCountedFromOne) {
		said, err = ParseGraph(label, 1, scan.HostBounds())
	}
	switch {
	case err != nil:
		return false
	case said.Order != g.Order || len(said.Edges) != len(g.Edges):
		return true
	}
	m := matcher{neighbours: [2][][]int{said.neighbours(), g.neighbours()}, steps: 100_000_000}
	return !slices.EqualFunc(m.neighbours[0], m.neighbours[1], slices.Equal) &&
		!m.match([2][]uint64{make([]uint64, g.Order), make([]uint64, g.Order)})
}

func (g Graph) neighbours() [][]int {
	lists := make([][]int, g.Order)
	for _, e := range g.Edges {
		lists[e[0]], lists[e[1]] = append(lists[e[0]], e[1]), append(lists[e[1]], e[0])
	}
	for _, list := range lists {
		slices.Sort(list)
	}
	return lists
}

// isomorphic uses that a part is a set of vertices with the same neighbours: all the others.
func (c Cells) isomorphic(g Graph) bool {
	lists := g.neighbours()
	slices.SortFunc(lists, slices.Compare)
	var sizes []int
	for len(lists) > 0 {
		size := g.Order - len(lists[0])
		if size > len(lists) || !slices.Equal(lists[0], lists[size-1]) {
			return false
		}
		sizes = append(sizes, size)
		lists = lists[size:]
	}
	slices.Sort(sizes)
	return slices.Equal(sizes, slices.Sorted(slices.Values(c.parts())))
}

// A matcher looks for an isomorphism by colouring two graphs alike, and fixing
// one more vertex of each until all colours differ.
type matcher struct {
	neighbours [2][][]int
	steps      int
}

func (m *matcher) match(colours [2][]uint64) bool {
	var sorted [2][]uint64
	for classes, before := 0, -1; classes > before; {
		for side := range colours {
			colours[side] = m.recolour(m.neighbours[side], colours[side])
			sorted[side] = slices.Sorted(slices.Values(colours[side]))
		}
		if m.steps < 0 || !slices.Equal(sorted[0], sorted[1]) {
			return false
		}
		before = classes
		classes = len(slices.Compact(sorted[1]))
	}
	for i := 1; i < len(sorted[0]); i++ {
		if shared := sorted[0][i]; shared == sorted[0][i-1] {
			return m.branch(colours, shared)
		}
	}
	for v, list := range m.neighbours[0] { // colours are hashes, so check the map that they give
		images := m.neighbours[1][slices.Index(colours[1], colours[0][v])]
		if !slices.Equal(coloursOf(list, colours[0]), coloursOf(images, colours[1])) {
			return false
		}
	}
	return true
}

// branch maps the first vertex of a colour to each vertex of that colour in turn.
func (m *matcher) branch(colours [2][]uint64, shared uint64) bool {
	colours[0][slices.Index(colours[0], shared)]++
	for w, colour := range colours[1] {
		if colour == shared {
			colours[1][w]++
			if m.steps >= 0 && m.match(colours) {
				return true
			}
			colours[1][w]--
		}
	}
	return false
}

func (m *matcher) recolour(neighbours [][]int, colours []uint64) []uint64 {
	mix := func(x uint64) uint64 {
		high, low := bits.Mul64(x^0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9)
		return high ^ low
	}
	next := make([]uint64, len(colours))
	for v, list := range neighbours {
		next[v] = mix(mix(colours[v]) + 1)
		for _, w := range list {
			next[v] += mix(colours[w])
		}
		m.steps -= 16 + len(list)
	}
	return next
}

func coloursOf(vertices []int, colours []uint64) []uint64 {
	list := make([]uint64, len(vertices))
	for i, v := range vertices {
		list[i] = colours[v]
	}
	slices.Sort(list)
	return list
}
