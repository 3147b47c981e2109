package instance

import (
	"context"
	"io"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/encoding/cnf"
)

// WriteFormula writes a formula for a problem as CNF, OPB or LP, with its header.
func WriteFormula(ctx context.Context, w io.Writer, p design.Problem, f *cnf.Formula, form Form) (cnf.Size, error) {
	h := Header{Problem: p, Form: form, Complete: f.Complete, Meaning: f.Meaning}
	if f.IsListed() || form == LP {
		h.Version = 2
	}
	comments, err := h.Comments()
	if err != nil {
		return cnf.Size{}, err
	}
	return f.Write(ctx, w, map[Form]cnf.Syntax{CNF: cnf.DIMACS, OPB: cnf.OPB, LP: cnf.LP}[form], comments)
}
