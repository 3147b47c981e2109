package group

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"

	"github.com/thetadesigns/gdesign/internal/field"
)

// A Catalogue makes groups, and keeps them. What it gives for an order is always
// the same. The zero value is ready, and safe for many goroutines.
type Catalogue struct {
	// Stop, if set, can be closed to make calls return at once, with what they have.
	Stop <-chan struct{}

	mu     sync.Mutex
	orders map[shelfKey]func() []entry
}

// An entry is a group with some of its automorphisms, which are drawn when first needed.
type entry struct {
	*Group
	automorphisms func() []automorphism
}

const (
	// perOrder bounds the groups of one order. Only orders that 32 divides have more.
	perOrder = 120
	// thorough is the order beyond which only abelian groups are extended.
	thorough = 400
	draws    = 24 // automorphisms of each group
)

// Of returns groups of the given order: the abelian ones, the cyclic one first, then
// their split extensions by cyclic groups, and then extensions of the others.
func (c *Catalogue) Of(order int) []*Group {
	var groups []*Group
	for _, e := range c.entries(order) {
		groups = append(groups, e.Group)
	}
	return groups
}

type shelfKey struct {
	order       int
	abelianOnly bool
}

func (c *Catalogue) entries(order int) []entry {
	return c.once(shelfKey{order, false}, func() []entry { return c.make(order) })
}

func (c *Catalogue) abelian(order int) []entry {
	return c.once(shelfKey{order, true}, func() (entries []entry) {
		for _, g := range abelian(order) {
			entries = append(entries, newEntry(g))
		}
		return entries
	})
}

func (c *Catalogue) once(key shelfKey, list func() []entry) []entry {
	c.mu.Lock()
	if c.orders == nil {
		c.orders = map[shelfKey]func() []entry{}
	}
	if c.orders[key] == nil {
		c.orders[key] = sync.OnceValue(list)
	}
	get := c.orders[key]
	c.mu.Unlock()
	return get()
}

// A shelf gathers groups that differ.
type shelf struct {
	stop   <-chan struct{}
	groups []*Group
	seen   map[uint64]bool
}

// add keeps a group if it seems new, or if it is known to be.
func (s *shelf) add(g *Group, isNew bool) {
	if s.seen == nil {
		s.seen = map[uint64]bool{}
	}
	if key := g.fingerprint(); (isNew || !s.seen[key]) && !s.full() {
		s.groups = append(s.groups, g.tabulate())
		s.seen[key] = true
	}
}

func (s *shelf) full() bool {
	select {
	case <-s.stop:
		return true
	default:
		return len(s.groups) >= perOrder
	}
}

func (c *Catalogue) make(order int) []entry {
	s := &shelf{stop: c.Stop}
	for _, e := range c.abelian(order) {
		s.add(e.Group, true)
	}
	divisors := field.Divisors(order)
	for _, k := range divisors[1:] {
		for _, n := range c.abelian(order / k) {
			s.addSplit(n, k, false)
		}
	}
	for _, split := range []bool{true, false} {
		for _, p := range field.Primes(order) {
			if order > thorough || s.full() {
				break
			}
			for _, n := range c.entries(order / p) {
				if !split {
					s.addNonSplit(n, p)
				} else if !n.IsAbelian() {
					s.add(n.times(p), false)
					s.addSplit(n, p, false)
				}
			}
		}
	}
	entries := make([]entry, len(s.groups))
	for i, g := range s.groups {
		entries[i] = newEntry(g)
	}
	return entries
}

func newEntry(g *Group) entry {
	return entry{
		g,
		sync.OnceValue(func() []automorphism {
			return g.randomAutomorphisms(draws, rand.New(rand.NewPCG(uint64(g.Order), 0)))
		}),
	}
}

// WithMultiplier returns groups N:Zk in which N has order m, and is its first m
// elements, and the element m acts on it faithfully with order k. The affine group
// over GF(m) is among them if there is one. Those with an abelian N come
// first, or alone; with k = 1 they are the abelian groups.
func (c *Catalogue) WithMultiplier(m, k int, abelianOnly bool) []*Group {
	const small = 130 // beyond this N is abelian
	s := &shelf{stop: c.Stop}
	for _, n := range c.abelian(m) {
		if k == 1 {
			s.add(n.Group, true)
		} else {
			s.addSplit(n, k, true)
		}
	}
	if m <= small && !abelianOnly {
		for _, n := range c.entries(m) {
			if !n.IsAbelian() && len(s.groups) < perOrder/4 {
				s.addSplit(n, k, true)
			}
		}
	}
	return s.groups
}

// abelian returns the abelian groups of an order, the cyclic one first. Each factor divides the next.
func abelian(order int) (groups []*Group) {
	var choose func(g *Group, rest, least int)
	choose = func(g *Group, rest, least int) {
		if rest == 1 {
			groups = append(groups, g)
			return
		}
		for _, f := range slices.Backward(field.Divisors(rest)[1:]) {
			if f%least == 0 && (f == rest || rest/f%f == 0) {
				choose(g.times(f).tabulate(), rest/f, f)
			}
		}
	}
	choose(trivial(), order, 1)
	return groups
}

// times returns the direct product with a cyclic group.
func (g *Group) times(k int) *Group {
	whole := g.extend(k, nil, 0)
	whole.Name = fmt.Sprintf("Z%d", k)
	if g.Order > 1 {
		whole.Name = bracket(g.Name, ":.") + " x " + whole.Name
	}
	return whole
}

func bracket(name, operators string) string {
	if strings.ContainsAny(name, operators) {
		return "(" + name + ")"
	}
	return name
}

// addSplit adds split extensions of n by Zk that are no direct products.
func (s *shelf) addSplit(n entry, k int, faithful bool) {
	if s.full() {
		return
	}
	add := func(twist automorphism, detail string, isNew bool) {
		if order := n.orderOf(twist); s.full() || order == 1 || faithful && order != k {
			return
		}
		g := n.extend(k, twist, 0)
		g.Name = fmt.Sprintf("%s:Z%d", bracket(n.Name, ":.x"), k)
		g.Detail = detail
		g.rename()
		s.add(g, isNew)
	}
	if len(n.Generators) == 1 && n.normal.Order == 1 {
		for _, a := range multipliers(n.Order, k) {
			twist := n.mapOf(func(x int) int { return a * x % n.Order })
			// Different groups of multipliers then make different groups, which may have one fingerprint.
			add(twist, fmt.Sprintf("multiplier %d", a), field.GCD(k, n.Order) == 1 &&
				n.orderOf(twist) == k &&
				(faithful || len(field.Primes(k)) == 1 && k%2 == 1))
		}
		return
	}
	if f, ok := field.New(n.Order); ok && n.IsAbelian() && len(n.Generators) == f.Degree && (f.Order-1)%k == 0 {
		root := f.Power((f.Order - 1) / k)
		add(n.mapOf(func(x int) int { return f.Mul(root, x) }), fmt.Sprintf(
			"the maps x -> ax + b of GF(%d) with a^%d = 1", f.Order, k), false)
	}
	if n.Order == 1 {
		return
	}
	if n.IsAbelian() && k%2 == 0 {
		add(n.mapOf(n.Inverse), "", false)
	}
	seen := map[uint64]int{}
	for _, a := range n.automorphisms() {
		order := n.orderOf(a)
		if twist := a.power(order / field.GCD(order, k)); n.isWorthTrying(twist, seen) {
			add(twist, "", false)
		}
	}
}

// isWorthTrying reports whether few automorphisms that move the elements so have been tried.
func (g *Group) isWorthTrying(a automorphism, seen map[uint64]int) bool {
	var key uint64
	for x, y := range a {
		shift := g.Mul(g.Inverse(x), int(y))
		key += Mix(uint64(g.OrderOf(x))<<48 + uint64(len(g.Class(x)))<<32 + uint64(g.OrderOf(shift))<<16 +
			uint64(g.OrderOf(g.Mul(shift, g.Inverse(x)))))
	}
	seen[key]++
	return seen[key] <= 2
}

// multipliers returns a generator of each cyclic group of units modulo m whose order divides k.
func multipliers(m, k int) (list []int) {
	taken := make([]bool, m)
	for a := 2; a < m; a++ {
		powers := []int{1}
		for x := a; x != 1 && len(powers) <= k; x = x * a % m {
			powers = append(powers, x)
		}
		if taken[a] || k%len(powers) != 0 {
			continue
		}
		for i, x := range powers {
			taken[x] = taken[x] || field.GCD(i, len(powers)) == 1
		}
		list = append(list, a)
	}
	return list
}

// addNonSplit adds extensions of n by an element whose p-th power is not the identity.
func (s *shelf) addNonSplit(n entry, p int) {
	if n.Order%p != 0 {
		return
	}
	seen := map[uint64]int{}
	for _, a := range n.automorphisms() {
		order := n.orderOf(a)
		for rest := order; rest%p == 0 && !s.full(); rest /= p {
			if twist := a.power(rest / p); n.isWorthTrying(twist, seen) {
				s.addCarries(n.Group, p, twist)
			}
		}
	}
}

// addCarries tries the elements that can be the p-th power of one that acts as twist.
func (s *shelf) addCarries(n *Group, p int, twist automorphism) {
	const most = 3
	inner := twist.power(p)
	tried := 0
	for z := n.Order - 1; z > 0 && tried < most; z-- {
		if int(twist[z]) != z || len(field.Primes(n.OrderOf(z)*p)) > 1 ||
			slices.ContainsFunc(n.Generators, func(x int) bool { return n.Conjugate(z, x) != int(inner[x]) }) {
			continue
		}
		g := n.extend(p, twist, z)
		g.Name = fmt.Sprintf("%s.Z%d", bracket(n.Name, ":.x"), p)
		g.rename()
		s.add(g, false)
		tried++
	}
}

// rename gives a new extension its usual name, if it has one.
func (g *Group) rename() {
	exponent, involutions := 0, 0
	for _, order := range g.orders {
		exponent = max(exponent, int(order))
		if order == 2 {
			involutions++
		}
	}
	switch {
	case g.Order == 2*exponent && involutions >= exponent:
		g.Name = fmt.Sprintf("D%d", g.Order)
		g.Detail = fmt.Sprintf("dihedral of order %d", g.Order)
	case g.Order == 2*exponent && involutions == 1 && exponent&(exponent-1) == 0:
		g.Name = fmt.Sprintf("Q%d", g.Order)
		g.Detail = ""
	case g.Order == 12 && exponent == 3:
		g.Name = "A4"
		g.Detail = ""
	case g.Order == exponent*exponent*exponent &&
		exponent%2 == 1 &&
		slices.Equal(field.Primes(exponent), []int{exponent}):
		g.Detail = fmt.Sprintf("the Heisenberg group of order %d", g.Order)
	}
}
