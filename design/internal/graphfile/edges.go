package graphfile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/thetadesigns/gdesign/internal/scan"
)

const labelForm = `"([^"]+)"|'([^']+)'|([\pL_∞][\pL\pM\pN_.'#]*|\d+(?:\.0)?)`

var (
	// numberedEdge matches "0 1", "0,1", "0-1", "0 -- 1;" and "(0, 1),", and the
	// empty attributes that NetworkX writes.
	numberedEdge = scan.Pattern(`^[(\[{"]?\s*(\d+)"?[\s,;-]+"?(\d+)\s*[)\]}"]?[,;]?(?:\s*\{\})?$`)
	// anyEdge matches the same with names. A bare dash is not among its separators,
	// or a misspelt K5-g would be an edge.
	anyEdge = scan.Pattern(`^[(\[{]?\s*(?:` + labelForm + `)(?:\s*(?:[,;]|--| - )\s*|\s+)(?:` + labelForm +
		`)\s*[)\]}]?(?:\s*\{\})?$`)
	letterEdge = scan.Pattern(`^(\pL)-(\pL)$`)
	numberRow  = scan.Pattern(`^[(\[{"]?\s*\pN`)
)

// ends returns the two labels on a line.
func (l line) ends() (u, v string, ok bool) {
	if l.cells != nil {
		if len(l.cells) != 2 || l.cells[0] == "" {
			return "", "", false
		}
		return l.cells[0], l.cells[1], true
	}
	text := l.text
	for _, form := range []*regexp.Regexp{numberedEdge(), letterEdge()} {
		if m := form.FindStringSubmatch(text); m != nil {
			return m[1], m[2], true
		}
	}
	if m := anyEdge().FindStringSubmatch(text); m != nil {
		return m[1] + m[2] + m[3], m[4] + m[5] + m[6], true
	}
	return "", "", false
}

// isRow reports whether a line is an edge, or starts as one of numbers would.
func (l line) isRow() bool {
	_, _, ok := l.ends()
	return ok || numberRow().MatchString(l.text) && !notationStart().MatchString(l.text)
}

var notationStart = scan.Pattern(`^\(?\d+\s*[\pL(\\]|^\d+\s*-\s*\d+[\s,]+\d+\s*-`)

func (l line) isNamedEdge() bool {
	u, v, ok := l.ends()
	return ok && isName(u) && isName(v)
}

func isName(label string) bool {
	_, isNumber := digits(label)
	return !isNumber
}

// standsApart reports whether the two labels of the first line occur on no other.
func standsApart(lines []line) bool {
	a, b, _ := lines[0].ends()
	return !slices.ContainsFunc(lines[1:], func(l line) bool {
		u, v, _ := l.ends()
		return u == a || u == b || v == a || v == b
	})
}

// edgeList reads an edge on each line.
func (r Reader) edgeList(lines []line) (*listing, error) {
	l := &listing{}
	first := lines[0]
	if r.Header {
		lines = lines[1:]
	}
	for _, row := range lines {
		u, v, ok := row.ends()
		switch {
		case !ok && r.isWhole(row.text):
			return nil, row.fail(errMixed)
		case len(row.cells) == 1:
			return nil, row.fail(fmt.Errorf("%q may be a title, or an edge that lacks an end; put # before a title",
				scan.Brief(row.text)))
		case !ok:
			return nil, row.fail(fmt.Errorf("%q is not an edge, which is two vertices; weights are not read, "+
				"adjacency lists need a colon, and a line of sizes needs --header", scan.Brief(row.text)))
		}
		if row.cells == nil && isName(u) && isName(v) && hasComma(row) != hasComma(lines[len(lines)-1]) {
			return nil, row.fail(fmt.Errorf(
				"%q may be a title, since it is not set out as the last edge is; put # before a title",
				scan.Brief(row.text)))
		}
		l.add(u, v, row.number)
		if err := r.Limit.Check(0, len(l.edges)-1); err != nil {
			return nil, row.fail(err)
		}
	}
	switch {
	case r.Header:
		return l, first.fail(l.stateSizes(first.text))
	case first.isNamedEdge() && standsApart(lines) && (len(lines) == 1 || !standsApart(lines[1:])):
		return nil, first.fail(fmt.Errorf(
			"%q may be a title or an edge, and meets no other edge; put # before a title, or list an edge later",
			scan.Brief(first.text)))
	case mayBeHeader(lines, l):
		r.Notes.Warn(first.number, fmt.Sprintf(
			`%q is read as an edge, but looks like a header "vertices edges"; --header reads it so`, first.text))
	}
	return l, nil
}

func hasComma(l line) bool { return strings.ContainsAny(l.text, ",;") }

// stateSizes takes the order from a header, and holds the listing to its number of edges.
func (l *listing) stateSizes(header string) error {
	sizes, err := scan.Numbers(strings.Join(strings.FieldsFunc(header, func(c rune) bool {
		return strings.ContainsRune(" \t,;\"", c)
	}), ","), ",", 2)
	if err != nil {
		return fmt.Errorf(`%q is not a header "vertices edges"`, scan.Brief(header))
	}
	l.order = sizes[0]
	if len(sizes) == 2 && sizes[1] != len(l.edges) {
		return fmt.Errorf("the header states %d edges, but %d follow", sizes[1], len(l.edges))
	}
	return nil
}

// mayBeHeader reports whether the first edge could be the sizes of the rest, or of
// a list that was cut short.
func mayBeHeader(lines []line, l *listing) bool {
	rest := listing{edges: l.edges[1:]}
	vertices, errVertices := scan.Number(l.edges[0][0].Text)
	edges, errEdges := scan.Number(l.edges[0][1].Text)
	if errVertices != nil || errEdges != nil || len(rest.edges) == 0 {
		return false
	}
	for label := range rest.labels {
		if v, err := scan.Number(label.Text); err != nil || v > vertices {
			return edges == len(rest.edges) && standsApart(lines)
		}
	}
	return edges >= len(rest.edges)
}
