package race

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/effort"
	"github.com/thetadesigns/gdesign/internal/orbit"
)

// A search is the job of one engine on one line.
type search struct {
	*race
	line   *Line
	engine Engine
	manner Manner
	lane   lane
	delay  float64 // rounds that a plain search starts late, and so stays behind

	turns        int
	spent, slice int64
	left         float64 // steps, if it resumes
	gone         bool
	dead         []bool // of each plan
}

// firstBudget is enough for a local search to solve most models with so many edge orbits.
func firstBudget(orbits int) int64 { return 200_000 + 1000*int64(orbits) }

// growth is how much each fresh start gets more than the last, up to the longest. Less repeats more work, and more overshoots.
const growth, longestTurn = 4, math.MaxInt64 / 1024

func (s *search) isLive() bool { return !s.gone && !s.line.closed }

func (s *search) repeats() bool {
	return s.manner&Planned != 0 || s.lane == plain && s.manner&Serial == 0 && !s.isAlone()
}

// cost is the round of a plain search, the steps that a proof has left, and otherwise the logarithm of the steps that it is expected to need for a design.
func (s *search) cost() float64 {
	const (
		// A search that outlasts its estimate k times is taken for k^despair times dearer, since its group may have no design.
		despair = 2
		// fewDesigns is the logarithm of the number below which a thorough engine may beat the estimate.
		fewDesigns = 10
		// offPlan is the logarithm of how much slower than the estimate an engine with no plan is.
		offPlan = 1
		// rarest bounds the logarithm of the designs that shortens a planned search, which then soon sees all there is.
		rarest = -4
	)
	switch s.lane {
	case plain:
		if s.manner&Steady != 0 {
			return math.Log(float64(s.spent+s.slice)/float64(firstBudget(0)))/math.Log(growth) + s.delay
		}
		return float64(s.turns) + s.delay
	case proof:
		return s.left
	default:
	}
	plan := s.line.Candidate.Plans[0]
	cost, doubt := plan.Expected(), plan.Score-plan.Steps
	if s.manner&Planned != 0 {
		return doubt + cost + despair*math.Log1p(float64(s.spent)/math.Exp(cost+max(min(plan.Designs, 0), rarest)/2))
	}
	afresh := doubt + cost + offPlan + despair*math.Log1p(float64((growth-1)*(s.spent+s.slice))/math.Exp(cost))
	if s.manner&Thorough != 0 && plan.Designs < fewDesigns {
		return min(doubt/2+blindCost(s.slice)+offPlan, afresh)
	}
	return afresh
}

// blindCost is the cost of a turn for which there is no estimate. A long one counts for more than its length, since there are many such.
func blindCost(steps int64) float64 {
	const short = 14
	cost := math.Log(float64(steps))
	return cost + max(cost-short, 0)/2
}

func (s *search) steps() int64 {
	// A planned turn is long enough for a try and for its tables, and short enough for cores to share the turns.
	const usual, longest, perPair, dearestTry = 30_000_000, 300_000_000, 6, 25
	// A random search of a plain line is so much less likely than the others to settle a dense or a small problem.
	const unlikely = 8
	switch n := s.line.Host.Order(); {
	case s.manner&Planned != 0:
		plan := s.line.Candidate.Plans[s.nextPlan()]
		try := int64(math.Exp(min(plan.Try, plan.Steps, dearestTry)))
		return max(min(s.spent/2, usual), min(2*try, longest, 2*s.spent+usual/8), firstBudget(0)/4+int64(perPair*n*n))
	case s.manner&Serial != 0: // it has one turn in a wave, and must keep up
		return max(s.slice, 2*s.spent/wavePart)
	case s.manner&Steady != 0:
		return max(s.slice, s.spent/(2*wavePart))
	case s.manner&Resumes != 0: // as long as a wave, so that it keeps every core busy
		return max(s.slice, min(int64(min(s.left, largestWave)), s.spent/wavePart))
	case s.manner&Divisible != 0 && s.lane == plain && !s.isOpening && (s.inReach || !s.isSparse()):
		return s.slice / unlikely
	}
	return s.slice
}

// nextPlan mostly returns the best plan that is not known to be in vain, and in turn the others that are nearly as good.
func (s *search) nextPlan() int {
	const nearly = 2
	best, other := max(slices.Index(s.dead, false), 0), s.turns/2%len(s.dead)
	if plans := s.line.Candidate.Plans; s.turns%2 == 1 && !s.dead[other] && plans[other].Score < max(plans[best].Score+nearly, math.Log(float64(s.spent))) {
		return other
	}
	return best
}

func (s *search) isAlone() bool {
	others := func(e entry) bool { return e.job != job(s) && e.isLive() }
	return s.opts.Steps == 0 && (!s.isOpening || s.problem.Group != nil) &&
		!slices.ContainsFunc(s.queue.lanes[:], func(l []entry) bool { return slices.ContainsFunc(l, others) })
}

func (s *search) start() (tasks []task) {
	const longestPiece, mostPieces = 100_000_000, 64
	steps, pieces, alone := s.steps(), int64(1), s.isAlone()
	if s.manner&Divisible != 0 && s.lane == plain {
		pieces = min(max(steps/longestPiece, 1), mostPieces)
	}
	if !s.line.started {
		s.line.started, s.Searched = true, s.Searched+1
	}
	for int64(len(tasks)) < pieces && !s.isOver() {
		a := &Attempt{
			Shared: s.Shared, Line: s.line, Graph: s.problem.Graph, Options: s.opts, Random: s.random, Turn: s.turns,
			Steps: s.grant(s.lane, steps/pieces), Alone: alone, ruledOut: s.RuledOut, racing: s.lines - s.RuledOut,
		}
		if !s.isOpening {
			a.Random = rand.New(rand.NewPCG(s.random.Uint64(), 0))
		}
		if s.manner&Planned != 0 {
			a.Plan = s.nextPlan()
		}
		tasks, s.spent = append(tasks, s.task(a)), s.spent+a.Steps
	}
	if s.turns++; s.manner&(Resumes|Steady) == 0 {
		s.slice = min(growth*s.slice, longestTurn)
	}
	return tasks
}

func (s *search) task(a *Attempt) task {
	return func(ctx context.Context) (effect, bool) {
		out, err := a.run(ctx, s.engine, s.manner)
		if err != nil && out.Verdict != Found {
			out.Verdict = Declined
		}
		return func() error {
			if errors.Is(err, orbit.ErrTooLarge) { // which only ends one way of searching
				if s.line.Decisive && (s.tooLarge == nil || s.lane == plain) {
					s.tooLarge = err
				}
			} else if err != nil && out.Verdict != Found {
				return err
			}
			s.read(a, out)
			return nil
		}, out.Verdict == Found || out.Verdict == Exhausted && s.line.Decisive && ctx.Err() == nil
	}
}

func (s *search) read(a *Attempt, out Outcome) {
	l := s.line
	if out.Next != nil {
		s.engine, s.left, s.slice, s.spent = out.Next, out.Left, cmp.Or(out.Wants, s.slice), s.spent+out.Steps-a.Steps
		s.charge(s.lane, out.Steps-a.Steps)
	} else if out.Steps > 0 || out.Verdict == Idle || out.Verdict == Declined || out.Verdict == GaveUp {
		tables := int64(l.Host.Order() * (l.Host.Order() + l.Order))
		if l.keepModel {
			tables = 0
		}
		refund := max(a.Steps-out.Steps-tables, 0)
		s.charge(s.lane, -refund)
		s.spent -= refund
	}
	switch s.inReach = s.inReach || out.InReach && l.Decisive; out.Verdict {
	case Found:
		s.win(l, out)
	case Exhausted:
		if s.close(l); l.Decisive {
			s.Cause, s.Why = effort.Exhausted, out.Why
		}
	case Declined:
		if s.gone = s.manner&Planned == 0; !s.gone {
			s.dead[a.Plan] = true
			s.gone = !slices.Contains(s.dead, false)
		}
		if l.Decisive {
			s.Why = cmp.Or(out.Why, s.Why)
		}
	case GaveUp:
		s.gone, s.hasGivenUp = true, true
	case Idle:
		if s.lane == ranked {
			s.slice = max(s.slice, out.Wants)
		}
	case Spent:
	}
}

func (r *race) close(l *Line) {
	if !l.closed {
		l.closed = true
		l.model.Store(nil)
		r.RuledOut++
	}
}

// win ends the race with a line's base blocks.
func (r *race) win(l *Line, out Outcome) {
	out.Blocks = orbit.Unpack(r.problem, out.Blocks)
	if out.Group == nil {
		if out.Group = l.Group(); l.name != nil {
			out.GroupName = l.name()
		}
	}
	found := part{[]design.Family{design.NewFamily(out.Group, out.Blocks...)}, out.GroupName}
	if l.Places != nil {
		found = found.filled(r.fillers[l.Fill.String()].found, l.Setting, r.problem)
	}
	r.Cause, r.Families, r.GroupName = effort.Found, found.families, found.name
}
