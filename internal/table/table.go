// Package table cuts the lines of CSV, TSV, semicolon and Markdown files into cells.
// Lists of blocks, edge lists and matrices all take their cells from here.
//
// A cell is any text, and an empty cell stays. The package knows nothing of what the
// cells mean. This file finds the delimiter and cuts, and comments.go tells a comment from a name.
package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/thetadesigns/gdesign/internal/scan"
)

// A Delimiter stands between two cells.
type Delimiter byte

// The delimiters.
const (
	None      Delimiter = 0 // each line is one cell
	Bar       Delimiter = '|'
	Tab       Delimiter = '\t'
	Semicolon Delimiter = ';'
	Comma     Delimiter = ','
)

// A Row is the cells of a line.
type Row struct {
	Line  int
	Cells []string
}

// Delimiters returns those at which some lines could be cut as a table, if any. Half of the lines must have
// one, which leaves room for titles and headings. A name may hold a comma or
// a semicolon, so both of those may be returned.
func Delimiters(lines []scan.Field) (possible []Delimiter) {
	var content []string
	for _, l := range lines {
		if text := withoutWordedRemark(l.Text); !scan.IsComment(text) {
			content = append(content, text)
		}
	}
	for _, d := range []Delimiter{Bar, Tab, Semicolon, Comma} {
		count := 0
		for _, text := range content {
			if d.separates(text) {
				count++
			}
		}
		if count == 0 || 2*count < len(content) {
			continue
		}
		possible = append(possible, d)
		if d == Bar || d == Tab {
			break
		}
	}
	return possible
}

// separates reports whether the delimiter stands between two cells of a line.
func (d Delimiter) separates(line string) bool {
	if d == Bar {
		return strings.HasPrefix(strings.TrimSpace(line), "|") || markdownRule().MatchString(line) ||
			strings.Contains(line, " | ") && !strings.ContainsAny(line, ",;\t")
	}
	line = scan.BlankQuoted(line)
	switch d {
	case Tab: // a tab after a comma is only a blank
		line = strings.NewReplacer(",\t", ",", ";\t", ";").Replace(line)
		return strings.Contains(line, "\t") && !strings.Contains(strings.Trim(line, "\t "), " ") ||
			strings.Contains(strings.TrimSpace(line), "\t")
	case Semicolon: // many programs end a line with one
		return strings.Contains(strings.TrimSuffix(strings.TrimSpace(line), ";"), ";")
	default:
		return strings.Contains(line, ",")
	}
}

// markdownRule matches the line under the header of a Markdown table.
var markdownRule = scan.Pattern(`^\s*\|?\s*:?-+:?\s*(?:\|\s*:?-+:?\s*)+\|?\s*$|^\s*\|\s*:?-+:?\s*\|\s*$`)

// Read cuts lines into cells. It leaves out comments, rows with no text, and Markdown's rule.
func Read(lines []scan.Field, d Delimiter) ([]Row, error) {
	lines, err := withoutComments(lines, d)
	if err != nil {
		return nil, err
	}
	var rows []Row
	for _, l := range lines {
		cells, err := Split(l.Text, d)
		if err != nil {
			return nil, scan.AtLine(l.Line, err)
		}
		if len(Filled(cells)) > 0 {
			rows = append(rows, Row{Line: l.Line, Cells: cells})
		}
	}
	return rows, nil
}

// Split cuts one line into cells. They come without their quotes and the blanks round
// them, and in Unicode's composed form, so that one name has one spelling.
func Split(line string, d Delimiter) ([]string, error) {
	cells, err := d.cut(line)
	for i, cell := range cells {
		cells[i] = tidy(cell)
	}
	return cells, err
}

func (d Delimiter) cut(line string) ([]string, error) {
	switch d {
	case None:
		if cells, err := quotedCells(line, Tab); err == nil && len(cells) == 1 {
			return cells, nil
		}
		return []string{line}, nil
	case Bar:
		return markdownCells(line), nil
	case Comma:
		line = strings.TrimSuffix(strings.TrimRight(line, " "), ";")
	default:
	}
	if !strings.Contains(line, `"`) {
		return strings.Split(line, string(d)), nil
	}
	return quotedCells(line, d)
}

func markdownCells(line string) []string {
	if markdownRule().MatchString(line) {
		return nil
	}
	const (
		escapedBar = `\|`
		standIn    = "\x00"
	)
	line = strings.ReplaceAll(strings.TrimSpace(line), escapedBar, standIn)
	cells := strings.Split(strings.TrimSuffix(strings.TrimPrefix(line, "|"), "|"), "|")
	for i, cell := range cells {
		cell = strings.ReplaceAll(strings.TrimSpace(cell), standIn, "|")
		cells[i] = unwrap(unwrap(cell, "**"), "`")
	}
	return cells
}

// paddedQuote matches a blank between a delimiter and a quote, which encoding/csv does not allow.
var paddedQuote = scan.Pattern(`(") +([,;\t]|$)|(^|[,;\t]) +(")`)

// quotedCells cuts a line that has quotes in it.
func quotedCells(line string, d Delimiter) ([]string, error) {
	read := func(line string, isLazy bool) ([]string, error) {
		r := csv.NewReader(strings.NewReader(line))
		r.Comma = rune(d)
		r.LazyQuotes = isLazy
		return r.Read()
	}
	cells, err := read(line, false)
	if err != nil {
		for range 2 { // a delimiter with a blank on each side is in two matches
			line = paddedQuote().ReplaceAllString(line, "$1$2$3$4")
		}
		cells, err = read(line, false)
	}
	// A quote within a cell, as in 5" disk, is only a character if no cell starts with one.
	if errors.Is(err, csv.ErrBareQuote) && !strings.Contains(string(d)+line, string(d)+`"`) {
		cells, err = read(line, true)
	}
	if err != nil {
		return nil, fmt.Errorf("the quotes in %q do not pair up; a quoted cell ends on its own line, "+
			"and a quote within it is written twice", scan.Brief(line))
	}
	return cells, nil
}

// tidy gives a cell its one spelling.
func tidy(cell string) string {
	if scan.IsDigits(cell) { // the common case
		return cell
	}
	cell = strings.Join(strings.Fields(strings.Trim(cell, "\x00")), " ")
	cell = unwrap(cell, "'")
	if whole, ok := strings.CutSuffix(cell, ".0"); ok && scan.IsDigits(whole) {
		return whole // as some programs write whole numbers
	}
	return norm.NFC.String(cell)
}

// unwrap takes a mark off both ends of a text that has it nowhere else.
func unwrap(text, mark string) string {
	inner, isOpened := strings.CutPrefix(text, mark)
	inner, isClosed := strings.CutSuffix(inner, mark)
	if isOpened && isClosed && inner != "" && !strings.Contains(inner, mark) {
		return inner
	}
	return text
}

// Filled returns the cells that are not empty.
func Filled(cells []string) (filled []string) {
	for _, cell := range cells {
		if cell != "" {
			filled = append(filled, cell)
		}
	}
	return filled
}

// WithoutEmptyColumns drops the columns in which no row has text, and the empty cells that end a row.
func WithoutEmptyColumns(rows []Row) []Row {
	var isUsed []bool
	for _, row := range rows {
		for j, cell := range row.Cells {
			if j == len(isUsed) {
				isUsed = append(isUsed, false)
			}
			isUsed[j] = isUsed[j] || cell != ""
		}
	}
	narrow := make([]Row, len(rows))
	for i, row := range rows {
		var cells []string
		for j, cell := range row.Cells {
			if isUsed[j] {
				cells = append(cells, cell)
			}
		}
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		narrow[i] = Row{Line: row.Line, Cells: cells}
	}
	return narrow
}
