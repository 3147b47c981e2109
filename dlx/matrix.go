package dlx

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// ReadMatrix reads a matrix of zeros and ones, with a row for each option and a column
// for each item, all primary. Blanks, commas, semicolons and brackets may stand
// between the entries. Lines that start with "|", "#" or "//" are passed over.
func ReadMatrix(r io.Reader) (*Problem, error) {
	var p *Problem
	err := eachLine(r, func(fields []string) error {
		row, ok := rowOf(strings.Join(fields, " "))
		switch {
		case !ok:
			return fmt.Errorf("%.40q is not a row of zeros and ones", strings.Join(fields, " "))
		case row == "":
			return nil
		case p == nil:
			p = New(len(row), 0)
			p.names = &names{isMatrix: true}
			for column := range len(row) {
				p.names.items = append(p.names.items, fmt.Sprint("column ", column+1))
			}
		}
		if len(row) != p.items {
			return fmt.Errorf("the row has %d entries, and the first has %d", len(row), p.items)
		}
		var items []int
		for column, entry := range row {
			if entry == '1' {
				items = append(items, column)
			}
		}
		if len(p.entries)+len(items) > maxEntries {
			return fmt.Errorf("the options are over the limit of %d entries", maxEntries)
		}
		return p.Add(items...)
	})
	if err == nil && p == nil {
		err = errors.New("the matrix has no row")
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

// rowOf returns a line's entries, of which a comment has none.
func rowOf(line string) (row string, ok bool) {
	if strings.HasPrefix(line, "|") || strings.HasPrefix(line, "# ") || strings.HasPrefix(line, "//") {
		return "", true
	}
	entries := strings.FieldsFunc(strings.ReplaceAll(line, "array", ""), func(c rune) bool { return strings.ContainsRune(" \t,;[]()\"\ufeff", c) })
	for i, entry := range entries {
		if entries[i] = strings.TrimSuffix(strings.TrimSuffix(entry, ".0"), "."); len(entries[i]) > 1 && len(entries) > 1 {
			return "", false
		}
	}
	row = strings.Join(entries, "")
	return row, strings.Trim(row, "01") == ""
}

// isMatrix reports whether a file starts with a row of zeros and ones, and cannot be
// in Knuth's format: its first line repeats a name, or a later one has a name that it lacks or repeats one.
func isMatrix(head []byte) bool {
	var items []string
	for line := range strings.FieldsFuncSeq(string(head), func(c rune) bool { return c == '\r' || c == '\n' }) {
		row, ok := rowOf(strings.TrimSpace(line))
		fields := slices.Sorted(strings.FieldsSeq(strings.TrimPrefix(line, "\ufeff")))
		switch {
		case !ok:
			return false
		case row == "":
			continue
		case items == nil:
			items = fields
		}
		if len(slices.Compact(slices.Clone(fields))) < len(fields) || slices.ContainsFunc(fields, func(name string) bool { return !slices.Contains(items, name) }) {
			return true
		}
	}
	return false
}
