package graphfile

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/thetadesigns/gdesign/internal/scan"
)

// adjacencyRow matches a vertex, a colon and its neighbours, as nauty's listg prints them.
var adjacencyRow = scan.Pattern(`^([\pL\pN_]+)\s*:\s*\[?([\pL\pN_\s,]*)\]?$`)

// isAdjacency reports whether the lines start as adjacency lists, or are such lists as
// NetworkX writes them: with no colon, and with nothing after the last vertex.
func isAdjacency(lines []line) bool {
	hasColon := func(l line) bool { return adjacencyRow().MatchString(l.text) && !isNotation(l.text) }
	if hasColon(lines[0]) {
		return hasColon(lines[min(1, len(lines)-1)])
	}
	heads := map[string]bool{}
	widest := 0
	width := 0
	for _, l := range lines {
		fields := strings.Fields(l.text)
		if heads[fields[0]] || !bareRow().MatchString(l.text) {
			return false
		}
		heads[fields[0]] = true
		widest = max(widest, len(fields))
		width = len(fields)
	}
	return width == 1 && widest > 2 && !slices.ContainsFunc(lines, func(l line) bool {
		return slices.ContainsFunc(strings.Fields(l.text), func(v string) bool { return !heads[v] })
	})
}

var bareRow = scan.Pattern(`^[\pL\pN_\s]+$`)

// isNotation tells the notations that have a colon.
func isNotation(text string) bool {
	head, _, _ := strings.Cut(strings.ToLower(text), ":")
	return slices.Contains([]string{"g6", "s6", "theta", "θ"}, strings.TrimLeft(strings.TrimSpace(head),
		"0123456789")) ||
		strings.HasSuffix(head, "theta")
}

func adjacency(lines []line) (*listing, error) {
	l := &listing{twoWay: true}
	colons := strings.Contains(lines[0].text, ":")
	heads := map[string]bool{}
	for _, row := range lines {
		if colons && !adjacencyRow().MatchString(row.text) {
			return nil, row.fail(fmt.Errorf("%q is not a vertex, a colon and its neighbours", scan.Brief(row.text)))
		}
		fields := strings.FieldsFunc(row.text, func(c rune) bool {
			return unicode.IsSpace(c) || strings.ContainsRune(":,[]", c)
		})
		if heads[fields[0]] {
			return nil, row.fail(fmt.Errorf("vertex %s has a second list of neighbours", scan.Brief(fields[0])))
		}
		heads[fields[0]] = true
		l.vertices = append(l.vertices, label{Text: fields[0], Line: row.number})
		for _, v := range fields[1:] {
			l.add(fields[0], v, row.number)
		}
	}
	return l, nil
}
