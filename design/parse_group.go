package design

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// ParseGroup reads a group acting on h: trivial; Z5 or Z5xZ5, as [Abelian]
// builds them; or generators separated by semicolons, each in cycle notation or
// a map such as x+4, x+5 mod 15 or 2x mod 7, which fixes the points from the
// modulus up. For "auto" it returns nil, as [Problem] expects.
func ParseGroup(s string, h Host) (*Group, error) { return Notation{}.ParseGroup(s, h) }

// ParseGroup is like the function [ParseGroup].
func (nt Notation) ParseGroup(s string, h Host) (*Group, error) {
	t := tidy(s)
	if t == "auto" {
		return nil, nil
	}
	group, err := nt.group(t, h)
	if err != nil {
		return nil, fmt.Errorf("group %q: %w", brief(s), err)
	}
	return &group, nil
}

var (
	abelianForm = regexp.MustCompile(`^z\d+(\^\d+)?(xz\d+(\^\d+)?)*$`)
	affineForm  = regexp.MustCompile(`^(?:x\|?->)?(-?\d*)\*?x([+-]\d+)?(?:,?mod(\d+)|\(mod(\d+)\))?$`)
)

func (nt Notation) group(t string, h Host) (Group, error) {
	if t == "trivial" {
		return Group{}, nil
	}
	if abelianForm.MatchString(t) {
		return abelianGroup(t, h)
	}
	terms := strings.SplitN(strings.ReplaceAll(t, "),(", ");("), ";", maxGenerators+1)
	if len(terms) > maxGenerators {
		return nil, tooManyGenerators()
	}
	group := make(Group, len(terms))
	for i, term := range terms {
		var err error
		if m := affineForm.FindStringSubmatch(term); m != nil {
			group[i], err = nt.affineMap(m, h.order)
		} else {
			group[i], err = nt.cycles(term, h.order)
		}
		if err != nil {
			return nil, err
		}
	}
	return group, group.Check(h)
}

// generators reads the group of a record, which gives a string for each generator.
func (nt Notation) generators(list []string, h Host) (Group, error) {
	group := Group{}
	for _, s := range list {
		more, err := nt.group(tidy(s), h)
		if err != nil {
			return nil, fmt.Errorf("generator %q: %w", brief(s), err)
		}
		if group = append(group, more...); len(group) > maxGenerators {
			return nil, tooManyGenerators()
		}
	}
	return group, nil
}

func abelianGroup(t string, h Host) (Group, error) {
	var orders []int
	for factor := range strings.SplitSeq(t[1:], "xz") {
		power, err := numbers(factor, "^", 2)
		if err != nil {
			return nil, err
		}
		power = append(power, 1)
		if len(orders)+power[1] > maxGenerators {
			return nil, tooManyGenerators()
		}
		orders = append(orders, slices.Repeat(power[:1], power[1])...)
	}
	return Abelian(h, orders...)
}

// affineMap builds x -> ax+b from a match of affineForm.
func (nt Notation) affineMap(m []string, n int) (Perm, error) {
	a, errA := signed(m[1], 1)
	b, errB := signed(m[2], 0)
	modulus, errModulus := signed(m[3]+m[4], n)
	if err := cmp.Or(errA, errB, errModulus); err != nil {
		return nil, err
	}
	if modulus < 1 || modulus > n {
		return nil, fmt.Errorf("the modulus %d must be between 1 and the host's order, %d", modulus, n)
	}
	g, hit := Perm(span(0, n)), make([]bool, modulus)
	for p := range modulus {
		label := a*(p+nt.firstPoint()) + b
		g[p] = ((label-nt.firstPoint())%modulus + modulus) % modulus
		if hit[g[p]] {
			return nil, fmt.Errorf("the multiplier %d shares a factor with the modulus %d", a, modulus)
		}
		hit[g[p]] = true
	}
	return g, nil
}

// signed reads a number with an optional sign; missing digits stand for absent.
func signed(s string, absent int) (v int, err error) {
	v = absent
	if digits := strings.TrimLeft(s, "+-"); digits != "" {
		v, err = number(digits)
	}
	if strings.HasPrefix(s, "-") {
		v = -v
	}
	return v, err
}

// cycles reads a tidied product of disjoint cycles on n points.
func (nt Notation) cycles(t string, n int) (Perm, error) {
	if !strings.HasPrefix(t, "(") || !strings.HasSuffix(t, ")") {
		return nil, errors.New("unknown notation; try auto, trivial, Z5, Z5xZ5, x+4, x+5 mod 15 or (0,1,2)(3,4,5)")
	}
	g := Perm(span(0, n))
	if t == "()" {
		return g, nil
	}
	var cycles [][]int
	seen := map[int]bool{}
	least, greatest := maxNumber, 0
	for body := range strings.SplitSeq(t[1:len(t)-1], ")(") {
		var cycle []int
		for label := range strings.SplitSeq(body, ",") {
			p, err := nt.point(label, n)
			switch {
			case err != nil:
				return nil, err
			case p > n:
				return nil, outOfRange(p, n)
			case seen[p]:
				return nil, fmt.Errorf("point %s occurs twice; cycles must be disjoint, and ; separates generators", label)
			}
			seen[p], cycle = true, append(cycle, p)
			least, greatest = min(least, p), max(greatest, p)
		}
		cycles = append(cycles, cycle)
	}
	if greatest == n {
		return nil, cmp.Or(nt.checkStart(least, greatest, n), outOfRange(n, n))
	}
	for _, cycle := range cycles {
		for i, p := range cycle {
			g[p] = cycle[(i+1)%len(cycle)]
		}
	}
	return g, nil
}
