package dlx

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/thetadesigns/gdesign/internal/scan"
)

// Limits of Read.
const (
	maxEntries = 100_000_000
	// The format is told from so many lines, or bytes if that is less.
	headLines = 2000
	headBytes = 32 << 20
)

var errTooManyEntries = fmt.Errorf("the options are over the limit of %d entries", maxEntries)

// A layout is one of the formats that a problem can be read from.
type layout int

const (
	asKnuth layout = iota
	asMatrix
	asLibexact
)

// names holds the spelling of a problem that was read.
type names struct {
	layout          layout
	items, colors   []string // colours from 1
	options         []string // in libexact's format
	itemOf, colorOf map[string]int
	marks           map[string]bool // of comments, that names start with
	notes           []string
}

// Read reads a problem in the format of Knuth's programs. The first line names
// the primary items, then "|" and the secondary ones, if any. As in DLX3, "2|u" is an
// item to cover twice, and "1:3|v" one to cover from one to three times. Each later
// line is an option, where "x:c" gives the item x the colour c. Blank lines and lines
// that start with "|" are passed over, and "#", "%" and "//" start a comment unless they start the
// name of an item. Names and colours may be of any length.
// A line may hold 32 MiB, and the options 100 million entries in all.
//
// It also reads libexact's format, and zeros and ones as [ReadMatrix] does. A file with no
// option is an error, unless a comment such as `| "options":0` says that it is meant so.
func Read(r io.Reader) (p *Problem, err error) {
	in, err := newInput(r)
	if err != nil {
		return nil, err
	}
	switch is, doubt := isMatrix(in.head); {
	case isLibexact(in.head):
		p, err = in.readLibexact()
	case is:
		p, err = in.readMatrix()
	case len(in.head) > 0 && listOfSets().MatchString(in.head[0].Text) && !in.startsAsKnuths():
		err = scan.AtLine(in.head[0].Line, errors.New("the file seems to be a list of sets, "+
			"or a matrix with other entries than 0 and 1; "+
			"write a line that names the items, and then each option on a line, with blanks between the names"))
	default:
		p, err = in.readKnuth()
		if err == nil && doubt != "" {
			p.names.notes = append(p.names.notes, doubt)
		}
	}
	if err == nil && p.Options() == 0 && !in.meansEmpty {
		err = errors.New("the file has items and no option; in Knuth's format each option follows on a line of its own")
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

var listOfSets = scan.Pattern(`^\s*(\w+\s*:?=\s*)?[\[{]`)

// Notes returns what the reader of a file passed over, or could have read otherwise.
func (p *Problem) Notes() []string {
	if p.names == nil {
		return nil
	}
	return p.names.notes
}

// An input is the lines of a file that are not blank or a comment of Knuth's. The first few can be looked at.
type input struct {
	src        *scan.Source
	head       []scan.Field
	meansEmpty bool // a comment says that there is no option
}

func newInput(r io.Reader) (*input, error) {
	in := &input{src: scan.NewSource(r)}
	for size := 0; len(in.head) < headLines && size < headBytes; {
		l, err := in.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		in.head = append(in.head, l)
		size += len(l.Text)
	}
	return in, nil
}

func (in *input) next() (scan.Field, error) {
	for {
		l, err := in.src.NextLine()
		if err != nil {
			return scan.Field{}, scan.AtLine(in.src.Line, err)
		}
		text := strings.TrimSpace(l.Text)
		if text == "" {
			continue
		}
		if (text[0] == '|' || text[0] == '#') && strings.Contains(text, `"options":0`) {
			in.meansEmpty = true
		}
		if text[0] != '|' && !strings.HasPrefix(text, "```") {
			return l, nil
		}
	}
}

// each visits every line, from the first.
func (in *input) each(visit func(scan.Field) error) error {
	for i := 0; ; i++ {
		var l scan.Field
		var err error
		if i < len(in.head) {
			l = in.head[i]
		} else {
			l, err = in.next()
			if errors.Is(err, io.EOF) {
				return nil
			}
		}
		if err == nil {
			err = scan.AtLine(l.Line, visit(l))
		}
		if err != nil {
			return err
		}
	}
}

// startsAsKnuths reports whether the first two lines could be items and an option.
func (in *input) startsAsKnuths() bool {
	return len(in.head) > 1 && fits(strings.Fields(in.head[0].Text), [][]string{strings.Fields(in.head[1].Text)})
}

// OptionText returns an option as a line of Knuth's format, with the names that
// [Read] found, or else with numbers for names. For a matrix it returns the row,
// and for libexact's format the line that declares the option.
func (p *Problem) OptionText(option int) string {
	if p.names != nil && option < len(p.names.options) {
		return "c " + p.names.options[option]
	}
	if p.names != nil && p.names.layout == asMatrix {
		row := slices.Repeat([]string{"0"}, p.items)
		for _, e := range p.option(option) {
			row[e.item] = "1"
		}
		return strings.Join(row, " ")
	}
	var fields []string
	for _, e := range p.option(option) {
		field := p.itemName(int(e.item))
		switch {
		case e.color == 0:
		case int(e.item) < p.primary:
			field += strings.Repeat(" "+field, int(e.weight())-1)
		case p.names != nil && int(e.color) < len(p.names.colors):
			field += ":" + p.names.colors[e.color]
		default:
			field += ":" + strconv.Itoa(int(e.color))
		}
		fields = append(fields, field)
	}
	return strings.Join(fields, " ")
}

func (p *Problem) itemName(item int) string {
	switch {
	case p.names == nil:
	case p.names.layout == asMatrix:
		return fmt.Sprint("column ", item+1)
	default:
		return p.names.items[item]
	}
	return strconv.Itoa(item)
}
