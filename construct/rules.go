package construct

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/thetadesigns/gdesign/construct/internal/gdd"
	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/field"
)

// A shape is a host that a plan can ask for: so many points, with a hole or in equal parts.
type shape struct{ points, hole, part int }

func holed(points, hole int) shape {
	if hole < 2 {
		hole = 0
	}
	return shape{points: points, hole: hole}
}

func multipartite(parts, size int) shape {
	if size == 1 {
		return holed(parts, 0)
	}
	return shape{points: parts * size, part: size}
}

func shapeOf(h design.Host) shape {
	if parts := h.Parts(); parts != nil {
		return multipartite(len(parts), len(parts[0]))
	}
	return holed(h.Order(), h.Hole())
}

func (s shape) edges() int { return (s.points*(s.points-max(s.part, 1)) - s.hole*(s.hole-1)) / 2 }

func (s shape) host() (design.Host, error) {
	if s.part > 0 {
		return design.Multipartite(slices.Repeat([]int{s.part}, s.points/s.part)...)
	}
	return design.Holed(s.points, s.hole)
}

// A rule makes a host from others.
type rule struct {
	needs []shape
	apply func(design.Host, supplier) (*Recipe, error)
}

// A master is a GDD for Wilson's construction, which is not built until it is chosen.
type master struct {
	blocks      []int // their sizes
	group, last int   // the size of every group but the last, and of that
	build       func() (gdd.GDD, string)
}

// rules returns ways to make a host whose needs pass the counting conditions. At
// breadth 0 that is Lemma 2 of docs/spectrum.md alone, and otherwise the so many that look cheapest.
func (p *planner) rules(s shape) (rules []rule) {
	add := func(r rule) bool {
		fits := !slices.ContainsFunc(r.needs, func(need shape) bool { return need == s || !p.admits(need) })
		if fits {
			rules = append(rules, r)
		}
		return fits
	}
	e, v := p.graph.Size(), p.graph.Order()
	switch {
	case p.breadth == 0:
		if s == p.goal && s.points >= 6*e {
			add(inflating(s, doubles(s.points/(2*e)), e, s.points%(2*e)))
		}
		return rules
	case s.part > 0:
		p.blowUps(s, add)
	default:
		for common := range min(3*e, 120, s.points) {
			p.inflations(s, common, add)
		}
		if s.hole >= min(3*e, 120) {
			p.inflations(s, s.hole, add)
		}
	}
	if isComplete := 2*e == v*(v-1); isComplete && s.hole == v {
		add(deriving(holed(s.points, 0), withoutBlock))
	} else if isComplete && s.part == v-1 {
		add(deriving(holed(s.points+1, 0), withoutPoint))
	}
	guess := func(r rule) (sum float64) {
		for _, need := range r.needs {
			sum += p.guess(need)
		}
		return sum
	}
	slices.SortStableFunc(rules, func(a, b rule) int { return cmp.Compare(guess(a), guess(b)) })
	return rules[:min(len(rules), p.breadth)]
}

// inflations offers each master and weight that make a host with so many common points.
func (p *planner) inflations(s shape, common int, add func(rule) bool) {
	const mostParts, largestLine = 100, 12
	for _, weight := range field.Divisors(s.points - common) {
		m := (s.points - common) / weight
		offer := func(d master) bool {
			return s.hole <= d.last*weight+common && add(inflating(s, d, weight, common))
		}
		if 1 < m && m <= mostParts && weight > 1 {
			offer(master{[]int{m}, 1, 1, func() (gdd.GDD, string) { return gdd.OneBlock(m), "" }})
		}
		if weight > 3*p.graph.Size() {
			continue
		}
		if m%2 == 0 && m >= 6 {
			offer(doubles(m / 2))
		}
		for k := p.colours; k <= p.colours+2; k++ {
			if !p.admits(multipartite(k, weight)) {
				continue
			}
			taken := 0
			for q := m / k; p.admits(multipartite(k+1, weight)) && q > 1 && (k+1)*q > m && taken*8 < p.breadth; q-- {
				if array := (gdd.Array{Columns: k + 1, Symbols: q}); m > k*q && p.admits(holed(q*weight+common, common)) && array.Exists() && offer(truncated(array, m-k*q)) {
					taken++
				}
			}
			if array := (gdd.Array{Columns: k, Symbols: (m + 1) / k}); k > 2 && (m+1)%k < 2 && 2 < array.Symbols && array.Symbols < largestLine && array.Exists() {
				offer(punctured(array, m%k == 0))
			}
		}
	}
}

func doubles(u int) master {
	last := 2
	if u%3 == 2 {
		last = 4
	}
	return master{[]int{3}, 2, last, func() (gdd.GDD, string) { return gdd.Doubles(u), "" }}
}

func truncated(a gdd.Array, last int) master {
	return master{[]int{a.Columns - 1, a.Columns}, a.Symbols, last, func() (gdd.GDD, string) {
		return a.Truncated(last), fmt.Sprintf("a %v with one group cut to %s", a, count(last, "point"))
	}}
}

func punctured(a gdd.Array, extended bool) master {
	line, how := a.Symbols, "its groups as blocks"
	if extended {
		line, how = line+1, how+" through a new point"
	}
	return master{slices.Compact([]int{a.Columns, line}), a.Columns - 1, line - 1, func() (gdd.GDD, string) {
		return a.Punctured(extended), fmt.Sprintf("a %v with %s, less one point", a, how)
	}}
}

// inflating is Wilson's construction. The host's hole lies in the last group and the common points.
func inflating(s shape, d master, weight, common int) rule {
	var needs []shape
	for _, size := range d.blocks {
		needs = append(needs, multipartite(size, weight))
	}
	needs = append(needs, holed(d.group*weight+common, common))
	if last := holed(d.last*weight+common, s.hole); !slices.Contains(needs, last) {
		needs = append(needs, last)
	}
	return rule{needs, func(_ design.Host, supply supplier) (*Recipe, error) {
		built, origin := d.build()
		w := &inflation{gdd: built, origin: origin, weights: slices.Repeat([]int{weight}, built.Points()), common: common, hole: s.hole}
		return w.recipe("Wilson's construction", supply)
	}}
}

// blowUps offers each way to make a multipartite host from one with smaller parts.
func (p *planner) blowUps(s shape, add func(rule) bool) {
	for _, factor := range field.Divisors(s.part)[1:] {
		base, array := multipartite(s.points/s.part, s.part/factor), gdd.Array{Columns: p.colours, Symbols: factor}
		if array.Exists() {
			add(deriving(base, func(h design.Host, r *Recipe) *Recipe {
				return &Recipe{host: h, source: "blowing up", step: &blowUp{r, array, array.Rows(), p.colouring}}
			}))
		}
	}
}

// deriving returns a rule that needs one other host.
func deriving(base shape, derive func(design.Host, *Recipe) *Recipe) rule {
	return rule{[]shape{base}, func(h design.Host, supply supplier) (*Recipe, error) {
		baseHost, err := base.host()
		if err != nil {
			return nil, err
		}
		r, err := supply(baseHost)
		if err != nil {
			return nil, err
		}
		return derive(h, r), nil
	}}
}
