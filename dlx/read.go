package dlx

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Limits of Read.
const (
	maxLine    = 16 << 20
	maxEntries = 100_000_000
)

// names holds the spelling of a problem that was read.
type names struct {
	items, colors   []string // colours from 1
	itemOf, colorOf map[string]int
	isMatrix        bool
}

// Read reads a problem in the format of Knuth's programs. The first line names
// the primary items, then "|" and the secondary ones, if any. As in DLX3, "2|u" is an
// item to cover twice, and "1:3|v" one to cover from one to three times. Each later
// line is an option, where "x:c" gives the item x the colour c. Blank lines and lines
// that start with "|" or "//" are passed over. Names and colours may be of any length.
// A line may hold 16 MiB, and the options 100 million entries in all.
//
// Rows of zeros and ones that cannot be in that format are read as by [ReadMatrix].
func Read(r io.Reader) (*Problem, error) {
	in := bufio.NewReaderSize(r, 1<<20)
	if head, _ := in.Peek(in.Size()); isMatrix(head) { // an error comes back with the next read
		return ReadMatrix(in)
	}
	var p *Problem
	err := eachLine(in, func(fields []string) (err error) {
		switch {
		case p == nil && strings.HasPrefix(fields[0], "//"):
		case p == nil:
			p, err = readItems(fields)
		case !strings.HasPrefix(fields[0], "//") || p.names.has(fields[0]):
			err = p.readOption(fields)
		}
		return err
	})
	if err == nil && p == nil {
		err = errors.New("there is no line of items")
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

func (n *names) has(field string) bool {
	name, _, _ := strings.Cut(field, ":")
	_, known := n.itemOf[name]
	return known
}

// eachLine visits the fields of each line that is not blank or a comment of Knuth's.
func eachLine(r io.Reader, visit func(fields []string) error) error {
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, maxLine)
	lines.Split(anyLineEnd)
	line := 1
	for ; lines.Scan(); line++ {
		if fields := strings.Fields(strings.TrimPrefix(lines.Text(), "\ufeff")); len(fields) > 0 && fields[0][0] != '|' {
			if err := visit(fields); err != nil {
				return fmt.Errorf("line %d: %w", line, err)
			}
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("line %d: the line is over the limit of %d MiB", line, maxLine>>20)
	}
	return lines.Err()
}

// anyLineEnd splits at LF, CR LF or a bare CR.
func anyLineEnd(data []byte, atEOF bool) (advance int, line []byte, err error) {
	switch end := bytes.IndexAny(data, "\r\n"); {
	case end < 0 || data[end] == '\n' || end+1 == len(data) || data[end+1] == '\n':
		return bufio.ScanLines(data, atEOF)
	default:
		return end + 1, data[:end], nil
	}
}

var boundsForm = regexp.MustCompile(`^(?:(\d{1,9}):)?(\d{1,9})\|(.+)$`)

func readItems(fields []string) (*Problem, error) {
	n := &names{colors: []string{""}, itemOf: map[string]int{}, colorOf: map[string]int{}}
	primary, bounds := -1, map[int][2]int{}
	for i := 0; i < len(fields); i++ {
		name := fields[i]
		if m := boundsForm.FindStringSubmatch(name); m != nil {
			least, _ := strconv.Atoi(cmp.Or(m[1], m[2])) // nine digits at most
			most, _ := strconv.Atoi(m[2])
			if name, bounds[len(n.items)] = m[3], [2]int{least, most}; primary >= 0 {
				return nil, fmt.Errorf("item %.40q is secondary, and cannot have a multiplicity", name)
			}
		} else if before, after, barred := strings.Cut(name, "|"); barred && name != "|" && primary < 0 { // a bar with no space round it
			fields = slices.Replace(fields, i, i+1, strings.Fields(before+" | "+after)...)
			name = fields[i]
		}
		switch {
		case name == "|" && primary < 0:
			primary = len(n.items)
		case name == "|":
			return nil, errors.New("the line of items has a second |")
		case strings.ContainsAny(name, ":|"):
			return nil, fmt.Errorf("the name of item %.40q holds a : or a |", name)
		case n.has(name):
			return nil, fmt.Errorf("item %.40q is named twice", name)
		default:
			n.itemOf[name] = len(n.items)
			n.items = append(n.items, name)
		}
	}
	if primary < 0 {
		primary = len(n.items)
	}
	p := New(primary, len(n.items)-primary)
	p.names = n
	for _, item := range slices.Sorted(maps.Keys(bounds)) {
		if err := p.SetBounds(item, bounds[item][0], bounds[item][1]); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (p *Problem) readOption(fields []string) error {
	if len(p.entries)+len(fields) > maxEntries {
		return fmt.Errorf("the options are over the limit of %d entries", maxEntries)
	}
	entries := make([]Entry, len(fields))
	for i, field := range fields {
		name, color, colored := strings.Cut(field, ":")
		item, known := p.names.itemOf[name]
		switch {
		case !known:
			return fmt.Errorf("item %.40q is not in the line of items", name)
		case colored && color == "":
			return fmt.Errorf("item %.40q has no colour after its colon", name)
		case colored && p.names.colorOf[color] == 0:
			p.names.colorOf[color] = len(p.names.colors)
			p.names.colors = append(p.names.colors, color)
		}
		entries[i] = Entry{item, p.names.colorOf[color]}
	}
	return p.AddColored(entries...)
}

// OptionText returns an option as a line of Knuth's format, with the names that
// [Read] found, or else with numbers for names. For a matrix it returns the row.
func (p *Problem) OptionText(option int) string {
	if p.names != nil && p.names.isMatrix {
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
	if p.names != nil {
		return p.names.items[item]
	}
	return strconv.Itoa(item)
}
