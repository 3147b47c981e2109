package blocklist

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/thetadesigns/gdesign/internal/scan"
	"github.com/thetadesigns/gdesign/internal/table"
)

// A spelling says what one cell or word stands for.
type spelling string

const (
	asWritten    spelling = ""           // a point
	asLists      spelling = "lists"      // some points, as in "Ann v Bo" or "0-1-3"
	asCharacters spelling = "characters" // a point for each character, as in "ADH" or "013"
	asDigits     spelling = "digits"     // a point with a digit for each coordinate, as in "30" for (3,0)
)

func spellings() []spelling { return []spelling{asWritten, asLists, asCharacters, asDigits} }

// respell returns the grid in a spelling, and whether that changes any cell. A cell
// keeps its text, so that a layout can still take it for a label.
func (g grid) respell(to spelling) (respelled grid, isChanged bool) {
	if to == asWritten {
		return g, true
	}
	if to == asLists && !g.isTable {
		return g, false
	}
	respelled = g
	respelled.rows = make([]row, len(g.rows))
	for i, r := range g.rows {
		r.cells = nil
		for _, c := range g.rows[i].cells {
			cells := g.respellCell(c, to)
			if cells == nil {
				r.cells = append(r.cells, c)
				continue
			}
			r.cells = append(r.cells, cells...)
			isChanged = true
		}
		respelled.rows[i] = r
	}
	return respelled, isChanged
}

// respellCell returns what a cell becomes, or nil if it stays.
func (g grid) respellCell(c cell, to spelling) (cells []cell) {
	switch {
	case to == asLists:
		c.items, _ = splitCell(c.text, g.delimiter)
	case to == asCharacters && c.isList(): // such as {012, 034}
		for _, item := range c.items {
			run := characters(item)
			if run == nil {
				return nil
			}
			cells = append(cells, cell{text: item, items: run, line: c.line})
		}
		return cells
	case to == asCharacters:
		c.items = characters(c.text)
	case to == asDigits && c.isList():
		items := make([]string, len(c.items))
		for i, item := range c.items {
			items[i] = withDigitsApart(item)
		}
		if slices.Equal(items, c.items) {
			return nil
		}
		c.items = items
	case to == asDigits && withDigitsApart(c.text) != c.text:
		c.text = withDigitsApart(c.text)
		return []cell{c}
	}
	if c.items == nil {
		return nil
	}
	return []cell{c}
}

// characters returns those of a word of letters and digits, or nil.
func characters(word string) []string {
	isOther := func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) && c != '∞' }
	if utf8.RuneCountInString(word) < 2 || len(word) > scan.MaxVertices || strings.ContainsFunc(word, isOther) {
		return nil
	}
	return strings.Split(word, "")
}

// withDigitsApart writes "30" as "(3,0)".
func withDigitsApart(word string) string {
	if !scan.IsDigits(word) || len(word) < 2 || len(word) > mostCoordinates {
		return word
	}
	return "(" + strings.Join(strings.Split(word, ""), ",") + ")"
}

var (
	inBrackets = scan.Pattern(`^[(\[{]([^(\[{]*)[)\]}]$`)
	// The signs that may stand between two points of a cell, the surest first.
	betweenPoints = []func() *regexp.Regexp{
		scan.Pattern(`\s+(?:--?|–|&|/|\+)\s+`),
		scan.Pattern(`\s*[,;]\s*`),
		scan.Pattern(`\s*(?:--?|–|/)\s*`),
	}
	numberedMatch = scan.Pattern(`^(\d+)vs?(\d+)$`)
)

// splitCell returns the points in a cell, or nil if it has one. It also says whether the cell
// surely is a list: "Ann v Bo" and "3-4" are, while "Jean-Luc" and "Lee, Ann" may be names.
func splitCell(text string, d table.Delimiter) (items []string, isSure bool) {
	if scan.IsDigits(text) {
		return nil, false
	}
	if m := numberedMatch().FindStringSubmatch(text); m != nil {
		return m[1:], true
	}
	if m := inBrackets().FindStringSubmatch(text); m != nil {
		text = strings.TrimSpace(m[1])
		isSure = true
	}
	items = versus().Split(text, -1)
	isSure = isSure || len(items) > 1
	for i := 0; i < len(betweenPoints) && len(items) < 2; i++ {
		items = betweenPoints[i]().Split(text, -1)
	}
	isLong := func(item string) bool { return symbolOf(item).kind == named && utf8.RuneCountInString(item) > 1 }
	words := strings.Fields(text)
	if len(items) < 2 && (isSure || d == table.Semicolon || !slices.ContainsFunc(words, isLong)) {
		items = words
	}
	if len(items) < 2 || slices.Contains(items, "") {
		return nil, false
	}
	for i, item := range items {
		if name, length := leadingName(item); length == len(item) { // it may be in quotes
			items[i] = name
		}
	}
	return items, isSure || !slices.ContainsFunc(items, isLong)
}

// spellingStanding says how far the cells themselves speak for the spelling of a reading.
func spellingStanding(r reading, written grid, s Shape, moduli []int) standing {
	switch r.spelling {
	case asLists:
		return listsStanding(r, written)
	case asCharacters:
		return charactersStanding(r, written, s)
	case asDigits:
		return digitsStanding(written, s, moduli)
	default:
		return namesStanding(r, written)
	}
}

// namesStanding rules out a reading that takes lists for names.
func namesStanding(r reading, written grid) standing {
	if !written.isTable {
		return offered
	}
	points := r.points()
	lists := 0
	for _, p := range points {
		if _, isSure := splitCell(p, written.delimiter); isSure && symbolOf(p).kind == named {
			lists++
		}
	}
	if 2*lists >= len(points) {
		return notOffered
	}
	return offered
}

// uncutDelimiter matches a comma or a semicolon with no blank after it.
var uncutDelimiter = scan.Pattern(`[,;]\S`)

// isMiscut reports whether a name shows that a table with commas and semicolons was cut at the wrong ones.
func (r *reading) isMiscut() bool {
	return slices.ContainsFunc(r.points(), func(p string) bool {
		return uncutDelimiter().MatchString(p) && symbolOf(p).kind == named
	})
}

func listsStanding(r reading, written grid) standing {
	if slices.ContainsFunc(r.blocks, func(b block) bool { return b.isBare }) {
		return notOffered // only some cells are lists
	}
	lists, sure, ofWords := 0, 0, 0
	for word := range written.words {
		items, isSure := splitCell(word, written.delimiter)
		switch {
		case items == nil:
			continue
		case isSure:
			sure++
		case strings.Join(items, " ") == word:
			ofWords++
		}
		lists++
	}
	switch {
	case 2*sure > lists:
		return preferred
	case ofWords == lists: // most names have a blank in them
		return lastResort
	}
	return offered
}

func charactersStanding(r reading, written grid, s Shape) standing {
	alphabet := r.points()
	slices.Sort(alphabet)
	letters := strings.Join(alphabet, "")
	if utf8.RuneCountInString(letters) != len(alphabet) {
		return notOffered // only some words are runs
	}
	words := slices.Collect(written.words)
	const digits = 10
	if scan.IsDigits(letters) {
		if s.Points > digits {
			return notOffered
		}
		if slices.ContainsFunc(words, func(word string) bool { return symbolOf(word).number() > s.Points }) {
			return offered
		}
		return lastResort // so "01 02" stays two points if it can
	}
	runes := []rune(letters)
	span := int(runes[len(runes)-1]-runes[0]) + 1
	isWhole := len(runes) == s.Points || span == len(runes)
	hasOneCase := letters == strings.ToLower(letters) || letters == strings.ToUpper(letters)
	// A name comes again and again, and a block seldom does.
	mostlyDiffer := 3*distinct(words) >= 2*len(words)
	isSparse := !isWhole && 2*len(runes) <= s.Points
	isUnlikely := !hasOneCase || !mostlyDiffer || strings.ContainsFunc(letters, unicode.IsDigit)
	switch {
	case isSparse && (isUnlikely || span > s.Points):
		return notOffered
	case isSparse:
		return doubtful
	case isUnlikely:
		return lastResort
	case isWhole:
		return preferred
	}
	return offered
}

func digitsStanding(written grid, s Shape, moduli []int) standing {
	width := 0
	hasZeroFirst := false
	isBeyond := false
	var greatest [mostCoordinates]byte
	for word := range written.words {
		if !scan.IsDigits(word) {
			continue
		}
		if len(word) != cmp.Or(width, len(word)) || len(word) > mostCoordinates {
			return notOffered
		}
		width = len(word)
		value, _ := scan.LeadingNumber(word)
		hasZeroFirst = hasZeroFirst || word[0] == '0'
		isBeyond = isBeyond || value > s.Points
		for i := range width {
			greatest[i] = max(greatest[i], word[i]-'0')
		}
	}
	product := 1
	for i := range width {
		size := int(greatest[i]) + 1
		if len(moduli) == width {
			if size > moduli[i] {
				return notOffered
			}
			size = moduli[i]
		}
		product *= size
	}
	const decimal = 9
	switch {
	case product > s.Points || greatest[width-1] == decimal:
		return notOffered
	case len(moduli) != width && !isBeyond:
		return notOffered // they are numbers with zeros in front
	case hasZeroFirst:
		return offered
	case isBeyond:
		return doubtful
	}
	return notOffered
}

// words yields each cell that is no list, and each item of those that are.
func (g grid) words(yield func(string) bool) {
	for _, row := range g.rows {
		for _, c := range row.cells {
			if c.text != "" && !yield(c.text) {
				return
			}
			for _, item := range c.items {
				if !yield(item) {
					return
				}
			}
		}
	}
}
