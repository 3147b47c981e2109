package dlx

import (
	"bufio"
	"errors"
	"fmt"
	"io"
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
}

// Read reads a problem in the format of Knuth's programs. The first line names
// the primary items, then "|" and the secondary ones, if any. Each later line is
// an option, where "x:c" gives the item x the colour c. Blank lines and lines
// that start with "|" are passed over. Names and colours may be of any length.
// A line may hold 16 MiB, and the options 100 million entries in all.
func Read(r io.Reader) (*Problem, error) {
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, maxLine)
	var p *Problem
	line := 1
	for ; lines.Scan(); line++ {
		fields := strings.Fields(strings.TrimPrefix(lines.Text(), "\ufeff"))
		var err error
		switch {
		case len(fields) == 0 || fields[0][0] == '|':
		case p == nil:
			p, err = readItems(fields)
		default:
			err = p.readOption(fields)
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", line, err)
		}
	}
	switch err := lines.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return nil, fmt.Errorf("line %d: the line is over the limit of %d MiB", line, maxLine>>20)
	case err != nil:
		return nil, err
	case p == nil:
		return nil, errors.New("there is no line of items")
	}
	return p, nil
}

func readItems(fields []string) (*Problem, error) {
	n := &names{colors: []string{""}, itemOf: map[string]int{}, colorOf: map[string]int{}}
	primary := -1
	for _, name := range fields {
		_, repeated := n.itemOf[name]
		switch {
		case name == "|" && primary < 0:
			primary = len(n.items)
		case name == "|":
			return nil, errors.New("the line of items has a second |")
		case strings.ContainsAny(name, ":|"):
			return nil, fmt.Errorf("the name of item %.40q holds a : or a |", name)
		case repeated:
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
// [Read] found, or else with numbers for names.
func (p *Problem) OptionText(option int) string {
	var fields []string
	for _, e := range p.option(option) {
		field := p.itemName(int(e.item))
		switch {
		case e.color == 0:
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
