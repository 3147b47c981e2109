package notation

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/thetadesigns/gdesign/internal/scan"
)

// A Group is a group as it was written: by its Generators, or as the product of
// cyclic groups of the given Orders. With neither it is trivial.
type Group struct {
	Generators [][]int
	Orders     []int
	// FromOne says that the notation counted from 1 whatever the origin, as GAP does.
	FromOne bool
}

// IsAuto reports whether a text leaves the group to the solver.
func IsAuto(s string) bool { return len(s) < 100 && scan.Tidy(s) == "auto" }

// Points says what a group acts on.
type Points struct {
	N      int
	Origin scan.Origin
	// Modulus is that of a map that states none. If Repeat is set, a map acts alike
	// on each run of so many points below Repeat, and not only on the first.
	Modulus, Repeat int
}

// ParseGroup reads a group.
func ParseGroup(s string, on Points) (g Group, err error) {
	t := tidyGroup(s)
	if t == "trivial" {
		return Group{}, nil
	}
	if m := symmetricForm().FindStringSubmatch(t); m != nil {
		return on.symmetric(m[1][0] == 'a', m[2])
	}
	if list, fromOne, ok := generatorList(t); ok {
		t = list
		g.FromOne = fromOne
		if fromOne {
			on.Origin = 1
		}
		if t == "" || t == "()" {
			return Group{}, nil
		}
		if strings.HasPrefix(t, "permutationgroup") {
			return Group{}, fmt.Errorf("%w: GAP left the generators out; show them with Print", ErrNoGroup)
		}
	}
	if abelianForm().MatchString(t) {
		g.Orders, err = factors(t)
		return g, err
	}
	terms := strings.SplitN(strings.ReplaceAll(t, "),(", ");("), ";", scan.MaxGenerators+1)
	if len(terms) > scan.MaxGenerators {
		return Group{}, scan.TooManyGenerators()
	}
	g.Generators = make([][]int, len(terms))
	for i, term := range terms {
		if m := affineForm().FindStringSubmatch(term); m != nil {
			g.Generators[i], err = on.affineMap(m)
		} else {
			g.Generators[i], err = cycles(term, on.N, on.Origin)
		}
		if err != nil {
			return Group{}, err
		}
	}
	return g, nil
}

var lineBreaks = strings.NewReplacer("\\\r\n", "", "\\\n", "")

func tidyGroup(s string) string { return scan.Tidy(lineBreaks.Replace(s)) }

// CountGenerators returns at least the number of generators of a group, and builds none.
func CountGenerators(s string) int {
	if s == "" || s[0] == '(' { // the common case, which can be long
		return min(len(s), 1) + strings.Count(s, ";") + len(nextGenerator().FindAllStringIndex(s, scan.MaxGenerators))
	}
	switch t := tidyGroup(s); {
	case t == "trivial" || t == "auto":
		return 0
	case abelianForm().MatchString(t):
		orders, _ := factors(t) // ParseGroup reports an error
		return len(orders)
	case symmetricForm().MatchString(t):
		return 2
	default:
		return 1 + strings.Count(t, ";") + strings.Count(t, "),(")
	}
}

var (
	nextGenerator = scan.Pattern(`\)\s*,\s*\(`)
	symmetricForm = scan.Pattern(`^(?:\w+:?=)?(symmetricgroup|alternatinggroup|sym|alt)\((\d+|\[[\d,.]*\])\);*$`)
)

// symmetric builds the symmetric or the alternating group of GAP, on the points 1 to n or on a list.
func (on Points) symmetric(alternating bool, domain string) (Group, error) {
	if domain[0] != '[' {
		domain = "[1.." + domain + "]"
	}
	lists, err := scan.Literals(scan.Field{Text: domain})
	if err != nil {
		return Group{}, fmt.Errorf("%w: %s is no list of points", ErrNoGroup, scan.Brief(domain))
	}
	var points []string
	for _, p := range lists[0].Items {
		points = append(points, p.Word)
	}
	first, from := 2, 0 // a short cycle, and one through all the points from some place
	if alternating {
		first = 3
		from = 1 - len(points)%2
	}
	g := Group{FromOne: true}
	if len(points) < first {
		return g, nil
	}
	for _, cycle := range [][]string{points[:first], points[from:]} {
		perm, err := cycles("("+strings.Join(cycle, ",")+")", on.N, 1)
		g.Generators = append(g.Generators, perm)
		if err != nil {
			return Group{}, err
		}
	}
	return g, nil
}

// factors reads a match of abelianForm.
func factors(t string) (orders []int, err error) {
	for factor := range strings.SplitSeq(t[1:], "xz") {
		power, err := scan.Numbers(factor, "^", 2)
		if err != nil {
			return nil, err
		}
		power = append(power, 1)
		if len(orders)+power[1] > scan.MaxGenerators {
			return nil, scan.TooManyGenerators()
		}
		orders = append(orders, slices.Repeat(power[:1], power[1])...)
	}
	return orders, nil
}

var (
	abelianForm = scan.Pattern(`^z\d+(\^\d+)?(xz\d+(\^\d+)?)*$`)
	affineForm  = scan.Pattern(`^(?:x\|?->)?(-?\d*)\*?x([+-]\d+)?(?:,?mod(\d+)|\(mod(\d+)\))?$`)
)

// affineMap builds x -> ax+b from a match of affineForm.
func (on Points) affineMap(m []string) ([]int, error) {
	n, origin := on.N, on.Origin
	a, errA := signed(m[1], 1)
	b, errB := signed(m[2], 0)
	modulus, errModulus := signed(m[3]+m[4], on.Modulus)
	if err := cmp.Or(errA, errB, errModulus); err != nil {
		return nil, err
	}
	if modulus < 1 || modulus > n {
		return nil, fmt.Errorf("the modulus %d must be between 1 and the host's order, %d", modulus, n)
	}
	g := identity(n)
	hit := make([]bool, modulus)
	for p := range modulus {
		label := a*(p+int(origin)) + b
		g[p] = ((label-int(origin))%modulus + modulus) % modulus
		if hit[g[p]] {
			return nil, fmt.Errorf("the multiplier %d shares a factor with the modulus %d", a, modulus)
		}
		hit[g[p]] = true
	}
	for p := modulus; p < on.Repeat/modulus*modulus; p++ {
		g[p] = g[p-modulus] + modulus
	}
	return g, nil
}

// signed reads a number with an optional sign; missing digits stand for absent.
func signed(s string, absent int) (v int, err error) {
	v = absent
	if digits := strings.TrimLeft(s, "+-"); digits != "" {
		v, err = scan.Number(digits)
	}
	if strings.HasPrefix(s, "-") {
		v = -v
	}
	return v, err
}

// cycles reads a tidied product of disjoint cycles on n points.
func cycles(t string, n int, origin scan.Origin) ([]int, error) {
	if !strings.HasPrefix(t, "(") || !strings.HasSuffix(t, ")") {
		return nil, fmt.Errorf("%w; try auto, trivial, Z5, Z5xZ5, x+4, x+5 mod 15, "+
			"(0,1,2)(3,4,5) or GAP's Group([ (1,2,3) ])", ErrNoGroup)
	}
	g := identity(n)
	if t == "()" {
		return g, nil
	}
	var cycles [][]int
	seen := map[int]bool{}
	least, greatest := scan.MaxNumber, 0
	for body := range strings.SplitSeq(t[1:len(t)-1], ")(") {
		var cycle []int
		for label := range strings.SplitSeq(body, ",") {
			p, err := point(label, n, origin)
			switch {
			case err != nil && strings.Trim(label, "0123456789") != "":
				return nil, fmt.Errorf("%w: %w", ErrNoGroup, err)
			case err != nil:
				return nil, err
			case p > n:
				return nil, origin.OutOfRange(p, n)
			case seen[p]:
				return nil, fmt.Errorf("point %s occurs twice; cycles must be disjoint, and ; separates generators",
					label)
			}
			seen[p] = true
			cycle = append(cycle, p)
			least, greatest = min(least, p), max(greatest, p)
		}
		cycles = append(cycles, cycle)
	}
	if greatest == n {
		return nil, cmp.Or(origin.CheckStart(least, greatest, n), origin.OutOfRange(n, n))
	}
	for _, cycle := range cycles {
		for i, p := range cycle {
			g[p] = cycle[(i+1)%len(cycle)]
		}
	}
	return g, nil
}

func point(label string, n int, origin scan.Origin) (int, error) {
	if label == "inf" && n > 0 {
		return n - 1, nil
	}
	p, err := scan.Number(label)
	if err != nil {
		return 0, err
	}
	return origin.Point(p)
}

func identity(n int) []int {
	g := make([]int, n)
	for p := range g {
		g[p] = p
	}
	return g
}

// ErrNoGroup marks text that is not the notation of any group on any host.
var ErrNoGroup = errors.New("unknown notation")

var (
	// countedList matches a group as GAP and Magma write it, and plainList other lists of generators.
	countedList = scan.Pattern(
		`^(?:\w+:?=)?(?:group\(\[(.*)\](?:,\(\))?\)|group\((\(.*\))\)|permutationgroup<\d+\|(.*)>);*$`)
	plainList = scan.Pattern(
		`^(?:\w+:?=)?(?:(?:permutationgroupwithgenerators)?\[(.*)\]|permutationgroup\(\[(.*)\]\)|<(.*)>);*$`)
)

// generatorList takes the brackets off a tidied list of generators.
func generatorList(t string) (list string, fromOne, ok bool) {
	if t == "" || t[0] == '(' || t[0] == 'x' { // the common case, which can be long
		return "", false, false
	}
	m := countedList().FindStringSubmatch(t)
	fromOne = m != nil
	if !fromOne {
		m = plainList().FindStringSubmatch(t)
	}
	if m == nil {
		return "", false, false
	}
	return m[1] + m[2] + m[3], fromOne, true
}

// Moduli returns the orders of the factors of Z5xZ5, or the modulus of x+1 mod 5, or else nil.
func Moduli(s string) []int {
	t, _, _ := strings.Cut(scan.Tidy(s), ";")
	if abelianForm().MatchString(t) {
		orders, _ := factors(t) // ParseGroup reports an error
		return orders
	}
	if m := affineForm().FindStringSubmatch(t); m != nil {
		moduli, _ := scan.Numbers(m[3]+m[4], ",", 1)
		return moduli
	}
	return nil
}
