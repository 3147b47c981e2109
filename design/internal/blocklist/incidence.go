package blocklist

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/thetadesigns/gdesign/internal/matrix"
	"github.com/thetadesigns/gdesign/internal/scan"
)

// readIncidence takes a matrix of zeros and ones, whose rows are the points unless only its columns can be.
func readIncidence(g grid, s Shape) (reading, error) {
	m, err := matrixOf(g.lines, s)
	if err != nil {
		return reading{}, err
	}
	blocks, note, err := blocksOf(m, s)
	if err != nil {
		return reading{}, scan.AtLine(m.Rows[0].Line, err)
	}
	r := reading{isByPlace: true, notes: []string{note}}
	for _, row := range blocks.Rows {
		b := block{line: row.Line}
		for _, p := range row.Ones {
			b.points = append(b.points, strconv.Itoa(int(p)))
		}
		r.blocks = append(r.blocks, b)
	}
	if !slices.ContainsFunc(r.blocks, func(b block) bool { return len(b.points) == s.Vertices }) {
		return r, scan.AtLine(m.Rows[0].Line, fmt.Errorf(
			"no block of the incidence matrix has the graph's %d points; check the graph", s.Vertices))
	}
	return r, nil
}

// matrixOf returns the matrix that some lines make, unless they are blocks that happen to have only the points 0 and 1.
func matrixOf(lines []scan.Field, s Shape) (matrix.Matrix, error) {
	var reader matrix.Reader
	for _, l := range lines {
		if err := reader.Line(l.Text, l.Line); errors.Is(err, matrix.ErrEmptyCell) && s.Vertices > 2 {
			return matrix.Matrix{}, err
		} else if err != nil {
			return matrix.Matrix{}, errOtherLayout
		}
	}
	m, err := reader.Matrix()
	header, _ := reader.Header()
	hasPoints := m.Columns == s.Points || len(m.Rows) == s.Points
	switch {
	case err != nil && header == 0 && len(lines) > 2 && !reader.HasSizes():
		return m, err
	case err != nil, s.Points < 3, !hasPoints && (header > 0 || len(m.Rows) == 1 || m.Columns <= 2 && s.Vertices == 2):
		return m, errOtherLayout
	}
	return m, nil
}

// blocksOf returns the matrix with a row for each block, and says which way it was given.
func blocksOf(m matrix.Matrix, s Shape) (blocks matrix.Matrix, note string, err error) {
	hasBlockRows := func(m matrix.Matrix) bool {
		return m.Columns == s.Points &&
			!slices.ContainsFunc(m.Rows, func(row matrix.Row) bool { return len(row.Ones) != s.Vertices })
	}
	transposed := m.Transpose()
	switch {
	case !s.IsClique:
		return m, "", errors.New("this is an incidence matrix, which does not say how a block lies on its points " +
			"unless the graph is complete; list each block's points in order")
	case m.Columns != s.Points && len(m.Rows) != s.Points:
		return m, "", fmt.Errorf("this is an incidence matrix of %d rows and %d columns, but the host has %d points",
			len(m.Rows), m.Columns, s.Points)
	case hasBlockRows(m) && hasBlockRows(transposed) && !s.IsComplete:
		return m, "", errors.New(
			"the incidence matrix is square, so its rows may be the points or the blocks; list each block's points")
	case len(m.Rows) != s.Points || hasBlockRows(m) && !hasBlockRows(transposed):
		return m, "the matrix has a row for each block", nil
	}
	return transposed, "the matrix has a row for each point", nil
}
