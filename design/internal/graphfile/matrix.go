package graphfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/thetadesigns/gdesign/design/internal/scan"
)

var (
	// matrixRow matches zeros and ones as most programs print them, with R's name for the row.
	matrixRow     = scan.Pattern(`^(?:\[\d+,\]\s)?[\[(\s"]*((?:[01](?:\.0*)?[\s,;"]*)+)[\])\s]*$`)
	matrixColumns = scan.Pattern(`^(\[,\d+\]\s*)+$`)
	matrixEntry   = scan.Pattern(`[01](?:\.0*)?`)
)

// isMatrix reports whether every line is a row of zeros and ones, and the first is too long for an edge.
func isMatrix(lines []line) bool {
	if matrixColumns().MatchString(lines[0].text) {
		return true
	}
	if slices.ContainsFunc(lines, func(l line) bool { return !matrixRow().MatchString(l.text) }) {
		return false
	}
	first := matrixRow().FindStringSubmatch(lines[0].text)[1]
	width := len(matrixEntry().FindAllString(first, -1))
	// "10 11" and "0 1" are edges.
	return width == len(lines) && width > 2 && !numberedEdge().MatchString(lines[0].text) ||
		width > 2 && width == len(strings.FieldsFunc(first, func(c rune) bool { return strings.ContainsRune(" \t,;\"", c) }))
}

func matrixOfLines(lines []line) (*listing, error) {
	if matrixColumns().MatchString(lines[0].text) {
		lines = lines[1:]
	}
	rows := make([]scan.Field, len(lines))
	for i, l := range lines {
		m := matrixRow().FindStringSubmatch(l.text)
		if m == nil {
			return nil, l.fail(fmt.Errorf("%q is not a row of zeros and ones", scan.Brief(l.text)))
		}
		var entries []byte
		for _, entry := range matrixEntry().FindAllString(m[1], -1) {
			entries = append(entries, entry[0])
		}
		rows[i] = scan.Field{Text: string(entries), Line: l.number}
	}
	return matrix(rows)
}

// matrix reads an adjacency matrix, whose rows are strings of 0 and 1.
func matrix(rows []scan.Field) (*listing, error) {
	l := &listing{origin: new(scan.Origin(0))}
	for u, row := range rows {
		if len(row.Text) != len(rows) {
			return nil, scan.AtLine(row.Line, fmt.Errorf("the adjacency matrix has %d rows, but this one has %d entries", len(rows), len(row.Text)))
		}
		l.vertices = append(l.vertices, label{Text: strconv.Itoa(u), Line: row.Line})
	}
	for u, row := range rows {
		for v := u; v < len(rows); v++ {
			if row.Text[v] != rows[v].Text[u] {
				return nil, scan.AtLine(row.Line, fmt.Errorf("the adjacency matrix is not symmetric: row %d and column %[1]d differ in place %d", u+1, v+1))
			}
			if row.Text[v] == '1' {
				l.edges = append(l.edges, edge{l.vertices[u], l.vertices[v]})
			}
		}
	}
	return l, nil
}
