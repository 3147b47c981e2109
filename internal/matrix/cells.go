package matrix

import (
	"errors"
	"slices"
	"strings"

	"github.com/thetadesigns/gdesign/internal/scan"
	"github.com/thetadesigns/gdesign/internal/table"
)

// A sheet is what a reader knows of the empty cells in rows that a spreadsheet saved.
//
// A spreadsheet may leave its zeros blank. To drop those cells would move the ones, and make another
// matrix. So an empty cell is passed over only in a margin: in the same place
// in every row, of a matrix that writes its zeros.
type sheet struct {
	gaps      []int // the places of the first row's empty cells, up to its last entry
	hasRow    bool
	firstLine int // with an empty cell, or 0
}

func withoutComment(line string) string { return string(scan.WithoutComment([]byte(line))) }

// cellsOf cuts a line at its delimiter, or else at its blanks.
func cellsOf(line string) []string {
	lines := []scan.Field{{Text: line}}
	for _, d := range table.Delimiters(lines) {
		if rows, err := table.Read(lines, d); err == nil && len(rows) == 1 {
			return rows[0].Cells
		}
	}
	cells := word().FindAllString(withoutComment(line), -1)
	for i, cell := range cells {
		cells[i] = strings.Trim(cell, `"`)
	}
	return cells
}

var word = scan.Pattern(`"[^"]*"|[^\s,;"]+`)

// sheetEntries returns the text of a line that has no name, once it has noted its empty cells.
func (r *Reader) sheetEntries(text, line string) (string, error) {
	if strings.ContainsAny(text, "([{)]}") {
		return text, nil
	}
	var cells []string
	if strings.ContainsAny(line, "\t;,") {
		cells = cellsOf(line)
	}
	hasBlank := func(cell string) bool { return strings.Contains(cell, " ") }
	if slices.ContainsFunc(cells, hasBlank) { // so the delimiter only indents or ends a row
		cells = nil
	}
	return text, r.noteEmptyCells(cells)
}

// ErrEmptyCell refuses a matrix whose empty cells may stand for zeros.
var ErrEmptyCell = errors.New("an entry of the matrix is missing: a cell is empty; write its zeros as 0")

func (r *Reader) noteEmptyCells(cells []string) error {
	var gaps []int
	for i, cell := range cells {
		if cell == "" {
			gaps = append(gaps, i)
		}
	}
	if gaps != nil && r.firstLine == 0 {
		r.firstLine = r.line
	}
	for end := len(cells) - 1; len(gaps) > 0 && gaps[len(gaps)-1] == end; end-- {
		gaps = gaps[:len(gaps)-1]
	}
	if !r.hasRow {
		r.gaps = gaps
		r.hasRow = true
	}
	if !slices.Equal(gaps, r.gaps) {
		return ErrEmptyCell
	}
	return nil
}

func (r *Reader) checkEmptyCells(m Matrix) error {
	if r.firstLine > 0 && r.ones == len(m.Rows)*m.Columns {
		return scan.AtLine(r.firstLine, ErrEmptyCell)
	}
	return nil
}
