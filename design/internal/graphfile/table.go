package graphfile

import (
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/thetadesigns/gdesign/internal/scan"
	"github.com/thetadesigns/gdesign/internal/table"
)

// withCells returns the lines with their cells if they are a table of two columns of names, and otherwise as they are.
// A name there may be any text, so only the whole table can tell where a comment starts.
func withCells(lines, all []line) ([]line, error) {
	if len(lines) == 0 {
		return nil, nil
	}
	// A header does not make a table of numbers one of names.
	hasNames := slices.ContainsFunc(lines[min(1, len(lines)-1):], func(l line) bool {
		return strings.ContainsFunc(l.raw, unicode.IsLetter) || strings.ContainsAny(l.raw, "#%|")
	})
	if !hasNames || isDOT(all) || slices.ContainsFunc(lines, hasOwnSyntax) {
		return lines, nil
	}
	fields := make([]scan.Field, len(all))
	for i, l := range all {
		fields[i] = scan.Field{Text: l.raw, Line: l.number}
	}
	delimiters := slices.DeleteFunc(table.Delimiters(fields), func(d table.Delimiter) bool {
		return !hasTwoColumns(lines, d)
	})
	if len(delimiters) == 0 {
		return lines, nil
	}
	if len(delimiters) > 1 {
		return nil, lines[0].fail(errors.New(
			"the edges may be cut at their commas or at their semicolons; put each name in quotes"))
	}
	d := delimiters[0]
	rows, err := table.Read(fields, d)
	if err != nil {
		return nil, err
	}
	lines = nil
	for _, row := range table.WithoutEmptyColumns(rows) {
		text := strings.Join(row.Cells, string(d))
		lines = append(lines, line{number: row.Line, text: text, raw: text, cells: row.Cells})
	}
	return lines, nil
}

// ownSyntax matches lines that have a comma and are no rows of a table: lists in brackets,
// adjacency lists, edges with NetworkX's attributes, and several edges on a line.
var ownSyntax = scan.Pattern(`^[(\[{]|^[\w.]+\s*:?=?\s*[(\[{].*[(\[{]|^\w+\s*:\s*\[?\w+\s*,|\{\}$|` +
	`^(?:\pL|\d+)[ -]+(?:\pL|\d+)\s*[,;]\s*(?:\pL|\d+)[ -]+(?:\pL|\d+)$| -- `)

func hasOwnSyntax(l line) bool { return ownSyntax().MatchString(l.text) || isNotation(l.text) }

// hasTwoColumns reports whether half of the lines have two cells, with or without what may be a comment.
func hasTwoColumns(lines []line, d table.Delimiter) bool {
	count := 0
	for _, l := range lines {
		for _, text := range []string{l.raw, l.text} {
			if cells, err := table.Split(text, d); err == nil && len(table.Filled(cells)) == 2 {
				count++
				break
			}
		}
	}
	return 2*count >= len(lines)
}
