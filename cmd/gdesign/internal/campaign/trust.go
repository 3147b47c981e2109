package campaign

import (
	"context"
	"fmt"
	"slices"

	"github.com/thetadesigns/gdesign/construct"
	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/theorem"
	"github.com/thetadesigns/gdesign/solve"
)

// That an order has no design cannot be checked, and a theorem takes it on trust. But a
// false claim is often easy to refute, so each gets a short search before it is trusted.

// refutation returns a design for a problem if a short search finds one, or nil.
func refutation(ctx context.Context, g design.Graph, h design.Host) []design.Family {
	const (
		shortSearch = 10_000_000 // steps, about a tenth of a second
		largest     = 1500       // points; a larger design takes longer to write down
	)
	if h.Order() > largest {
		return nil
	}
	// An error refutes nothing.
	rec, _ := solve.Run(ctx, construct.Auto(), design.Problem{Graph: g, Host: h},
		solve.Options{Seed: 1, Steps: shortSearch})
	return rec.Families
}

// CheckWarily is like [Check] for a certificate from elsewhere. It also tries
// to refute each line that is taken on trust.
func CheckWarily(ctx context.Context, name string, text []byte, nt design.Notation) ([]Finding, error) {
	certificate, err := theorem.Read(ctx, text, nt)
	if err != nil {
		return nil, err
	}
	for _, proof := range certificate.Proofs {
		for _, n := range proof.Theorem().Searched {
			host, err := design.Complete(n)
			if err != nil {
				continue // it is too large to try
			}
			if families := refutation(ctx, proof.Graph, host); families != nil {
				if err := certificate.Refute(ctx, design.Design{
					Graph:    proof.Graph,
					Host:     host,
					Families: families,
				}); err != nil {
					return nil, err
				}
			}
		}
	}
	return findingsOf(name, certificate)
}

// WhyUnused says why a proof for some targets can make no use of a record, or returns "".
func WhyUnused(rec design.Record, targets []Target) string {
	isOfGraph := func(t Target) bool { return slices.ContainsFunc(t.Graphs, rec.Graph.Equal) }
	kind, isOfKind := theorem.HostOf(rec.Host)
	switch {
	case !slices.ContainsFunc(targets, isOfGraph):
		return "it is of another graph, or of this one with other labels"
	case !isOfKind || kind.IsLopsided():
		return "a proof uses decompositions at index 1 of hosts that are complete, holed, or in equal parts but for one"
	case len(rec.Families) > 0:
		return ""
	case rec.Status != design.None:
		return "it holds neither a design nor a none"
	case rec.Scope != design.ScopeAny:
		return "its none does not have the scope any"
	}
	return ""
}

// CheckNone returns an error if a record says that there is no design, and a short search finds one.
func CheckNone(ctx context.Context, rec design.Record) error {
	if rec.Status == design.None && refutation(ctx, rec.Graph, rec.Host) != nil {
		return fmt.Errorf("it says that %s has no design, and a short search finds one", Describe(rec.Problem))
	}
	return nil
}
