package dlx

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/thetadesigns/gdesign/internal/scan"
)

var libexactLine = scan.Pattern(`^(?:[rc]\s+-?\d+(?:\s+\d+)?|e\s+-?\d+\s+-?\d+)$`)

// isLibexact reports whether the first lines declare rows and columns. In Knuth's
// format the second of those would have a name that the first lacks.
func isLibexact(head []scan.Field) bool {
	var lines []string
	for _, l := range head {
		if text := string(scan.WithoutComment([]byte(l.Text))); text != "" {
			lines = append(lines, text)
			if len(lines) == 2 {
				break
			}
		}
	}
	return len(lines) == 2 &&
		lines[0] != lines[1] &&
		!slices.ContainsFunc(lines, func(l string) bool { return !libexactLine().MatchString(l) })
}

// readLibexact reads "r ITEM", perhaps with the times to cover it, "c OPTION" and "e ITEM OPTION".
func (in *input) readLibexact() (*Problem, error) {
	n := &names{layout: asLibexact, itemOf: map[string]int{}}
	optionOf := map[string]int{}
	entries := 0
	var options [][]int
	var times []int
	err := in.each(func(l scan.Field) error {
		text := string(scan.WithoutComment([]byte(l.Text)))
		if text == "" {
			return nil
		}
		if !libexactLine().MatchString(text) {
			return fmt.Errorf(`%.40q is not a line of libexact's format, `+
				`which has "r ITEM", "c OPTION" and "e ITEM OPTION"`, text)
		}
		f := append(strings.Fields(text), "1")
		item, isItem := n.itemOf[f[1]]
		_, isOption := optionOf[f[1]]
		entries++
		switch {
		case entries > maxEntries:
			return errTooManyEntries
		case f[0] == "r" && isItem, f[0] == "c" && isOption:
			return fmt.Errorf("%.40q is declared twice", text)
		case f[0] == "r":
			count, _ := strconv.Atoi(f[2]) // SetBounds refuses one that is out of range
			n.itemOf[f[1]] = len(n.items)
			n.items = append(n.items, f[1])
			times = append(times, count)
		case f[0] == "c" && f[2] != "1":
			return fmt.Errorf("%.40q lets an option of libexact's format repeat, which is not read; "+
				"list the option that often", text)
		case f[0] == "c":
			optionOf[f[1]] = len(options)
			n.options = append(n.options, f[1])
			options = append(options, nil)
		default:
			option, isOption := optionOf[f[2]]
			if !isItem || !isOption {
				return fmt.Errorf("%.40q names an item or an option that has not been declared", text)
			}
			options[option] = append(options[option], item)
		}
		return nil
	})
	p := New(len(n.items), 0)
	p.names = n
	for i := 0; i < len(times) && err == nil; i++ {
		err = p.SetBounds(i, times[i], times[i])
	}
	for i := 0; i < len(options) && err == nil; i++ {
		err = p.Add(options[i]...)
	}
	return p, err
}
