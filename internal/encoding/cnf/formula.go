// Package cnf states an orbit model as a Boolean formula, in DIMACS or OPB, and
// reads solvers' answers.
//
// The first variables say "vertex v of base block b is on point p", in the
// order of an [orbit.Layout]; they alone are needed to decode. Others say "edge
// i of block b is in orbit o", and the two kinds are linked both ways.
// formula.go chooses a form and writes it, blocks.go has the constraints that
// both forms share, and complete.go those that make UNSAT a theorem and quick.
package cnf

import (
	"bufio"
	"context"
	"fmt"
	"io"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/orbit"
)

// maxClauses bounds a formula's estimated size: about 2 GB of DIMACS.
const maxClauses = 100_000_000

// A Formula is satisfiable if a design fits its layout.
type Formula struct {
	Layout orbit.Layout
	// Complete says that every design under the group fits, up to symmetry.
	Complete bool
	model    *orbit.Model
	chain    orbit.Chain
}

// EstimateComplete guesses the number of clauses of the complete formula.
func EstimateComplete(m *orbit.Model) float64 {
	n, e, edges := float64(m.N), float64(m.Pattern.Size()), float64(m.Host.Size())
	perBlock := e * (n*n + 2*n*min(n, float64(m.EdgeOrbits())) + 3*float64(m.EdgeOrbits()))
	if !m.FullOnly() {
		perBlock += (3*e+2)*n*n + edges*float64(2*len(m.Stabilisers)+m.Order)
	}
	return float64(m.MostBlocks()) * perBlock
}

// NewComplete returns the formula that holds every kind of base block.
func NewComplete(ctx context.Context, m *orbit.Model) (*Formula, error) {
	if err := checkSize(EstimateComplete(m)); err != nil {
		return nil, err
	}
	chain, err := m.Pattern.Chain(ctx)
	return &Formula{Layout: m.OpenLayout(m.MostBlocks()), Complete: true, model: m, chain: chain}, err
}

// NewTwoStep returns the formula for the second of two steps.
func NewTwoStep(m *orbit.Model, layout orbit.Layout) (*Formula, error) {
	f := &Formula{Layout: layout, model: m}
	return f, checkSize(3 * m.Placements(f.Layout))
}

func checkSize(clauses float64) error {
	if clauses > maxClauses {
		return fmt.Errorf("the formula is %w: about %.2g clauses are over the limit of %.0g; try a larger group or the local back end",
			orbit.ErrTooLarge, clauses, float64(maxClauses))
	}
	return nil
}

// Write streams the formula, with the comment lines in their proper place. It
// builds the formula twice, since the first line needs its size.
func (f *Formula) Write(ctx context.Context, w io.Writer, syntax Syntax, comments []string) (Size, error) {
	counter := &builder{syntax: syntax}
	if err := f.emit(ctx, counter); err != nil {
		return Size{}, err
	}
	size, out := counter.size, bufio.NewWriterSize(w, 1<<16)
	mark := "c "
	if syntax == OPB {
		mark = "* "
		_, _ = fmt.Fprintf(out, "* #variable= %d #constraint= %d\n", size.Variables, size.Constraints)
	}
	for _, comment := range comments {
		_, _ = out.WriteString(mark + comment + "\n")
	}
	if syntax == DIMACS {
		_, _ = fmt.Fprintf(out, "p cnf %d %d\n", size.Variables, size.Constraints)
	}
	if err := f.emit(ctx, &builder{syntax: syntax, out: out}); err != nil {
		return Size{}, err
	}
	return size, out.Flush()
}

// Decode reads the base blocks off a model. A block with no point is not in use.
func Decode(layout orbit.Layout, model Model) ([]design.Block, error) {
	blocks := []design.Block{}
	next := Var(1)
	for b, vertices := range layout.Blocks {
		var block design.Block
		for v := range vertices {
			for _, p := range layout.Domain(b, v) {
				if next++; model.Value(next-1) == True {
					block = append(block, p)
				}
			}
			if len(block) > 0 && len(block) != v+1 {
				return nil, fmt.Errorf("the model does not put each vertex of base block %d on one point", b+1)
			}
		}
		if block != nil {
			blocks = append(blocks, block)
		}
	}
	return blocks, nil
}
