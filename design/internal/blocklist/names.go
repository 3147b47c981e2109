package blocklist

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/thetadesigns/gdesign/internal/scan"
)

// nameForm matches a point's name: any text in quotes, or a word with a letter in it.
var nameForm = scan.Pattern(`^(?:"((?:[^"\\]|""|\\.)+)"|'([^']+)'|(\d*\pL(?:[\pL\pM\pN_#]|['’]\pL)*))`)

// numbersOnly matches what is in quotes only because a program quotes everything.
var numbersOnly = scan.Pattern(`^[\d\s,;.()\[\]{}_-]*$`)

// leadingName reads the name that text starts with, if any, and its length. A word
// that is an infinity, or that a bracket follows at once, is no name.
func leadingName(text string) (name string, length int) {
	m := nameForm().FindStringSubmatch(text)
	if m == nil || m[3] == "" && numbersOnly().MatchString(m[1]+m[2]) {
		return "", 0
	}
	if rest := text[len(m[0]):]; rest != "" && strings.IndexByte("([{", rest[0]) >= 0 {
		return "", 0
	}
	name = m[1] + m[2] + m[3]
	if strings.Contains(m[1], `"`) {
		name = strings.NewReplacer(`""`, `"`, `\"`, `"`).Replace(name)
	}
	name = norm.NFC.String(strings.Join(strings.Fields(name), " "))
	if _, n := leadingInfinity(name); n >= len(strings.TrimSuffix(name, "_")) {
		return "", 0
	}
	return name, len(m[0])
}

// placeNames numbers points that have names: as the host's file does, or else in sorted order after
// any numbers. That is a guess, so it is made only where every numbering gives the same verdict.
func (l *Numbering) placeNames(shape Shape, hasGroup bool, notes *scan.Notes) error {
	r, n := l.reader, shape.Points
	names := make([]string, len(r.symbols))
	for i, s := range r.symbols {
		names[i] = s.String()
	}
	first := r.symbols[slices.IndexFunc(r.symbols, func(s symbol) bool { return s.kind == named })]
	order := shape.Names
	numbers := r.greatest + 1
	switch {
	case numbers > 0 && r.Origin == 0 && r.least == 1 && r.greatest+len(names) == n:
		return scan.ErrCountedFromOne
	case numbers == 0 && slices.Contains(shape.Names, first.name):
	case hasGroup || !shape.IsComplete:
		return fmt.Errorf("points with names, such as %q, need a complete host and no group, "+
			"or a host from a file that has those names; number the points", scan.Brief(first.name))
	case numbers+len(names) > n: // only in a list so long that its first lines were judged alone
		return fmt.Errorf("the blocks have %d names and numbers, such as %q, and the host has %d points",
			numbers+len(names), scan.Brief(first.name), n)
	default:
		order = nil
		for p := range numbers {
			order = append(order, r.Origin.Name(p))
		}
		order = append(order, slices.SortedFunc(slices.Values(names), scan.CompareNames)...)
		notes.Tell(r.symbolLine, "the points are numbered from 0 in the order "+
			scan.Brief(strings.Join(order[:min(len(order), 40)], " ")))
	}
	notes.Warn(r.symbolLine, scan.LookAlikes(names, "points")...)
	pointOf := map[string]int{}
	for p, name := range order {
		pointOf[name] = p
	}
	for i, name := range names {
		var known bool
		l.points[i], known = pointOf[name]
		if !known {
			return errors.New("the host has no point " + scan.Brief(name))
		}
	}
	l.Names = append(slices.Clip(order), slices.Repeat([]string{"(a point that no block names)"}, n-len(order))...)
	return nil
}
