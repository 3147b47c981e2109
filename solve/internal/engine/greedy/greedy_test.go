package greedy_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/bounds"
	"github.com/thetadesigns/gdesign/internal/testkit"
	"github.com/thetadesigns/gdesign/solve/internal/engine/greedy"
	"github.com/thetadesigns/gdesign/verify"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func TestItsDesignsAreValid(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := testkit.DemandProblem(t)
		if bounds.Obstruction(p.Graph, p.Host) != "" {
			return
		}
		blocks, ok, err := greedy.Design(t.Context(), p, rapid.Uint64().Draw(t, "seed"))
		testkit.OK(t, err)
		if p.Host.IsComplete() && p.Group.IsTrivial() && len(blocks) == 0 {
			t.Fatalf("a complete host has no block")
		}
		if ok {
			families := []design.Family{design.NewFamily(*p.Group, blocks...)}
			testkit.OK(t, verify.Design(t.Context(), design.Design{Graph: p.Graph, Host: p.Host, Families: families}))
		}
	})
}
