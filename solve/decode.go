package solve

import (
	"context"
	"io"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/encoding/cnf"
	"github.com/thetadesigns/gdesign/internal/encoding/instance"
)

// Decode turns a solver's output on an instance file of package encode into a
// result. A design is verified. A bare "no solution" cannot be: it is None, as
// that solver's claim, if the instance is complete, and Unknown if it is not.
// Output that belongs to another instance is an error.
func Decode(ctx context.Context, instanceFile, output io.Reader) (design.Record, error) {
	claim, err := instance.Decode(ctx, instanceFile, output)
	if err != nil {
		return design.Record{}, err
	}
	answer := Answer{Status: design.Unknown, Reason: "the solver did not decide"}
	switch {
	case claim.Verdict == cnf.Satisfiable:
		answer = Answer{Status: design.Found, Families: []design.Family{design.NewFamily(*claim.Problem.Group, claim.Blocks...)}}
	case claim.Verdict == cnf.Unsatisfiable && claim.Complete:
		answer = Answer{Status: design.None, Reason: "the solver claims that the complete encoding has no solution; no proof was checked"}
		if claim.Form == instance.LP {
			answer.Reason = "the solver " + infeasibleClaim
		}
	case claim.Verdict == cnf.Unsatisfiable:
		answer.Reason = "the solver claims that this instance has no solution, but it does not hold every design"
	}
	return accept(ctx, design.Record{Problem: claim.Problem, Solver: "external"}, answer)
}
