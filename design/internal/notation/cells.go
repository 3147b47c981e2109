package notation

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/thetadesigns/gdesign/design/internal/scan"
)

// Cells describe a complete, multipartite or holed graph without its edges.
type Cells struct {
	Sizes        []int // the order alone, unless it is Multipartite
	Multipartite bool
	Hole         int
}

// ParseCells reads K20 or 20, K5,5,5 or K5^3, and K48-K16. For any other text it returns false.
func ParseCells(s string) (c Cells, ok bool, err error) {
	t := scan.Tidy(s)
	if t != "" && strings.Trim(t, "0123456789") == "" {
		t = "k" + t
	}
	m := completeForm.FindStringSubmatch(t)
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
	switch c.Multipartite = strings.ContainsAny(m[1], ",^"); {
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

// graph lists the edges, in lexicographic order.
func (c Cells) graph(limit scan.Bounds) (Graph, error) {
	sizes := c.Sizes
	if !c.Multipartite {
		sizes = append(slices.Repeat([]int{1}, sizes[0]-c.Hole), c.Hole)
	}
	g, edges := Graph{Name: c.String()}, 0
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
