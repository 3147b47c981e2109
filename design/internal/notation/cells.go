package notation

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/thetadesigns/gdesign/internal/scan"
)

// Cells describe a complete, multipartite or holed graph without its edges.
type Cells struct {
	Sizes        []int // the order alone, unless it is Multipartite
	Multipartite bool
	Hole         int
}

// ParseCells reads K20 or 20, K5,5,5 or K5^3, K48-K16 and K6-I. For any other
// text it returns false.
func ParseCells(s string) (c Cells, ok bool, err error) {
	t := scan.Tidy(s)
	if t != "" && strings.Trim(t, "0123456789") == "" {
		t = "k" + t
	}
	if m := minusFactorForm().FindStringSubmatch(t); m != nil && m[2] == "" {
		c, err = cocktailParty(m)
		return c, true, err
	}
	m := completeForm().FindStringSubmatch(t)
	if m == nil {
		return Cells{}, false, nil
	}
	c, err = cellsOf(m)
	return c, true, err
}

// cellsOf reads a match of completeForm.
func cellsOf(m []string) (c Cells, err error) {
	for term := range strings.SplitSeq(m[1], ",") {
		power, err := scan.Numbers(term, "^", 2)
		if err != nil {
			return Cells{}, err
		}
		power = append(power, 1)
		if err := scan.HostBounds().Check(len(c.Sizes)+power[1], 0); err != nil {
			return Cells{}, err
		}
		c.Sizes = append(c.Sizes, slices.Repeat(power[:1], power[1])...)
	}
	c.Multipartite = strings.ContainsAny(m[1], ",^")
	switch {
	case c.Multipartite && m[2]+m[3] != "":
		return Cells{}, errors.New("only a complete graph can have a hole")
	case m[2] != "":
		c.Hole = 2
	case m[3] != "":
		c.Hole, err = scan.Number(m[3])
	}
	if err != nil {
		return Cells{}, err
	}
	return c, c.Check()
}

// Check returns an error unless the cells make a host.
func (c Cells) Check() error {
	n := 0
	for _, size := range c.Sizes {
		if size < 1 && c.Multipartite {
			return fmt.Errorf("a part needs at least one point, not %d", size)
		}
		if err := cmp.Or(scan.HostBounds().Check(size, 0), scan.HostBounds().Check(n+size, 0)); err != nil {
			return err
		}
		n += size
	}
	switch {
	case c.Multipartite && len(c.Sizes) < 2:
		return errors.New("a multipartite host needs at least two parts")
	case c.Hole < 0 || c.Hole > n:
		return fmt.Errorf("a hole of %d points does not fit in K%d", c.Hole, n)
	}
	return nil
}

// String returns the notation.
func (c Cells) String() string {
	name := "K" + strings.ReplaceAll(strings.Trim(fmt.Sprint(c.Sizes), "[]"), " ", ",")
	if c.Hole > 1 {
		name += fmt.Sprintf("-K%d", c.Hole)
	}
	return name
}

// parts returns the sizes of the largest independent sets, in order.
func (c Cells) parts() []int {
	if c.Multipartite {
		return c.Sizes
	}
	sizes := slices.Repeat([]int{1}, c.Sizes[0]-c.Hole)
	if c.Hole > 0 {
		sizes = append(sizes, c.Hole)
	}
	return sizes
}

// graph lists the edges, in lexicographic order.
func (c Cells) graph(limit scan.Bounds) (Graph, error) {
	sizes := c.parts()
	g := Graph{Name: c.String()}
	edges := 0
	for _, size := range sizes {
		g.Order, edges = g.Order+size, edges+g.Order*size
	}
	if err := limit.Check(g.Order, edges); err != nil {
		return Graph{}, err
	}
	start := 0
	for _, size := range sizes {
		for p := start; p < start+size; p++ {
			for q := start + size; q < g.Order; q++ {
				g.Edges = append(g.Edges, [2]int{p, q})
			}
		}
		start += size
	}
	return g, nil
}

// minusFactorForm matches a complete or complete bipartite graph less a 1-factor.
var minusFactorForm = scan.Pattern(`^k(\d+)(?:,(\d+))?-(?:i|f|(\d+)k2)$`)

// cocktailParty returns K_n - I, whose missing edges are 0-1, 2-3 and so on.
func cocktailParty(m []string) (Cells, error) {
	n, err := scan.Number(m[1])
	err = cmp.Or(err, scan.HostBounds().Check(n, 0))
	switch {
	case err != nil:
		return Cells{}, err
	case n%2 == 1:
		return Cells{}, fmt.Errorf("the graph K%d has no 1-factor to take away, because its order is odd", n)
	case m[3] != "" && m[3] != strconv.Itoa(n/2):
		return Cells{}, fmt.Errorf("a 1-factor of K%d has %d edges, not %s", n, n/2, scan.Brief(m[3]))
	case n <= 2:
		return Cells{Sizes: []int{n}, Hole: n}, nil
	}
	return Cells{Sizes: slices.Repeat([]int{2}, n/2), Multipartite: true}, nil
}

// minusFactor reads a match of minusFactorForm. K_{n,n} loses the edges from i to n+i.
func minusFactor(m []string, limit scan.Bounds) (g Graph, err error) {
	var c Cells
	switch {
	case m[2] == "":
		c, err = cocktailParty(m)
	case m[2] != m[1] || m[3] != "" && m[3] != m[1]:
		err = errors.New("a 1-factor needs equal parts, and has an edge for each point of one")
	default:
		c.Sizes, err = scan.Numbers(m[1]+","+m[2], ",", 2)
		c.Multipartite = true
	}
	if err == nil {
		g, err = c.graph(limit)
	}
	g.Name = fmt.Sprintf("K%d-I", g.Order)
	g.Extended = true
	if m[2] != "" {
		g.Name = c.String() + "-I"
		g.Edges = slices.DeleteFunc(g.Edges, func(e [2]int) bool { return e[1]-e[0] == g.Order/2 })
	}
	return g, err
}

var foldForm = scan.Pattern(`^(\d+)(K\d+(?:,\d+)*)$`)

// Folds returns a warning for a host such as 2K6, by which papers mean a multigraph.
func Folds(name string) []string {
	m := foldForm().FindStringSubmatch(name)
	if m == nil || m[1] == "1" {
		return nil
	}
	return []string{fmt.Sprintf(
		"the host %s is %s disjoint copies of %s; to cover each edge %[2]s times, give %[3]s with --index %[2]s",
		name, m[1], m[2])}
}
