package design

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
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
	g, err := nt.graph(s, patternBounds())
	if err != nil {
		return Graph{}, fmt.Errorf("graph %q: %w", brief(s), err)
	}
	return g, nil
}

// ParseHost is like the function [ParseHost].
func (nt Notation) ParseHost(s string) (Host, error) {
	h, err := nt.host(s)
	if err != nil {
		return Host{}, fmt.Errorf("host %q: %w", brief(s), err)
	}
	return h, nil
}

var (
	completeForm = regexp.MustCompile(`^k\(?([\d,^]+)\)?(?:-(e)|-k(\d+))?$`)
	thetaForm    = regexp.MustCompile(`^theta(?:\((.*)\)|:?(\d.*))$`)
	seriesForm   = regexp.MustCompile(`^([cpwq])(\d+)$`)
)

func (nt Notation) host(s string) (Host, error) {
	t := tidy(s)
	if t != "" && strings.Trim(t, "0123456789") == "" {
		t = "k" + t
	}
	if m := completeForm.FindStringSubmatch(t); m != nil {
		return completeHost(m)
	}
	g, err := nt.graph(s, hostBounds())
	if errors.Is(err, errUnknownGraph) {
		err = errors.New("unknown notation; try K20, 20, K5,5,5, K5^3, K48-K16 or the notation of a graph")
	}
	return listedHost(g), err
}

// completeHost builds the host of a match of completeForm.
func completeHost(m []string) (Host, error) {
	var sizes []int
	for term := range strings.SplitSeq(m[1], ",") {
		power, err := numbers(term, "^", 2)
		if err != nil {
			return Host{}, err
		}
		power = append(power, 1)
		if err := hostBounds().check(len(sizes)+power[1], 0); err != nil {
			return Host{}, err
		}
		sizes = append(sizes, slices.Repeat(power[:1], power[1])...)
	}
	holed := m[2] != "" || m[3] != ""
	switch multipartite := strings.ContainsAny(m[1], ",^"); {
	case multipartite && holed:
		return Host{}, errors.New("only a complete graph can have a hole")
	case multipartite:
		return Multipartite(sizes...)
	case m[2] != "":
		return Holed(sizes[0], 2)
	case holed:
		hole, err := number(m[3])
		if err != nil {
			return Host{}, err
		}
		return Holed(sizes[0], hole)
	}
	return Complete(sizes[0])
}

func (nt Notation) graph(s string, limit bounds) (Graph, error) {
	s = strings.TrimSpace(s)
	if len(s) > 3 && (strings.EqualFold(s[:3], "g6:") || strings.EqualFold(s[:3], "s6:")) {
		return decodeNauty(strings.TrimSpace(s[3:]), limit)
	}
	t := tidy(s)
	if strings.Contains(t, "-") && strings.Trim(t, "0123456789,-") == "" {
		return nt.edgeList(t, limit)
	}
	var names []string
	var edges []Edge
	order := 0
	for term := range strings.SplitSeq(t, "+") {
		bare := strings.TrimLeft(term, "0123456789")
		prefix, copies := term[:len(term)-len(bare)], 1
		g, err := connectedGraph(bare, limit)
		if err == nil && prefix != "" {
			copies, err = number(prefix)
		}
		if err == nil {
			err = limit.check(order+copies*max(g.Order(), 1), len(edges)+copies*g.Size())
		}
		if err != nil {
			return Graph{}, err
		}
		for range copies {
			for _, e := range g.edges {
				edges = append(edges, Edge{order + e[0], order + e[1]})
			}
			order += g.Order()
		}
		names = append(names, prefix+g.name)
	}
	return newGraph(strings.Join(names, "+"), order, edges, limit)
}

var errUnknownGraph = errors.New("unknown notation; try theta(1,2,7), K4, K3,3, C6, petersen, 0-1,1-2,2-0 or g6:Bw")

// connectedGraph reads one term of a disjoint union.
func connectedGraph(t string, limit bounds) (Graph, error) {
	if m := thetaForm.FindStringSubmatch(t); m != nil {
		paths, err := numbers(m[1]+m[2], ",", maxVertices)
		if err != nil {
			return Graph{}, err
		}
		if len(paths) != 3 {
			return Graph{}, fmt.Errorf("a theta has three paths, not %d", len(paths))
		}
		return Theta(paths[0], paths[1], paths[2])
	}
	if m := completeForm.FindStringSubmatch(t); m != nil {
		h, err := completeHost(m)
		if err == nil {
			err = limit.check(h.order, h.size)
		}
		if err != nil {
			return Graph{}, err
		}
		name := h.String()
		if m[2] != "" {
			name = fmt.Sprintf("K%d-e", h.order)
		}
		return newGraph(name, h.order, slices.Collect(h.Edges()), limit)
	}
	if m := seriesForm.FindStringSubmatch(t); m != nil {
		n, err := number(m[2])
		if err != nil {
			return Graph{}, err
		}
		return seriesGraph(m[1][0], n, limit)
	}
	if notation, ok := namedGraph(t); ok {
		g, err := Notation{}.graph(notation, limit)
		g.name = t
		return g, err
	}
	return Graph{}, errUnknownGraph
}

// seriesGraph returns the cycle, path, wheel or cube with parameter n.
func seriesGraph(letter byte, n int, limit bounds) (Graph, error) {
	name := fmt.Sprintf("%c%d", letter-'a'+'A', n)
	if err := limit.check(n, 0); err != nil {
		return Graph{}, err
	}
	var edges []Edge
	if letter == 'q' {
		if n > 15 {
			return Graph{}, fmt.Errorf("2^%d vertices are over the limit of %d", n, limit.vertices)
		}
		for v := range 1 << n {
			for bit := range n {
				if v>>bit&1 == 0 {
					edges = append(edges, Edge{v, v | 1<<bit})
				}
			}
		}
		return newGraph(name, 1<<n, edges, limit)
	}
	for v := 1; v < n; v++ {
		edges = append(edges, Edge{v - 1, v})
	}
	if letter != 'p' {
		if n < 3 {
			return Graph{}, errors.New("a cycle needs at least 3 vertices")
		}
		edges = append(edges, Edge{0, n - 1})
	}
	if letter == 'w' {
		for v := range n {
			edges = append(edges, Edge{v, n})
		}
		n++
	}
	return newGraph(name, n, edges, limit)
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
func (nt Notation) edgeList(t string, limit bounds) (Graph, error) {
	t = strings.TrimSuffix(t, ",")
	if err := limit.check(0, strings.Count(t, ",")+1); err != nil {
		return Graph{}, err
	}
	var ends [][]int
	for field := range strings.SplitSeq(t, ",") {
		pair, err := numbers(field, "-", 2)
		if err != nil {
			return Graph{}, fmt.Errorf("edge %q: %w", brief(field), err)
		}
		ends = append(ends, pair)
	}
	return nt.fromPairs("", 0, ends, limit)
}

// fromPairs builds a graph from pairs of labels. If order is 0 the greatest
// label sets it, and the least must then be the first label.
func (nt Notation) fromPairs(name string, order int, ends [][]int, limit bounds) (Graph, error) {
	least, greatest, err := nt.fromLabels(ends)
	if err != nil {
		return Graph{}, err
	}
	edges := make([]Edge, len(ends))
	for i, pair := range ends {
		if len(pair) != 2 {
			return Graph{}, fmt.Errorf("an edge has two ends, but edge %d has %d", i+1, len(pair))
		}
		edges[i] = Edge(pair)
	}
	if order == 0 {
		if least == 1 && !nt.OneBased {
			return Graph{}, fmt.Errorf("vertex 0 is on no edge: %w", ErrCountedFromOne)
		}
		order = greatest + 1
	}
	return newGraph(name, order, edges, limit)
}

// spelledOut returns a notation for g that does not rely on its name.
func (g Graph) spelledOut() string {
	if g.endsIsolated() {
		return "g6:" + g.sparse6()
	}
	terms := make([]string, len(g.edges))
	for i, e := range g.edges {
		terms[i] = e.String()
	}
	return strings.Join(terms, ",")
}

// endsIsolated reports whether an edge list would hide the first or last vertex.
func (g Graph) endsIsolated() bool {
	return g.Order() == 0 || g.Degree(0) == 0 || g.Degree(g.Order()-1) == 0
}

// notation returns text that reads back as g: its name if that does.
func (g Graph) notation() string {
	if g.isNamedByNotation() {
		return g.name
	}
	return g.spelledOut()
}

func (g Graph) isNamedByNotation() bool {
	named, err := Notation{}.graph(g.name, hostBounds())
	return err == nil && named.Equal(g) && !strings.ContainsAny(g.name, "\r\n#%")
}
