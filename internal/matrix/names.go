package matrix

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/thetadesigns/gdesign/internal/scan"
	"github.com/thetadesigns/gdesign/internal/table"
)

// names is what a reader knows of the names of rows and columns. They are checked, and then dropped.
type names struct {
	header     int // the number of its cells, or 0
	headerLine int
	// labelled says that each row starts with its name. It is known from the first row on.
	labelled bool
	inWords  bool // the header has a cell for those names, so none may look like an entry
	// sizes are the numbers of rows and columns, in either order, if a first line states them.
	sizes     []int
	sizesLine int
	// R prints a wide matrix in panels, each with all the rows.
	panels    int
	continues int // the row, counted from 1, that this line goes on with
}

var (
	columnsOfR = scan.Pattern(`^(\[,\d+\]\s*)+$`)
	rowOfR     = scan.Pattern(`^\[(\d+),\]\s`)
)

// entriesOf takes in a header, or the name of a row, and returns a line's entries.
func (r *Reader) entriesOf(line string) (string, error) {
	r.continues = 0
	if strings.HasPrefix(line, "|") {
		cells, _ := table.Split(line, table.Bar) // Markdown has no quotes to go wrong
		line = strings.Join(cells, "\t")
	}
	text := withoutComment(line)
	if strings.Trim(text, ",;\" \t") == "" {
		return "", nil
	}
	if text[0] == '[' && columnsOfR().MatchString(text) {
		r.panels++
		return "", nil
	}
	m := rowOfR().FindStringSubmatch(text[:min(len(text), 16)])
	if m != nil && (r.panels > 0 || !strings.Contains(text[len(m[0]):], "[")) {
		row, _ := strconv.Atoi(m[1]) // it has few digits
		if r.panels > 1 && 1 <= row && row <= len(r.rows) {
			r.continues = row
		} else if row != len(r.rows)+1 {
			return "", fmt.Errorf("row %d of the matrix follows row %d", row, len(r.rows))
		}
		return text[len(m[0]):], nil
	}
	isFirst := r.header == 0 && r.layouts == 0 && r.panels == 0
	if isFirst && !r.Bare && (!Starts(text) || isCornered(line)) {
		if r.takeSizes(text) {
			return "", nil
		}
		r.header = len(headerCells(line))
		r.headerLine = r.line
		if r.header > 0 {
			return "", nil
		}
	}
	if r.header == 0 {
		return r.sheetEntries(text, line)
	}
	return r.withoutRowName(line)
}

// isCornered reports whether a line is a header such as ",0,1", which leaves a corner for the names of the rows.
func isCornered(line string) bool { return strings.HasPrefix(line, ",0") }

// withoutRowName returns the entries of a line under a header.
func (r *Reader) withoutRowName(line string) (string, error) {
	cells := cellsOf(line)
	filled := table.Filled(cells)
	if len(filled) == 0 {
		return withoutComment(line), nil
	}
	if len(r.rows) == 0 {
		r.labelled = len(filled) == r.header+1 || len(filled) > 1 && !Starts(filled[0])
		if r.labelled && len(filled) == r.header { // the header's first cell names the names
			r.header--
			r.inWords = true
		}
	}
	if r.inWords && Starts(filled[0]) {
		return "", errors.New("the first row of the matrix starts with a name or a damaged entry, " +
			"and this one with an entry; " +
			"give every row a name that is not 0 or 1, or none")
	}
	if r.labelled {
		cells = cells[slices.Index(cells, filled[0])+1:]
	}
	if err := r.noteEmptyCells(cells); err != nil {
		return "", err
	}
	entries := withoutComment(strings.Join(cells, " "))
	if entries == "" {
		return "", errors.New("a row of the matrix has a name and no entry; write its zeros as 0")
	}
	return entries, nil
}

// takeSizes takes a first line such as "6 5". One such as "1 2" numbers the columns.
func (r *Reader) takeSizes(text string) bool {
	sizes, err := scan.Numbers(strings.Join(table.Filled(cellsOf(text)), ","), ",", 2)
	if err != nil || r.sizes != nil || slices.Max(sizes) < 2 || slices.Equal(sizes, []int{1, 2}) {
		return false
	}
	r.sizes = sizes
	r.sizesLine = r.line
	return true
}

func (r *Reader) checkSizes(m Matrix) error {
	if r.sizes == nil {
		return nil
	}
	first := r.sizes[0]
	last := r.sizes[len(r.sizes)-1]
	if first == len(m.Rows) && last == m.Columns || first == m.Columns && last == len(m.Rows) {
		return nil
	}
	return scan.AtLine(r.sizesLine, fmt.Errorf("the line seems to state the sizes of a matrix, "+
		"and the one below it has %d rows and %d columns", len(m.Rows), m.Columns))
}

// headerCells returns a line's cells if they name columns: with words, or by counting from 0 or 1.
func headerCells(line string) []string {
	if strings.ContainsAny(scan.BlankQuoted(withoutComment(line)), `([{=\`) {
		return nil
	}
	cells := table.Filled(cellsOf(line))
	words := 0
	counted := [2]bool{true, true}
	for i, c := range cells {
		if strings.ContainsFunc(c, unicode.IsLetter) && !Starts(c) {
			words++
		}
		for from := range counted {
			counted[from] = counted[from] && c == strconv.Itoa(from+i)
		}
	}
	if words == len(cells) || counted[0] || counted[1] {
		return cells
	}
	return nil
}

func (r *Reader) checkHeader(columns int) error {
	if r.header > 0 && r.header != columns {
		return scan.AtLine(r.headerLine, fmt.Errorf(
			"the line has %d names, and the matrix below it has %d columns; put # before a title", r.header, columns))
	}
	return nil
}

// Header returns the line that was taken for the names of the columns, or 0. It also says whether the rows had names.
func (r *Reader) Header() (line int, labelled bool) {
	if r.header == 0 {
		return 0, false
	}
	return r.headerLine, r.labelled
}

// HasSizes reports whether the first line was taken for the numbers of rows and columns.
func (r *Reader) HasSizes() bool { return r.sizes != nil }
