package construct

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/field"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/verify"
)

// Thetas returns every theta graph with so many edges, as theta(a,b,c) with a <= b <= c.
func Thetas(edges int) ([]design.Graph, error) {
	var graphs []design.Graph
	for a := 1; 3*a <= edges; a++ {
		for b := max(a, 2); a+2*b <= edges; b++ {
			g, err := design.Theta(a, b, edges-a-b)
			if err != nil {
				return nil, err
			}
			graphs = append(graphs, g)
		}
	}
	return graphs, nil
}

// residues returns the admissible orders modulo 2e, for a graph with e edges: 2e
// divides r(r-1), and any common divisor of the degrees divides r-1.
func residues(g design.Graph) (list []int) {
	e, common := g.Size(), commonDegree(g)
	for r := range 2 * e {
		if r*(r-1)%(2*e) == 0 && (r-1)%common == 0 {
			list = append(list, r)
		}
	}
	return list
}

// commonDegree returns the greatest common divisor of a graph's degrees.
func commonDegree(g design.Graph) (common int) {
	for v := range g.Order() {
		common = field.GCD(common, g.Degree(v))
	}
	return common
}

// A residueClass names the hosts on which the orders 2eu + r depend.
type residueClass struct {
	r         int
	direct    [3]design.Host // the orders with u = 0, 1 and 2
	holed     design.Host    // K(2e+r) - K(r)
	blockFill design.Host    // K(e,e,e)
}

func residueClasses(g design.Graph) ([]residueClass, error) {
	e := g.Size()
	if e == 0 {
		return nil, fmt.Errorf("the graph %v has no edges", g)
	}
	blockFill, err := design.Multipartite(e, e, e)
	if err != nil {
		return nil, err
	}
	var classes []residueClass
	for _, r := range residues(g) {
		c := residueClass{r: r, blockFill: blockFill}
		for u := range c.direct {
			if c.direct[u], err = design.Complete(2*e*u + r); err != nil {
				return nil, err
			}
		}
		c.holed, _ = design.Holed(2*e+r, r) // it is no larger than those
		classes = append(classes, c)
	}
	return classes, nil
}

// Ingredients returns the hosts whose decompositions into g give a design of
// every order that the divisibility conditions admit, from g's own order up.
func Ingredients(g design.Graph) ([]design.Host, error) {
	classes, err := residueClasses(g)
	if err != nil {
		return nil, err
	}
	hosts := []design.Host{classes[0].blockFill}
	for _, c := range classes {
		for _, h := range c.direct {
			if h.Order() >= g.Order() {
				hosts = append(hosts, h)
			}
		}
		if c.r > 1 {
			hosts = append(hosts, c.holed)
		}
	}
	return hosts, nil
}

// A Certificate is a set of verified designs. Its zero value is empty.
type Certificate struct{ have map[[2]string]bool }

// graphKey names a theta graph whatever its labelling, and any other by its edges.
func graphKey(g design.Graph) string {
	if paths, ok := g.ThetaPaths(); ok {
		return fmt.Sprint("theta", len(paths[0]), len(paths[1]), len(paths[2]))
	}
	edges := slices.SortedFunc(slices.Values(g.Edges()), func(a, b design.Edge) int { return slices.Compare(a[:], b[:]) })
	return fmt.Sprint(g.Order(), edges)
}

// Add verifies a design and, if it is valid, enters it.
func (c *Certificate) Add(ctx context.Context, d design.Design) error {
	if err := verify.Design(ctx, d); err != nil {
		return err
	}
	if c.have == nil {
		c.have = map[[2]string]bool{}
	}
	c.have[[2]string{graphKey(d.Graph), hostKey(d.Host)}] = true
	return nil
}

// A Spectrum is what a certificate proves about the orders of a graph's designs.
// There is a design of order n > 0 exactly when n modulo Modulus is among Residues
// and n is not among Exceptions, except possibly for the orders that Open describes.
type Spectrum struct {
	Modulus    int
	Residues   []int
	Exceptions []int    // proved by counting
	Open       []string // in words
	Missing    []design.Host
}

// Spectrum derives g's ingredients afresh and states what those at hand prove. It does no search.
func (c *Certificate) Spectrum(g design.Graph) (Spectrum, error) {
	classes, err := residueClasses(g)
	if err != nil {
		return Spectrum{}, err
	}
	s, key := Spectrum{Modulus: 2 * g.Size(), Residues: residues(g)}, graphKey(g)
	has := func(h design.Host) bool { return h.Size() == 0 || c.have[[2]string{key, hostKey(h)}] }
	// need reports whether all hosts are at hand, and notes those that are not.
	need := func(hosts ...design.Host) bool {
		all := true
		for _, h := range hosts {
			if all = all && has(h); !has(h) && !slices.ContainsFunc(s.Missing, func(m design.Host) bool { return hostKey(m) == hostKey(h) }) {
				s.Missing = append(s.Missing, h)
			}
		}
		return all
	}
	for _, class := range classes {
		for _, h := range class.direct {
			if orbit.Obstruction(g, h) != "" {
				s.Exceptions = append(s.Exceptions, h.Order())
			} else if !need(h) {
				s.Open = append(s.Open, fmt.Sprintf("n = %d", h.Order()))
			}
		}
		// The GDD has a large group exactly when u is 2 modulo 3.
		small, large := need(class.blockFill, class.holed, class.direct[1]), need(class.blockFill, class.holed, class.direct[2])
		from := fmt.Sprintf("n = %du + %d with u >= 3", s.Modulus, class.r)
		switch {
		case !small && !large:
			s.Open = append(s.Open, from)
		case !small:
			s.Open = append(s.Open, from+" and u = 0 or 1 (mod 3)")
		case !large:
			s.Open = append(s.Open, from+" and u = 2 (mod 3)")
		}
	}
	slices.Sort(s.Exceptions)
	return s, nil
}

// String states the spectrum, such as "n = 0, 1, 5, 16 (mod 20), except n = 5".
func (s Spectrum) String() string {
	list := func(numbers []int) string {
		return strings.ReplaceAll(strings.Trim(fmt.Sprint(numbers), "[]"), " ", ", ")
	}
	text := fmt.Sprintf("n = %s (mod %d)", list(s.Residues), s.Modulus)
	if len(s.Exceptions) > 0 {
		text += ", except n = " + list(s.Exceptions)
	}
	if len(s.Open) > 0 {
		text += ", with the possible exceptions " + strings.Join(s.Open, "; ")
	}
	return text
}
