package graphfile

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/thetadesigns/gdesign/internal/matrix"
	"github.com/thetadesigns/gdesign/internal/scan"
)

// literalStart matches the start of a list from Python, Sage, GAP or Magma, perhaps
// with an assignment or a constructor before it.
var literalStart = scan.Pattern(`^(\w+\s*:?=\s*)?(` +
	`[\w.]+\(\s*[\[{(]|rec\(|Graph<|` + // a constructor, as in Graph([
	`[\[{(]\s*([\[{(]|$|[^\])}]*:|frozenset)|` + // an outer bracket, as in [[ or {0:
	`[\[{(][^\])}]*[\])}][\s,]*[\[{(]\s*[\w'"]|` + // two brackets on a line, as in (0, 1), (1
	`[\[{(][^\])}]*,\s*(None|\{\})` + // an edge with no label, as in (0, 1, None
	`)`)

func isLiteral(lines []line) bool {
	first := lines[0].text
	return literalStart().MatchString(first) && !mayBeNauty(first) && !notationCall().MatchString(first) ||
		len(lines) > 1 && len(first) == 1 && isOpen(first)
}

// notationCall matches the brackets of our own notation, such as (K1+K2)vC4.
var notationCall = scan.Pattern(`^[(\d]*[KCPWQ]_?\{?\d`)

// isOpen reports whether a line leaves a bracket open.
func isOpen(text string) bool {
	depth := 0
	for i, opener := range "([{" {
		depth += strings.Count(text, string(opener)) - strings.Count(text, ")]}"[i:i+1])
	}
	return depth > 0
}

// literals reads each list as a graph, or all as one if they are its edges.
func (r Reader) literals(lines []line) (graphs []Graph, err error) {
	text := joined(lines, func(l line) string { return string(scan.WithoutComment([]byte(l.raw))) })
	values, err := scan.Literals(scan.Field{Text: text, Line: lines[0].number})
	if err != nil {
		return nil, err
	}
	if isEdge(values[0]) && !values[0].Items[0].IsList && values[0].Items[0].Key == "" {
		values = []scan.Literal{{IsList: true, Items: values, Line: lines[0].number}}
	}
	total := 0
	for _, value := range values {
		l, err := r.literal(value)
		var g Graph
		if err == nil {
			g, err = r.number(l)
		}
		total += g.Order + len(g.Edges)
		if total > maxEdges {
			err = errTooMany
		}
		if err != nil {
			return nil, scan.AtLine(value.Line, err)
		}
		graphs = append(graphs, g)
	}
	return graphs, nil
}

// constructors are the words that may stand before a list and change nothing.
var constructors = scan.Pattern(`^(\w+\.)?(?i:|graph|edgeview|list|set|frozenset|array|matrix|adjacencyview)$`)

func (r Reader) literal(v scan.Literal) (*listing, error) {
	switch {
	case !v.IsList:
		return nil, fmt.Errorf("%q is not a list of edges", scan.Brief(v.Text))
	case !constructors().MatchString(v.Word):
		return nil, fmt.Errorf("%s(...) is not read: give the edges of a simple undirected graph, "+
			"as GRAPE's UndirectedEdges does", scan.Brief(v.Word))
	case strings.HasPrefix(v.Text, "Graph<") && len(v.Items) > 1: // Magma's, with the order first
		order, err := scan.Number(v.Items[0].Word)
		v.Word = ""
		v.Text = ""
		v.Items = v.Items[1:]
		if len(v.Items) == 1 && !isEdge(v.Items[0]) {
			v = v.Items[0]
		}
		l, errEdges := edgesOf(v)
		l.order = order
		l.origin = new(scan.Origin(1))
		return l, cmp.Or(err, errEdges)
	case v.Word != "" && len(v.Items) == 1:
		return r.literal(v.Items[0])
	case v.Word != "":
		return nil, fmt.Errorf("%s(...) must hold one list and nothing else", scan.Brief(v.Word))
	case len(v.Items) > 0 && v.Items[0].Key != "":
		return dictionary(v)
	}
	if m, ok := squareMatrix(v); ok {
		return edgesOfMatrix(m)
	}
	l, err := edgesOf(v)
	switch lists, ok := neighbourLists(v); {
	case ok && err != nil:
		l, err = lists, nil
	case ok:
		r.Notes.Warn(v.Line,
			"the pairs are read as edges, but could be each vertex's neighbours; write those as {vertex: [...], ...}")
	}
	return l, err
}

// isEdge reports whether a value is two vertices, perhaps with Sage's None or NetworkX's {} after them.
func isEdge(v scan.Literal) bool {
	return v.IsList &&
		v.Word == "" &&
		(len(v.Items) == 2 || len(v.Items) == 3 && slices.Contains([]string{"None", "{}"}, v.Items[2].Name()))
}

func edgesOf(v scan.Literal) (*listing, error) {
	l := &listing{}
	for _, e := range v.Items {
		if e.Word != "" && len(e.Items) == 1 && constructors().MatchString(e.Word) {
			e = e.Items[0]
		}
		if !isEdge(e) || e.Key+e.Items[0].Key+e.Items[1].Key != "" {
			return l, scan.AtLine(e.Line, fmt.Errorf(
				"%q is not an edge, which is two vertices; weights and labels are not read", scan.Brief(e.Name())))
		}
		l.add(e.Items[0].Name(), e.Items[1].Name(), e.Line)
	}
	return l, nil
}

// dictionary reads {vertex: neighbours, ...}. The neighbours may be keys too, as in NetworkX.
func dictionary(v scan.Literal) (*listing, error) {
	l := &listing{twoWay: true}
	for _, entry := range v.Items {
		if entry.Key == "" || !entry.IsList {
			return nil, scan.AtLine(entry.Line, fmt.Errorf("%q is not a vertex's list of neighbours",
				scan.Brief(entry.Name())))
		}
		l.vertices = append(l.vertices, label{Text: entry.Key, Line: entry.Line})
		for _, w := range entry.Items {
			if w.Key != "" && w.Name() != "{}" && w.Name() != "None" ||
				w.Key == "" && w.IsList != strings.HasPrefix(entry.Key, "(") {
				return nil, scan.AtLine(w.Line, fmt.Errorf(
					"%q is not a neighbour of %s; weights and labels are not read",
					scan.Brief(w.Name()), scan.Brief(entry.Key)))
			}
			l.add(entry.Key, cmp.Or(w.Key, w.Name()), w.Line)
		}
	}
	return l, nil
}

// squareMatrix reads a value as a square matrix, if it is one.
func squareMatrix(v scan.Literal) (matrix.Matrix, bool) {
	reader := matrix.Reader{Bare: true}
	if len(v.Items) == 0 || len(v.Items[0].Items) != len(v.Items) || reader.Line(v.Text, v.Line) != nil {
		return matrix.Matrix{}, false
	}
	m, err := reader.Matrix()
	return m, err == nil && m.Columns == len(m.Rows)
}

// neighbourLists reads a list whose entry i has the neighbours of vertex i, if
// counting from 0 or from 1 makes each edge occur from both its ends.
func neighbourLists(v scan.Literal) (*listing, bool) {
	for origin := range scan.Origin(2) {
		l := &listing{twoWay: true, origin: &origin}
		balance := map[[2]string]int{}
		for i, list := range v.Items {
			u := origin.Name(i)
			l.vertices = append(l.vertices, label{Text: u, Line: list.Line})
			if !list.IsList {
				return nil, false
			}
			for _, w := range list.Items {
				l.add(u, w.Name(), w.Line)
				balance[[2]string{u, w.Name()}]++
				balance[[2]string{w.Name(), u}]--
			}
		}
		if !slices.ContainsFunc(slices.Collect(maps.Values(balance)), func(b int) bool { return b != 0 }) {
			return l, true
		}
	}
	return nil, false
}
