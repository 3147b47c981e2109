package graphfile

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/thetadesigns/gdesign/design/internal/notation"
	"github.com/thetadesigns/gdesign/internal/scan"
)

// A listing is a graph in the file's own labels.
type listing struct {
	edges    []edge
	vertices []label      // that the file names apart from its edges
	order    int          // as the file states it, or 0
	origin   *scan.Origin // if the format fixes it
	// twoWay says that an edge may be listed from both its ends.
	twoWay bool
	// freeNames says that names and numbers may mix.
	freeNames bool
}

type label = scan.Field

type edge [2]label

func (l *listing) add(u, v string, line int) {
	l.edges = append(l.edges, edge{{Text: u, Line: line}, {Text: v, Line: line}})
}

func (l *listing) labels(yield func(label) bool) {
	for _, v := range l.vertices {
		if !yield(v) {
			return
		}
	}
	for _, e := range l.edges {
		if !yield(e[0]) || !yield(e[1]) {
			return
		}
	}
}

// digits returns a label's whole number without leading zeros or a spreadsheet's ".0".
func digits(text string) (string, bool) {
	text = strings.TrimSuffix(text, ".0")
	if text == "" || strings.Trim(text, "0123456789") != "" {
		return "", false
	}
	return cmp.Or(strings.TrimLeft(text, "0"), "0"), true
}

// number turns labels into vertices.
func (r Reader) number(l *listing) (Graph, error) {
	var name, number label // the first of each
	for v := range l.labels {
		if _, ok := digits(v.Text); ok {
			number = cmp.Or(number, v)
		} else {
			name = cmp.Or(name, v)
		}
	}
	if name.Line > 0 && number.Line > 0 && !l.freeNames && !r.Relabel {
		return Graph{}, scan.AtLine(name.Line, fmt.Errorf(
			"%q is no vertex number, as %s is; --relabel reads a mix of names and numbers",
			scan.Brief(name.Text), scan.Brief(number.Text)))
	}
	numbering := r.byValue
	if name.Line > 0 || r.Relabel {
		numbering = r.inOrder
	}
	labels, vertexOf, err := numbering(l)
	if err != nil {
		return Graph{}, err
	}
	g := Graph{Graph: notation.Graph{Order: len(labels)}, Labels: labels}
	var lines []int
	listed := map[[2]int]bool{}
	for _, e := range l.edges {
		u, v := vertexOf(e[0].Text), vertexOf(e[1].Text)
		if l.twoWay && listed[[2]int{v, u}] {
			delete(listed, [2]int{v, u})
			continue
		}
		g.Edges = append(g.Edges, [2]int{u, v})
		lines = append(lines, e[0].Line)
		if l.twoWay {
			listed[[2]int{u, v}] = true
		}
	}
	if err := r.Limit.Check(g.Order, len(g.Edges)); err != nil {
		return Graph{}, err
	}
	if i, err := g.CheckSimple(func(v int) string { return scan.Brief(labels[v]) }); err != nil {
		return Graph{}, scan.AtLine(lines[i], err)
	}
	for _, warning := range g.Isolated() {
		if l.order == 0 && l.vertices == nil {
			warning += "; --relabel leaves them out"
		}
		r.Notes.Warn(0, warning)
	}
	return g, nil
}

// byValue takes each label for the number of its vertex.
func (r Reader) byValue(l *listing) (labels []string, vertexOf func(string) int, err error) {
	origin := *cmp.Or(l.origin, &r.Origin)
	value := func(text string) (int, error) {
		v, err := scan.Number(strings.TrimSuffix(text, ".0"))
		if err != nil {
			return 0, err
		}
		return origin.Point(v)
	}
	least := scan.MaxNumber
	greatest := -1
	last := 0
	for label := range l.labels {
		v, err := value(label.Text)
		if err != nil {
			return nil, nil, scan.AtLine(label.Line, err)
		}
		least = min(least, v)
		if v > greatest {
			greatest, last = v, label.Line
		}
	}
	order := cmp.Or(l.order, greatest+1)
	switch err := r.Limit.Check(order, 0); {
	case origin == 0 && least == 1 && (l.order == 0 || greatest == order):
		return nil, nil, fmt.Errorf("vertex 0 is on no edge: %w", scan.ErrCountedFromOne)
	case greatest >= order:
		return nil, nil, scan.AtLine(last, fmt.Errorf("vertex %s is not among the %d that the file states",
			origin.Name(greatest), order))
	case err != nil:
		return nil, nil, fmt.Errorf("%w; if the labels skip numbers, --relabel leaves those out", err)
	}
	for v := range order {
		labels = append(labels, origin.Name(v))
	}
	return labels, func(text string) int {
		v, _ := value(text) // each was read above
		return v
	}, nil
}

// inOrder numbers the labels that occur: numbers by value, and then names, with v2 before v10.
func (r Reader) inOrder(l *listing) (labels []string, vertexOf func(string) int, err error) {
	key := func(text string) string {
		number, _ := digits(text)
		return cmp.Or(number, norm.NFC.String(text))
	}
	index := map[string]int{}
	for v := range l.labels {
		index[key(v.Text)] = 0
		if len(index) > r.Limit.Vertices {
			return nil, nil, scan.AtLine(v.Line, r.Limit.Check(len(index), 0))
		}
	}
	labels = slices.SortedFunc(maps.Keys(index), scan.CompareNames)
	for v, text := range labels {
		index[text] = v
	}
	r.Notes.Warn(0, scan.LookAlikes(labels, "vertices")...)
	r.Notes.Tell(0, fmt.Sprintf("the vertices are numbered from 0 in the order %s",
		scan.Brief(strings.Join(labels, " "))))
	return labels, func(text string) int { return index[key(text)] }, nil
}
