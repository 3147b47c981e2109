package solve

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/orbit"
)

// A line is a group, with the engines that are still at work on it.
type line struct {
	group    func() design.Group
	engines  []engine
	decisive bool
	delay    int // rounds that it starts late, and so stays behind
	model    *orbit.Model
}

// A scheduler gives each engine on each line a turn in every round, with four
// times the budget of the round before. Budgets count steps and all choices come
// from the seed, so the clock has no part in the result.
type scheduler struct {
	problem design.Problem
	opts    Options
	lines   []*line
	random  *rand.Rand
	used    int64  // steps handed out
	why     string // the decisive line was declined
	tooBig  error
}

// linesFor returns the prescribed group; or else the likely groups, no group, and the rest.
func linesFor(p design.Problem, engines []engine) []*line {
	whole := &line{group: func() design.Group { return groupOrTrivial(p) }, engines: slices.Clone(engines), decisive: true}
	if p.Group != nil {
		return []*line{whole}
	}
	var likely, rest []*line
	for _, c := range orbit.Candidates(p.Graph, p.Host) {
		if l := (&line{group: c.Group, engines: slices.Clone(engines)}); c.Likely {
			l.delay = len(likely) / 3
			likely = append(likely, l)
		} else {
			l.delay = 1 + int(math.Log(float64(1+len(rest)))/math.Log(4))
			rest = append(rest, l)
		}
	}
	return slices.Concat(likely, []*line{whole}, rest)
}

func schedule(ctx context.Context, p design.Problem, opts Options, engines []engine) (Answer, error) {
	s := &scheduler{problem: p, opts: opts, lines: linesFor(p, engines), random: rand.New(rand.NewPCG(opts.Seed, 0))}
	for round := 0; len(s.lines) > 0; round++ {
		for _, l := range s.lines {
			if round < l.delay {
				continue
			}
			if opts.Steps > 0 && s.used >= opts.Steps {
				return Answer{Status: design.Unknown, Reason: "the search gave up at its limit of steps"}, nil
			}
			if answer, err := s.turn(ctx, l, round-l.delay); err != nil || answer.Status != "" {
				return answer, err
			}
		}
		s.lines = slices.DeleteFunc(s.lines, func(l *line) bool { return len(l.engines) == 0 })
	}
	if s.tooBig != nil {
		return Answer{}, s.tooBig
	}
	return Answer{Status: design.Unknown, Reason: s.why}, nil
}

// turn runs each of a line's engines once. The answer is empty if they settle nothing.
func (s *scheduler) turn(ctx context.Context, l *line, round int) (Answer, error) {
	m, err := s.modelOf(ctx, l)
	if err != nil {
		l.engines = nil
		return Answer{}, s.unlessTooLarge(l, err)
	}
	if round == 0 {
		if why := m.GroupObstruction(); why != "" {
			return l.ruleOut(why), nil
		}
	}
	for i := 0; i < len(l.engines); i++ {
		a := &attempt{
			Model: m, opts: s.opts, random: s.random, round: round, steps: firstBudget(m) << (2 * min(round, 14)),
			decisive: l.decisive, alone: len(s.lines) == 1 && len(l.engines) == 1 && s.opts.Steps == 0,
		}
		if s.opts.Steps > 0 {
			a.steps = max(min(a.steps, s.opts.Steps-s.used), 1)
		}
		s.used += a.steps
		out, err := l.engines[i].try(ctx, a)
		if err != nil {
			out.verdict = declined
		}
		if err = cmp.Or(ctx.Err(), s.unlessTooLarge(l, err)); err != nil && out.verdict != found {
			return Answer{}, err
		}
		switch out.verdict {
		case found:
			return Answer{Status: design.Found, Families: []design.Family{m.Family(out.blocks)}}, nil
		case exhausted:
			return l.ruleOut(out.why), nil
		case declined:
			s.used -= a.steps
			l.engines = slices.Delete(l.engines, i, i+1)
			if i--; l.decisive {
				s.why = cmp.Or(out.why, s.why)
			}
		case spent:
		}
	}
	return Answer{}, nil
}

// firstBudget is enough for a local search to solve most models of this size.
func firstBudget(m *orbit.Model) int64 { return 200_000 + 1000*int64(m.EdgeOrbits()) }

// modelOf builds a line's model, and keeps it for the next round if it is small or the only one.
func (s *scheduler) modelOf(ctx context.Context, l *line) (*orbit.Model, error) {
	if l.model != nil {
		return l.model, nil
	}
	m, err := orbit.New(ctx, s.problem, l.group())
	if err == nil && (m.N <= 100 || len(s.lines) == 1) {
		l.model = m
	}
	return m, err
}

// unlessTooLarge passes an error on, except that a size limit only ends one way
// of searching. It is reported if it closed the decisive line and nothing else helps.
func (s *scheduler) unlessTooLarge(l *line, err error) error {
	if !errors.Is(err, orbit.ErrTooLarge) {
		return err
	}
	if l.decisive {
		s.tooBig = err
	}
	return nil
}

// ruleOut closes a line whose group has no design.
func (l *line) ruleOut(why string) Answer {
	if l.engines = nil; l.decisive {
		return Answer{Status: design.None, Reason: why}
	}
	return Answer{}
}
