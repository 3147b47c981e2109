// Package notation reads the short notations for graphs, hosts and groups into
// plain numbers.
package notation

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/thetadesigns/gdesign/design/internal/scan"
)

// A Graph is a graph as it was written. Nothing has checked that it is simple.
type Graph struct {
	Name  string
	Order int
	Edges [][2]int
}

var (
	completeForm = regexp.MustCompile(`^k\(?([\d,^]+)\)?(?:-(e)|-k(\d+))?$`)
	thetaForm    = regexp.MustCompile(`^theta(?:\((.*)\)|:?(\d.*))$`)
	seriesForm   = regexp.MustCompile(`^([cpwq])(\d+)$`)
)

// ParseGraph reads the notation of a graph.
func ParseGraph(s string, origin scan.Origin, limit scan.Bounds) (Graph, error) {
	s = strings.TrimSpace(s)
	if len(s) > 3 && (strings.EqualFold(s[:3], "g6:") || strings.EqualFold(s[:3], "s6:")) {
		return Nauty(strings.TrimSpace(s[3:]), limit)
	}
	t := scan.Tidy(s)
	if strings.Contains(t, "-") && strings.Trim(t, "0123456789,-") == "" {
		return edgeList(t, origin, limit)
	}
	var names []string
	var edges [][2]int
	order := 0
	for term := range strings.SplitSeq(t, "+") {
		bare := strings.TrimLeft(term, "0123456789")
		prefix, copies := term[:len(term)-len(bare)], 1
		g, err := connectedGraph(bare, limit)
		if err == nil && prefix != "" {
			copies, err = scan.Number(prefix)
		}
		if err == nil {
			err = limit.Check(order+copies*max(g.Order, 1), len(edges)+copies*len(g.Edges))
		}
		if err != nil {
			return Graph{}, err
		}
		for range copies {
			for _, e := range g.Edges {
				edges = append(edges, [2]int{order + e[0], order + e[1]})
			}
			order += g.Order
		}
		names = append(names, prefix+g.Name)
	}
	return Graph{Name: strings.Join(names, "+"), Order: order, Edges: edges}, limit.Check(order, len(edges))
}

// ErrUnknown marks text that is no notation at all.
var ErrUnknown = errors.New("unknown notation; try theta(1,2,7), K4, K3,3, C6, petersen, 0-1,1-2,2-0 or g6:Bw")

// connectedGraph reads one term of a disjoint union.
func connectedGraph(t string, limit scan.Bounds) (Graph, error) {
	if m := thetaForm.FindStringSubmatch(t); m != nil {
		paths, err := scan.Numbers(m[1]+m[2], ",", scan.MaxVertices)
		if err != nil {
			return Graph{}, err
		}
		if len(paths) != 3 {
			return Graph{}, fmt.Errorf("a theta has three paths, not %d", len(paths))
		}
		return Theta(paths[0], paths[1], paths[2])
	}
	if m := completeForm.FindStringSubmatch(t); m != nil {
		c, err := cellsOf(m)
		if err != nil {
			return Graph{}, err
		}
		g, err := c.graph(limit)
		if m[2] != "" {
			g.Name = fmt.Sprintf("K%d-e", g.Order)
		}
		return g, err
	}
	if m := seriesForm.FindStringSubmatch(t); m != nil {
		n, err := scan.Number(m[2])
		if err != nil {
			return Graph{}, err
		}
		return seriesGraph(m[1][0], n, limit)
	}
	if notation, ok := namedGraph(t); ok {
		g, err := ParseGraph(notation, 0, limit)
		g.Name = t
		return g, err
	}
	return Graph{}, ErrUnknown
}

// seriesGraph returns the cycle, path, wheel or cube with parameter n.
func seriesGraph(letter byte, n int, limit scan.Bounds) (Graph, error) {
	name := fmt.Sprintf("%c%d", letter-'a'+'A', n)
	if err := limit.Check(n, 0); err != nil {
		return Graph{}, err
	}
	var edges [][2]int
	if letter == 'q' {
		if n > 15 {
			return Graph{}, fmt.Errorf("2^%d vertices are over the limit of %d", n, limit.Vertices)
		}
		for v := range 1 << n {
			for bit := range n {
				if v>>bit&1 == 0 {
					edges = append(edges, [2]int{v, v | 1<<bit})
				}
			}
		}
		return Graph{Name: name, Order: 1 << n, Edges: edges}, limit.Check(1<<n, len(edges))
	}
	for v := 1; v < n; v++ {
		edges = append(edges, [2]int{v - 1, v})
	}
	if letter != 'p' {
		if n < 3 {
			return Graph{}, errors.New("a cycle needs at least 3 vertices")
		}
		edges = append(edges, [2]int{0, n - 1})
	}
	if letter == 'w' {
		for v := range n {
			edges = append(edges, [2]int{v, n})
		}
		n++
	}
	return Graph{Name: name, Order: n, Edges: edges}, limit.Check(n, len(edges))
}

// namedGraph returns the notation that a common name stands for.
func namedGraph(name string) (string, bool) {
	notation, ok := map[string]string{
		"triangle":    "K3",
		"square":      "C4",
		"pentagon":    "C5",
		"hexagon":     "C6",
		"tetrahedron": "K4",
		"octahedron":  "K2,2,2",
		"cube":        "Q3",
		"claw":        "K1,3",
		"diamond":     "K4-e",
		"paw":         "0-1,0-2,1-2,0-3",
		"bull":        "0-1,0-2,1-2,0-3,1-4",
		"bowtie":      "0-1,0-2,1-2,0-3,0-4,3-4",
		"butterfly":   "bowtie",
		"house":       "theta(1,2,3)",
		"prism":       "0-1,1-2,0-2,3-4,4-5,3-5,0-3,1-4,2-5",
		"petersen":    "0-1,1-2,2-3,3-4,0-4,0-5,1-6,2-7,3-8,4-9,5-7,6-8,7-9,5-8,6-9",
		"heawood": "0-1,1-2,2-3,3-4,4-5,5-6,6-7,7-8,8-9,9-10,10-11,11-12,12-13,0-13," +
			"0-5,2-7,4-9,6-11,8-13,1-10,3-12",
	}[name]
	return notation, ok
}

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
	if order == 0 {
		if least == 1 && origin == 0 {
			return Graph{}, fmt.Errorf("vertex 0 is on no edge: %w", scan.ErrCountedFromOne)
		}
		order = greatest + 1
	}
	return Graph{Name: name, Order: order, Edges: edges}, limit.Check(order, len(edges))
}

// Theta returns two vertices, 0 and 1, joined by three paths of a, b and c edges.
func Theta(a, b, c int) (Graph, error) {
	sorted := []int{a, b, c}
	slices.Sort(sorted)
	switch {
	case sorted[0] < 1:
		return Graph{}, fmt.Errorf("each path of a theta needs at least one edge, not %d", sorted[0])
	case sorted[1] < 2:
		return Graph{}, errors.New("two paths of one edge would repeat the edge 0-1")
	}
	if err := scan.PatternBounds().Check(max(sorted[2], a+b+c-1), 0); err != nil {
		return Graph{}, err
	}
	var edges [][2]int
	next := 2
	for _, length := range []int{a, b, c} {
		at := 0
		for range length - 1 {
			edges = append(edges, [2]int{at, next})
			at, next = next, next+1
		}
		edges = append(edges, [2]int{at, 1})
	}
	return Graph{Name: fmt.Sprintf("theta(%d,%d,%d)", a, b, c), Order: next, Edges: edges}, nil
}

// IsTheta reports whether a name is that of a theta graph.
func IsTheta(name string) bool { return thetaForm.MatchString(name) }
