package dlx

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/thetadesigns/gdesign/internal/scan"
)

// In Knuth's format only "|" starts a comment, and a name may start with "#". Yet people write
// comments with "#", "%" and "//". So a word that starts with one of those is a name if
// the options use it, and otherwise starts a comment. What could be either is refused.

// markOf returns the mark of a comment that a word starts with, or "".
func markOf(word string) string {
	if word[0] == '#' || word[0] == '%' {
		return word[:1]
	} else if strings.HasPrefix(word, "//") {
		return "//"
	}
	return ""
}

func isMarked(word string) bool { return markOf(word) != "" }

// isBareMark reports whether a word is a mark or a rule, with no name attached.
func isBareMark(word string) bool { return isMarked(word) && strings.Trim(word, "#%/-=*") == "" }

func (in *input) readKnuth() (p *Problem, err error) {
	rest := in.head
	var entries []Entry
	err = in.each(func(l scan.Field) (err error) {
		fields := strings.Fields(l.Text)
		if p != nil {
			entries, err = p.readOption(fields, entries[:0])
			return err
		}
		rest = rest[min(len(rest), 1):]
		fields, err = withoutComment(fields, rest)
		if len(fields) > 0 {
			p, err = readItems(fields)
		}
		return err
	})
	switch {
	case err != nil:
		return nil, err
	case p == nil:
		return nil, errors.New("there is no line of items")
	}
	return p, p.checkMarkedItems()
}

// withoutComment returns the names in what may be the line of items, given the lines after it.
func withoutComment(fields []string, after []scan.Field) ([]string, error) {
	at := slices.IndexFunc(fields, isMarked)
	if at < 0 {
		return fields, nil
	}
	var options [][]string
	marked := map[string]bool{}
	used := false
	for _, name := range fields[at:] {
		marked[name] = isMarked(name)
	}
	for _, l := range after[:min(len(after), headLines)] {
		options = append(options, strings.Fields(l.Text))
		for _, word := range options[len(options)-1] {
			name, _, _ := strings.Cut(word, ":")
			used = used || marked[name]
			if marked[name] && !isBareMark(name) {
				return fields, nil
			}
		}
	}
	switch isBare := isBareMark(fields[at]); {
	case !fits(fields, options) || isBare && !used:
		return fields[:at], nil
	case isBare:
		return nil, fmt.Errorf("%q may be an item or start a comment; in Knuth's format, "+
			"start a comment's line with |, or rename the item", fields[at])
	}
	return fields, nil
}

// fits reports whether some lines are options for a line of items, and there is one.
func fits(items []string, options [][]string) bool {
	p, err := readItems(slices.Clone(items))
	for i := 0; i < len(options) && err == nil; i++ {
		_, err = p.readOption(options[i], nil)
	}
	return err == nil && p.Options() > 0
}

// checkMarkedItems refuses a problem in which all the names that look like a comment are in no option.
func (p *Problem) checkMarkedItems() error {
	first := slices.IndexFunc(p.names.items, isMarked)
	if first < 0 || slices.ContainsFunc(p.entries, func(e entry) bool { return isMarked(p.names.items[e.item]) }) {
		return nil
	}
	return fmt.Errorf("%.40q may be an item that is in no option, or start a comment; "+
		"in Knuth's format, start a comment's line with |", p.names.items[first])
}

func (n *names) has(field string) bool {
	name, _, _ := strings.Cut(field, ":")
	_, known := n.itemOf[name]
	return known
}

var boundsForm = scan.Pattern(`^(?:(\d{1,9}):)?(\d{1,9})\|(.+)$`)

func readItems(fields []string) (*Problem, error) {
	n := &names{colors: []string{""}, itemOf: map[string]int{}, colorOf: map[string]int{}, marks: map[string]bool{}}
	primary := -1
	bounds := map[int][2]int{}
	for i := 0; i < len(fields); i++ {
		name := fields[i]
		if m := boundsForm().FindStringSubmatch(name); m != nil {
			least, _ := strconv.Atoi(cmp.Or(m[1], m[2])) // nine digits at most
			most, _ := strconv.Atoi(m[2])
			name = m[3]
			bounds[len(n.items)] = [2]int{least, most}
			if primary >= 0 {
				return nil, fmt.Errorf("item %.40q is secondary, and cannot have a multiplicity", name)
			}
		} else if before, after, barred := strings.Cut(name, "|"); barred && name != "|" && primary < 0 {
			// a bar with no space round it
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
			n.marks[markOf(name)] = true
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

// readOption adds the option that a line holds, if it is no comment. It reuses the entries.
func (p *Problem) readOption(fields []string, entries []Entry) ([]Entry, error) {
	if len(p.entries)+len(fields) > maxEntries {
		return nil, errTooManyEntries
	}
	for _, field := range fields {
		name, color, colored := strings.Cut(field, ":")
		item, known := p.names.itemOf[name]
		if !known && (isBareMark(field) || isMarked(field) && !p.names.marks[markOf(field)]) {
			if err := scan.CheckCells([]byte(field)); err != nil {
				return nil, err
			}
			break
		}
		switch {
		case !known:
			return nil, fmt.Errorf("item %.40q is not in the line of items, which comes first and names them all, "+
				"with blanks between", name)
		case !colored:
			entries = append(entries, Entry{Item: item})
			continue
		case color == "":
			return nil, fmt.Errorf("item %.40q has no colour after its colon", name)
		case p.names.colorOf[color] == 0:
			p.names.colorOf[color] = len(p.names.colors)
			p.names.colors = append(p.names.colors, color)
		}
		entries = append(entries, Entry{item, p.names.colorOf[color]})
	}
	if len(entries) == 0 {
		return entries, nil
	}
	return entries, p.AddColored(entries...)
}
