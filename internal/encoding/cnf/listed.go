package cnf

import (
	"context"

	"github.com/thetadesigns/gdesign/internal/encoding/cover"
)

// NewListed returns the formula with a variable for each orbit of copies, which says
// that each edge orbit is covered once. The other variables follow from those, so its
// models are one to one with the designs under the group.
func NewListed(orbits *cover.Orbits) *Formula {
	f := &Formula{Complete: true, model: orbits.Model(), orbits: orbits}
	for option := range orbits.Len() {
		f.Copies = append(f.Copies, orbits.Blocks([]int{option})...)
	}
	return f
}

// NewReduced is NewListed for a solver that need only decide. It leaves out copies that
// cover the same edge orbits as another, and with no group on a complete host, where any
// one copy is as good as another, it takes the first.
func NewReduced(orbits *cover.Orbits) *Formula {
	f := NewListed(orbits.Distinct())
	f.takeFirst = f.model.Order == 1 && f.model.Host.IsComplete() && len(f.Copies) > 0
	return f
}

// IsListed reports whether the variables stand for listed copies.
func (f *Formula) IsListed() bool { return f.orbits != nil }

func (f *Formula) emitListed(ctx context.Context, b *builder) error {
	coverers := make([][]Lit, f.model.EdgeOrbits())
	for option := range f.orbits.Len() {
		lit := b.fresh(1)
		for _, o := range f.orbits.Items(option) {
			coverers[o] = append(coverers[o], lit)
		}
	}
	if f.takeFirst {
		b.clause(1)
	}
	for _, lits := range coverers {
		if err := ctx.Err(); err != nil {
			return err
		}
		b.exactlyOne(lits)
	}
	return nil
}
