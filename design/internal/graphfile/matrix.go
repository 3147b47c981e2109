package graphfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/thetadesigns/gdesign/internal/matrix"
	"github.com/thetadesigns/gdesign/internal/scan"
)

// readMatrix returns the matrix that some lines make, and whether they are meant for one. Rows
// of two are edges, and so are the numbers 10 and 11 unless they stand alone on their lines.
func readMatrix(lines []line) (m matrix.Matrix, header int, is bool, err error) {
	var reader matrix.Reader
	for i, l := range lines {
		if err := reader.Line(l.raw, l.number); err != nil {
			isMeant := i > 0 && matrixOfR().MatchString(lines[0].text) ||
				errors.Is(err, matrix.ErrEmptyCell) && lines[0].cells == nil
			return m, 0, isMeant, err
		}
	}
	header, _ = reader.Header()
	m, err = reader.Matrix()
	if err != nil {
		first := matrix.Reader{Bare: true}
		if first.Line(lines[0].text, 0) != nil {
			return m, 0, false, err
		}
		row, _ := first.Matrix() // it has no column if the line is no row
		return m, 0, row.Columns > 2 && !isAdjacency(lines) && !isLiteral(lines), err
	}
	if (header > 0 || reader.HasSizes()) && m.Columns != len(m.Rows) {
		return m, 0, false, nil
	}
	return m, header, m.Columns > 2 &&
		(m.Columns == len(m.Rows) ||
			len(m.Rows) == len(lines) && !isOpen(lines[0].text) && !strings.Contains(lines[0].text, "[[")), nil
}

var matrixOfR = scan.Pattern(`^\[,\d+\]`)

func isMatrix(lines []line) bool {
	_, _, is, _ := readMatrix(lines)
	return is
}

// adjacencyMatrix reads the lines as the matrix of one graph.
func (r Reader) adjacencyMatrix(lines []line) (*listing, error) {
	m, header, _, err := readMatrix(lines)
	if err != nil {
		return nil, err
	}
	if header > 0 {
		r.Notes.Tell(header, "this is taken for the names of an adjacency matrix's columns, which are numbered from 0")
	}
	return edgesOfMatrix(m)
}

func edgesOfMatrix(m matrix.Matrix) (*listing, error) {
	if m.Columns != len(m.Rows) {
		return nil, scan.AtLine(m.Rows[0].Line, fmt.Errorf(
			"the adjacency matrix has %d rows, but this one has %d entries", len(m.Rows), m.Columns))
	}
	l := &listing{origin: new(scan.Origin(0))}
	columns := m.Transpose().Rows
	for u, row := range m.Rows {
		l.vertices = append(l.vertices, label{Text: strconv.Itoa(u), Line: row.Line})
		if !slices.Equal(row.Ones, columns[u].Ones) {
			return nil, scan.AtLine(row.Line, fmt.Errorf(
				"the adjacency matrix is not symmetric: row %d and column %[1]d differ", u+1))
		}
	}
	for u, row := range m.Rows {
		for _, v := range row.Ones {
			if int(v) >= u && len(l.edges) <= maxEdges {
				l.edges = append(l.edges, edge{l.vertices[u], l.vertices[v]})
			}
		}
	}
	return l, nil
}
