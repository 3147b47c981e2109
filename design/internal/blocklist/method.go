package blocklist

import (
	"fmt"
	"slices"
	"strings"

	"github.com/thetadesigns/gdesign/internal/scan"
)

// A Method is one way to read a list. Its name joins its parts with "+", as in "header+numbered+rows".
type Method struct {
	headings   int  // the first lines that are passed over
	isNumbered bool // the first cell of each row only counts the rows
	spelling   spelling
	layout     layoutName
	// IsSeveral says that the list holds several designs.
	IsSeveral bool
}

// The parts of a name that are no layout or spelling.
const (
	partTitle    = "title"
	partHeader   = "header"
	partNumbered = "numbered"
	partSeveral  = "designs"
)

// mostHeadings leaves room for a title, a subtitle and a header.
const mostHeadings = 3

// Parts returns the words that the name of a method is made of.
func Parts() []string {
	var parts []string
	for _, l := range layouts() {
		parts = append(parts, string(l.name))
	}
	parts = append(parts, partTitle, partHeader, partNumbered)
	for _, s := range spellings()[1:] {
		parts = append(parts, string(s))
	}
	return append(parts, partSeveral)
}

// ParseMethod reads the name of a method. With no layout in it, the layout is rows.
func ParseMethod(name string) (Method, error) {
	var m Method
	for part := range strings.SplitSeq(strings.ToLower(name), "+") {
		part = strings.TrimSpace(part)
		isLayout := slices.ContainsFunc(layouts(), func(l layout) bool { return string(l.name) == part })
		isSpelling := slices.Contains(spellings()[1:], spelling(part))
		switch {
		case isLayout && m.layout != "", isSpelling && m.spelling != asWritten:
			return m, fmt.Errorf("the layout %q has two parts that exclude each other", scan.Brief(name))
		case isLayout:
			m.layout = layoutName(part)
		case isSpelling:
			m.spelling = spelling(part)
		case (part == partTitle || part == partHeader) && m.headings < mostHeadings:
			m.headings++
		case part == partNumbered:
			m.isNumbered = true
		case part == partSeveral:
			m.IsSeveral = true
		default:
			return m, fmt.Errorf("unknown layout %q: use one of these, or join some with +: %s",
				scan.Brief(name), strings.Join(Parts(), ", "))
		}
	}
	if m.layout == "" && !m.IsSeveral {
		m.layout = inRows
	}
	return m, nil
}

func (m Method) String() string {
	parts := slices.Repeat([]string{partTitle}, max(m.headings-1, 0))
	if m.headings > 0 {
		parts = append(parts, partHeader)
	}
	if m.isNumbered {
		parts = append(parts, partNumbered)
	}
	if m.spelling != asWritten {
		parts = append(parts, string(m.spelling))
	}
	return strings.Join(append(parts, string(m.layout)), "+")
}

// isPlain reports whether it takes each row or bracket for a block, as it is written.
func (m Method) isPlain() bool {
	return m.layout == inRows && !m.isNumbered && m.spelling == asWritten
}

// extends reports whether it has every part that another has.
func (m Method) extends(other Method) bool {
	return m.headings >= other.headings &&
		(m.isNumbered || !other.isNumbered) &&
		(m.spelling == other.spelling || other.spelling == asWritten) &&
		(m.layout == other.layout || other.layout == "")
}

// inWords says what it takes the list for.
func (m Method) inWords() string {
	text := layoutOf(m.layout).inWords
	if m.isNumbered {
		text += ", after a row number"
	}
	switch m.spelling {
	case asCharacters:
		text += ", with a character for each point"
	case asDigits:
		text += ", with a digit for each coordinate"
	case asLists:
		text += ", with several points in a cell"
	case asWritten:
	}
	if m.headings > 0 {
		text += ", under a title or a header"
	}
	return text
}
