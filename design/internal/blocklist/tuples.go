package blocklist

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/thetadesigns/gdesign/design/internal/scan"
)

// A Tuples reads blocks as they are typed, or pasted from LaTeX: several
// on a line or one over several lines, amid markup that carries no meaning.
type Tuples struct {
	Blocks     *Reader
	closer     byte         // of the open tuple, or 0
	opened     int          // its line
	needsPoint bool         // the last thing read in it was a comma or its opening
	Subscripts []scan.Field // the distinct ones, which may name the graph
}

func (r *Tuples) Unclosed() error {
	if r.closer != 0 {
		return scan.AtLine(r.opened, fmt.Errorf("a block has no closing %q", r.closer))
	}
	return nil
}

func (r *Tuples) Read(text []byte, line int) error {
	for len(text) > 0 {
		var used int
		var err error
		if r.closer == 0 {
			used, err = r.between(text, line)
		} else {
			used, err = r.within(text)
		}
		if err != nil {
			return err
		}
		text = text[used:]
	}
	return nil
}

// between reads one token outside a tuple, and returns its length.
func (r *Tuples) between(text []byte, line int) (int, error) {
	if i := strings.IndexByte("([{", text[0]); i >= 0 {
		r.closer, r.opened, r.needsPoint = ")]}"[i], line, true
		return 1, nil
	}
	switch {
	case text[0] == ',' || text[0] == ';' || text[0] == '.':
		return 1, nil
	case text[0] == '_':
		return r.subscript(text, line)
	case bytes.HasPrefix(text, []byte("and")):
		return len("and"), nil
	}
	if n := markup(text); n > 0 {
		return n, nil
	}
	return 0, fmt.Errorf("%q is neither a block in brackets nor a line that starts with graph, host or group", excerpt(text))
}

// subscript reads _{...} or _G after a tuple.
func (r *Tuples) subscript(text []byte, line int) (int, error) {
	depth, end := 0, 1
	for ; end < len(text); end++ {
		c := text[end]
		switch c {
		case '{':
			depth++
		case '}':
			depth--
		}
		if depth == 0 && (c == '}' || end+1 == len(text) || strings.IndexByte(" ,$(", text[end+1]) >= 0) {
			break
		}
	}
	if end == len(text) {
		return 0, fmt.Errorf("the subscript %q is not closed", excerpt(text))
	}
	name := string(text[1 : end+1])
	if len(r.Subscripts) < 8 && !slices.ContainsFunc(r.Subscripts, func(f scan.Field) bool { return f.Text == name }) {
		r.Subscripts = append(r.Subscripts, scan.Field{Text: name, Line: line})
	}
	return end + 1, nil
}

// within reads one token inside a tuple, and returns its length.
func (r *Tuples) within(text []byte) (int, error) {
	switch c := text[0]; {
	case scan.IsDigit(c):
		label, n := scan.LeadingNumber(text)
		r.needsPoint = false
		return n, r.Blocks.AddLabel(label)
	case c == ',' && r.needsPoint:
		return 0, errors.New("a point is missing before a comma")
	case c == ',':
		r.needsPoint = true
		return 1, nil
	case c == r.closer:
		r.closer = 0
		return 1, r.Blocks.EndBlock()
	}
	for _, word := range []string{`\infty`, "∞", "infinity", "infty", "inf"} {
		if len(text) >= len(word) && bytes.EqualFold(text[:len(word)], []byte(word)) {
			if len(text) > len(word) && scan.IsDigit(text[len(word)]) {
				break // one of several infinite points, which have no fixed place
			}
			r.needsPoint = false
			return len(word), r.Blocks.addPoint(infinity)
		}
	}
	if n := markup(text); n > 0 {
		return n, nil
	}
	return 0, fmt.Errorf("a point must be a whole number or inf, or the block must close with %q, at %q", r.closer, excerpt(text))
}

// markup returns the length of the blank or the LaTeX layout that text starts
// with. Any other command might stand for points, and so is not passed over.
func markup(text []byte) int {
	if c, n := utf8.DecodeRune(text); unicode.IsSpace(c) || strings.ContainsRune("$~&", c) {
		return n
	}
	if text[0] != '\\' || len(text) == 1 {
		return 0
	}
	if strings.IndexByte("{}", text[1]) >= 0 {
		return 1
	}
	command := scan.FirstWord(string(text[:min(len(text), 64)]))
	if layoutCommand.MatchString(command) {
		return len(command)
	}
	return 0
}

var layoutCommand = regexp.MustCompile(`^\\([\\,;:! ]|left|right|big[lr]?|q?quad|par|item|hfill|noindent|newline|\w*(skip|gap|split|break))$`)

func excerpt(text []byte) string { return scan.Brief(string(text[:min(len(text), 100)])) }
