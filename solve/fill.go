package solve

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/solve/internal/rank"
	"github.com/thetadesigns/gdesign/verify"
)

// A filler is the smaller design that goes in a hole, or in each of some parts. It is
// found first, by a race of its own, and the lines that need it wait until then.
type filler struct {
	runner  *runner
	answer  Answer
	waiting []*line
}

func (r *race) fillerOf(l *line) *filler {
	if r.fillers == nil {
		r.fillers = map[string]*filler{}
	}
	f := r.fillers[l.Fill.String()]
	if f == nil {
		f = &filler{}
		f.runner = &runner{line: &line{Setting: l.Setting, candidate: l.candidate}, filler: f, slice: 1_000_000}
		r.fillers[l.Fill.String()], r.runners = f, append(r.runners, f.runner)
	}
	return f
}

// admits reports whether a line can start. If not, it waits, and its estimate counts for the filler's.
func (f *filler) admits(l *line) bool {
	if f.answer.Status == design.Found {
		return true
	}
	if f.waiting = append(f.waiting, l); l.candidate.Plans[0].Score < f.runner.candidate.Plans[0].Score {
		f.runner.candidate = l.candidate
	}
	return false
}

func (r *race) fillerTask(u *runner) task {
	opts := Options{Seed: r.random.Uint64(), Jobs: r.opts.Jobs, Steps: r.grant(u.slice)}
	u.slice = min(3*u.slice, math.MaxInt64/16)
	inner := r.newRace(design.Problem{Graph: r.problem.Graph, Host: u.Fill}, opts, r.shared)
	inner.only = nil
	return func(ctx context.Context) (effect, bool) {
		answer, err := inner.run(ctx)
		return func() (Answer, error) {
			refund := opts.Steps - inner.used
			r.used, r.runnerCredit = r.used-refund, r.runnerCredit+refund
			if err != nil && !errors.Is(err, orbit.ErrTooLarge) {
				return Answer{}, err
			}
			u.filler.answer, u.gone = answer, answer.Status != design.Unknown || !inner.atLimit()
			for _, l := range u.filler.waiting {
				if answer.Status == design.Found {
					r.enter(l)
				} else if u.gone {
					r.close(l)
				}
			}
			return Answer{}, nil
		}, false
	}
}

// complete adds the filler's blocks to a design on the setting's host. A group that
// acts on one place acts on the whole host too, and fixes the other points.
func (f *filler) complete(main Answer, s rank.Setting, p design.Problem) Answer {
	n := p.Host.Order()
	main.Families = []design.Family{rename(main.Families[0], identity(s.Host.Order()), n)}
	main.GroupName = fmt.Sprintf("%s, on %s; ", main.GroupName, orbit.HostName(s.Host))
	if len(s.Places) == 1 {
		for _, family := range f.answer.Families {
			main.Families = append(main.Families, rename(family, s.Places[0], n))
		}
		main.GroupName += fmt.Sprintf("on %v in its hole, %s", s.Fill, f.answer.GroupName)
		return main
	}
	var blocks []design.Block
	// The whole is verified later, and a filler that is wrong leaves a gap in it.
	if whole, err := verify.Expand(context.Background(), design.Design{Graph: p.Graph, Host: s.Fill, Families: f.answer.Families}); err == nil {
		for _, place := range s.Places {
			blocks = slices.AppendSeq(blocks, rename(whole.Families[0], place, n).Blocks)
		}
	}
	main.Families = append(main.Families, design.NewFamily(design.Group{}, blocks...))
	main.GroupName += fmt.Sprintf("on each part, one design on %v", s.Fill)
	return main
}

// rename moves a family to a host of n points, where its point p is names[p].
func rename(f design.Family, names []int, n int) design.Family {
	group := design.Group{}
	for _, g := range f.Group {
		moved := design.Perm(identity(n))
		for p, q := range g {
			moved[names[p]] = names[q]
		}
		group = append(group, moved)
	}
	var blocks []design.Block
	for block := range f.Blocks {
		renamed := make(design.Block, len(block))
		for v, p := range block {
			renamed[v] = names[p]
		}
		blocks = append(blocks, renamed)
	}
	return design.NewFamily(group, blocks...)
}

func identity(n int) []int {
	points := make([]int, n)
	for p := range points {
		points[p] = p
	}
	return points
}
