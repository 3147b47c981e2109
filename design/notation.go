package design

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// ErrCountedFromOne marks input whose points seem to start at 1. Reading it
// with [Notation.OneBased] is the remedy.
var ErrCountedFromOne = errors.New("the points seem to be counted from 1, not from 0")

// A Notation holds the choices that input cannot make for itself. The
// package's Parse and Read functions use the zero Notation.
type Notation struct {
	// OneBased reads the points and vertices in edge lists, cycles, parts and
	// blocks as counted from 1. What is returned counts from 0.
	OneBased bool
}

// firstPoint is the label that the input gives to point 0.
func (nt Notation) firstPoint() int {
	if nt.OneBased {
		return 1
	}
	return 0
}

// point turns a label into a point of a host of order n.
func (nt Notation) point(label string, n int) (int, error) {
	if label == "inf" && n > 0 {
		return n - 1, nil
	}
	p, err := number(label)
	if err != nil {
		return 0, err
	}
	return nt.fromLabel(p)
}

func (nt Notation) fromLabel(label int) (int, error) {
	if label < nt.firstPoint() {
		return 0, fmt.Errorf("point %d occurs, but points are being counted from %d", label, nt.firstPoint())
	}
	return label - nt.firstPoint(), nil
}

// fromLabels renumbers lists of labels in place, and returns the least and
// greatest points.
func (nt Notation) fromLabels(lists [][]int) (least, greatest int, err error) {
	least, greatest = maxNumber, -1
	for _, list := range lists {
		for i, label := range list {
			if list[i], err = nt.fromLabel(label); err != nil {
				return 0, 0, err
			}
			least, greatest = min(least, list[i]), max(greatest, list[i])
		}
	}
	return least, greatest, nil
}

// checkStart refuses points that run up to n and leave out 0.
func (nt Notation) checkStart(least, greatest, n int) error {
	if !nt.OneBased && least > 0 && greatest == n {
		return fmt.Errorf("point %d occurs and 0 does not: %w", n, ErrCountedFromOne)
	}
	return nil
}

func outOfRange(p, n int) error {
	return fmt.Errorf("point %d is not among the host's points 0 to %d", p, n-1)
}

// maxNumber bounds numbers in notation so that a product of two fits an int64.
const maxNumber = 1<<31 - 1

func number(s string) (int, error) {
	v, err := strconv.ParseUint(s, 10, 31)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return 0, fmt.Errorf("the number %s is over the limit of %d", brief(s), maxNumber)
	case s == "":
		return 0, errors.New("a number is missing")
	case err != nil:
		return 0, fmt.Errorf("%q is not a whole number", brief(s))
	}
	return int(v), nil
}

// numbers reads a list of at most limit numbers.
func numbers(s, separator string, limit int) ([]int, error) {
	var list []int
	for field := range strings.SplitSeq(s, separator) {
		if len(list) == limit {
			return nil, fmt.Errorf("%q has more than %d numbers", brief(s), limit)
		}
		v, err := number(field)
		if err != nil {
			return nil, err
		}
		list = append(list, v)
	}
	return list, nil
}

// plainWord returns the plain spelling of a LaTeX command or a mathematical sign.
func plainWord(word string) string {
	switch word {
	case `\theta`, "θ", "ϑ":
		return "theta"
	case `\infty`, "∞":
		return "inf"
	case `\times`, "×":
		return "x"
	case `\mapsto`, `\to`, `\rightarrow`, "↦", "→":
		return "->"
	case `\setminus`, "−", "–", "∖":
		return "-"
	case `\cup`, "∪":
		return "+"
	case `\pmod`, `\bmod`, `\mod`:
		return "mod"
	case "ℤ":
		return "z"
	case `\mathbb`, `\mathrm`, `\mathbf`, `\left`, `\right`, `\,`, `\;`, `\ `, "$", "_", "{", "}", "~":
		return " "
	}
	return word
}

// tidy reduces a notation as people type it to lower-case ASCII with no
// spaces. A gap between two numbers becomes a comma, so that they never merge.
func tidy(s string) string {
	var out []byte
	gap := false
	for rest := strings.ToLower(s); rest != ""; {
		word := firstWord(rest)
		rest = rest[len(word):]
		word = plainWord(word)
		if strings.TrimSpace(word) == "" {
			gap = true
			continue
		}
		if r := []rune(word)[0]; '₀' <= r && r <= '₉' {
			word = string(r - '₀' + '0')
		}
		if gap && len(out) > 0 && endsPoint(out) && (isDigit(word[0]) || word == "inf") {
			out = append(out, ',')
		}
		out, gap = append(out, word...), false
	}
	return string(out)
}

func endsPoint(s []byte) bool {
	return isDigit(s[len(s)-1]) || len(s) >= 3 && string(s[len(s)-3:]) == "inf"
}

// firstWord returns the LaTeX command, the word "inf" or the character that s starts with.
func firstWord(s string) string {
	if strings.HasPrefix(s, "inf") {
		return "inf"
	}
	for i, r := range s {
		switch {
		case i == 0:
		case s[0] != '\\':
			return s[:i]
		case r > unicode.MaxASCII || !unicode.IsLetter(r):
			return s[:max(i, 2)]
		}
	}
	return s
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// brief shortens text that goes into a message.
func brief(s string) string {
	const most = 60
	if len(s) <= most {
		return s
	}
	return strings.ToValidUTF8(s[:most], "") + "..."
}

// join writes out numbers, each increased by offset.
func join(list []int, separator string, offset int) string {
	return string(appendJoined(nil, list, separator, offset))
}

func appendJoined(out []byte, list []int, separator string, offset int) []byte {
	for i, v := range list {
		if i > 0 {
			out = append(out, separator...)
		}
		out = strconv.AppendInt(out, int64(v+offset), 10)
	}
	return out
}
