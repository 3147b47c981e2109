package race

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/cyclic"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/solve/internal/rank"
)

// startPlainLines enters the prescribed group; or the user's list; or else the cyclic groups that suit, and no group.
func (r *race) startPlainLines() {
	const smallHost, keptModels, linesPerRound = 100, 100, 3
	p := r.problem
	add := func(l *Line, delay int) {
		l.Host, l.keepModel = p.Host, p.Group != nil || p.Host.Order() <= smallHost && r.lines < keptModels
		r.lines++
		r.enter(l, delay, false)
	}
	switch {
	case p.Group != nil:
		add(givenLine(*p.Group, p.Host.Order(), true), 0)
	case r.opts.Groups != nil:
		for i, group := range r.opts.Groups {
			l := givenLine(group, p.Host.Order(), group.IsTrivial())
			l.name = func() string { return listedName(group, i, p.Host.Order()) }
			add(l, bits.Len(uint(i))/2)
		}
	default:
		for i, c := range cyclic.Groups(p.Graph, p.Host) {
			add(&Line{Group: c.Group, Order: c.Order, name: func() string { return describe(fmt.Sprint("Z", c.Order), c.Order, c.Group()) }}, i/linesPerRound)
		}
		whole := givenLine(design.Group{}, p.Host.Order(), true)
		whole.Free, whole.name = true, func() string { return "the trivial group" }
		add(whole, 0)
	}
}

func givenLine(group design.Group, points int, decisive bool) *Line {
	return &Line{Group: func() design.Group { return group }, Order: orbitSizes(group, points)[0], Decisive: decisive}
}

func listedName(group design.Group, place, points int) string {
	name := fmt.Sprintf("group %d of the list", place+1)
	elements, err := orbit.Elements(context.Background(), group, points, math.MaxInt)
	if err != nil {
		return name
	}
	return describe(fmt.Sprintf("%s (order %d)", name, len(elements)), len(elements), group)
}

// describe adds to a group's name how it acts.
func describe(name string, order int, group design.Group) string {
	if len(group) == 0 {
		return name
	}
	return name + ", " + rank.Describe(order, orbitSizes(group, len(group[0])))
}

func orbitSizes(group design.Group, points int) (sizes []int) {
	orbits, _ := orbit.Points(group, points)
	for _, points := range orbits {
		sizes = append(sizes, len(points))
	}
	slices.SortFunc(sizes, func(a, b int) int { return b - a })
	return sizes
}

// enter gives a line a search for each engine that suits it: those that follow a plan, or the others.
// A plain line that an engine wants a plan for gets a survey of its own.
func (r *race) enter(l *Line, delay int, planned bool) {
	const headStart = 2 // rounds
	wantsPlan := false
	for _, e := range r.opts.Engines {
		s := &search{race: r, line: l, engine: e, manner: e.Suits(r.problem.Graph, l), lane: ranked, delay: float64(delay), slice: firstBudget(l.Host.Size() / l.Order)}
		switch wantsPlan = wantsPlan || s.manner&Planned != 0; {
		case s.manner == 0 || planned != (s.manner&Planned != 0):
			continue
		case planned:
			s.dead = make([]bool, len(l.Candidate.Plans))
		case s.manner&NoModel != 0:
			s.slice = firstBudget(0)
		}
		if s.manner&Resumes != 0 {
			s.lane = proof
		} else if !planned && !l.Ranked {
			if s.lane = plain; !r.isSparse() && s.manner&Steady == 0 { // a round is then a budget, whatever the size of the group
				s.delay += math.Log(float64(s.slice)/float64(2*firstBudget(0))) / math.Log(growth)
				if s.manner&Likely != 0 {
					s.delay -= headStart
				}
			}
		}
		if h, ok := e.(Handicapped); ok {
			s.delay += math.Log(h.Handicap()) / math.Log(growth)
		}
		r.queue.add(s.lane, s)
	}
	if wantsPlan && !planned && !l.Ranked && (r.problem.Group != nil || r.opts.Groups != nil) {
		r.given = append(r.given, l)
	}
}

// enterRanked enters a candidate, once its filler is found.
func (r *race) enterRanked(l *Line) {
	if l.Places != nil && !r.fillerOf(l.Fill).admits(l) {
		return
	}
	if r.enter(l, 0, true); l.Ranked {
		r.enter(l, 0, false)
	}
	if r.favourite == nil || l.Candidate.Plans[0].Score < r.favourite.Candidate.Plans[0].Score {
		r.favourite = l
	}
}

func lineOf(c *rank.Candidate) *Line {
	return &Line{Setting: c.Setting, Group: c.Group, Order: c.Action.Order, Candidate: c, Ranked: true, name: c.Name}
}

// startSurveys queues the surveys, the likeliest first.
func (r *race) startSurveys(ctx context.Context) error {
	isFree := r.problem.Group == nil && r.opts.Groups == nil || r.opts.Only != nil
	hasRanked := slices.ContainsFunc(r.opts.Engines, func(e Engine) bool {
		return e.Suits(r.problem.Graph, &Line{Setting: rank.Setting{Host: r.problem.Host}, Order: 2, Ranked: true}) != 0
	})
	if !hasRanked || r.problem.Host.Demand() != (design.Demand{}) || !isFree && r.given == nil || r.problem.Host.Order() > orbit.MaxPoints {
		return nil
	}
	ranker, err := r.Ranker()
	switch {
	case errors.Is(err, orbit.ErrTooLarge):
	case err != nil:
		return err
	case r.opts.Only != nil:
		if c := r.opts.Only(ctx, ranker, r.problem.Host); c != nil {
			r.lines++
			r.enterRanked(lineOf(c))
		}
	case isFree:
		for _, s := range ranker.Surveys(r.problem.Host, r.opts.Fills) {
			r.queue.add(survey, &surveying{race: r, of: s, guess: s.Steps(), do: func(ctx context.Context) rank.Findings { return ranker.Survey(ctx, s) }})
		}
	default:
		for _, l := range r.given {
			r.queue.add(survey, &surveying{race: r, guess: rank.GivenSteps, line: l, do: func(ctx context.Context) rank.Findings { return ranker.Given(ctx, l.Host, l.Group()) }})
		}
	}
	return nil
}

// A surveying is the job of one survey.
type surveying struct {
	*race
	of    rank.Survey
	guess int64
	do    func(context.Context) rank.Findings
	line  *Line // if it is of that one alone
	begun bool
}

func (s *surveying) isLive() bool  { return !s.begun }
func (s *surveying) cost() float64 { return float64(s.of.Number) }
func (s *surveying) steps() int64  { return s.guess }
func (*surveying) repeats() bool   { return false }

func (s *surveying) start() []task {
	if s.begun = true; s.of.Places != nil && !s.fillerOf(s.of.Fill).allows(s) {
		return nil
	}
	granted := s.grant(survey, s.guess)
	return []task{func(ctx context.Context) (effect, bool) {
		f := s.do(ctx)
		return func() error {
			s.charge(survey, f.Steps-granted)
			s.Unplanned += f.Unplanned
			for _, c := range f.Candidates {
				if s.line != nil {
					s.line.Candidate = c
					s.enterRanked(s.line)
				} else {
					s.lines++
					s.enterRanked(lineOf(c))
				}
			}
			return nil
		}, false
	}}
}
