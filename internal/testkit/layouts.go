package testkit

import (
	"fmt"
	"strings"

	"pgregory.net/rapid"
)

// A listing says how a program prints a list of lists.
type listing struct {
	open, before, between, after, next, end string
	// wraps says that a line may end within a row.
	wraps bool
}

// PrintLists sets out rows of words in one of the usual ways, with comments, and with lines broken where
// that way allows it. Rows in such text must be read as they are.
func PrintLists(t *rapid.T, rows [][]string) string {
	l := rapid.SampledFrom([]listing{
		{"", "", " ", "", "\n", "", false}, {"", "", ",", "", "\r\n", "", false},
		{"", "", ";", "", "\n", "", false}, {"", "", "\t", "", "\n\n", "", false},
		{"[", "[", ", ", "]", ", ", "]", true}, {"[", "[", ",", "]", ",", "]", true},
		{"[", "[", " ", "]", "\n ", "]", true},
		{"", "[", " ", "]", "\n", "", true}, {"", "(", ", ", ")", ", ", "", true},
		{"{", "{", ", ", "}", ", ", "}", true},
		{"blocks := [ ", "[ ", ", ", " ]", ",\n  ", " ];", true}, {"array([", "[", ", ", "]", ",\n", "])", true},
		{"blocks = [\n", "    [", ", ", "]", ",\n", ",\n]", true}, {"", "", " & ", "", " \\\\\n", "", false},
	}).Draw(t, "layout")
	odds := rapid.SampledFrom([]int{2, 5, 1000}).Draw(t, "odds")
	sometimes := func() bool { return rapid.IntRange(0, odds).Draw(t, "chance") == 1 }
	var b strings.Builder
	b.WriteString(l.open)
	for i, row := range rows {
		if i > 0 {
			b.WriteString(l.next)
		}
		b.WriteString(l.before)
		for j, word := range row {
			if j > 0 {
				b.WriteString(l.between)
				if l.wraps && sometimes() {
					b.WriteString("\n  ")
				}
			}
			b.WriteString(word)
		}
		b.WriteString(l.after)
	}
	lines := strings.Split(b.String()+l.end, "\n")
	for i := range lines {
		mark := rapid.SampledFrom([]string{"#", "%", "//"}).Draw(t, "mark")
		if sometimes() {
			lines[i] = fmt.Sprintf("%s %s row %d: [1, 0]", strings.TrimSuffix(lines[i], "\r"), mark, i)
		} else if sometimes() {
			lines[i] = mark + " 1 0 1\n" + lines[i]
		}
	}
	return strings.Join(lines, "\n") + "\n"
}

// PrintMatrix is like [PrintLists] for zeros and ones, which programs spell in several ways.
func PrintMatrix(t *rapid.T, ones [][]bool) string {
	spelling := rapid.SampledFrom([][2]string{
		{"0", "1"}, {"0", "1"}, {"0.", "1."}, {"0.000e+00", "1.000e+00"}, {"False", "True"},
	}).Draw(t, "spelling")
	rows := make([][]string, len(ones))
	lines := make([]string, len(ones))
	for i, row := range ones {
		for _, one := range row {
			rows[i] = append(rows[i], map[bool]string{false: spelling[0], true: spelling[1]}[one])
		}
		lines[i] = strings.Join(rows[i], " ")
	}
	switch rapid.IntRange(0, 8).Draw(t, "style") {
	case 1:
		return "[" + strings.Join(lines, "; ") + "]"
	case 2:
		return "M = [" + strings.Join(lines, "\n     ") + "];"
	case 3: // R, in panels
		text := ""
		width := rapid.IntRange(2, 9).Draw(t, "width")
		for from := 0; from < len(rows[0]); from += width {
			to := min(from+width, len(rows[0]))
			for j := from; j < to; j++ {
				text += fmt.Sprintf(" [,%d]", j+1)
			}
			for i, row := range rows {
				text += fmt.Sprintf("\n[%d,] %s", i+1, strings.Join(row[from:to], " "))
			}
			text += "\n"
		}
		return text
	case 4: // a data frame
		text := ""
		for j := range rows[0] {
			text += fmt.Sprint(",c", j)
		}
		for i, row := range rows {
			text += fmt.Sprintf("\n%d,%s", i, strings.Join(row, ","))
		}
		return text
	}
	return PrintLists(t, rows)
}
