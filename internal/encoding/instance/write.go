package instance

import (
	"context"
	"io"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/encoding/cnf"
)

// WriteFormula writes a formula for a problem as CNF or OPB, with its header.
func WriteFormula(ctx context.Context, w io.Writer, p design.Problem, f *cnf.Formula, form Form) (cnf.Size, error) {
	comments, err := Header{Problem: p, Form: form, Complete: f.Complete, Layout: f.Layout}.Comments()
	if err != nil {
		return cnf.Size{}, err
	}
	syntax := cnf.DIMACS
	if form == OPB {
		syntax = cnf.OPB
	}
	return f.Write(ctx, w, syntax, comments)
}
