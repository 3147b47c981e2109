package blocklist

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/thetadesigns/gdesign/internal/scan"
)

// A Numbering gives numbers to the points that are written as symbols.
//
// Infinite points come last, in the order of their indices. The others are
// numbered as a product of cyclic groups acts: the coordinates that the group
// moves are the low digits, and those that it leaves alone, such as subscripts,
// the high ones.
type Numbering struct {
	// Finite is the number of points that are not infinite, if points have
	// coordinates or there are several infinities; otherwise it is 0.
	Finite int
	// Run is the size of the lowest digit, if points have coordinates.
	Run   int
	Names []string // of each point, if some are symbols

	points []int // of each symbol
	reader *Reader
}

// Mention enters the symbols of a group's cycles, which the blocks need not all show.
func (r *Reader) Mention(group scan.Field) (err error) {
	if hasSymbols(group.Text) {
		withSymbols(group.Text, r.hasTuples(), func(s symbol) string {
			if err == nil {
				_, err = r.code(s, group.Line)
			}
			return ""
		})
	}
	return err
}

func (r *Reader) hasTuples() bool {
	return slices.ContainsFunc(r.symbols, func(s symbol) bool { return s.kind == tuple })
}

// Numbered returns a group's notation with numbers in place of symbols.
func (l Numbering) Numbered(group string) string {
	if l.Finite == 0 || !hasSymbols(group) {
		return group
	}
	return withSymbols(group, l.reader.hasTuples(), func(s symbol) string {
		return l.reader.Origin.Name(l.points[firstSymbol-int(l.reader.codes[s])])
	})
}

// Number numbers the points of a host. The moduli are the orders of
// the cyclic groups that act, if the record states them.
func (r *Reader) Number(shape Shape, hole int, moduli []int, hasGroup bool, notes *scan.Notes) (Numbering, error) {
	l := Numbering{reader: r, points: make([]int, len(r.symbols))}
	n := shape.Points
	if len(r.symbols) == 0 && shape.Names != nil && r.greatest > n {
		return l, fmt.Errorf("%w; the blocks must use the numbers that the host's points were given",
			r.Origin.OutOfRange(r.greatest, n))
	}
	if len(r.symbols) == 0 {
		return l, r.Origin.CheckStart(r.least, r.greatest, n)
	}
	if r.greatest > firstSymbol-len(r.symbols) {
		return l, r.Origin.OutOfRange(r.greatest, n)
	}
	if slices.ContainsFunc(r.symbols, func(s symbol) bool { return s.kind == named }) {
		err := l.placeNames(shape, hasGroup, notes)
		return l, scan.AtLine(r.symbolLine, err)
	}
	finite, several := l.placeInfinities(n, hole)
	var err error
	switch first := slices.IndexFunc(r.symbols, func(s symbol) bool { return s.kind != infinite }); {
	case first >= 0:
		err = l.placeCoordinates(r.symbols[first], finite, moduli)
	case several && (finite < 1 || r.greatest >= finite):
		err = cmp.Or(r.Origin.CheckStart(r.least, r.greatest, finite),
			fmt.Errorf("the host's %d points are too few for %d infinities beside the point %s",
				n, n-finite, r.Origin.Name(max(r.greatest, 0))))
	case several:
		l.Finite = finite
	case r.Origin == 0 && r.least > 0 && r.greatest == finite:
		notes.Warn(r.symbolLine, fmt.Sprintf(
			"inf is the point %d, which occurs too, and 0 does not; --one-based counts from 1", finite))
	default:
		err = r.Origin.CheckStart(r.least, r.greatest, n)
	}
	if err != nil {
		return l, scan.AtLine(r.symbolLine, err)
	}
	l.name(n)
	if l.Finite > 0 {
		notes.Tell(r.symbolLine, "the points are numbered from 0 in the order "+
			scan.Brief(strings.Join(l.Names[:min(n, 40)], " ")))
	}
	return l, nil
}

// placeInfinities returns the number of finite points, and whether an infinity has an index.
func (l *Numbering) placeInfinities(n, hole int) (finite int, several bool) {
	first, last, plain := 1, 0, 0
	for _, s := range l.reader.symbols {
		if s.kind == infinite && s.length > 0 {
			first = min(first, s.coordinates[0])
			last = max(last, s.coordinates[0])
			several = true
		} else if s.kind == infinite {
			plain = 1
		}
	}
	finite = n - plain - (last - first + 1)
	if several {
		finite = min(finite, n-hole)
	}
	for i, s := range l.reader.symbols {
		l.points[i] = n - 1
		if s.length > 0 {
			l.points[i] = finite + s.coordinates[0] - first
		}
	}
	return finite, several
}

// A digit is one coordinate's part in a point's number.
type digit struct{ coordinate, first, size int }

func (l *Numbering) placeCoordinates(sample symbol, finite int, moduli []int) error {
	r := l.reader
	if r.greatest >= 0 {
		return fmt.Errorf("the point %v has coordinates, but the point %s has none", sample, r.Origin.Name(r.greatest))
	}
	low, high := sample.coordinates, sample.coordinates
	for _, s := range r.symbols {
		if s.kind == infinite {
			continue
		}
		if s.kind != sample.kind || s.length != sample.length {
			return fmt.Errorf("the points %v and %v are written in different ways", sample, s)
		}
		for i, c := range s.coordinates {
			low[i] = min(low[i], c)
			high[i] = max(high[i], c)
		}
	}
	seen := make([]digit, sample.length)
	for i := range seen {
		seen[i] = digit{i, low[i], high[i] - low[i] + 1}
	}
	digits := chooseDigits(seen, sample.kind, finite, moduli, r.Origin)
	if digits == nil {
		return fmt.Errorf("points such as %v, with coordinates from %v to %v, "+
			"do not fit the group and the host's %d finite points; "+
			"a block lists its points, not its edges", sample, symbol{sample.kind, sample.length, low, ""},
			symbol{sample.kind, sample.length, high, ""}, finite)
	}
	for i, s := range r.symbols {
		if s.kind != infinite {
			l.points[i] = 0
			for _, d := range digits {
				l.points[i] = l.points[i]*d.size + s.coordinates[d.coordinate] - d.first
			}
		}
	}
	l.Finite = finite
	l.Run = digits[len(digits)-1].size
	l.Names = make([]string, finite)
	for p := range l.Names {
		for i, rest := len(digits)-1, p; i >= 0; i, rest = i-1, rest/digits[i].size {
			sample.coordinates[digits[i].coordinate] = digits[i].first + rest%digits[i].size
		}
		l.Names[p] = sample.String()
	}
	return nil
}

// chooseDigits orders the coordinates, highest digit first, given the ranges that
// were seen. The group moves the first coordinates, or else the last. It returns
// nil unless the digits number exactly the finite points.
func chooseDigits(seen []digit, k kind, finite int, moduli []int, origin scan.Origin) []digit {
	rest := finite
	if len(moduli) == 0 || k == subscripted { // the first coordinate has the room that the others leave
		for _, d := range seen[1:] {
			rest /= d.size
		}
		if len(moduli) == 0 && seen[0].first+seen[0].size > rest+int(origin) {
			origin = scan.Origin(seen[0].first)
		}
		if len(moduli) != 1 {
			moduli = []int{rest}
		}
		if k == tuple {
			return arrange(seen, 0, moduli, finite, origin, true)
		}
	}
	digits := arrange(seen, 0, moduli, finite, origin, false)
	if digits == nil && k == tuple {
		digits = arrange(seen, len(seen)-len(moduli), moduli, finite, origin, false)
	}
	return digits
}

// arrange gives the moduli to the coordinates from start on, and makes those the
// lowest digits unless the order is to be kept.
func arrange(seen []digit, start int, moduli []int, finite int, origin scan.Origin, keepOrder bool) []digit {
	if len(moduli) > len(seen) {
		return nil
	}
	digits := slices.Clone(seen)
	product := 1
	for i, modulus := range moduli {
		d := &digits[start+i]
		first := min(int(origin), d.first)
		if d.first+d.size > first+modulus {
			return nil
		}
		d.first = first
		d.size = modulus
	}
	for _, d := range digits {
		product = min(product*d.size, scan.MaxNumber)
	}
	if product != finite {
		return nil
	}
	if keepOrder {
		return digits
	}
	end := start + len(moduli)
	return slices.Concat(digits[:start], digits[end:], digits[start:end])
}

// name completes the list of names.
func (l *Numbering) name(n int) {
	for p := len(l.Names); p < n; p++ {
		l.Names = append(l.Names, l.reader.Origin.Name(p))
	}
	for i, s := range l.reader.symbols {
		if p := l.points[i]; s.kind == infinite && p >= 0 {
			l.Names[p] = s.String()
		}
	}
}
