package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/thetadesigns/gdesign/internal/scan"
)

// The marks #, % and // start a comment, but a name may hold them too: "Team #1", "C#", "50%".
// To cut such a name would merge two points. In a table of numbers every mark starts a comment.
// In a table of names the other rows must show that it does, and a line that could be read both ways is refused.
//
// A remark is a comment that follows the cells of its line.

// ErrComment refuses a line that could be read both ways.
var ErrComment = errors.New("a comment is in doubt")

// withoutComments returns the lines that hold cells, each without its remark.
func withoutComments(lines []scan.Field, d Delimiter) ([]scan.Field, error) {
	var evidence *survey // made when the first mark is met
	var kept []scan.Field
	for _, l := range lines {
		if err := scan.CheckCells([]byte(l.Text)); err != nil {
			return nil, scan.AtLine(l.Line, err)
		}
		isClosed := d == Bar && strings.HasSuffix(strings.TrimSpace(l.Text), "|")
		if !scan.IsComment(l.Text) && (isClosed || markIn(l.Text) < 0) {
			kept = append(kept, l)
			continue
		}
		if evidence == nil {
			evidence = newSurvey(lines, d)
		}
		text, err := evidence.content(l.Text, kept == nil)
		if err != nil {
			return nil, scan.AtLine(l.Line, err)
		}
		if text != "" {
			kept = append(kept, scan.Field{Text: text, Line: l.Line})
		}
	}
	return kept, nil
}

// markIn returns the place of the first mark outside quotes, or -1.
func markIn(line string) int { return scan.IndexMark(scan.BlankQuoted(line)) }

var clearMark = scan.Pattern(`(?:^|\s)(?:#|%|//)+(?:\s|$)`)

// withoutClearRemark cuts a line at a mark that has a blank on each side.
func withoutClearRemark(line string) string {
	if markIn(line) < 0 {
		return line
	}
	if at := clearMark().FindStringIndex(scan.BlankQuoted(line)); at != nil {
		return line[:at[0]]
	}
	return line
}

// withoutWordedRemark is like withoutClearRemark, but keeps what may be a name such as "Team # 4".
func withoutWordedRemark(line string) string {
	before := withoutClearRemark(line)
	if before != "" && numberAfterMark().MatchString(line[len(before):]) {
		return line
	}
	return before
}

// A survey is what the whole table says of its marks.
type survey struct {
	delimiter Delimiter
	hasNames  bool
	width     int             // of most rows, or 0 if every row has a mark
	cells     map[string]bool // that no remark can be part of
	// endings has the ways in which a last cell goes on after a clear mark, by what it has before it.
	endings map[string][]string
}

func newSurvey(lines []scan.Field, d Delimiter) *survey {
	s := &survey{delimiter: d, cells: map[string]bool{}, endings: map[string][]string{}}
	rowsOfWidth := map[int]int{}
	for _, l := range lines {
		if scan.IsComment(l.Text) {
			continue
		}
		before := withoutClearRemark(l.Text)
		cells := s.filled(before)
		s.hasNames = s.hasNames || slices.ContainsFunc(cells, isName)
		if before != l.Text && len(cells) > 0 {
			last := cells[len(cells)-1]
			cells = cells[:len(cells)-1]
			s.endings[last] = append(s.endings[last], l.Text[len(before):])
		} else if len(cells) > 0 {
			rowsOfWidth[len(cells)]++
			if rowsOfWidth[len(cells)] > rowsOfWidth[s.width] {
				s.width = len(cells)
			}
		}
		for _, cell := range cells {
			s.cells[cell] = true
		}
	}
	return s
}

// filled returns the cells with text in them. A line whose quotes are wrong has none.
func (s *survey) filled(text string) []string {
	cells, _ := Split(text, s.delimiter)
	return Filled(cells)
}

// remarkOnNumber matches a cell such as "3#checked" or "3 %2", which is no name.
var remarkOnNumber = scan.Pattern(`^\d+(?:\s+(?:#|%|//)|(?:#|%|//)\s*\pL)`)

func isName(cell string) bool {
	hasLetterOrMark := strings.ContainsFunc(cell, unicode.IsLetter) || scan.IndexMark(cell) >= 0
	return hasLetterOrMark && !remarkOnNumber().MatchString(cell)
}

// content returns a line that has a mark without its comment, which may be all of it.
func (s *survey) content(line string, isFirst bool) (string, error) {
	switch {
	case scan.IsComment(line):
		return s.commentOrRow(line, isFirst)
	case !s.hasNames:
		return line[:markIn(line)], nil
	}
	return s.withoutRemark(line)
}

// withoutRemark returns a row of names without its remark, if it has one.
func (s *survey) withoutRemark(line string) (string, error) {
	if before := withoutClearRemark(line); before != line {
		return s.remarkOrName(line, before)
	}
	cells := s.filled(line)
	if len(cells) == 0 {
		return line, nil // its quotes are wrong, which Split will say
	}
	last := cells[len(cells)-1]
	at := scan.IndexMark(last)
	switch {
	case at <= 0 || markIn(line[strings.LastIndexByte(line, byte(s.delimiter))+1:]) < 0:
	case remarkOnNumber().MatchString(last) && last[at-1] == ' ':
		return line[:strings.LastIndex(line, last[at:])], nil
	case s.cells[strings.TrimSpace(last[:at])] && wordAfterMark().MatchString(last[at:]):
		return "", errNameOrRemark(last)
	}
	return line, nil
}

var wordAfterMark = scan.Pattern(`^(?:#|%|//)\s*\pL`)

// headerMark matches the start of a header that is a comment, as in "#source,target".
var headerMark = scan.Pattern(`^(?:#|%|//)+\pL\pL`)

// commentOrRow tells a comment from a row whose first name starts with a mark.
func (s *survey) commentOrRow(line string, isFirst bool) (string, error) {
	cells := s.filled(withoutWordedRemark(line))
	if !s.hasNames || len(cells) == 0 || len(cells) < s.width || strings.HasPrefix(line, "```") {
		return "", nil
	}
	first := cells[0]
	isKnown := func(cell string) bool { return s.cells[cell] }
	isCommentedOut := isKnown(strings.TrimLeft(first, "#%/")) && !isKnown(first)
	isHeader := isFirst && headerMark().MatchString(first) && !slices.ContainsFunc(cells, isKnown)
	switch {
	case isKnown(first) && first[0] != '#':
		return s.withoutRemark(line)
	case isCommentedOut, isHeader, strings.Trim(first, "#%/-=*") == "" && len(cells) == 1:
		return "", nil
	}
	return "", fmt.Errorf("%w: %q may be one, or a row that starts with the name %q; "+
		"put the name in quotes, or a blank after the comment's mark", ErrComment, scan.Brief(line), scan.Brief(first))
}

// remarkOrName decides a line that has a mark with a blank on each side.
func (s *survey) remarkOrName(line, before string) (string, error) {
	cells := s.filled(before)
	if len(cells) == 0 {
		return before, nil
	}
	stem := cells[len(cells)-1]
	ending := line[len(before):]
	isCutShort := len(cells) < s.width && len(s.filled(line)) == s.width
	if isCutShort {
		return line, nil
	}
	// If the stem is a name with just this ending, the two readings have the same points.
	differs := func(other string) bool { return other != ending }
	isAlone := !s.cells[stem] && !slices.ContainsFunc(s.endings[stem], differs)
	isNumbered := numberAfterMark().MatchString(ending)
	switch {
	case !isName(stem), s.cells[stem] && !isNumbered:
		return before, nil
	case isAlone && !isNumbered && !s.cells[tidy(stem+ending)]:
		return before, nil
	case isAlone:
		return line, nil
	}
	return "", errNameOrRemark(tidy(stem + ending))
}

// numberAfterMark matches the ending of a name such as "Team # 4" or "50 %".
var numberAfterMark = scan.Pattern(`^\s*(?:#|%|//)+\s*(?:\d|$|[,;\t|])`)

func errNameOrRemark(cell string) error {
	return fmt.Errorf("%w: %q may be one name, or a name and a comment; "+
		"put the name in quotes, or the comment on a line of its own", ErrComment, scan.Brief(cell))
}
