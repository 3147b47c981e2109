package derive

import (
	"cmp"
	"math"
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/bounds"
	"github.com/thetadesigns/gdesign/internal/orbit"
)

// A Nearby is another problem, whose design may give one for a packing or a covering.
type Nearby struct {
	design.Problem
	// Handicap is a guess at how many times dearer it is than the likeliest.
	Handicap float64
	// Convert is nil if a design for this problem is one for the other as it stands.
	Convert Converter
}

// mostNearby bounds the problems that are tried. More would take effort from the likeliest.
const mostNearby = 24

// Near returns the problems near a packing or a covering, the likeliest first.
func Near(p design.Problem) []Nearby {
	list := asDecomposition(p)
	switch d := p.Host.Demand(); {
	case p.Group != nil && !p.Group.IsTrivial() || !p.Host.IsComplete():
	case d.InRounds && d.Kind == design.Packing:
		if isComplete(p.Graph) && p.Host.Index() == 1 { // its cone is far quicker
			list = nil
		}
		list = append(resolvable(p), list...)
	case !d.InRounds:
		list = slices.Concat(list, otherHosts(p), smallerCoverings(p))
	}
	slices.SortStableFunc(list, func(a, b Nearby) int { return cmp.Compare(a.Handicap, b.Handicap) })
	near := slices.Clone(list[:min(len(list), mostNearby)])
	for i := range near { // the guesses are rough, so a later place counts against a problem too
		near[i].Handicap *= float64(1+i) / list[0].Handicap
	}
	return near
}

func isComplete(g design.Graph) bool { return 2*g.Size() == g.Order()*(g.Order()-1) }

// asDecomposition returns the problem itself, if its blocks would have just the host's edges.
func asDecomposition(p design.Problem) []Nearby {
	whole := p.WholeRounds()
	if whole.Host.Demand().Size*whole.Graph.Size() != p.Host.Index()*p.Host.Size() {
		return nil
	}
	whole.Host, _ = whole.Host.WithDemand(design.Demand{}) // any host can have that
	return []Nearby{{Problem: whole, Handicap: 1}}
}

// resolvable returns the decompositions into enough rounds, of the host less some equal cliques.
func resolvable(p design.Problem) (list []Nearby) {
	g := p.Graph
	n := p.Host.Order()
	wanted := p.Host.Demand().Size
	degree := 2 * g.Size() / g.Order() // that a round gives each point
	if degree*g.Order() != 2*g.Size() || p.Host.Index() > 1 {
		return nil
	}
	for rounds := wanted; rounds*degree < n; rounds++ {
		part := n - rounds*degree
		if n%part != 0 {
			continue
		}
		handicap := float64(1 + rounds - wanted)
		if isComplete(g) {
			cone, err := NewCone(g, n, part, rounds)
			if err == nil && bounds.Obstruction(cone.Graph, cone.Host) == "" {
				list = append(list, Nearby{Problem: cone.Problem, Handicap: handicap, Convert: cone.firstRounds})
			}
		} else if host, err := design.Multipartite(slices.Repeat([]int{part}, n/part)...); err == nil && part > 1 {
			inRounds := design.Problem{Graph: p.WholeRounds().Graph, Host: host}
			list = append(list, Nearby{Problem: inRounds, Handicap: 2 * handicap, Convert: firstBlocks})
		}
	}
	return list
}

// A partition is a host with equal parts and a last one. With parts of 1, the last is a hole.
type partition struct{ points, part, last int }

func (t partition) parts() int { return (t.points - t.last) / t.part }

func (t partition) host(index int) (host design.Host, err error) {
	if t.part == 1 {
		host, err = design.Holed(t.points, t.last)
	} else {
		sizes := slices.Repeat([]int{t.part}, t.parts())
		if t.last > 0 {
			sizes = append(sizes, t.last)
		}
		host, err = design.Multipartite(sizes...)
	}
	if err != nil {
		return host, err
	}
	return host.WithIndex(index)
}

// otherHosts returns the hosts with about as many points, complete or with a hole or
// parts, whose decompositions may be near enough.
func otherHosts(p design.Problem) (list []Nearby) {
	// Beyond these, too much is left for the local search that follows.
	const (
		mostLacking = 3
		largestPart = 12
		largestLast = 40
	)
	n, v := p.Host.Order(), p.Graph.Order()
	for points := max(n-mostLacking, v); points <= n+v; points++ {
		for part := 1; part <= largestPart; part++ {
			for last := points % part; last <= min(points/2, largestLast); last += part {
				if nearby, ok := otherHost(p, partition{points, part, last}); ok {
					list = append(list, nearby)
				}
			}
		}
	}
	return list
}

func otherHost(p design.Problem, t partition) (_ Nearby, ok bool) {
	if t.last == t.part || t.part > 1 && t.parts() < 2 { // it is listed with no last part, or is too plain to help
		return Nearby{}, false
	}
	host, err := t.host(p.Host.Index())
	if err != nil || t.points == p.Host.Order() && host.IsComplete() {
		return Nearby{}, false
	}
	if host.Index()*host.Size()%p.Graph.Size() != 0 || bounds.Obstruction(p.Graph, host) != "" {
		return Nearby{}, false
	}
	handicap, ok := outlook(p, host, t)
	return Nearby{Problem: design.Problem{Graph: p.Graph, Host: host}, Handicap: handicap, Convert: deletePoints}, ok
}

// outlook counts the blocks that a decomposition of another host would give, if the extra points
// are deleted from its last part, or the lacking ones join every part. It returns a handicap,
// and whether those blocks may meet the demand.
func outlook(p design.Problem, host design.Host, t partition) (handicap float64, ok bool) {
	// Each so many blocks that are left to a local search count as much as the decomposition.
	const blocksPerHandicap = 8
	d, index := p.Host.Demand(), p.Host.Index()
	extra := t.points - p.Host.Order()
	common := max(-extra, 0)

	blocks := float64(index * host.Size() / p.Graph.Size())
	filling := float64(t.parts())*bestSize(p, t.part+common) + bestSize(p, t.last-extra)
	// So many blocks go through the points that are deleted.
	through := float64(max(extra, 0)*index*host.Degree(t.points-1)) / float64(orbit.NewPattern(p.Graph).Degrees[0])
	if t.last < extra {
		through -= float64(index * extra * (extra - 1) / 2)
	}
	margin := blocks + filling - through - float64(d.Size)
	if d.Kind == design.Covering {
		margin = float64(d.Size) - blocks - math.Ceil(filling-through/float64(p.Graph.Order()))
	}
	handicap = 1 + filling/blocksPerHandicap + float64(common)
	if !host.IsComplete() {
		handicap *= 2
	}
	return handicap, margin >= 0
}

// bestSize returns the bound for a problem like p on fewer points.
func bestSize(p design.Problem, points int) float64 {
	host := completeLike(p, max(points, 1))
	if size, _ := bounds.Bound(p.Graph, host); size != bounds.NoCovering {
		return float64(size)
	}
	return 1 / float64(p.Graph.Order()/points) // several such parts share a block
}

// completeLike returns a complete host, no larger than p's, that asks for the best design of p's kind and index.
func completeLike(p design.Problem, points int) design.Host {
	host, _ := design.Complete(points) // p's host shows that all three are within the limits
	host, _ = host.WithIndex(p.Host.Index())
	host, _ = host.WithDemand(design.Demand{Kind: p.Host.Demand().Kind})
	return host
}

// smallerCoverings returns coverings by smaller complete graphs, whose points can be blown up.
func smallerCoverings(p design.Problem) (list []Nearby) {
	n := p.Host.Order()
	v := p.Graph.Order()
	d := p.Host.Demand()
	if d.Kind != design.Covering || !isComplete(p.Graph) {
		return nil
	}
	for k := 2; k < v; k++ {
		edges := slices.DeleteFunc(slices.Clone(p.Graph.Edges()), func(e design.Edge) bool { return e[1] >= k })
		g, _ := design.NewGraph("", k, edges) // it is part of a graph
		for points := n * k / v; points <= (n*k+v-1)/v+1 && points < n; points++ {
			host := completeLike(p, points)
			fewest, _ := bounds.Bound(g, host)
			if fewest > d.Size || points <= k {
				continue
			}
			handicap := 2.0
			if v%k != 0 || points*v < n*k { // the points cannot all be blown up alike
				handicap *= 2
			}
			for _, blocks := range slices.Compact([]int{fewest, d.Size}) {
				demand := design.Demand{Kind: design.Covering, Size: blocks}
				if blocks*g.Size() == host.Index()*host.Size() {
					demand = design.Demand{}
				}
				small := design.Problem{Graph: g}
				small.Host, _ = host.WithDemand(demand) // it is no larger than p's
				list = append(list, Nearby{Problem: small, Handicap: handicap, Convert: blowUp})
			}
		}
	}
	return list
}
