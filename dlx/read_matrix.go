package dlx

import (
	"fmt"
	"io"
	"strings"

	"github.com/thetadesigns/gdesign/internal/matrix"
	"github.com/thetadesigns/gdesign/internal/scan"
)

// ReadMatrix reads a matrix of zeros and ones, with a row for each option and a column
// for each item, all primary. It may be set out as Python, NumPy, MATLAB, GAP, R or a
// spreadsheet writes it. Comments start with "|", "#", "%" or "//".
func ReadMatrix(r io.Reader) (*Problem, error) {
	in, err := newInput(r)
	if err != nil {
		return nil, err
	}
	return in.readMatrix()
}

func (in *input) readMatrix() (*Problem, error) {
	var reader matrix.Reader
	if err := in.each(func(l scan.Field) error { return reader.Line(l.Text, l.Line) }); err != nil {
		return nil, err
	}
	m, err := reader.Matrix()
	if err != nil {
		return nil, err
	}
	p := New(m.Columns, 0)
	p.names = &names{layout: asMatrix}
	if line, labelled := reader.Header(); line > 0 {
		note := fmt.Sprintf("line %d is taken for the names of a matrix's columns", line)
		if labelled {
			note += ", and the first cell of each row for its name"
		}
		p.names.notes = append(p.names.notes, note)
	}
	for _, row := range m.Rows {
		if err := p.add(len(row.Ones), func(i int) Entry { return Entry{Item: int(row.Ones[i])} }); err != nil {
			return nil, err
		}
	}
	return p, nil
}

var onlyBits = scan.Pattern(`^[01\s,;.…\[\](){}]+$`)

// isMatrix reports whether the first lines are a matrix's, and not in Knuth's format. Where
// they could be either, as with the names 0 and 1, it takes them for Knuth's and returns a warning.
func isMatrix(head []scan.Field) (is bool, doubt string) {
	var fields [][]string
	var reader matrix.Reader
	reads := true
	for _, l := range head {
		if own := strings.Fields(string(scan.WithoutComment([]byte(l.Text)))); len(own) > 0 {
			fields = append(fields, own)
			reads = reads && reader.Line(l.Text, l.Line) == nil
		}
	}
	if len(fields) == 0 {
		return false, ""
	}
	first := strings.Join(fields[0], " ")
	if !fits(fields[0], fields[1:]) {
		_, err := reader.Matrix()
		reads = reads || reader.HasSizes() && len(fields) > 1 && matrix.Starts(strings.Join(fields[1], " "))
		return matrix.Starts(first) ||
			onlyBits().MatchString(first) ||
			reads && (err == nil || len(fields) > 2 || reader.HasSizes()), ""
	}
	if !reads || !matrix.Starts(first) {
		return false, ""
	}
	if strings.ContainsAny(first, "[{") ||
		strings.HasSuffix(fields[0][0], ",") ||
		len(fields[0]) == 1 && len(first) > 1 {
		return true, ""
	}
	if _, err := reader.Matrix(); err == nil {
		doubt = fmt.Sprintf("warning: the first line, %q, names items; --matrix reads it as a row", scan.Brief(first))
	}
	return false, doubt
}
