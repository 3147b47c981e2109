// Package race shares a solver's effort among groups and engines. Budgets count steps and
// all choices come from the seed, so neither the clock nor the number of cores has a part in the result.
//
// All work is a job in one queue (queue.go): a search of one engine on one group (search.go), a
// survey for more groups (lines.go), or the search for what fills a hole (fill.go). The race takes a wave
// of turns from the queue, runs it on all cores, and reads the results in order (wave.go).
// engine.go says what an engine is, and chain.go is a short cut for thetas.
package race

import (
	"context"
	"math/rand/v2"
	"sync"

	"golang.org/x/sync/semaphore"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/effort"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/solve/internal/rank"
)

// Options are those of package solve, and the solver's own.
type Options struct {
	Seed     uint64
	Jobs     int
	Steps    int64
	ProofDir string
	Groups   []design.Group
	Trace    func(Event)

	Engines []Engine // the first is the one for sparse graphs
	// Fills adds hosts with a hole or parts to the groups, and Parallel lets several turns run at once.
	Fills, Parallel bool
	// Only, if set, gives the one candidate to try, or nil.
	Only func(context.Context, *rank.Ranker, design.Host) *rank.Candidate
}

// A Result is how a race ended.
type Result struct {
	Cause     effort.Cause
	Families  []design.Family
	GroupName string
	Why       string // the decisive line was exhausted, or declined
	Steps     int64
	// The numbers of groups that were searched, that were ruled out, and for which no plan was found.
	Searched, RuledOut, Unplanned int
	// Favourite names the group with the best estimate, if there is one.
	Favourite string
}

// Shared is what a race shares with those that fill its holes.
type Shared struct {
	Ranker   func() (*rank.Ranker, error)
	Chains   func() ([]orbit.Chain, error)
	memory   *semaphore.Weighted
	forGraph func(design.Graph) *Shared
}

// mostBytes bounds the long lists that are being made at one time.
const mostBytes = 500 << 20

// Reserve waits until there is room for a list of so many bytes.
func (s *Shared) Reserve(ctx context.Context, bytes int64) (release func(), err error) {
	bytes = min(bytes, mostBytes)
	return func() { s.memory.Release(bytes) }, s.memory.Acquire(ctx, bytes)
}

// Run races a problem. If nothing is left because of a size limit, that is its error.
func Run(ctx context.Context, p design.Problem, opts Options) (Result, error) {
	memory := semaphore.NewWeighted(mostBytes)
	var forGraph func(design.Graph) *Shared
	forGraph = func(g design.Graph) *Shared {
		return &Shared{
			Ranker: sync.OnceValues(func() (*rank.Ranker, error) { return rank.New(ctx, g) }),
			Chains: sync.OnceValues(func() ([]orbit.Chain, error) { return orbit.NewPattern(g).ArcChains(ctx) }),
			memory: memory, forGraph: forGraph,
		}
	}
	return newRace(p, opts, forGraph(p.Graph)).run(ctx)
}

type race struct {
	*Shared
	Result  // so far
	problem design.Problem
	opts    Options
	random  *rand.Rand
	queue   queue

	isOpening, isOpened, isSurveying bool
	lines                            int  // that have joined
	inReach                          bool // the decisive line is
	favourite                        *Line
	given                            []*Line // that wait for a plan
	fillers                          map[string]*filler
	tooLarge                         error
	hasGivenUp                       bool // a randomised search has
}

func newRace(p design.Problem, opts Options, s *Shared) *race {
	return &race{Shared: s, problem: p, opts: opts, random: rand.New(rand.NewPCG(opts.Seed, 0))}
}

// run goes on until the race is over. One that ran out of steps can be given more, and run again.
func (r *race) run(ctx context.Context) (_ Result, err error) {
	if !r.isOpened {
		r.isOpened, err = true, r.open(ctx)
	}
	if err == nil && !r.isOver() && !r.isSurveying {
		r.isSurveying, err = true, r.startSurveys(ctx)
	}
	for err == nil && !r.isOver() && r.queue.refresh() {
		before := r.Steps
		err = r.runWave(ctx, r.planWave(), r.workers())
		if err != nil { // the wave's steps were granted, and not all spent
			r.Steps = before
		}
	}
	if l := r.favourite; l != nil && l.name != nil {
		if r.Favourite = l.name(); l.Places != nil {
			r.Favourite += ", on " + orbit.HostName(l.Host)
		}
	}
	switch {
	case r.Cause != effort.Unreported:
		err = nil
	case err != nil:
		r.Cause = effort.Stopped
	case r.queue.refresh():
		r.Cause = effort.OutOfSteps
	case r.hasGivenUp && r.tooLarge != nil:
		r.Cause, r.Why = effort.NothingLeft, "no randomised search can start under this group, and "+r.tooLarge.Error()
	default:
		r.Cause, err = effort.NothingLeft, r.tooLarge
	}
	return r.Result, err
}

// open gives the plain lines their first turns, one at a time and before any survey. That
// settles most sparse problems in milliseconds.
func (r *race) open(ctx context.Context) (err error) {
	if r.opts.Only != nil {
		return nil
	}
	r.isOpening = true
	defer func() { r.isOpening = false }()
	if chain := r.chain(); chain != nil && r.problem.Host.Demand() == (design.Demand{}) {
		if err := r.followChain(ctx, chain); err != nil || r.isOver() {
			return err
		}
	}
	r.startPlainLines()
	rounds := denseOpening
	if r.isSparse() {
		rounds = sparseOpening
	}
	for err == nil && !r.isOver() && r.queue.refresh() && len(r.queue.lanes[plain]) > 0 && r.queue.lanes[plain][0].key < rounds {
		err = r.runWave(ctx, r.queue.lanes[plain][0].start(), 1)
	}
	return err
}

// The rounds of the opening. More delay the first survey, and fewer make a sparse graph pay for one.
const sparseOpening, denseOpening = 3.0, 1.0

func (r *race) isOver() bool {
	return r.Cause != effort.Unreported || r.opts.Steps > 0 && r.Steps >= r.opts.Steps
}

// isSparse reports whether the graph has so few cycles that local search suits it.
func (r *race) isSparse() bool {
	return r.problem.Graph.Size() <= r.problem.Graph.Order()+1 && r.problem.Host.Demand() == design.Demand{}
}

// grant charges a lane up to so many steps, within what the race may use.
func (r *race) grant(to lane, steps int64) int64 {
	if r.opts.Steps > 0 {
		steps = max(min(steps, r.opts.Steps-r.Steps), 1)
	}
	r.charge(to, steps)
	return steps
}

// charge adds to what a lane has spent, or gives some back.
func (r *race) charge(to lane, steps int64) {
	r.Steps += steps
	if !r.isOpening {
		r.queue.clock[to] += float64(steps) / r.queue.shares[to]
	}
}
