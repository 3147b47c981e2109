package drawn

import (
	"context"
	"errors"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/copies"
	"github.com/thetadesigns/gdesign/internal/orbit"
)

// This is a backtrack search at index 1 for a design that may waste a few edges: a packing by
// leaving them, and a covering by taking them again. It takes an edge orbit with fewest options,
// and tries each of those and, in a packing, leaving the orbit.
//
// Package dlx can state the same problem with multiplicities, and the proofs use that. This search
// is kept beside it because it finds more in the same time (docs/benchmarks.md). It counts an
// orbit with no option as waste at once, and a set of edge orbits is two words.
// A mistake here can only lose a design, since it never says that there is none.

// mostOrbits is the edge orbits that a set holds. More would mean too many base blocks for this search.
const mostOrbits = 128

type set [2]uint64

func (s set) and(t set) set     { return set{s[0] & t[0], s[1] & t[1]} }
func (s set) without(t set) set { return set{s[0] &^ t[0], s[1] &^ t[1]} }
func (s set) with(t set) set    { return set{s[0] | t[0], s[1] | t[1]} }
func (s set) has(o int) bool    { return s[o/64]>>(o%64)&1 != 0 }
func (s *set) add(o int)        { s[o/64] |= 1 << (o % 64) }

func (s set) all(yield func(int) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(64*i + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// An option is an orbit of copies.
type option struct {
	edges   set
	overlap int32 // among its own blocks, in edges
	number  int32
}

type backtracker struct {
	*orbit.Model
	ctx        context.Context
	isCovering bool
	short      set
	blocks     []design.Block // of each option
	repeats    [][]int        // the edge orbits that it covers again
	room       []int          // the degree that each point orbit may still waste
	levels     [][]option
	chosen     []design.Block
	steps      int64 // that are left
}

var errEnough = errors.New("too many copies")

// backtrack lists the copies that a filter takes, and searches them. Each point may
// waste so great a degree. It also returns the steps that it took.
func backtrack(
	ctx context.Context,
	m *orbit.Model,
	random *rand.Rand,
	steps int64,
	degrees []int,
	takes func(design.Block) bool,
) ([]design.Block, int64) {
	const (
		mostOptions = 1 << 19 // a longer list would use up the budget
		restarts    = 4       // more see more first choices, and finish fewer searches
	)
	s := &backtracker{Model: m, ctx: ctx, isCovering: m.Host.Demand().Kind == design.Covering}
	var whole set
	for o := range m.EdgeOrbits() {
		whole.add(o)
		if m.IsShort(o) {
			s.short.add(o)
		}
	}
	for _, points := range m.PointOrbits {
		s.room = append(s.room, degrees[points[0]]*len(points))
	}
	var options []option
	seen := map[option]bool{}
	visits := int64(0)
	err := copies.List(ctx, m, 2*steps, func(block design.Block, orbits []int) error {
		visits++
		if own, repeats, fits := s.optionOf(orbits); fits && !seen[own] && (takes == nil || takes(block)) {
			seen[own] = true
			own.number = int32(len(options))
			options = append(options, own)
			s.blocks = append(s.blocks, slices.Clone(block))
			s.repeats = append(s.repeats, repeats)
		}
		if len(options) == mostOptions {
			return errEnough
		}
		return nil
	})
	if err != nil {
		return nil, steps
	}
	_, listing, _ := copies.Estimate(ctx, m) // which only the context can fail
	used := int64(listing)/4 + 20*visits
	for range restarts {
		random.Shuffle(len(options), func(i, j int) { options[i], options[j] = options[j], options[i] })
		s.steps = steps / restarts
		isFound := s.search(options, whole, m.Rest())
		used += steps/restarts - s.steps
		if isFound {
			return append([]design.Block{}, s.chosen...), used
		} else if s.steps > 0 {
			break
		}
	}
	return nil, used
}

func (s *backtracker) optionOf(orbits []int) (own option, repeats []int, fits bool) {
	for _, o := range orbits {
		if own.edges.has(o) {
			repeats = append(repeats, o)
			own.overlap += int32(len(s.Edges(o)))
		}
		own.edges.add(o)
	}
	fits = s.waste(repeats, set{}, 1)
	s.waste(repeats, set{}, -1)
	return own, repeats, fits && int(own.overlap) <= s.Rest()
}

// waste takes some edge orbits from the room of their ends, or with the sign -1
// gives them back. It reports whether there is room.
func (s *backtracker) waste(list []int, more set, sign int) (fits bool) {
	fits = true
	take := func(o int) bool {
		a, b := s.Ends(o)
		s.room[a] -= sign * len(s.Edges(o))
		s.room[b] -= sign * len(s.Edges(o))
		fits = fits && s.room[a] >= 0 && s.room[b] >= 0
		return true
	}
	for _, o := range list {
		take(o)
	}
	more.all(take)
	return fits
}

// size returns the edges in some edge orbits.
func (s *backtracker) size(edges set) int {
	size := s.Order * (bits.OnesCount64(edges[0]) + bits.OnesCount64(edges[1]))
	if short := edges.and(s.short); short != (set{}) {
		for o := range short.all {
			size -= s.Order - len(s.Edges(o))
		}
	}
	return size
}

// search covers the open edge orbits with live options, which it may reorder. It may waste the spare edges.
func (s *backtracker) search(live []option, open set, spare int) bool {
	var counts [mostOrbits]int32
	for i := range live {
		for o := range live[i].edges.and(open).all {
			counts[o]++
		}
	}
	s.steps -= int64(12 + len(live))
	var dead set
	scarcest := -1
	for o := range open.all {
		if counts[o] == 0 {
			dead.add(o)
		} else if scarcest < 0 || counts[o] < counts[scarcest] {
			scarcest = o
		}
	}
	spare -= s.size(dead)
	if spare < 0 || s.isCovering && dead != (set{}) {
		return false
	}
	defer s.waste(nil, dead, -1)
	if !s.waste(nil, dead, 1) {
		return false
	}
	if scarcest < 0 {
		return spare == 0 || !s.Host.Demand().Exactly
	}
	return s.branch(live, open.without(dead), spare, scarcest)
}

// branch tries each option through an edge orbit, in a covering the least wasteful first.
func (s *backtracker) branch(live []option, open set, spare, edge int) bool {
	through := 0
	for i := range live {
		if live[i].edges.has(edge) {
			live[i], live[through] = live[through], live[i]
			through++
		}
	}
	if s.isCovering {
		slices.SortStableFunc(live[:through], func(x, y option) int { return s.cost(x, open) - s.cost(y, open) })
	}
	depth := len(s.chosen)
	if depth == len(s.levels) {
		s.levels = append(s.levels, nil)
	}
	for i := 0; i < through && s.steps > 0; i++ {
		x := live[i]
		next := s.levels[depth][:0]
		rest := open.without(x.edges)
		left := spare - s.cost(x, open)
		isFound := false
		s.steps -= 3
		if s.waste(s.repeats[x.number], x.edges.without(open), 1) {
			if s.isCovering {
				next = s.appendAffordable(next, live[i+1:], rest, left)
			} else {
				next = appendDisjoint(next, live[through:], x.edges)
			}
			s.steps -= int64(len(live) / 6)
			if len(live) > 1000 && s.ctx.Err() != nil {
				s.steps = 0
			}
			s.levels[depth] = next
			s.chosen = append(s.chosen, s.blocks[x.number])
			isFound = s.search(next, rest, left)
		}
		s.waste(s.repeats[x.number], x.edges.without(open), -1)
		if isFound {
			return true
		}
		s.chosen = s.chosen[:depth]
	}
	return !s.isCovering && s.steps > 0 && spare >= len(s.Edges(edge)) && s.search(live[through:], open, spare)
}

// cost returns the edges that an option would waste in a covering.
func (s *backtracker) cost(x option, open set) int {
	return int(x.overlap) + s.size(x.edges.without(open))
}

// appendAffordable appends the options that cover something new, and waste no more than the spare edges.
func (s *backtracker) appendAffordable(to, options []option, open set, spare int) []option {
	for _, y := range options {
		// Most fail on their full orbits alone, which are quick to count.
		again := y.edges.without(open.with(s.short))
		if s.Order*(bits.OnesCount64(again[0])+bits.OnesCount64(again[1])) > spare {
			continue
		}
		if s.cost(y, open) <= spare && y.edges.and(open) != (set{}) {
			to = append(to, y)
		}
	}
	return to
}

func appendDisjoint(to, options []option, edges set) []option {
	for _, y := range options {
		if y.edges[0]&edges[0]|y.edges[1]&edges[1] == 0 {
			to = append(to, y)
		}
	}
	return to
}
