package testkit

import (
	"slices"

	"pgregory.net/rapid"

	"github.com/thetadesigns/gdesign/design"
)

// WithDemand returns a problem with another demand.
func WithDemand(t T, p design.Problem, d design.Demand) design.Problem {
	t.Helper()
	var err error
	p.Host, err = p.Host.WithDemand(d)
	OK(t, err)
	return p
}

// DemandProblem draws a problem of index 1 or 2 that asks for the best packing,
// covering or schedule, and is small enough for [BySize].
func DemandProblem(t *rapid.T) design.Problem {
	p := SmallProblem(t)
	d := design.Demand{Kind: rapid.SampledFrom([]design.Kind{design.Packing, design.Covering}).Draw(t, "kind")}
	if rapid.IntRange(0, 2).Draw(t, "rounds") == 0 {
		named := rapid.SampledFrom([]string{
			"K2 K4", "K2 K6", "K3 K6", "P3 K6", "K2 K2,2,2", "P3 K3,3", "K2 K3,3", "C4 K4", "C5 K5", "g6:B_ K6",
		}).Draw(t, "named")
		p = Case(t, named+" trivial")
		d = design.Demand{Kind: design.Packing, InRounds: true}
		gen := design.Perm(rapid.Permutation([]int{0, 1, 2, 3, 4, 5}[:p.Host.Order()]).Draw(t, "generator"))
		if rapid.Bool().Draw(t, "group") && (design.Group{gen}).Check(p.Host) == nil {
			p.Group = &design.Group{gen}
		}
	} else if n := p.Host.Order(); n <= 6 && rapid.Bool().Draw(t, "complete") {
		p.Host, _ = design.Complete(n) // it is small
	}
	return WithDemand(t, AtIndex(t, p, rapid.IntRange(1, 2).Draw(t, "index")), d)
}

// BySize returns, for each size up to a greatest, the packings or coverings that a problem's group
// preserves; or false if they are too many. Each is a sorted list of sets of edges: of its blocks or,
// if it is in rounds, of those. It tries every multiset of orbits.
func BySize(p design.Problem, greatest int) (designs [][][]uint64, ok bool) {
	d := p.Host.Demand()
	all := design.Problem{Graph: p.Graph, Host: p.Host, Group: &design.Group{}}
	if d.InRounds {
		var edges []design.Edge
		for first := 0; first < p.Host.Order(); first += p.Graph.Order() {
			for _, e := range p.Graph.Edges() {
				edges = append(edges, design.Edge{first + e[0], first + e[1]})
			}
		}
		all.Graph, _ = design.NewGraph("", p.Host.Order(), edges) // the vertices divide the points
	}
	var orbits [][]uint64
	for _, one := range CopyOrbits(all) {
		own := []uint64{one}
		for i := 0; i < len(own); i++ {
			for _, g := range *p.Group {
				if image := uint64(edgeSet(own[i]).under(g)); !slices.Contains(own, image) {
					own = append(own, image)
				}
			}
		}
		if slices.Min(own) == one {
			orbits = append(orbits, own)
		}
	}
	var left [64]int
	for e := range p.Host.Edges() {
		left[8*e[0]+e[1]] = p.Host.Index()
	}
	designs = make([][][]uint64, greatest+1)
	nodes := 30_000
	var extend func(chosen []uint64, from int, left [64]int)
	extend = func(chosen []uint64, from int, left [64]int) {
		nodes--
		if d.Kind == design.Packing || slices.Max(left[:]) <= 0 {
			designs[len(chosen)] = append(designs[len(chosen)], slices.Sorted(slices.Values(chosen)))
		}
		for i := from; i < len(orbits) && nodes > 0; i++ {
			next := left
			for _, block := range orbits[i] {
				take(&next, block, 1)
			}
			if len(chosen)+len(orbits[i]) <= greatest && (d.Kind == design.Covering || slices.Min(next[:]) >= 0) {
				extend(slices.Concat(chosen, orbits[i]), i, next)
			}
		}
	}
	extend(nil, 0, left)
	return designs, nodes > 0
}
