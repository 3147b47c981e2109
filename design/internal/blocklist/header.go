package blocklist

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/thetadesigns/gdesign/internal/scan"
	"github.com/thetadesigns/gdesign/internal/table"
)

// A heading is a first line that is passed over: a title, a header, or a line of sizes.
// To pass over a block would give a false verdict, so each must show that it is none.
type heading struct {
	scan.Field
	cells []string
}

// cutHeadings returns the first lines with text in them, and all the others.
func cutHeadings(lines []line, count int) (headings []scan.Field, rest []line) {
	for i, l := range lines {
		switch {
		case len(headings) == count:
			return headings, append(rest, lines[i:]...)
		case l.isGroup, scan.IsComment(l.Text), strings.Trim(l.Text, ",; \t") == "":
			rest = append(rest, l)
		default:
			headings = append(headings, l.Field)
		}
	}
	return nil, nil
}

// newHeading cuts a line as the rows under it are cut.
func newHeading(f scan.Field, g grid) heading {
	cells, err := table.Split(f.Text, g.delimiter)
	if g.delimiter == table.None || err != nil {
		text := string(scan.WithoutComment([]byte(f.Text)))
		cells = headingWord().FindAllString(text, -1)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return heading{f, cells}
}

var headingWord = scan.Pattern(`[\pL\pM\pN_]+`)

// mayBeHeading is a quick test, which spares most lists a second scan.
func mayBeHeading(text string, s Shape) bool {
	words := headingWord().FindAllString(text[:min(len(text), 1<<16)], -1)
	if strings.ContainsAny(strings.TrimSpace(text)[:1], "([{") || len(words) == 0 {
		return false
	}
	return hasWords(text) || isCount(words, false) || isSizes(words, s)
}

// isSizes reports whether some numbers could be those of a design's points and blocks, or its v, k and λ.
func isSizes(cells []string, s Shape) bool {
	const mostParameters = 5
	isNotNumber := func(cell string) bool { return !scan.IsDigits(cell) }
	return len(cells) <= mostParameters &&
		cells[0] == strconv.Itoa(s.Points) &&
		!slices.ContainsFunc(cells, isNotNumber)
}

// standing says how surely the line is no block, if the lines under it are read in some way.
func (h heading) standing(r reading, g grid, s Shape) standing {
	filled := table.Filled(h.cells)
	if len(filled) == 0 {
		return notOffered
	}
	if len(g.rows) == 0 { // a matrix that only its own reader could scan
		g.rows = []row{{}}
	}
	width := len(g.rows[0].cells)
	hasLabels := r.isNumbered || layoutOf(r.layout).takesLabels
	switch {
	case r.layout == "assignments" && len(filled) >= s.Points:
		return offered // its cells may name the points
	case hasLabels && len(h.cells) > 1 && !scan.IsDigits(h.cells[0]) && isCount(h.cells[1:], false):
		return offered // as in "Player,1,2,3"
	case !hasWords(h.Text):
		return numbersStanding(filled, r, g, s)
	case h.mayHoldPoints(s) || r.hasPoint(filled) || h.spellsPoints(r, g):
		return notOffered
	case !r.hasNames() || len(filled) != width || hasLabels:
		return offered
	case looksLike(filled, r.points()):
		return notOffered
	case slices.ContainsFunc(filled, columnName().MatchString):
		return offered
	case s.IsPacking && !s.InRounds:
		return doubtful // a packing need not use a point twice
	}
	return lastResort
}

var columnName = scan.Pattern(`^(?i:(?:` + roundWords + `|` + groupWords +
	`|home|away|white|black|player|golfer|team|person|` +
	`member|name|point|vertex|item|block|first|source|from|col|column)[ _#]*(?:\d*|[a-z]))$`)

// mayHoldPoints reports whether a line with words in it may be a block all
// the same, with a typing error or an unknown label.
func (h heading) mayHoldPoints(s Shape) bool {
	numbers := 0
	for _, cell := range h.cells {
		if scan.IsDigits(cell) {
			numbers++
		}
	}
	text := string(scan.WithoutComment([]byte(h.Text)))
	first, _ := scan.LeadingNumber(h.cells[0])
	startsWithPoint := scan.IsDigits(h.cells[0]) && first <= s.Points
	return startsWithPoint || 2*numbers > len(h.cells) || scan.EndsInData(text) || strings.HasSuffix(text, "[")
}

// spellsPoints reports whether one of the cells, in the reading's spelling, is a list that is mostly of its points.
func (h heading) spellsPoints(r reading, g grid) bool {
	points := r.points()
	return slices.ContainsFunc(h.cells, func(text string) bool {
		lists := g.respellCell(cell{text: text}, r.spelling)
		if len(lists) == 0 || len(lists[0].items) != len(r.blocks[0].points) {
			return false
		}
		strangers := slices.DeleteFunc(lists[0].items, func(item string) bool { return slices.Contains(points, item) })
		return 2*len(strangers) <= len(r.blocks[0].points)
	})
}

// numbersStanding is the standing of a heading that has only numbers.
func numbersStanding(cells []string, r reading, g grid, s Shape) standing {
	count := len(r.blocks)
	isWhole := s.isDecomposition() && count == s.blocks()
	switch {
	case isSizes(cells, s) && len(cells) != s.Vertices && (isWhole || slices.Contains(cells, strconv.Itoa(count))):
		return offered
	case isSizes(cells, s) && len(cells) == s.Vertices && (isWhole || slices.Contains(cells[1:], strconv.Itoa(count))):
		return doubtful
	case !isCount(cells, false) || len(cells) != len(g.rows[0].cells):
		return notOffered
	case r.hasNames() || r.spelling == asLists:
		return offered
	case isWhole:
		return doubtful // it is a header that numbers the columns, or a block too many
	}
	return notOffered
}

// looksLike reports whether some cells are of a kind with the names of
// points: single letters, or one word and a number.
func looksLike(cells, points []string) bool {
	kindOf := func(name string) string {
		if utf8.RuneCountInString(name) == 1 {
			return "letter"
		}
		return "stem " + strings.TrimRightFunc(name, unicode.IsDigit)
	}
	kinds := map[string]bool{}
	for _, p := range points {
		kinds[kindOf(p)] = true
	}
	return !slices.ContainsFunc(cells, func(cell string) bool { return !kinds[kindOf(cell)] })
}

var countedLabel = scan.Pattern(`^(.*?)(\d+|\b[A-Za-z])[.:)]?$`)

// isCount reports whether labels count up from 0, 1 or A, perhaps after one word, as "B1", "B2" and "B3" do.
func isCount(labels []string, mayRestart bool) bool {
	var stem string
	var first, last int
	for i, label := range labels {
		m := countedLabel().FindStringSubmatch(label)
		if m == nil {
			return false
		}
		value, digits := scan.LeadingNumber(m[2])
		if digits == 0 {
			value = int(m[2][0]|0x20-'a') + 1
		}
		if i == 0 {
			stem = m[1]
			first = value
			last = value - 1
		}
		if m[1] != stem || first > 1 || value != last+1 && (value != first || !mayRestart) {
			return false
		}
		last = value
	}
	return len(labels) > 0
}
