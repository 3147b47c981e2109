package construct

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/theorem"
	"github.com/thetadesigns/gdesign/solve"
	"github.com/thetadesigns/gdesign/verify"
)

// A Prover works out the spectrum of any graph. Its zero value is good.
type Prover struct {
	// Options guide each search. Their Steps bound all the searches together that end in vain.
	Options solve.Options
	// Keep, if set, gets the result of each search.
	Keep func(design.Record) error
	// Recall, if set, is asked before each search for results that it has not given yet, such as those that Keep
	// got in an earlier run. A design is verified again, and a none is taken on
	// trust. Those of other graphs are passed over.
	Recall func() ([]design.Record, error)
	// Status, if set, is told what is going on.
	Status func(string)

	_ struct{}
}

// Prove searches until every order is decided or the context ends, and then writes a certificate
// of all that it has proved. The end of the context is no error. docs/certificates.md has the format.
func (pr Prover) Prove(ctx context.Context, g design.Graph, certificate io.Writer) error {
	if _, err := Ingredients(g); err != nil {
		return err
	}
	pl := newPlanner(ctx, design.Problem{Graph: g}, pr.Options)
	pl.breadth = 24
	pl.widest = max(pl.widest, 9)
	pl.goal = shape{points: -1}
	p := &proof{
		closure:  newClosure(pl),
		Prover:   pr,
		modulus:  2 * g.Size(),
		residues: residues(g),
		spacings: map[scheme]spacing{},
		classes:  map[int]*class{},
	}
	for _, r := range p.residues {
		p.classes[r] = &class{}
	}
	for {
		if err := p.recall(); err != nil {
			return err
		}
		leaf, ok := p.next()
		if !ok || ctx.Err() != nil || pr.Options.Steps > 0 && p.spent >= float64(pr.Options.Steps) {
			return p.write(certificate)
		}
		if err := p.try(leaf); err != nil && ctx.Err() == nil {
			return err
		}
	}
}

// A proof is a spectrum in the making.
type proof struct {
	*closure
	Prover
	modulus  int
	residues []int
	spacings map[scheme]spacing
	classes  map[int]*class
	leaves   int
}

// A class is the orders with one residue.
type class struct {
	schemes  []scheme
	isListed bool
	leaves   int // that there were when it was last looked at

	closedFrom int     // an order, or 0 while it is open
	by         *scheme // nil for the proof by triples
	wanted     shape
}

func (p *proof) recall() error {
	if p.Recall == nil {
		return nil
	}
	records, err := p.Recall()
	for _, rec := range records {
		kind, ok := theorem.HostOf(rec.Host)
		if !ok || !rec.Graph.Equal(p.graph) || kind.IsLopsided() {
			continue
		}
		switch s := shapeFrom(kind); {
		case rec.Families != nil && p.node(s).recipe == nil:
			if err := verify.Design(context.WithoutCancel(p.ctx), rec.Design()); err != nil {
				return fmt.Errorf("the design that was kept for %v: %w", rec.Host, err)
			}
			p.node(s).recipe = &Recipe{host: rec.Host, design: rec.Design()}
			p.learn(s, true)
			p.found(s)
		case rec.Status == design.None && rec.Scope == design.ScopeAny:
			p.node(s).ruledOut = true
		case rec.Status == design.Unknown:
			p.learn(s, false)
			p.node(s).failures++
		}
	}
	return err
}

func (p *proof) found(s shape) {
	p.gain(s)
	p.leaves++
}

func (p *proof) try(s shape) error {
	if p.Status != nil {
		open, undecided := 0, 0
		for r, c := range p.classes {
			if c.closedFrom == 0 {
				open++
			} else {
				undecided += len(p.undecided(r, 0, c.closedFrom, math.MaxInt))
			}
		}
		p.Status(fmt.Sprintf("%.40s: %d of %d classes open, %d other orders undecided; searching %v",
			p.graph, open, len(p.classes), undecided, s.kind()))
	}
	if err := p.search(s, math.MaxInt64); err != nil {
		return err
	}
	n := p.node(s)
	host, _ := s.host() // it was just searched
	rec := design.Record{Problem: design.Problem{Graph: p.graph, Host: host}, Status: design.Unknown}
	if n.recipe != nil {
		rec.Status = design.Found
		rec.Families = n.recipe.design.Families
		n.recipe.blocks = nil
		p.found(s)
	} else if n.ruledOut {
		rec.Status = design.None
		rec.Scope = design.ScopeAny
	}
	if p.Keep == nil {
		return nil
	}
	return p.Keep(rec)
}

// undecided returns the first hosts of a residue, with some hole and below
// some order, that are neither at hand nor ruled out.
func (p *proof) undecided(r, hole, below, most int) (hosts []shape) {
	for n := r; n < below && len(hosts) < most; n += p.modulus {
		if s := holed(n, hole); n > hole && p.admits(s) && !p.has(s) && !p.node(s).ruledOut {
			hosts = append(hosts, s)
		}
	}
	return hosts
}

// review closes a class as early as the leaves allow.
func (p *proof) review(r int) *class {
	c := p.classes[r]
	if c.leaves == p.leaves && c.isListed || c.closedFrom > 0 && c.by == nil {
		return c
	}
	if !slices.ContainsFunc(p.byTriples(r), func(s shape) bool { return !p.has(s) }) {
		c.closedFrom = 3 * p.modulus
		c.by = nil
		return c
	}
	c.leaves = p.leaves
	if !c.isListed {
		c.schemes = p.schemes(r)
		c.isListed = true
	}
	least := math.MaxInt
	for i, s := range c.schemes {
		if s.order(s.k*s.k*p.spacing(s).gap) >= least { // its window is longer than that
			continue
		}
		if w, ok := p.window(s); ok && s.order(w.end) < least {
			least = s.order(w.end)
			c.closedFrom = s.order(w.from)
			c.by = &c.schemes[i]
		}
	}
	return c
}

// A choice is a host to work for, and what that is guessed to cost.
type choice struct {
	goal shape
	cost float64
}

// next returns the leaf to search for.
func (p *proof) next() (leaf shape, ok bool) {
	// An open class is worth so many single orders.
	const classWorth = 16
	// The proof by triples needs fewest leaves, so each of them gets a first try before any planning.
	for _, r := range p.residues {
		for _, s := range append(p.byTriples(r), holed(r, 0)) {
			if p.colours <= 3 && p.admits(s) && p.node(s).failures == 0 && !p.has(s) && !p.node(s).ruledOut {
				return s, true
			}
		}
	}
	for p.ctx.Err() == nil {
		p.pass++
		best := choice{cost: math.Inf(1)}
		for _, r := range p.residues {
			c := p.review(r)
			own := p.cheapest(p.undecided(r, 0, max(c.closedFrom, 3*p.modulus), mostGoals))
			if c.closedFrom == 0 {
				if closing := p.closing(r); closing.cost < classWorth*own.cost {
					own = choice{closing.goal, closing.cost / classWorth}
				}
			}
			if own.cost < best.cost {
				best = own
			}
		}
		if math.IsInf(best.cost, 1) {
			break
		}
		leaf, ok = p.leaf(best.goal)
		if ok {
			return leaf, true
		}
		p.adopt(best.goal)
		p.found(best.goal)
	}
	return shape{}, false
}

// mostGoals is the hosts of a class that are planned for at once, the smallest that are undecided.
const mostGoals = 10

func (p *proof) cheapest(goals []shape) choice {
	best := choice{cost: math.Inf(1)}
	for _, s := range goals {
		if cost := p.cost(s); cost < best.cost {
			best = choice{s, cost}
		}
	}
	return best
}

// closing returns the cheapest need of the cheapest way to close a class, with the cost of that way.
func (p *proof) closing(r int) choice {
	best := choice{cost: math.Inf(1)}
	consider := func(factor float64, needs []shape, seeds func() []choice) {
		var parts []choice
		sum := 0.0
		for _, s := range needs {
			if !p.admits(s) {
				return
			} else if !p.has(s) {
				parts = append(parts, choice{s, p.cost(s)})
				sum += p.cost(s)
			}
		}
		if sum*factor >= best.cost {
			return
		}
		for _, seed := range seeds() {
			parts = append(parts, seed)
			sum += seed.cost
		}
		// The dearest need goes first: if that fails, the others are not wanted.
		if len(parts) > 0 && sum*factor < best.cost {
			best = choice{
				slices.MaxFunc(parts, func(a, b choice) int { return cmp.Compare(a.cost, b.cost) }).goal,
				sum * factor,
			}
		}
	}
	consider(1, p.byTriples(r), func() []choice { return nil })
	for _, s := range p.classes[r].schemes {
		// More groups make a longer window, and leave more orders undecided below it.
		consider(float64(s.k*p.spacing(s).gap*s.weight)/float64(p.modulus)+1, s.fillers(),
			func() []choice { return p.seeds(s) })
	}
	if !math.IsInf(best.cost, 1) {
		p.classes[r].wanted, _ = p.leaf(best.goal)
	}
	return best
}

// seeds returns the cheapest host that a scheme's window still lacks, for each residue and hole.
func (p *proof) seeds(s scheme) (seeds []choice) {
	if s.extra > 0 {
		if _, ok := p.window(s.base()); !ok {
			seeds = p.seeds(s.base())
		}
	}
	for _, r := range p.residues {
		if (r-s.order(0))%s.weight != 0 {
			continue
		}
		for _, hole := range slices.Compact([]int{0, holed(0, s.hole()).hole}) {
			goals := p.undecided(r, hole, 4*mostGoals*p.modulus, mostGoals)
			if len(goals) > 0 && (hole > 0 || p.classes[r].closedFrom == 0) {
				seeds = append(seeds, p.cheapest(goals))
			}
		}
	}
	return seeds
}
