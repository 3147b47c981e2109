package design

import "fmt"

// Limits on input. Each is checked before the memory for it is taken.
const (
	maxOrder        = 50_000    // points of a host; they must fit a uint16 in a blockStore
	maxVertices     = 1_000     // vertices of a pattern
	maxPatternEdges = 10_000    // edges of a pattern
	maxListedEdges  = 1_000_000 // edges of a host that is given edge by edge
	maxGenerators   = 64        // generators of one group
	maxFamilies     = 1_000     // families of one design
	maxLine         = 32 << 20  // bytes of a text line, or of a JSON record without its blocks
)

// bounds limits a graph in one of its two roles.
type bounds struct {
	role            string
	vertices, edges int
}

func patternBounds() bounds { return bounds{"pattern", maxVertices, maxPatternEdges} }
func hostBounds() bounds    { return bounds{"host", maxOrder, maxListedEdges} }

func (b bounds) check(vertices, edges int) error {
	switch {
	case vertices < 0:
		return fmt.Errorf("a %s cannot have %d vertices", b.role, vertices)
	case vertices > b.vertices:
		return fmt.Errorf("%d vertices are over the limit of %d for a %s", vertices, b.vertices, b.role)
	case edges > b.edges:
		return fmt.Errorf("%d edges are over the limit of %d for a %s", edges, b.edges, b.role)
	}
	return nil
}
