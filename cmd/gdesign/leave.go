package main

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/thetadesigns/gdesign/design"
)

// mostShown bounds the edges in the comment that lists a leave or an excess.
const mostShown = 500

// leaveLine returns a comment with the leave of a packing, or the excess of a covering,
// whose blocks are all written out. Points count from first.
func leaveLine(ctx context.Context, whole design.Design, first int) (string, error) {
	host := whole.Host
	name := "leave"
	sign := -1
	if host.Demand().Kind == design.Covering {
		name, sign = "excess", 1
	}
	// A table of all pairs may be too large. The edges that are shown start at the first few points of the leave.
	degrees := make([]int, host.Order())
	eachEdge(whole, func(p, q int) {
		degrees[p]++
		degrees[q]++
	})
	covers := make([][]uint16, host.Order())
	ends := 0
	for p, covered := range degrees {
		degree := sign * (covered - host.Index()*host.Degree(p))
		if degree > 0 && ends < 2*mostShown {
			covers[p] = make([]uint16, host.Order())
		}
		ends += degree
	}
	eachEdge(whole, func(p, q int) {
		if covers[p] != nil && covers[p][q] < math.MaxUint16 {
			covers[p][q]++
		}
	})
	var list strings.Builder
	shown := 0
	for p, row := range covers {
		for q := p + 1; q < len(row); q++ {
			times := sign * (int(row[q]) - host.Index())
			if times <= 0 || !host.Adjacent(p, q) {
				continue
			}
			for range min(times, mostShown-shown) {
				fmt.Fprintf(&list, " %d-%d", p+first, q+first)
				shown++
			}
		}
	}
	switch count := ends / 2; {
	case count == 0:
		list.WriteString(" none")
	case count > shown:
		fmt.Fprintf(&list, " and %d more", count-shown)
	}
	return fmt.Sprintf("# %s:%s\n", name, &list), ctx.Err()
}

// eachEdge visits each edge of each block, with its lesser point first.
func eachEdge(whole design.Design, visit func(p, q int)) {
	for _, family := range whole.Families {
		for block := range family.Blocks {
			for _, e := range whole.Graph.Edges() {
				p, q := block[e[0]], block[e[1]]
				visit(min(p, q), max(p, q))
			}
		}
	}
}
