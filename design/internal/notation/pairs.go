package notation

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/thetadesigns/gdesign/internal/scan"
)

// edgeList reads a tidied list such as 0-1,1-2.
func edgeList(t string, origin scan.Origin, limit scan.Bounds) (Graph, error) {
	t = strings.TrimSuffix(t, ",")
	if err := limit.Check(0, strings.Count(t, ",")+1); err != nil {
		return Graph{}, err
	}
	var ends [][]int
	for field := range strings.SplitSeq(t, ",") {
		pair, err := scan.Numbers(field, "-", 2)
		if err != nil {
			return Graph{}, fmt.Errorf("edge %q: %w", scan.Brief(field), err)
		}
		ends = append(ends, pair)
	}
	return FromPairs("", 0, ends, origin, limit)
}

// FromPairs builds a graph from pairs of labels. If order is 0 the greatest
// label sets it, and the least must then be the first label.
func FromPairs(name string, order int, ends [][]int, origin scan.Origin, limit scan.Bounds) (Graph, error) {
	least, greatest, err := origin.Renumber(ends)
	if err != nil {
		return Graph{}, err
	}
	edges := make([][2]int, len(ends))
	for i, pair := range ends {
		if len(pair) != 2 {
			return Graph{}, fmt.Errorf("an edge has two ends, but edge %d has %d", i+1, len(pair))
		}
		edges[i] = [2]int(pair)
	}
	if order == 0 && least == 1 && origin == 0 {
		return Graph{}, fmt.Errorf("vertex 0 is on no edge: %w", scan.ErrCountedFromOne)
	}
	g := Graph{Name: name, Order: cmp.Or(order, greatest+1), Edges: edges}
	if err := limit.Check(g.Order, len(edges)); err != nil {
		return Graph{}, err
	}
	if _, err := g.CheckSimple(origin.Name); err != nil {
		return Graph{}, err
	}
	if order == 0 {
		g.Warnings = g.Isolated()
	}
	return g, nil
}

// Isolated returns a warning if some vertices are on no edge, as when labels skip numbers.
func (g Graph) Isolated() []string {
	onEdge := make([]bool, g.Order)
	count := g.Order
	for _, e := range g.Edges {
		for _, v := range e {
			if !onEdge[v] {
				onEdge[v] = true
				count--
			}
		}
	}
	if count == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%d of the %d vertices are isolated, because their labels are on no edge",
		count, g.Order)}
}

// CheckSimple returns the first edge that is a loop or repeats another, with an
// error that gives its ends their names.
func (g Graph) CheckSimple(name func(int) string) (int, error) {
	seen := make(map[[2]int]bool, len(g.Edges))
	for i, e := range g.Edges {
		key := [2]int{min(e[0], e[1]), max(e[0], e[1])}
		switch {
		case key[1] >= g.Order:
			return i, fmt.Errorf("edge %s-%s leaves the vertices %s to %s",
				name(e[0]), name(e[1]), name(0), name(g.Order-1))
		case e[0] == e[1]:
			return i, fmt.Errorf("edge %s-%[1]s is a loop, and graphs must be simple", name(e[0]))
		case seen[key]:
			return i, fmt.Errorf("edge %s-%s is repeated, and graphs must be simple", name(key[0]), name(key[1]))
		}
		seen[key] = true
	}
	return 0, nil
}
