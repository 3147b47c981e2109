package solve

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/internal/sat"
	"github.com/thetadesigns/gdesign/solve/internal/rank"
)

// A builtin is a solver that runs some engines in a race.
type builtin struct {
	name    string
	engines []engine
	// provers take the place of engines when a proof is wanted; nil if there are none.
	provers []engine
	// patience, if set, is the steps after which it gives up if it has no other bound.
	patience int64
	// dense adds the dense search to the engines, fills adds hosts with a hole or
	// parts to the groups, and parallel lets several turns run at once.
	dense, fills, parallel bool
	// only, if set, is the one candidate that it tries.
	only *rank.Candidate
}

func (b builtin) Name() string { return b.name }

func (b builtin) Search(ctx context.Context, p design.Problem, opts Options) (Answer, error) {
	if opts.ProofDir != "" {
		if b.engines = b.provers; b.engines == nil {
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
	answer, err := b.newRace(p, opts, newShared(ctx, p.Graph)).run(ctx)
	if errors.Is(err, orbit.ErrTooLarge) && b.fills && p.Group == nil && opts.Groups == nil && p.Host.IsComplete() {
		err = fmt.Errorf("%w; solve.Auto only searches, and construct.Auto, which is the command's auto, also constructs", err)
	}
	return answer, err
}

func (b builtin) newRace(p design.Problem, opts Options, s *shared) *race {
	return &race{builtin: b, shared: s, problem: p, opts: opts, random: rand.New(rand.NewPCG(opts.Seed, 0))}
}

// Auto returns the default solver. It races groups, and hosts with a hole or parts
// that it can fill. Under each it runs randomised searches, an exact cover when the
// copies can be listed, and in the end SAT. It only searches: the command's auto is
// Auto of package construct, which also builds the orders that are too large for that.
func Auto() Solver { return auto() }

func auto() builtin {
	gophersat := sat.Programs()[0]
	return builtin{
		name: "auto", dense: true, fills: true, parallel: true,
		engines: []engine{localEngine{}, coverEngine{}, satEngine{program: gophersat, lastResort: true}},
		provers: []engine{localEngine{}, satEngine{program: gophersat}},
	}
}

// Names returns the names that [Lookup] knows, whether or not each is installed.
func Names() []string {
	names := []string{"auto", "local", "dlx"}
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
		return builtin{name: name, engines: []engine{localEngine{}}, patience: 1e9, dense: true, parallel: true}, nil
	case "dlx":
		return builtin{name: name, engines: []engine{colorEngine{}, coverEngine{restarts: true}}}, nil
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
	b := builtin{name: name, engines: []engine{satEngine{program: program, only: form}}}
	if program.Proves() {
		b.provers = b.engines
	}
	return b, nil
}
