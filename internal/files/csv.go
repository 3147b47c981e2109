package files

import (
	"encoding/csv"
	"io"
	"strings"
)

// formulaStarts are the characters with which a spreadsheet takes a cell for a
// formula, and the apostrophe that prevents it.
const formulaStarts = "=+-@\t\r'"

// WriteCSV writes a table whose cells stay text in a spreadsheet.
func WriteCSV(path string, rows [][]string) error {
	return Write(path, func(w io.Writer) error {
		out := csv.NewWriter(w)
		for _, row := range rows {
			cells := make([]string, len(row))
			for i, cell := range row {
				cells[i] = cell
				if cell != "" && strings.IndexByte(formulaStarts, cell[0]) >= 0 {
					cells[i] = "'" + cell
				}
			}
			if err := out.Write(cells); err != nil {
				return err
			}
		}
		out.Flush()
		return out.Error()
	})
}

// ReadCSV reads a table that WriteCSV wrote.
func ReadCSV(r io.Reader) ([][]string, error) {
	rows, err := csv.NewReader(r).ReadAll()
	for _, row := range rows {
		for i, cell := range row {
			row[i] = strings.TrimPrefix(strings.TrimPrefix(cell, "\ufeff"), "'")
		}
	}
	return rows, err
}
