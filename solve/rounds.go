package solve

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/solve/internal/rank"
)

// In rounds, each engine has a turn on each of a few plain lines, with four times
// the budget of the round before. The lines are the prescribed group; or the user's
// list; or else the cyclic groups that suit, and no group.
type rounds struct {
	seats []*seat
	round int
	next  int // the seat whose turn it is
	// credit is the steps that waves have set aside for the rounds.
	credit int64
	// isListed says that the decisive line has come within reach of an exact cover.
	isListed bool
}

// A seat is an engine on a line.
type seat struct {
	*line
	engine engine
	delay  int // rounds that it starts late, and so stays behind
	gone   bool
}

func (r *race) startRounds() {
	p := r.problem
	add := func(l *line, delay int, keepModel bool) {
		l.Host, l.keepModel = p.Host, keepModel
		r.lines++
		for _, e := range r.engines {
			r.seats = append(r.seats, &seat{line: l, engine: e, delay: delay})
		}
	}
	whole := &line{group: func() design.Group { return groupOrTrivial(p) }, decisive: true}
	switch isSmall := p.Host.Order() <= 100; {
	case p.Group != nil:
		add(whole, 0, true)
	case r.opts.Groups != nil:
		for i, group := range r.opts.Groups {
			add(listedLine(group, i, p.Host.Order()), bits.Len(uint(i))/2, isSmall && i < 100)
		}
	default:
		for i, c := range orbit.CyclicGroups(p.Graph, p.Host) {
			add(&line{group: c.Group, order: c.Order, name: func() string { return describe(fmt.Sprint("Z", c.Order), c.Order, c.Group()) }}, i/3, isSmall)
		}
		whole.order, whole.name = 1, func() string { return "the trivial group" }
		add(whole, 0, isSmall)
	}
}

// listedLine returns the line of a group in the user's list.
func listedLine(group design.Group, place, points int) *line {
	return &line{group: func() design.Group { return group }, decisive: group.IsTrivial(), name: func() string {
		name := fmt.Sprintf("group %d of the list", place+1)
		elements, err := orbit.Elements(context.Background(), group, points, math.MaxInt)
		if err != nil {
			return name
		}
		return describe(fmt.Sprintf("%s (order %d)", name, len(elements)), len(elements), group)
	}}
}

// describe adds to a group's name how it acts.
func describe(name string, order int, group design.Group) string {
	if len(group) == 0 {
		return name
	}
	orbits, _ := orbit.Points(group, len(group[0]))
	sizes := make([]int, len(orbits))
	for i, points := range orbits {
		sizes[i] = len(points)
	}
	slices.SortFunc(sizes, func(a, b int) int { return b - a })
	return name + ", " + rank.Describe(order, sizes)
}

func (r *race) openingRounds() int {
	if r.isSparse() {
		return 3
	}
	return 1
}

func (r *race) hasRounds() bool {
	return slices.ContainsFunc(r.seats, func(s *seat) bool { return !s.gone && !s.closed })
}

// firstBudget is enough for a local search to solve most models with so many edge orbits.
func firstBudget(orbits int) int64 { return 200_000 + 1000*int64(orbits) }

// nextTurn returns the tasks of the next seat, if it is its time. They draw from
// the given source, or else each from its own.
func (r *race) nextTurn(random *rand.Rand) (tasks []task) {
	const longestRun = 100_000_000
	s, round := r.seats[r.next], r.round-r.seats[r.next].delay
	if r.next++; r.next == len(r.seats) {
		r.round, r.next = r.round+1, 0
	}
	if s.gone || s.closed || round < 0 {
		return nil
	}
	steps, pieces := firstBudget(s.Host.Size()/s.longestOrbit())<<(2*min(round, 14)), int64(1)
	if _, isRandom := s.engine.(localEngine); isRandom {
		if random == nil && (r.isListed || r.dense && !r.isSparse()) { // other engines are likelier to settle it
			steps /= 8
		}
		pieces = min(max(steps/longestRun, 1), 64)
	}
	alone := r.opts.Steps == 0 && !r.hasRanking() && (r.problem.Group != nil || r.started) &&
		!slices.ContainsFunc(r.seats, func(other *seat) bool { return other != s && !other.gone && !other.closed })
	for pieces > int64(len(tasks)) && !r.atLimit() {
		a := &attempt{random: random, round: round, steps: r.grant(steps / pieces), alone: alone}
		if random == nil {
			a.random, r.credit = r.fork(), r.credit-a.steps
		}
		tasks = append(tasks, r.turn(s.line, s.engine, a, func(out outcome) {
			if s.gone = s.gone || out.verdict == declined; out.verdict == declined || out.idle {
				r.used -= a.steps
				if random == nil {
					r.credit += a.steps
				}
			} else if _, ok := s.engine.(coverEngine); ok && s.decisive {
				r.isListed = true
			}
		}))
	}
	return tasks
}

// fork returns a source of randomness for one task.
func (r *race) fork() *rand.Rand { return rand.New(rand.NewPCG(r.random.Uint64(), 0)) }

// longestOrbit stands in for the group's order, which is at least that, in setting a budget.
func (l *line) longestOrbit() int {
	if l.order == 0 {
		orbits, _ := orbit.Points(l.group(), l.Host.Order())
		l.order = len(slices.MaxFunc(orbits, func(a, b []int) int { return len(a) - len(b) }))
	}
	return l.order
}
