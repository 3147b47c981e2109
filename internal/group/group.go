// Package group has abstract finite groups, and makes a catalogue of them.
//
// Every solvable group is a tower of cyclic extensions, and that is the one
// construction here (group.go). catalogue.go makes the groups of an order from
// smaller ones and their automorphisms (automorphisms.go). subgroups.go and
// cosets.go give what a group can act on, and perms.go goes the other way, from
// permutations to the group.
package group

import (
	"slices"

	"github.com/thetadesigns/gdesign/internal/field"
)

// MaxOrder bounds a group's order.
const MaxOrder = 20_000

// A Group has the elements 0 to Order-1, of which 0 is the identity. It is read-only.
type Group struct {
	Order int
	// Name gives the structure as the ATLAS and GAP do: x is a direct product, a
	// colon a split extension, and a dot any other.
	Name string
	// Detail says more in words, or is empty.
	Detail     string
	Generators []int

	// An extension has the elements n t^i, numbered n + i*normal.Order, for i below
	// steps. Conjugation by t^i is twists[i], and t^steps is carry.
	normal       *Group
	steps, carry int
	twists       []automorphism
	product      func(a, b int) int // in place of that
	table        []uint16           // of a small group

	inverse, orders, classOf []uint16
	classes                  [][]uint16
}

func trivial() *Group {
	g := &Group{Order: 1, Name: "1", table: []uint16{0}}
	g.analyse()
	return g
}

// extend returns the extension of n by an element t that acts as twist, and whose
// power t^steps is carry. So twist must fix carry, and its power be conjugation by it.
func (g *Group) extend(steps int, twist automorphism, carry int) *Group {
	whole := &Group{
		Order:      g.Order * steps,
		Generators: append(slices.Clip(g.Generators), g.Order),
		normal:     g,
		steps:      steps,
		carry:      carry,
	}
	for power := g.identity(); twist != nil && len(whole.twists) < steps; power = twist.after(power) {
		whole.twists = append(whole.twists, power)
	}
	whole.analyse()
	return whole
}

// tabulate makes the products of a small group quick, before others are built on it.
func (g *Group) tabulate() *Group {
	if g.Order <= 128 && g.table == nil {
		table := make([]uint16, g.Order*g.Order)
		for i := range table {
			table[i] = uint16(g.Mul(i/g.Order, i%g.Order))
		}
		g.table = table
	}
	return g
}

// Mul returns the product ab.
func (g *Group) Mul(a, b int) int {
	switch {
	case g.table != nil:
		return int(g.table[a*g.Order+b])
	case g.product != nil:
		return g.product(a, b)
	case g.normal.Order == 1 && a+b < g.steps:
		return a + b
	case g.normal.Order == 1:
		return a + b - g.steps
	}
	size := uint32(g.normal.Order)
	i := int(uint32(a) / size)
	x := int(uint32(a) % size)
	j := int(uint32(b) / size)
	y := int(uint32(b) % size)
	if g.twists != nil {
		y = int(g.twists[i][y])
	}
	x = g.normal.Mul(x, y)
	if i+j < g.steps {
		return x + (i+j)*int(size)
	}
	if g.carry != 0 {
		x = g.normal.Mul(x, g.carry)
	}
	return x + (i+j-g.steps)*int(size)
}

// Inverse returns the inverse of a.
func (g *Group) Inverse(a int) int { return int(g.inverse[a]) }

// OrderOf returns the order of a.
func (g *Group) OrderOf(a int) int { return int(g.orders[a]) }

// ClassOf numbers the conjugacy class of a.
func (g *Group) ClassOf(a int) int { return int(g.classOf[a]) }

// Class returns the conjugates of a.
func (g *Group) Class(a int) []uint16 { return g.classes[g.classOf[a]] }

// Conjugate returns x a x^-1.
func (g *Group) Conjugate(x, a int) int { return g.Mul(g.Mul(x, a), g.Inverse(x)) }

// IsAbelian reports whether all elements commute.
func (g *Group) IsAbelian() bool { return len(g.classes) == g.Order }

// Power returns a^k.
func (g *Group) Power(a, k int) (power int) {
	for k %= g.OrderOf(a); k > 0; k, a = k/2, g.Mul(a, a) {
		if k%2 == 1 {
			power = g.Mul(power, a)
		}
	}
	return power
}

// analyse finds the inverses, the orders and the conjugacy classes.
func (g *Group) analyse() {
	g.inverse = make([]uint16, g.Order)
	g.orders = make([]uint16, g.Order)
	g.classOf = make([]uint16, g.Order)
	var powers []int
	for a := range g.Order {
		if g.orders[a] > 0 {
			continue
		}
		powers = append(powers[:0], 0)
		for x := a; x != 0; x = g.Mul(x, a) {
			powers = append(powers, x)
		}
		for i, x := range powers {
			g.inverse[x] = uint16(powers[(len(powers)-i)%len(powers)])
			g.orders[x] = uint16(len(powers) / field.GCD(i, len(powers)))
		}
	}
	g.Generators = g.fewest(g.Generators)
	all := make([]uint16, 1, g.Order)
	g.classes = [][]uint16{all[:1:1]}
	for a := 1; a < g.Order; a++ {
		if g.classOf[a] > 0 {
			continue
		}
		start := len(all)
		class := uint16(len(g.classes))
		all = append(all, uint16(a))
		g.classOf[a] = class
		for i := start; i < len(all); i++ {
			for _, x := range g.Generators {
				if b := g.Conjugate(x, int(all[i])); g.classOf[b] == 0 {
					all = append(all, uint16(b))
					g.classOf[b] = class
				}
			}
		}
		g.classes = append(g.classes, slices.Clip(all[start:]))
	}
}

// fewest drops the generators that those of greater order make redundant.
func (g *Group) fewest(generators []int) (kept []int) {
	generators = slices.SortedStableFunc(slices.Values(generators), func(a, b int) int {
		return g.OrderOf(b) - g.OrderOf(a)
	})
	for _, x := range generators {
		if !slices.Contains(g.Span(kept), x) {
			kept = append(kept, x)
		}
	}
	return kept
}

// Span lists the subgroup that some elements generate, in the order that
// multiplying by them on the left reaches its elements.
func (g *Group) Span(generators []int) []int {
	elements := []int{0}
	seen := make([]bool, g.Order)
	seen[0] = true
	for i := 0; i < len(elements); i++ {
		for _, x := range generators {
			if y := g.Mul(x, elements[i]); !seen[y] {
				elements = append(elements, y)
				seen[y] = true
			}
		}
	}
	return elements
}

// Mix scrambles a number, so that a sum of such is a hash of a multiset.
func Mix(x uint64) uint64 {
	x = (x + 0x9e3779b97f4a7c15) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>29) * 0x94d049bb133111eb
	return x ^ x>>32
}

// fingerprint is the same for isomorphic groups, and seldom for others. It colours
// the classes by their order and size, and refines by their powers and roots.
func (g *Group) fingerprint() (sum uint64) {
	colours := make([]uint64, len(g.classes))
	var powers [][]int
	for i, class := range g.classes {
		colours[i] = uint64(len(class))<<32 | uint64(g.orders[class[0]])
	}
	for _, k := range []int{2, 3, 5, 7} {
		images := make([]int, len(colours))
		for i, class := range g.classes {
			images[i] = g.ClassOf(g.Power(int(class[0]), k))
			if images[i] == i {
				colours[i] += 1 << (20 + k)
			}
		}
		powers = append(powers, images)
	}
	for range 3 {
		next := make([]uint64, len(colours))
		for k, images := range powers {
			for i, image := range images {
				next[i] += Mix(colours[i] + Mix(colours[image]+uint64(k)))
				next[image] += Mix(^colours[i] + uint64(k))
			}
		}
		colours = next
	}
	for _, colour := range colours {
		sum += Mix(colour)
	}
	return sum
}
