package testkit

import (
	"bytes"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/instances"
)

// Problem parses a problem.
func Problem(t T, graph, host, group string) (p design.Problem) {
	t.Helper()
	var err error
	p.Graph, err = design.ParseGraph(graph)
	OK(t, err)
	p.Host, err = design.ParseHost(host)
	OK(t, err)
	p.Group, err = design.ParseGroup(group, p.Host)
	OK(t, err)
	return p
}

// Records reads records, all of which must be good.
func Records(t T, text []byte) (records []design.Record) {
	t.Helper()
	for rec, err := range design.ReadRecords(bytes.NewReader(text)) {
		OK(t, err)
		records = append(records, rec)
	}
	return records
}

// Suite reads an embedded suite.
func Suite(t T, name string) []design.Record {
	t.Helper()
	text, err := instances.Read(name)
	OK(t, err)
	return Records(t, text)
}

// SmallProblem draws a pattern, a group with up to two generators, and a host
// that is a union of its edge orbits, all small enough for [BruteForce]. Most
// hosts are built from copies of the pattern, so that designs often exist.
func SmallProblem(t *rapid.T) design.Problem {
	g := smallGraph(t)
	n := rapid.IntRange(g.Order(), 7).Draw(t, "points")
	points := make([]int, n)
	for p := range points {
		points[p] = p
	}
	group := design.Group{}
	for range rapid.IntRange(0, 2).Draw(t, "generators") {
		gen := rapid.Permutation(points).Draw(t, "generator")
		for range rapid.IntRange(0, 1).Draw(t, "squarings") {
			gen = image(gen, gen)
		}
		group = append(group, gen)
	}
	var edges []design.Edge
	add := func(p, q int) {
		if e := (design.Edge{min(p, q), max(p, q)}); p != q && !slices.Contains(edges, e) {
			edges = append(edges, e)
		}
	}
	for range rapid.SampledFrom([]int{1, 1, 2, 3, 30}).Draw(t, "copies") {
		block := rapid.Permutation(points).Draw(t, "copy")
		for _, e := range g.Edges() {
			add(block[e[0]], block[e[1]])
		}
	}
	for i := 0; i < len(edges); i++ {
		for _, gen := range group {
			add(gen[edges[i][0]], gen[edges[i][1]])
		}
	}
	h, err := design.NewHost("", n, edges)
	OK(t, err)
	return design.Problem{Graph: g, Host: h, Group: &group}
}

func smallGraph(t *rapid.T) design.Graph {
	v := rapid.IntRange(3, 5).Draw(t, "vertices")
	complete, err := design.Complete(v)
	OK(t, err)
	pairs := rapid.Permutation(slices.Collect(complete.Edges())).Draw(t, "edges")
	g, err := design.NewGraph("", v, pairs[:rapid.IntRange(2, min(6, len(pairs))).Draw(t, "size")])
	OK(t, err)
	return g
}

func image(points, gen []int) []int {
	out := make([]int, len(points))
	for i, p := range points {
		out[i] = gen[p]
	}
	return out
}

// Case parses "GRAPH HOST GROUP".
func Case(t T, text string) design.Problem {
	t.Helper()
	fields := strings.SplitN(text, " ", 3)
	return Problem(t, fields[0], fields[1], fields[2])
}

// AtIndex returns a problem with another index.
func AtIndex(t T, p design.Problem, index int) design.Problem {
	t.Helper()
	var err error
	p.Host, err = p.Host.WithIndex(index)
	OK(t, err)
	return p
}

// FoldedProblem draws a problem of index 2 or 3 that is small enough for [Designs].
func FoldedProblem(t *rapid.T) design.Problem {
	for {
		p := AtIndex(t, SmallProblem(t), rapid.IntRange(2, 3).Draw(t, "index"))
		size := p.Host.Index() * p.Host.Size()
		if size <= 30 && size <= 6*p.Graph.Size() && (size%p.Graph.Size() == 0 || size <= 10) {
			return p
		}
	}
}
