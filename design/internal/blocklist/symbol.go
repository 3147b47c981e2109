package blocklist

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/thetadesigns/gdesign/internal/scan"
)

// A symbol is a point as it is written.
type symbol struct {
	kind        kind
	length      int // of its coordinates; an infinity has its index as one, or none
	coordinates [mostCoordinates]int
	name        string
}

const mostCoordinates = 4

type kind int8

const (
	numbered    kind = iota // 3
	infinite                // inf, or inf_2
	subscripted             // 3_1
	tuple                   // (3,1)
	named                   // ash
)

// symbolOf reads one point.
func symbolOf(text string) symbol {
	value, digits := scan.LeadingNumber(text)
	if digits == len(text) {
		return symbol{kind: numbered, coordinates: [mostCoordinates]int{value}}
	}
	if index, more := leadingSubscript(text[digits:]); digits > 0 && digits+more == len(text) {
		return symbol{kind: subscripted, length: 2, coordinates: [mostCoordinates]int{value, index}}
	}
	if s, length := leadingInfinity(text); length == len(text) {
		return s
	}
	if text[0] == '(' && text[len(text)-1] == ')' {
		numbers, err := scan.Numbers(strings.ReplaceAll(text[1:len(text)-1], " ", ""), ",", mostCoordinates)
		if err == nil && len(numbers) > 1 {
			s := symbol{kind: tuple}
			s.length = copy(s.coordinates[:], numbers)
			return s
		}
	}
	return symbol{kind: named, name: text}
}

// number returns that of a numbered point.
func (s symbol) number() int { return s.coordinates[0] }

func (s symbol) String() string {
	switch c := s.coordinates; {
	case s.kind == numbered:
		return strconv.Itoa(c[0])
	case s.kind == named:
		return s.name
	case s.kind == subscripted:
		return fmt.Sprintf("%d_%d", c[0], c[1])
	case s.kind == tuple:
		return "(" + strings.ReplaceAll(strings.Trim(fmt.Sprint(c[:s.length]), "[]"), " ", ",") + ")"
	case s.length > 0:
		return fmt.Sprintf("inf_%d", c[0])
	}
	return "inf"
}

var (
	infinityForm  = scan.Pattern(`^(?i:\\infty|∞|infinity|infty|inf)`)
	subscriptForm = scan.Pattern(`^(?:_\{\s*\d+\s*\}|_\d+|[₀-₉]+)`)
)

// leadingInfinity reads the infinite point that text starts with, if any, and its length.
func leadingInfinity(text string) (s symbol, length int) {
	if text == "" || strings.IndexByte(`\iI`+"∞"[:1], text[0]) < 0 { // the common case
		return symbol{}, 0
	}
	length = len(infinityForm().FindString(text))
	if length == 0 {
		return symbol{}, 0
	}
	index, more := leadingSubscript(text[length:])
	if more == 0 {
		index, more = scan.LeadingNumber(text[length:])
	}
	return symbol{kind: infinite, length: min(more, 1), coordinates: [mostCoordinates]int{index}}, length + more
}

// leadingSubscript reads the _1, _{1} or ₁ that text starts with, if any, and its length.
func leadingSubscript(text string) (value, length int) {
	if len(text) == 0 || text[0] != '_' && text[0] != "₀"[0] {
		return 0, 0
	}
	match := subscriptForm().FindString(text)
	value, _ = scan.LeadingNumber(scan.Tidy(match))
	return value, len(match)
}

// withSymbols returns cycles with each symbol replaced. Pairs count as symbols only if asked.
func withSymbols(cycles string, pairs bool, replace func(symbol) string) string {
	var out []byte
	depth := 0
	for text := cycles; text != ""; {
		s, length := leadingInfinity(text)
		value, digits := scan.LeadingNumber(text)
		if index, more := leadingSubscript(text[digits:]); digits > 0 && more > 0 {
			s = symbol{kind: subscripted, length: 2, coordinates: [mostCoordinates]int{value, index}}
			length = digits + more
		} else if inner, _, closed := strings.Cut(text[1:min(len(text), 64)],
			")"); pairs && depth > 0 && text[0] == '(' && closed {
			if numbers, err := scan.Numbers(scan.Tidy(inner), ",", len(s.coordinates)); err == nil {
				s.kind = tuple
				s.length = copy(s.coordinates[:], numbers)
				length = len(inner) + 2
			}
		}
		if length > 0 {
			out = append(out, " "+replace(s)+" "...)
			text = text[length:]
			continue
		}
		depth += strings.Count(text[:1], "(") - strings.Count(text[:1], ")")
		out = append(out, text[:max(digits, 1)]...)
		text = text[max(digits, 1):]
	}
	return string(out)
}

// hasSymbols reports whether a group's notation is cycles that may name points by symbols.
func hasSymbols(group string) bool {
	return strings.HasPrefix(strings.TrimLeft(group, " $"), "(") &&
		(strings.ContainsAny(group, "_∞iI₀₁₂₃₄₅₆₇₈₉") || strings.Contains(group, "(("))
}
