package scan

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A Literal is a value as Python, Sage, GAP or Magma prints it: a word, a quoted
// string, or a list in any brackets, perhaps with a word before it as in Graph([...]).
type Literal struct {
	Key    string // what stands before it with ":", ":=" or "="
	Word   string
	IsList bool
	Items  []Literal
	Text   string // all of it but the key
	Line   int
}

const (
	deepestLiteral = 32
	mostLiterals   = 4 << 20
	openers        = "([{<"
	closers        = ")]}>"
)

// Literals reads the values in a text. Commas, semicolons, bars and blanks
// separate them, and a range such as [ 1 .. 3 ] is written out.
func Literals(f Field) ([]Literal, error) {
	p := &literalParser{rest: f.Text, line: f.Line}
	return p.items(0, 0, 0)
}

type literalParser struct {
	rest        string
	line, count int
}

func (p *literalParser) fail(format, text string) error {
	return AtLine(p.line, fmt.Errorf(format, Brief(text)))
}

func (p *literalParser) skipSpace() {
	rest := strings.TrimLeftFunc(p.rest, unicode.IsSpace)
	p.line += strings.Count(p.rest[:len(p.rest)-len(rest)], "\n")
	p.rest = rest
}

func (p *literalParser) take(prefix string) (ok bool) {
	p.rest, ok = strings.CutPrefix(p.rest, prefix)
	return ok
}

// items reads up to a closing bracket, or at depth 0 to the end.
func (p *literalParser) items(closer byte, opened, depth int) (items []Literal, err error) {
	for afterComma := true; ; {
		p.skipSpace()
		switch {
		case p.rest == "" && depth == 0, depth > 0 && p.take(string(closer)):
			return items, nil
		case p.rest == "":
			return nil, AtLine(opened, fmt.Errorf("a list has no closing %q, and so may be cut short", closer))
		case p.take(","):
			if afterComma {
				return nil, p.fail("a value is missing before a comma, at %q", ","+p.rest)
			}
			afterComma = true
		case p.take(";") || p.take("|"):
		case p.take(".."):
			items, err = p.span(items, depth)
		default:
			var item Literal
			item, err = p.keyed(depth)
			items = append(items, item)
			afterComma = false
		}
		if err == nil && p.count > mostLiterals {
			err = AtLine(p.line, fmt.Errorf("the lists are over the limit of %d values", mostLiterals))
		}
		if err != nil {
			return nil, err
		}
	}
}

// span finishes a range, whose first value or first two are the items.
func (p *literalParser) span(items []Literal, depth int) ([]Literal, error) {
	p.skipSpace()
	at := p.rest
	end, err := p.value(depth)
	var numbers []int
	for _, item := range append(slices.Clip(items), end) {
		v, errNumber := Number(item.Word)
		numbers, err = append(numbers, v), cmp.Or(err, errNumber)
	}
	step := 1
	if len(numbers) == 3 {
		step = numbers[1] - numbers[0]
	}
	if err != nil || len(numbers) < 2 || len(numbers) > 3 || step < 1 {
		return nil, p.fail("values are left out, or a range is not like [ 1 .. 3 ], at %q", ".."+at)
	}
	for v := numbers[len(items)-1] + step; v <= numbers[len(numbers)-1] && p.count <= mostLiterals; v += step {
		items = append(items, Literal{Word: strconv.Itoa(v), Text: strconv.Itoa(v), Line: p.line})
		p.count++
	}
	return items, nil
}

func (p *literalParser) keyed(depth int) (Literal, error) {
	first, err := p.value(depth)
	p.skipSpace()
	if err != nil || !p.take(":=") && !p.take(":") && !p.take("=") {
		return first, err
	}
	p.skipSpace()
	item, err := p.value(depth)
	item.Key = first.Name()
	return item, err
}

// Name returns a word or a string as it is, and a list without its blanks.
func (l Literal) Name() string {
	if l.IsList {
		return strings.Join(strings.Fields(l.Text), "")
	}
	return l.Word
}

func (p *literalParser) value(depth int) (l Literal, err error) {
	start := p.rest
	l.Line = p.line
	p.count++
	if start != "" && (start[0] == '"' || start[0] == '\'') {
		var closed bool
		l.Word, p.rest, closed = strings.Cut(start[1:], start[:1])
		if !closed || strings.Contains(l.Word, "\n") {
			return l, p.fail("the string %q has no closing quote", start)
		}
		l.Text = start[:len(start)-len(p.rest)]
		return l, nil
	}
	end := strings.IndexFunc(start, func(r rune) bool {
		return unicode.IsSpace(r) || strings.ContainsRune(openers+closers+`,;|:="`, r)
	})
	if end < 0 {
		end = len(start)
	}
	l.Word, _, _ = strings.Cut(start[:end], "..")
	p.rest = start[len(l.Word):]
	kind := strings.IndexAny(openers, p.rest[:min(len(p.rest), 1)])
	switch {
	case kind >= 0 && depth == deepestLiteral:
		return l, p.fail("the brackets are over the limit of depth, at %q", start)
	case kind >= 0:
		p.rest = p.rest[1:]
		l.IsList = true
		l.Items, err = p.items(closers[kind], p.line, depth+1)
	case l.Word == "":
		return l, p.fail("a value is missing, or a bracket does not match, at %q", start)
	}
	l.Text = start[:len(start)-len(p.rest)]
	return l, err
}
