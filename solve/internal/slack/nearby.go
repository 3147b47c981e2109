package slack

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/bounds"
	"github.com/thetadesigns/gdesign/internal/effort"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/internal/supply"
	"github.com/thetadesigns/gdesign/solve/internal/race"
	"github.com/thetadesigns/gdesign/verify"
)

// A nearby is an engine that first solves another problem, and then makes of that a design for the one that was asked.
type nearby struct {
	design.Problem
	engines  []race.Engine
	handicap float64
	inner    *race.Inner
	// finish returns placements of the pattern, or nil.
	finish func(ctx context.Context, a *race.Attempt, whole []design.Block, families []design.Family) ([]design.Block, error)
}

// mostNearby bounds the problems that are tried, the likeliest first. Each later one gets less effort.
const mostNearby = 24

// Nearby returns an engine for each problem near p whose design may give one for p. The given engines are those for decompositions.
func Nearby(p design.Problem, exact []race.Engine) (engines []race.Engine) {
	var list []nearby
	whole := p.WholeRounds()
	if whole.Host.Demand().Size*whole.Graph.Size() == p.Host.Index()*p.Host.Size() {
		whole.Host, _ = whole.Host.WithDemand(design.Demand{}) // any host can have that
		list = append(list, nearby{Problem: whole, handicap: 1})
	}
	switch d := p.Host.Demand(); {
	case p.Group != nil && !p.Group.IsTrivial() || !p.Host.IsComplete():
	case d.InRounds && d.Kind == design.Packing:
		if v := p.Graph.Order(); 2*p.Graph.Size() == v*(v-1) && p.Host.Index() == 1 { // its cone is far quicker
			list = nil
		}
		list = append(resolvable(p), list...)
	case !d.InRounds:
		list = slices.Concat(list, neighbours(p), smaller(p, exact))
	}
	slices.SortStableFunc(list, func(a, b nearby) int { return cmp.Compare(a.handicap, b.handicap) })
	for i, e := range list[:min(len(list), mostNearby)] {
		if e.handicap *= float64(1+i) / list[0].handicap; e.engines == nil {
			e.engines = exact
		}
		engines = append(engines, &e)
	}
	return engines
}

func (e *nearby) Handicap() float64 { return e.handicap / 2 }

func (e *nearby) Suits(_ design.Graph, l *race.Line) race.Manner {
	if !l.Decisive {
		return 0
	}
	return race.Steady | race.Serial
}

func (e *nearby) Try(ctx context.Context, a *race.Attempt) (race.Outcome, error) {
	if e.inner == nil {
		e.inner = new(a.Inner(e.Problem, e.engines))
	}
	var result race.Result
	families, err := supply.Construct(ctx, e.Problem, a.Random.Uint64(), a.Steps)
	if families == nil && err == nil {
		result, err = e.inner.More(ctx, a.Steps)
		families = result.Families
	}
	if families != nil { // if this one cannot be finished, the next turn takes another
		e.inner = nil
	}
	switch {
	case err != nil:
		return race.Outcome{}, err
	case families == nil && result.Cause != effort.OutOfSteps:
		return race.Outcome{Verdict: race.Declined}, nil
	case families == nil:
		return race.Outcome{}, nil
	case e.finish == nil && len(families) == 1 && (a.Line.Free || e.Group != nil):
		return race.Outcome{Verdict: race.Found, Blocks: slices.Collect(families[0].Blocks), Group: families[0].Group, GroupName: result.GroupName}, nil
	}
	whole, err := verify.Expand(ctx, design.Design{Graph: e.Graph, Host: e.Host, Families: families})
	if err != nil {
		return race.Outcome{}, err
	}
	blocks := slices.Collect(whole.Families[0].Blocks)
	if e.finish != nil {
		blocks, err = e.finish(ctx, a, blocks, families)
	}
	out := found(blocks)
	if a.Line.Free {
		out.Group, out.GroupName = design.Group{}, "from a design on "+orbit.HostName(e.Host)
	}
	return out, err
}

// finishing is how many times less than its turn the walk gets that finishes a design.
const finishing = 2

// resolvable returns the decompositions into enough rounds, of the host less some equal cliques.
func resolvable(p design.Problem) (list []nearby) {
	g, n, d := p.Graph, p.Host.Order(), p.Host.Demand()
	degree := 2 * g.Size() / g.Order()
	for rounds := d.Size; degree*g.Order() == 2*g.Size() && rounds*degree < n && p.Host.Index() == 1; rounds++ {
		part := n - rounds*degree
		if n%part != 0 {
			continue
		}
		handicap := float64(1 + rounds - d.Size)
		if c, err := newCone(g, n, part, rounds); err == nil && degree == g.Order()-1 && bounds.Obstruction(c.Graph, c.Host) == "" {
			list = append(list, nearby{Problem: c.Problem, handicap: handicap, finish: func(ctx context.Context, _ *race.Attempt, _ []design.Block, families []design.Family) ([]design.Block, error) {
				all, err := c.rounds(ctx, families, nil)
				return all[:min(len(all), d.Size)], err
			}})
		}
		if host, err := design.Multipartite(slices.Repeat([]int{part}, n/part)...); err == nil && part > 1 && degree < g.Order()-1 {
			list = append(list, nearby{Problem: design.Problem{Graph: p.WholeRounds().Graph, Host: host}, handicap: 2 * handicap,
				finish: func(_ context.Context, _ *race.Attempt, whole []design.Block, _ []design.Family) ([]design.Block, error) {
					return whole[:d.Size], nil
				}})
		}
	}
	return list
}

// neighbours returns the hosts with about as many points, complete or with a hole or parts, whose decompositions may be near enough.
func neighbours(p design.Problem) (list []nearby) {
	const largestPart, largestLast = 12, 40
	n, v := p.Host.Order(), p.Graph.Order()
	for points := max(n-3, v); points <= n+v; points++ {
		for part := 1; part <= largestPart; part++ {
			for last := points % part; last <= min(points/2, largestLast); last += part {
				if last == part || part > 1 && points-last < 2*part {
					continue
				}
				host, err := design.Holed(points, last)
				if part > 1 {
					host, err = design.Multipartite(slices.DeleteFunc(append(slices.Repeat([]int{part}, (points-last)/part), last), func(size int) bool { return size == 0 })...)
				}
				if err == nil {
					host, err = host.WithIndex(p.Host.Index())
				}
				if err != nil || points == n && host.IsComplete() || p.Host.Index()*host.Size()%p.Graph.Size() != 0 || bounds.Obstruction(p.Graph, host) != "" {
					continue
				}
				if doubt, ok := outlook(p, host, part, last); ok {
					list = append(list, nearby{Problem: design.Problem{Graph: p.Graph, Host: host}, handicap: doubt, finish: adapt})
				}
			}
		}
	}
	return list
}

// outlook counts the blocks that a decomposition of another host would give, if the extra points are deleted from its last part,
// or the lacking ones join every part. It returns how much dearer that is guessed to be than the best case, and whether they may be enough.
func outlook(p design.Problem, host design.Host, part, last int) (doubt float64, ok bool) {
	d, index, e := p.Host.Demand(), p.Host.Index(), p.Graph.Size()
	extra, parts := host.Order()-p.Host.Order(), (host.Order()-last)/part
	best := func(points int) float64 {
		h, _ := design.Complete(max(points, 1)) // it is smaller than p's
		h, _ = h.WithIndex(index)
		h, _ = h.WithDemand(design.Demand{Kind: d.Kind})
		if size, _ := bounds.Bound(p.Graph, h); size != bounds.NoCovering {
			return float64(size)
		}
		return 1 / float64(p.Graph.Order()/points) // several share a block
	}
	blocks, common := float64(index*host.Size()/e), max(-extra, 0)
	filling := float64(parts)*best(part+common) + best(last-extra)
	through := float64(max(extra, 0)*index*host.Degree(host.Order()-1)) / float64(slices.Max(orbit.NewPattern(p.Graph).Degrees))
	if last < extra {
		through -= float64(index * extra * (extra - 1) / 2)
	}
	margin := blocks + filling - through - float64(d.Size)
	if d.Kind == design.Covering {
		margin = float64(d.Size) - blocks - math.Ceil(filling-through/float64(p.Graph.Order()))
	}
	doubt = 1 + filling/8 + float64(common)
	if !host.IsComplete() {
		doubt *= 2
	}
	return doubt, margin >= 0
}

// adapt deletes the points that are too many, each in fewest of the blocks that are still whole, and walks from what is left.
func adapt(ctx context.Context, a *race.Attempt, whole []design.Block, _ []design.Family) ([]design.Block, error) {
	points := a.N
	for i, block := range whole {
		whole[i] = nil
		for v, p := range block {
			if points = max(points, p+1); a.Graph.Degree(v) > 0 {
				whole[i] = append(whole[i], p)
			}
		}
	}
	names, fixed, start := span(0, points), whole, []design.Block{}
	for left := points; left > a.N; left-- {
		uses, victim := make([]int, points), -1
		for _, p := range slices.Concat(fixed...) {
			uses[p]++
		}
		for p, count := range uses {
			if names[p] >= 0 && (victim < 0 || count <= uses[victim]) {
				victim = p
			}
		}
		names[victim] = -1
		fixed = slices.DeleteFunc(fixed, func(block design.Block) bool {
			if slices.Contains(block, victim) {
				start = append(start, block)
			}
			return slices.Contains(block, victim)
		})
	}
	next := 0
	for p, name := range names {
		if name >= 0 {
			names[p], next = next, next+1
		}
	}
	for _, block := range slices.Concat(fixed, start) {
		for v, p := range block {
			block[v] = names[p]
		}
	}
	size := a.Host.Demand().Size
	if a.Host.Demand().Kind == design.Packing {
		fixed, start = fixed[:min(len(fixed), size)], nil
	} else if len(fixed) > size {
		return nil, nil
	}
	start = append(start, make([]design.Block, size)...)[:size-len(fixed)]
	return walk(ctx, a.Model, a.Random, a.Steps/finishing, fixed, start), nil
}

// smaller returns coverings by smaller complete graphs, whose points can be blown up.
func smaller(p design.Problem, exact []race.Engine) (list []nearby) {
	n, v, d := p.Host.Order(), p.Graph.Order(), p.Host.Demand()
	if d.Kind != design.Covering || 2*p.Graph.Size() != v*(v-1) {
		return nil
	}
	for k := 2; k < v; k++ {
		var edges []design.Edge
		for _, e := range p.Graph.Edges() {
			if e[1] < k {
				edges = append(edges, e)
			}
		}
		g, _ := design.NewGraph("", k, edges) // it is part of a graph
		for points := n * k / v; points <= (n*k+v-1)/v+1 && points < n; points++ {
			host, _ := design.Complete(points) // it is smaller than p's
			host, _ = host.WithIndex(p.Host.Index())
			host, _ = host.WithDemand(design.Demand{Kind: design.Covering})
			size, _ := bounds.Bound(g, host)
			if size > d.Size || points <= k {
				continue
			}
			for _, blocks := range slices.Compact([]int{size, d.Size}) {
				e := nearby{Problem: design.Problem{Graph: g}, handicap: 2, finish: blowUp}
				if e.Host, _ = host.WithDemand(design.Demand{Kind: design.Covering, Size: blocks}); v%k != 0 || points*v < n*k {
					e.handicap *= 2
				}
				e.engines = []race.Engine{Walk{}, Drawn{}}
				if blocks*g.Size() == host.Index()*host.Size() {
					e.Host, _ = host.WithDemand(design.Demand{})
					e.engines = exact
				}
				list = append(list, e)
			}
		}
	}
	return list
}

// blowUp puts each point of the host on one of a smaller covering, where that overfills the blocks least, and walks from those.
func blowUp(ctx context.Context, a *race.Attempt, whole []design.Block, _ []design.Family) ([]design.Block, error) {
	v, through := a.Pattern.Order(), make([][]int, slices.Max(slices.Concat(whole...))+1)
	for i, block := range whole {
		for _, p := range block {
			through[p] = append(through[p], i)
		}
	}
	start := make([]design.Block, a.Host.Demand().Size)
	for p := range a.N {
		best, least := 0, math.MaxInt
		for _, q := range a.Random.Perm(len(through)) {
			load := 0
			for _, i := range through[q] {
				load += 1 << (min(len(start[i]), v) * 20 / v)
			}
			if load < least {
				best, least = q, load
			}
		}
		for _, i := range through[best] {
			start[i] = append(start[i], p)
		}
	}
	for i, block := range start {
		start[i] = block[:min(len(block), v)]
	}
	return walk(ctx, a.Model, a.Random, a.Steps/finishing, nil, start), nil
}
