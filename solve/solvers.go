package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/effort"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/internal/sat"
	"github.com/thetadesigns/gdesign/solve/internal/cyclotomic"
	"github.com/thetadesigns/gdesign/solve/internal/dense"
	"github.com/thetadesigns/gdesign/solve/internal/exact"
	"github.com/thetadesigns/gdesign/solve/internal/formula"
	"github.com/thetadesigns/gdesign/solve/internal/local"
	"github.com/thetadesigns/gdesign/solve/internal/race"
	"github.com/thetadesigns/gdesign/solve/internal/singer"
	"github.com/thetadesigns/gdesign/solve/internal/slack"
)

// A builtin is a solver that runs some engines in a race.
type builtin struct {
	name string
	race.Options
	// provers take the place of the engines when a proof is wanted; nil if there are none.
	provers []race.Engine
	// slack are the engines for a host with a demand; nil if it takes none. With starts, it also starts from nearby designs.
	slack  []race.Engine
	starts bool
	// patience, if set, is the steps after which it gives up if it has no other bound.
	patience int64
}

func (b builtin) Name() string { return b.name }

func (b builtin) Takes(design.Demand) bool { return b.slack != nil }

func (b builtin) Search(ctx context.Context, p design.Problem, opts Options) (Answer, error) {
	if d := p.Host.Demand(); d != (design.Demand{}) {
		if !b.Takes(d) || d.IsOpen() {
			return Answer{}, errNotTaken(b, d)
		}
		if d.Kind == design.Decomposition { // the rounds that use every edge
			var err error
			p.Host, err = p.Host.WithDemand(design.Demand{Kind: design.Packing, InRounds: true, Size: allRounds(p)})
			if err != nil {
				return Answer{}, err
			}
		}
		exact := b.Engines
		if b.Engines, b.provers = b.slack, b.provers[max(len(b.provers)-1, 0):]; b.starts && opts.Groups == nil {
			b.Engines = slices.Concat(b.slack, slack.Nearby(p, exact))
		}
	}
	if opts.ProofDir != "" {
		if b.Engines = b.provers; b.Engines == nil {
			return Answer{}, fmt.Errorf("the solver %s writes no DRAT proof; auto, gophersat, cadical and kissat do", b.name)
		}
	}
	if _, timed := ctx.Deadline(); !timed && opts.Steps == 0 {
		opts.Steps = b.patience
	}
	for i, group := range opts.Groups {
		if err := group.Check(p.Host); err != nil {
			return Answer{}, fmt.Errorf("group %d of the list: %w", i+1, err)
		}
	}
	b.Seed, b.Jobs, b.Steps, b.ProofDir, b.Groups = opts.Seed, opts.Jobs, opts.Steps, opts.ProofDir, opts.Groups
	if opts.Trace != nil {
		b.Trace = func(e race.Event) { opts.Trace(Event(e)) }
	}
	result, err := race.Run(ctx, p, b.Options)
	effort.Report(ctx, result.Cause, result.Steps)
	if errors.Is(err, orbit.ErrTooLarge) && p.Group == nil && opts.Groups != nil {
		err = nil // the other groups of the list were searched
	} else if errors.Is(err, orbit.ErrTooLarge) && b.Fills && p.Group == nil && p.Host.IsComplete() {
		err = fmt.Errorf("%w; solve.Auto only searches, and construct.Auto, which is the command's auto, also constructs", err)
	}
	return answerOf(result, p, opts), err
}

// answerOf puts the end of a race in words.
func answerOf(r race.Result, p design.Problem, opts Options) Answer {
	tried := fmt.Sprintf("%d group actions were searched, and %d ruled out; for %d others no plan of base blocks was found", r.Searched, r.RuledOut, r.Unplanned)
	if p.Group != nil {
		tried = fmt.Sprintf("%.1g steps went into the one group", float64(r.Steps))
	} else if r.Favourite != "" {
		tried += "; the best by estimate was " + r.Favourite
	}
	switch r.Cause {
	case effort.Found:
		return Answer{Status: design.Found, Families: r.Families, GroupName: r.GroupName}
	case effort.Exhausted:
		return Answer{Status: design.None, Reason: r.Why}
	case effort.OutOfSteps:
		tried = "the search gave up at its limit of steps; " + tried
	case effort.NothingLeft:
		if r.Searched == 0 && opts.Groups == nil {
			tried = "the solver has no search that suits this group"
		}
		if tried = cmp.Or(r.Why, tried); opts.Groups != nil && p.Group == nil {
			tried = fmt.Sprintf("%d of the %d groups in the list are ruled out, and none is left to search; others may have a design", r.RuledOut, len(opts.Groups))
		}
	case effort.Stopped, effort.Unreported:
	}
	return Answer{Status: design.Unknown, Reason: tried}
}

// Auto returns the default solver. It races groups, and hosts with a hole or parts
// that it can fill. Under each it runs randomised searches, an exact cover when the
// copies can be listed, and in the end SAT. It only searches: the command's auto is
// Auto of package construct, which also builds the orders that are too large for that.
func Auto() Solver { return auto() }

func auto() builtin {
	gophersat := sat.Programs()[0]
	return builtin{
		name: "auto", Options: race.Options{Fills: true, Parallel: true, Engines: []race.Engine{
			local.Engine{}, dense.Engine{}, cyclotomic.Engine{}, singer.Engine{}, exact.Listed{}, exact.Points{}, formula.Engine{Program: gophersat, LastResort: true},
		}},
		slack: []race.Engine{slack.Walk{}, slack.Drawn{}, exact.Proving{}}, starts: true,
		provers: []race.Engine{local.Engine{}, dense.Engine{}, cyclotomic.Engine{}, singer.Engine{}, formula.Engine{Program: gophersat, Proves: true}},
	}
}

// Names returns the names that [Lookup] knows, whether or not each is installed.
func Names() []string {
	names := []string{"auto", "local", "dlx", "points"}
	for _, program := range sat.Programs() {
		names = append(names, program.Name)
	}
	return names
}

// Lookup returns the solver with one of the [Names], or for "exec:COMMAND" the SAT
// solver that the command runs. A program that is not installed is an error. "auto" is
// [Auto], which does not construct. A SAT solver's name with ":placed" or ":listed" keeps it to that form.
func Lookup(name string) (Solver, error) {
	switch name {
	case "auto":
		return Auto(), nil
	case "local":
		return builtin{name: name, Options: race.Options{Engines: []race.Engine{local.Engine{}, dense.Engine{}}, Parallel: true}, slack: []race.Engine{slack.Walk{}}, patience: 1e9}, nil
	case "dlx":
		return builtin{name: name, Options: race.Options{Engines: []race.Engine{exact.Coloured{}, exact.Listed{Restarts: true}}}, slack: []race.Engine{exact.Listed{Restarts: true}}}, nil
	case "points":
		return builtin{name: name, Options: race.Options{Engines: []race.Engine{exact.Points{}}}}, nil
	}
	program, known, err := sat.Find(name)
	if !known {
		return nil, fmt.Errorf("unknown solver %q: use %s or exec:COMMAND", name, strings.Join(Names(), ", "))
	}
	if err == nil {
		_, err = program.Path()
	}
	if err != nil {
		return nil, err
	}
	_, form := sat.CutForm(name)
	b := builtin{name: name, Options: race.Options{Engines: []race.Engine{formula.Engine{Program: program, Only: form}}}}
	if b.slack = b.Engines; program.Proves() {
		b.provers = b.Engines
	}
	return b, nil
}
