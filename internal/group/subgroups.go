package group

import (
	"slices"

	"github.com/thetadesigns/gdesign/internal/field"
)

// A Subgroup stands for its conjugacy class.
type Subgroup struct {
	Generators []int
	Elements   []int // the identity first
	// Normaliser is the order of its normaliser.
	Normaliser int
}

// Generate returns the subgroup that some elements generate, without its Normaliser.
func (g *Group) Generate(generators ...int) *Subgroup {
	generators = g.fewest(generators)
	return &Subgroup{Generators: generators, Elements: g.Span(generators)}
}

// Weight is a number for an element's conjugacy class. The sum of the weights of a
// subgroup's elements is the same for its conjugates, and seldom for others.
func (g *Group) Weight(a int) uint64 { return Mix(uint64(g.classOf[a])) }

// Normalises reports whether x normalises h, whose elements are marked.
func (g *Group) Normalises(x int, h *Subgroup, in []bool) bool {
	return !slices.ContainsFunc(h.Generators, func(a int) bool { return len(g.Class(a)) > 1 && !in[g.Conjugate(x, a)] })
}

// Marks returns for each element whether it is in h.
func (g *Group) Marks(h *Subgroup) []bool {
	in := make([]bool, g.Order)
	for _, x := range h.Elements {
		in[x] = true
	}
	return in
}

// Subgroups returns solvable subgroups whose order divides the given one, about
// one from each conjugacy class, and at most so many. The trivial one is first. Each
// other comes from an earlier one that is normal in it and of prime index.
func (g *Group) Subgroups(dividing, most int) []*Subgroup {
	list := []*Subgroup{g.Generate()}
	seen := map[uint64]bool{}
	mayExtend := make([]bool, g.Order+1)
	for _, p := range field.Primes(field.GCD(g.Order, dividing)) {
		for power := p; power <= g.Order; power *= p {
			mayExtend[power] = true
		}
	}
	for i := 0; i < len(list); i++ {
		h := list[i]
		in := g.Marks(h)
		done := slices.Clone(in)
		for x := range g.Order {
			if !g.Normalises(x, h, in) {
				continue
			}
			// Each subgroup that is wanted is made by h and an element whose order is a power of a prime.
			h.Normaliser++
			if done[x] || len(list) == most || !mayExtend[g.OrderOf(x)] {
				continue
			}
			index := 1
			for y := x; !in[y]; y = g.Mul(y, x) {
				index++
			}
			if dividing%(index*len(h.Elements)) != 0 || field.Primes(index)[0] != index {
				continue
			}
			var key uint64
			for y, j := 0, 0; j < index; y, j = g.Mul(y, x), j+1 {
				for _, a := range h.Elements {
					z := g.Mul(y, a)
					key += g.Weight(z)
					done[z] = true
				}
			}
			if !seen[key] {
				list = append(list, g.Generate(append(slices.Clip(h.Generators), x)...))
				seen[key] = true
			}
		}
	}
	return list
}

// Type is the same for subgroups that an automorphism exchanges, and for few others.
func (g *Group) Type(h *Subgroup) (key uint64) {
	for _, x := range h.Elements {
		key += Mix(uint64(g.OrderOf(x))<<32 | uint64(len(g.Class(x))))
	}
	return key + uint64(h.Normaliser)
}
