package construct

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/thetadesigns/gdesign/construct/internal/gdd"
	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/internal/theorem"
	"github.com/thetadesigns/gdesign/solve"
)

// A draft is the lines of a certificate, each after those that it needs.
type draft struct {
	*proof
	designs []design.Design
	steps   []theorem.Step
	told    map[shape]bool
	closed  map[scheme]bool
}

// write writes what the theorem needs, and nothing else.
func (p *proof) write(w io.Writer) error {
	d := draft{proof: p, told: map[shape]bool{}, closed: map[scheme]bool{}}
	var notes []theorem.Step
	for _, r := range p.residues {
		c := p.review(r)
		switch {
		case c.by != nil:
			d.induction(*c.by)
		case c.closedFrom > 0:
			d.tell(p.byTriples(r)...)
		case c.wanted.points > 0 &&
			!slices.ContainsFunc(notes, func(s theorem.Step) bool { return s.Host == c.wanted.kind() }):
			notes = append(notes, theorem.Step{Rule: theorem.Wanted, Host: c.wanted.kind()})
		}
		for n := r; n < max(c.closedFrom, 3*p.modulus) || c.closedFrom == 0 && d.isDecided(n); n += p.modulus {
			if s := holed(n, 0); p.has(s) {
				d.tell(s)
			} else if p.node(s).ruledOut && !theorem.IsException(p.graph, n) {
				notes = append(notes, theorem.Step{
					Rule:    theorem.Searched,
					Host:    s.kind(),
					Command: theorem.Command(p.graph, n),
				})
			}
		}
	}
	if len(d.designs) == 0 { // the design of order 1 names the graph
		point, _ := design.Complete(1)
		d.designs = append(d.designs, design.Design{
			Graph:    p.graph,
			Host:     point,
			Families: []design.Family{design.NewFamily(design.Group{})},
		})
	}
	var text bytes.Buffer
	var err error
	for _, leaf := range d.designs {
		err = errors.Join(err,
			design.Record{
				Problem:  design.Problem{Graph: p.graph, Host: leaf.Host},
				Status:   design.Found,
				Families: leaf.Families,
			}.Write(&text, design.JSON))
	}
	for _, step := range append(d.steps, notes...) {
		err = errors.Join(err, json.NewEncoder(&text).Encode(step))
	}
	if err == nil {
		_, err = text.WriteTo(w)
	}
	return err
}

// isDecided reports whether an order of an open class is worth a line. The first that is not starts the class.
func (d *draft) isDecided(n int) bool {
	return n <= orbit.MaxPoints && (d.has(holed(n, 0)) || d.node(holed(n, 0)).ruledOut)
}

func (d *draft) tell(hosts ...shape) {
	for _, s := range hosts {
		if d.told[s] || s.edges() == 0 {
			continue
		}
		d.told[s] = true
		if recipe := d.node(s).recipe; recipe != nil {
			d.designs = append(d.designs, recipe.design)
			continue
		}
		claim := d.derived[s].claim
		d.tell(d.derived[s].needs...)
		claim.Host = s.kind()
		d.steps = append(d.steps, claim)
	}
}

func (d *draft) induction(s scheme) {
	if d.closed[s] {
		return
	}
	d.closed[s] = true
	if s.extra > 0 {
		d.induction(s.base())
	}
	w, _ := d.window(s) // it was there before, and leaves are never lost
	d.tell(s.fillers()...)
	for u := w.from; u < w.end; u++ {
		if n := s.order(u); d.isAdmissible(n) {
			d.tell(holed(n, s.hole()), holed(n, 0))
		}
	}
	d.steps = append(d.steps, d.claim(s, w))
}

// FromCertificate is like [Build], but follows a certificate for g or for a graph isomorphic to it, and does no search.
// An order that the certificate leaves undecided is Unknown. A certificate with a false line is an error.
func FromCertificate(
	ctx context.Context,
	g design.Graph,
	n int,
	certificate io.Reader,
) (design.Record, *Recipe, error) {
	text, err := io.ReadAll(certificate)
	if err != nil {
		return design.Record{}, nil, err
	}
	checked, err := theorem.Read(ctx, text, design.Notation{})
	if err != nil {
		return design.Record{}, nil, err
	}
	if checked.Faults != nil {
		return design.Record{}, nil, fmt.Errorf("the certificate is %s", checked.Faults[0])
	}
	for _, proof := range checked.Proofs {
		if _, ok := orbit.Isomorphism(g, proof.Graph); ok {
			return build(ctx, g, n,
				&builder{plan: func(ctx context.Context, p design.Problem, _ solve.Options) (*Recipe, error) {
					return follow(ctx, proof, p)
				}}, solve.Options{})
		}
	}
	return design.Record{}, nil, fmt.Errorf("the certificate is not for %.60s", g)
}

func follow(ctx context.Context, proof *theorem.Proof, p design.Problem) (*Recipe, error) {
	images, _ := orbit.Isomorphism(p.Graph, proof.Graph)
	var supply supplier
	supply = remember(func(h design.Host) (*Recipe, error) {
		s := shapeOf(h)
		leaf, step, ok := proof.Source(s.kind())
		switch {
		case s.edges() == 0:
			return &Recipe{host: h, source: "no edges"}, nil
		case !ok && slices.Contains(proof.Theorem().Searched, s.points):
			return nil, &missingError{design.Record{Problem: p, Status: design.Unknown,
				Reason: "the certificate says that a search found none, which it cannot prove: " +
					theorem.Command(p.Graph, s.points) + " repeats it"}}
		case !ok:
			return nil, &missingError{
				design.Record{
					Problem: p,
					Status:  design.Unknown,
					Reason:  "the certificate leaves this order undecided",
				},
			}
		case leaf != nil:
			return relabelled(ctx, *leaf, p.Graph, s)
		}
		colours := make([]int, len(step.Colours))
		for v := range colours {
			colours[v] = step.Colours[images[v]]
		}
		step.Colours = colours
		return ruleOf(step).apply(h, supply)
	})
	return supply(p.Host)
}

// ruleOf returns the rule of a step that has been checked.
func ruleOf(step theorem.Step) rule {
	s := shapeFrom(step.Host)
	points := (s.points - step.Common - step.Extra) / max(step.Weight, 1)
	var d master
	switch step.Rule {
	case theorem.BlowUp:
		return blowingUp(s, step.Factor, step.Colours)
	case theorem.DropBlock:
		return deriving(step, holed(s.points, 0), withoutBlock)
	case theorem.DropPoint:
		return deriving(step, holed(s.points+1, 0), withoutPoint)
	case theorem.Block:
		d = oneBlock(points, step.Extra)
	case theorem.Triples:
		d = doubles(points / 2)
	case theorem.Punctured:
		d = punctured(gdd.Array{Columns: step.K, Symbols: step.Q}, points == step.K*step.Q)
	default:
		d = truncated(gdd.Array{Columns: step.K + 1, Symbols: step.Q}, points-step.K*step.Q, step.Extra)
	}
	return inflating(s, d, step.Weight, step.Common)
}

// relabelled makes a recipe of a leaf, with the vertices of g and the points of a shape's own host.
func relabelled(ctx context.Context, leaf design.Design, g design.Graph, s shape) (*Recipe, error) {
	images, _ := orbit.Isomorphism(g, leaf.Graph) // they have one proof
	host, err := s.host()
	if err != nil {
		return nil, err
	}
	names := orbit.Span(0, s.points)
	for name, point := range slices.Concat(slices.SortedStableFunc(slices.Values(leaf.Host.Parts()),
		func(a, b []int) int { return len(a) - len(b) })...) {
		names[point] = name
	}
	d := design.Design{Graph: g, Host: host}
	for _, family := range leaf.Families {
		group := design.Group{}
		for _, perm := range family.Group {
			moved := make(design.Perm, len(perm))
			for point, image := range perm {
				moved[names[point]] = names[image]
			}
			group = append(group, moved)
		}
		var blocks []design.Block
		for block := range family.Blocks {
			own := make(design.Block, len(block))
			for v := range own {
				own[v] = names[block[images[v]]]
			}
			blocks = append(blocks, own)
		}
		d.Families = append(d.Families, design.NewFamily(group, blocks...))
	}
	return ingredient(ctx, d, "from the certificate")
}
