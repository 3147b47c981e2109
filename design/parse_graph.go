package design

import (
	"errors"
	"fmt"

	"github.com/thetadesigns/gdesign/design/internal/notation"
	"github.com/thetadesigns/gdesign/design/internal/scan"
)

// ParseGraph reads a pattern: theta(1,2,7) or theta:1,2,7; K4, K3,3, K5-K2,
// K4-e; the cycle C6, the path P4 on 4 vertices, the wheel W5 with 5 spokes, the
// cube Q3; a name such as petersen; a disjoint union such as 2K3+C4; an edge
// list 0-1,1-2,2-0; or g6: followed by graph6 or sparse6. Case, spaces and
// LaTeX markup make no difference.
func ParseGraph(s string) (Graph, error) { return Notation{}.ParseGraph(s) }

// ParseHost reads a host: K20 or 20; K5,5,5,15 or K5^3,15; K48-K16; or any
// notation that [ParseGraph] reads.
func ParseHost(s string) (Host, error) { return Notation{}.ParseHost(s) }

// ParseGraph is like the function [ParseGraph].
func (nt Notation) ParseGraph(s string) (Graph, error) {
	g, err := nt.graph(s, scan.PatternBounds())
	if err != nil {
		return Graph{}, fmt.Errorf("graph %q: %w", scan.Brief(s), err)
	}
	return g, nil
}

// ParseHost is like the function [ParseHost].
func (nt Notation) ParseHost(s string) (Host, error) {
	h, err := nt.host(s)
	if err != nil {
		return Host{}, fmt.Errorf("host %q: %w", scan.Brief(s), err)
	}
	return h, nil
}

func (nt Notation) host(s string) (Host, error) {
	switch c, ok, err := notation.ParseCells(s); {
	case err != nil:
		return Host{}, err
	case c.Multipartite:
		return Multipartite(c.Sizes...)
	case ok:
		return Holed(c.Sizes[0], c.Hole)
	}
	g, err := nt.graph(s, scan.HostBounds())
	if errors.Is(err, notation.ErrUnknown) {
		err = errors.New("unknown notation; try K20, 20, K5,5,5, K5^3, K48-K16 or the notation of a graph")
	}
	return listedHost(g), err
}

func (nt Notation) graph(s string, limit scan.Bounds) (Graph, error) {
	g, err := notation.ParseGraph(s, nt.origin(), limit)
	if err != nil {
		return Graph{}, err
	}
	return graphOf(g, limit)
}

func (nt Notation) fromPairs(name string, order int, ends [][]int, limit scan.Bounds) (Graph, error) {
	g, err := notation.FromPairs(name, order, ends, nt.origin(), limit)
	if err != nil {
		return Graph{}, err
	}
	return graphOf(g, limit)
}
