package solve_test

import (
	"bytes"
	"os/exec"
	"slices"
	"testing"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/dlx"
	"github.com/thetadesigns/gdesign/internal/testkit"
	"github.com/thetadesigns/gdesign/verify"
)

// This is the second method for n10 on K16, of results/open/README.md. It
// shares nothing with the search a point at a time.
// The vertices 0 to 3 have degree 4, and a point of degree 15 takes three of those at most.
// The 12 blocks have 48, so each point takes three, and those K4 are a configuration (16_3,
// 12_4). nauty lists them, and none extends to a design.
func TestN10HasNoDesignOfOrder16(t *testing.T) {
	if !*whole {
		t.Skip("nauty takes half a minute, so this needs -whole")
	}
	testkit.Need(t, "nauty-genbg")
	out, err := exec.CommandContext(t.Context(), "nauty-genbg", "-q", "-d4:3", "-D4:3", "-Z1", "12", "16").Output()
	testkit.OK(t, err)
	incidences, err := design.Notation{}.ReadGraphs(bytes.NewReader(out))
	if err != nil || len(incidences) != 574 { // as published by Betten and Betten, as recalled
		t.Fatal(len(incidences), err)
	}
	const clique = "0-1,0-2,0-3,1-2,1-3,2-3,"
	for edges, want := range map[string]bool{"1-4,2-4,3-4,0-5": false, "0-4,1-4,0-5,2-5": true} {
		// the second shows that the search finds what exists
		p := testkit.Problem(t, clique+edges, "K16", "auto")
		exists := slices.ContainsFunc(incidences, func(incidence design.Graph) bool {
			blocks := extendCliques(t, p.Graph, incidence)
			return blocks != nil &&
				verify.Design(t.Context(), design.Design{
					Graph:    p.Graph,
					Host:     p.Host,
					Families: []design.Family{design.NewFamily(nil, blocks...)},
				}) == nil
		})
		if exists != want {
			t.Errorf("K4 with %s: %v", edges, exists)
		}
	}
}

// extendCliques makes a copy of g, whose first four vertices are a clique, of
// each of 12 cliques, so that no two share an edge.
func extendCliques(t *testing.T, g, incidence design.Graph) []design.Block {
	type edges [16]uint16
	var taken edges
	cliques := make([]design.Block, 12)
	for i := range cliques {
		for _, p := range incidence.Neighbors(i) {
			cliques[i] = append(cliques[i], p-12)
			for _, q := range incidence.Neighbors(i) {
				taken[p-12] |= 1 << (q - 12)
			}
		}
	}
	with := func(set edges, block design.Block) (edges, bool) {
		for _, e := range g.Edges()[6:] {
			p, q := block[e[0]], block[e[1]]
			if set[p]>>q&1 == 1 {
				return set, false
			}
			set[p], set[q] = set[p]|1<<q, set[q]|1<<p
		}
		return set, true
	}
	var copies []design.Block
	cover := dlx.New(len(cliques)+16*16, 0) // the cliques, and then the pairs
	for pair := range 16 * 16 {
		if p, q := pair/16, pair%16; p >= q || taken[p]>>q&1 == 1 {
			copies = append(copies, nil)
			testkit.OK(t, cover.Add(len(cliques)+pair))
		}
	}
	for i, c := range cliques {
		seen := map[edges]bool{}
		for code := range 1 << 16 {
			block := design.Block{c[code&3], c[code>>2&3], c[code>>4&3], c[code>>6&3], code >> 8 & 15, code >> 12}
			if 1<<block[0]|1<<block[1]|1<<block[2]|1<<block[3] != 1<<c[0]|1<<c[1]|1<<c[2]|1<<c[3] ||
				block[4] == block[5] ||
				slices.Contains(c, block[4]) ||
				slices.Contains(c, block[5]) {
				continue
			}
			if set, fits := with(taken, block); fits && !seen[set] {
				items := []int{i}
				for _, e := range g.Edges()[6:] {
					items = append(items, len(cliques)+16*min(block[e[0]], block[e[1]])+max(block[e[0]], block[e[1]]))
				}
				seen[set], copies = true, append(copies, block)
				testkit.OK(t, cover.Add(items...))
			}
		}
	}
	result, err := cover.First(t.Context(), dlx.Config{})
	testkit.OK(t, err)
	var blocks []design.Block
	for _, option := range result.Solution {
		if copies[option] != nil {
			blocks = append(blocks, copies[option])
		}
	}
	return blocks
}
