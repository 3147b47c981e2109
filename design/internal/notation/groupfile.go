package notation

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/thetadesigns/gdesign/internal/scan"
)

// ScanGroups cuts a file into the notations of its groups: one on each line, or
// a list of them from GAP. A group goes on over lines as [Continued] says.
func ScanGroups(r io.Reader) (groups []scan.Field, err error) {
	src := scan.NewSource(r)
	for total := 0; ; {
		if _, err := src.NextContent(); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, scan.AtLine(src.Line, err)
		}
		first := src.Line
		line, err := src.ReadLine()
		if err != nil {
			return nil, scan.AtLine(first, err)
		}
		text, err := Continued(src, string(scan.WithoutComment(line)))
		total += len(text)
		if err == nil && total > scan.MaxLine {
			err = fmt.Errorf("the groups are over the limit of %d MiB", scan.MaxLine>>20)
		}
		if err != nil {
			return nil, scan.AtLine(first, err)
		}
		groups = append(groups, listed(scan.Field{Text: text, Line: first})...)
	}
	if len(groups) == 0 {
		return nil, errors.New("the file holds no group")
	}
	return groups, nil
}

var (
	listOfGroups = scan.Pattern(`^(?:\w+\s*:?=\s*)?\[\s*((?:(?:Symmetric|Alternating)?Group|Sym|Alt)\s*\()`)
	nextGroup    = scan.Pattern(`,\s*((?:(?:Symmetric|Alternating)?Group|Sym|Alt)\s*\()`)
)

// listed takes apart "[ Group(...), Group(...) ]", and leaves any other text whole.
func listed(f scan.Field) (groups []scan.Field) {
	at := listOfGroups().FindStringSubmatchIndex(f.Text)
	if at == nil {
		return []scan.Field{f}
	}
	text := strings.TrimSuffix(strings.TrimRight(f.Text, "; "), "]")
	for at != nil {
		f.Line += strings.Count(text[:at[2]], "\n")
		text = text[at[2]:]
		f.Text = text
		at = nextGroup().FindStringSubmatchIndex(text)
		if at != nil {
			f.Text = text[:at[0]]
		}
		groups = append(groups, f)
	}
	return groups
}

// Continued adds to the first line of a group those that follow while a bracket
// is open, or while a line ends in a comma or, as GAP breaks a word, a backslash.
func Continued(src *scan.Source, line string) (string, error) {
	var text strings.Builder
	for depth := 0; ; {
		depth += strings.Count(line,
			"(") + strings.Count(line, "[") - strings.Count(line, ")") - strings.Count(line, "]")
		broken := strings.HasSuffix(line, `\`) && !strings.HasSuffix(line, `\\`)
		if depth <= 0 && !broken && !strings.HasSuffix(line, ",") {
			return text.String() + line, nil
		}
		if broken {
			text.WriteString(line[:len(line)-1])
		} else {
			text.WriteString(line + "\n")
		}
		_, err := src.NextContent()
		if errors.Is(err, io.EOF) {
			return "", errors.New("the group is cut short: a bracket is open, or a comma ends it")
		}
		if src.StartsWith("graph") || src.StartsWith("host") { // the next record, which is not lost to this one's fault
			return text.String(), nil
		}
		var next []byte
		if err == nil {
			next, err = src.ReadLine()
		}
		line = string(scan.WithoutComment(next))
		if err == nil && text.Len() > scan.MaxLine {
			err = scan.LineTooLong()
		}
		if err != nil {
			return "", err
		}
	}
}
