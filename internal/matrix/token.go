package matrix

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/thetadesigns/gdesign/internal/scan"
)

var (
	// opening matches an assignment, or the name of a constructor, before a bracket.
	opening = scan.Pattern(
		`^(?:(?:[\pL_][\w.]*\s*(?::=|=|<-)|return)\s*|(?:\w+\.)?(?i:array|matrix|tensor|list|tuple))+[(\[{]`)
	// trimming matches NumPy's type after the entries, and the layout of LaTeX.
	trimming = scan.Pattern(`^(?:dtype\s*=\s*[\w.]+|\\(?:begin|end)\{[pb]?matrix\}|\\hline)`)
	number   = scan.Pattern(`^[-+]?\d+(?:\.\d*)?(?:[eE][-+]?\d+)?`)
	truth    = scan.Pattern(`^(?i:true|false)\b`)
)

// token reads one token, and returns its length.
func (r *Reader) token(text string) (int, error) {
	c := text[0]
	switch c {
	case ' ', '\t', '"', '\'', '&', '$':
		return 1, nil
	case ',':
		if r.afterComma && r.row.width > 0 && strings.Trim(text, `,; "`) != "" {
			return 0, errors.New("an entry of the matrix is missing before a comma")
		}
		r.afterComma = true
		return 1, nil
	case ';':
		r.cut(true)
		return 1, nil
	case '(', '[', '{':
		return 1, r.push(")]}"[strings.IndexByte("([{", c)])
	case ')', ']', '}':
		return 1, r.pop(c)
	}
	r.afterComma = false
	if (c == '0' || c == '1') && (len(text) == 1 || text[1] == ' ' || text[1] == ',') { // the common case
		r.words++
		return 1, r.add(c == '1')
	}
	if word := number().FindString(text); word != "" {
		return len(word), r.entries(word)
	}
	if word := truth().FindString(text); word != "" || c == '.' && (len(text) == 1 || text[1] == ' ') {
		// GAP displays a zero as a dot
		r.words++
		return max(len(word), 1), r.add(len(word) == len("true"))
	}
	if strings.HasPrefix(text, `\\`) {
		r.cut(true)
		return 2, nil
	}
	if c, n := utf8.DecodeRuneInString(text); unicode.IsSpace(c) || c == '\ufeff' {
		return n, nil
	}
	if n := max(len(opening().FindString(text))-1, len(trimming().FindString(text))); n > 0 {
		return n, nil
	}
	if strings.HasPrefix(text, "..") || strings.HasPrefix(text, "…") {
		return 0, errors.New("entries of the matrix are left out at the dots; print it whole")
	}
	return 0, notAnEntry(text)
}

func notAnEntry(text string) error {
	return fmt.Errorf("%q is not an entry of a matrix of zeros and ones", scan.Brief(text))
}

// entries reads a number, which is one entry or a run of them.
func (r *Reader) entries(word string) error {
	r.words++
	if strings.Trim(word, "01") != "" {
		value, err := strconv.ParseFloat(word, 64)
		if err != nil || value != 0 && value != 1 {
			return notAnEntry(word)
		}
		return r.add(value == 1)
	}
	if len(word) > 1 {
		r.runs++
	}
	for i := range len(word) {
		if err := r.add(word[i] == '1'); err != nil {
			return err
		}
	}
	return nil
}

// Starts reports whether a line could be the first of a matrix that has no names.
func Starts(line string) bool {
	r := Reader{Bare: true}
	return r.Line(line, 1) == nil && (len(r.rows) > 0 || len(r.open) > 0 || r.panels > 0)
}
