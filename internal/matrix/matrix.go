// Package matrix reads a matrix of zeros and ones as people type it and programs print
// it. Adjacency matrices, incidence matrices and exact covers all come through here.
//
// A row is an innermost bracket, however it is wrapped; or else a line; or, as in MATLAB,
// what stands between semicolons. Text that could be cut into rows in two ways is refused.
// token.go has the words, cells.go the rows of a spreadsheet, and names.go the names of rows and columns.
package matrix

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/thetadesigns/gdesign/internal/scan"
)

// A Matrix has at least one row and one column.
type Matrix struct {
	Columns int
	Rows    []Row
}

// A Row lists the columns of its ones, in increasing order.
type Row struct {
	Ones  []int32
	Line  int
	width int
}

// Transpose returns the matrix with its columns for rows.
func (m Matrix) Transpose() Matrix {
	t := Matrix{len(m.Rows), make([]Row, m.Columns)}
	for i, row := range m.Rows {
		for _, j := range row.Ones {
			t.Rows[j].Ones = append(t.Rows[j].Ones, int32(i))
		}
	}
	for j := range t.Rows {
		t.Rows[j].Line = m.Rows[0].Line
	}
	return t
}

// Limits on a matrix.
const (
	maxOnes    = 100_000_000
	maxRows    = 10_000_000
	maxColumns = 10_000_000
	deepest    = 4
)

// A Reader takes a matrix a line at a time. Its zero value is ready.
type Reader struct {
	// Bare refuses names of rows and columns, other than R's.
	Bare bool

	rows []Row
	row  Row // being read
	ones int
	runs int // words of several digits in the row
	// words counts the row's words, so that a run of digits stands alone.
	words int
	line  int

	open   []byte // the closing brackets that are due
	isList []bool // of each: it holds brackets
	// cuts are the places in the row at which a semicolon or the end of a line stands.
	cuts       []cut
	afterComma bool
	layouts    layout
	brackets   int   // that were rows
	wrapped    []cut // of the first of those
	names
	sheet
}

type cut struct {
	width, line           int
	semicolon, afterComma bool
}

// A layout is a set of the ways in which rows have been marked. A matrix keeps to one.
type layout uint8

const (
	byLines layout = 1 << iota
	byBrackets
	bySemicolons
)

// Line reads a line, which may end with a comment.
func (r *Reader) Line(text string, number int) error {
	r.line = number
	return scan.AtLine(number, r.read(text))
}

func (r *Reader) read(text string) (err error) {
	if err := scan.CheckCells([]byte(text)); err != nil {
		return err
	}
	if len(r.open) == 0 {
		text, err = r.entriesOf(text)
	} else {
		text = withoutComment(text)
	}
	if err != nil {
		return err
	}
	for rest := text; rest != ""; {
		n, err := r.token(rest)
		if err != nil {
			return err
		}
		rest = rest[n:]
	}
	if len(r.open) == 0 {
		return r.endRow(byLines)
	}
	r.cut(false)
	return nil
}

func (r *Reader) cut(semicolon bool) {
	if last := len(r.cuts) - 1; last >= 0 && r.cuts[last].width == r.row.width {
		r.cuts[last].semicolon = r.cuts[last].semicolon || semicolon
	} else if r.row.width > 0 {
		r.cuts = append(r.cuts, cut{r.row.width, r.line, semicolon, r.afterComma})
	}
}

func (r *Reader) add(one bool) error {
	if r.row.width == 0 {
		r.row.Line = r.line
	}
	if one {
		r.row.Ones = append(r.row.Ones, int32(r.row.width))
		r.ones++
	}
	r.row.width++
	if r.ones > maxOnes || r.row.width > maxColumns {
		return fmt.Errorf("the matrix is over the limit of %d ones or %d columns", maxOnes, maxColumns)
	}
	if len(r.open) > 0 && r.isList[len(r.open)-1] {
		return errMixed
	}
	return nil
}

var errMixed = errors.New("the matrix mixes rows in brackets with bare entries; put each row in brackets, or none")

func (r *Reader) push(closer byte) error {
	switch depth := len(r.open); {
	case r.row.width > 0:
		return errMixed
	case depth == deepest:
		return errors.New("the brackets are too deep for a matrix")
	case depth > 0:
		r.isList[depth-1] = true
	}
	r.open = append(r.open, closer)
	r.isList = append(r.isList, false)
	return nil
}

func (r *Reader) pop(closer byte) error {
	last := len(r.open) - 1
	if last < 0 || r.open[last] != closer {
		return fmt.Errorf("the matrix has a %q that closes nothing", closer)
	}
	if !r.isList[last] && r.row.width == 0 {
		return errors.New("the matrix has an empty row")
	}
	r.open = r.open[:last]
	r.isList = r.isList[:last]
	return r.endRow(byBrackets)
}

// endRow ends a line or an innermost bracket, which holds one row or, with semicolons, several.
func (r *Reader) endRow(how layout) error {
	row := r.row
	cuts := r.cuts
	runs := r.runs
	words := r.words
	r.row = (Row{})
	r.cuts = cuts[:0]
	r.runs = 0
	r.words = 0
	if row.width == 0 {
		return nil
	}
	if last := len(cuts) - 1; last >= 0 && cuts[last].width == row.width {
		cuts = cuts[:last]
	}
	semicolons := 0
	for _, c := range cuts {
		if c.semicolon {
			semicolons++
		}
	}
	switch {
	case runs > 0 && words > len(cuts)+1:
		return errors.New("a row of the matrix has numbers of several digits; " +
			"write each entry as 0 or 1, or the row with no gap")
	case semicolons == 0 || semicolons == row.width-1: // they separate entries, as some spreadsheets have it
		r.layouts |= how
		if how == byBrackets {
			r.brackets++
			if r.brackets == 1 && semicolons == 0 && len(cuts) > 0 {
				r.wrapped = append([]cut{}, cuts...)
			}
		}
		return r.store(row)
	case semicolons < len(cuts):
		return errors.New("the matrix ends some rows with a semicolon, and breaks a line elsewhere; " +
			"put each row on one line")
	case r.layouts != 0:
		return errors.New("the matrix has several rows between semicolons here, and other rows before them; " +
			"put each row on a line of its own")
	}
	r.layouts = bySemicolons
	return r.storeCut(row, cuts)
}

// storeCut stores the parts of a row as rows.
func (r *Reader) storeCut(whole Row, cuts []cut) error {
	from, line := 0, whole.Line
	for _, c := range append(cuts, cut{width: whole.width}) {
		row := Row{Line: max(line, c.line), width: c.width - from}
		for ; len(whole.Ones) > 0 && int(whole.Ones[0]) < c.width; whole.Ones = whole.Ones[1:] {
			row.Ones = append(row.Ones, whole.Ones[0]-int32(from))
		}
		if err := r.store(row); err != nil {
			return err
		}
		from, line = c.width, row.Line
	}
	return nil
}

func (r *Reader) store(row Row) error {
	switch {
	case r.layouts&(r.layouts-1) != 0:
		return errors.New("the matrix sets out its rows in two ways; put each row in brackets, " +
			"or each on a line of its own")
	case len(r.rows) == maxRows:
		return fmt.Errorf("the matrix is over the limit of %d rows", maxRows)
	case r.continues > 0:
		old := &r.rows[r.continues-1]
		for _, j := range row.Ones {
			old.Ones = append(old.Ones, j+int32(old.width))
		}
		old.width += row.width
		return nil
	}
	r.rows = append(r.rows, row)
	return nil
}

// Matrix returns what the lines make.
func (r *Reader) Matrix() (Matrix, error) {
	if len(r.open) > 0 {
		return Matrix{}, scan.AtLine(r.line, fmt.Errorf("the matrix has no closing %q, and so may be cut short",
			r.open[len(r.open)-1]))
	}
	if len(r.rows) == 0 {
		return Matrix{}, errors.New("the matrix has no row")
	}
	if whole := r.rows[0]; r.brackets == 1 && r.wrapped != nil { // one bracket round all the lines, as in MATLAB
		r.rows = nil
		if r.wrapped[0].afterComma {
			return Matrix{}, scan.AtLine(whole.Line, errors.New(
				"the matrix is one flat list; put each row in brackets"))
		}
		if err := r.storeCut(whole, r.wrapped); err != nil {
			return Matrix{}, err
		}
	}
	for _, row := range r.rows {
		if row.width != r.rows[0].width {
			return Matrix{}, scan.AtLine(row.Line, fmt.Errorf("the row has %d entries, and the matrix's first has %d",
				row.width, r.rows[0].width))
		}
	}
	m := Matrix{r.rows[0].width, r.rows}
	return m, cmp.Or(r.checkHeader(m.Columns), r.checkSizes(m), r.checkEmptyCells(m))
}
