package cover

import (
	"context"
	"errors"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/dlx"
	"github.com/thetadesigns/gdesign/internal/bounds"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/internal/testkit"
	"github.com/thetadesigns/gdesign/verify"
)

// These hosts are rich in twins, and too large for the brute force.
func TestReductionsLoseNoDesign(t *testing.T) {
	outcomes := map[bool]int{}
	for _, graph := range []string{
		"K3", "C4", "K1,3", "K1,4", "paw", "K4-e", "K4", "K2,3", "bowtie", "bull", "C6", "2K3", "K3,3", "W4",
		"prism", "K2,4",
	} {
		for _, host := range []string{
			"K6", "K7", "K8", "K9", "K3,3,3", "K2^4", "K4,6", "K6,6", "K8-K3", "K9-K3", "K9-K4", "K1,2,2,3",
			"K2,2,5",
		} {
			p := testkit.Problem(t, graph, host, "trivial")
			if bounds.Obstruction(p.Graph, p.Host) != "" {
				continue
			}
			m, err := orbit.New(t.Context(), p, *p.Group)
			testkit.OK(t, err)
			orbits, err := List(t.Context(), m, math.MaxInt64)
			testkit.OK(t, err)
			problem, err := orbits.Problem()
			testkit.OK(t, err)
			plain, err := problem.First(t.Context(), dlx.Config{})
			testkit.OK(t, err)
			blocks, err := orbits.Exhaust(t.Context(), dlx.Config{Steps: math.MaxInt64})
			testkit.OK(t, err)
			outcomes[blocks != nil]++
			if (blocks != nil) != (plain.Count > 0) {
				t.Errorf("%s on %s: the plain search finds %d, and the reduced one %v",
					graph, host, plain.Count, blocks)
			}
			if blocks != nil {
				testkit.OK(t,
					verify.Design(t.Context(), design.Design{
						Graph:    p.Graph,
						Host:     p.Host,
						Families: []design.Family{m.Family(blocks)},
					}))
			}
		}
	}
	if min(outcomes[true], outcomes[false]) < 5 {
		t.Errorf("the problems are one-sided: %v", outcomes)
	}
}

func TestMain(m *testing.M) { testkit.Main(m) }

func list(t testkit.T, p design.Problem) *Orbits {
	m, err := orbit.New(context.Background(), p, *p.Group)
	testkit.OK(t, err)
	orbits, err := List(context.Background(), m, math.MaxInt64)
	testkit.OK(t, err)
	return orbits
}

func TestExhaustAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := testkit.SmallProblem(t)
		if p.Host.Size()%p.Graph.Size() != 0 {
			return
		}
		blocks, err := list(t, p).Exhaust(t.Context(), dlx.Config{Steps: math.MaxInt64})
		if want := testkit.BruteForce(p); err != nil || (blocks != nil) != (want > 0) {
			t.Fatalf("got %v, %v, and there are %d designs", blocks, err, want)
		}
	})
}

// In each of these the first copy that is listed is in no design.
func TestOnlyACompleteHostWithNoGroupLetsAnyCopyComeFirst(t *testing.T) {
	for _, c := range []string{
		"K3 K15 Z15",
		"P3 0-1,0-2,1-3,2-4 trivial",
		"K3 0-1,0-2,1-2,0-3,1-3,0-4,2-4,1-5,2-5 trivial",
	} {
		blocks, err := list(t, testkit.Case(t, c)).Exhaust(t.Context(), dlx.Config{Steps: math.MaxInt64})
		if blocks == nil {
			t.Errorf("%s has a design: %v", c, err)
		}
	}
}

func TestASpentBudgetIsNoProof(t *testing.T) {
	for c, budgets := range map[string][]int64{"theta:1,3,3 K7 trivial": {1, 2000}, "K4 K49 Z48": {1, 100_000}} {
		for _, steps := range budgets {
			if _, err := list(t, testkit.Case(t, c)).Exhaust(t.Context(),
				dlx.Config{Steps: steps}); !errors.Is(err, dlx.ErrBudget) {
				t.Errorf("%s within %d steps: got %v", c, steps, err)
			}
		}
	}
	m := list(t, testkit.Case(t, "K4 K37 Z37")).model
	if Refutes(t.Context(), m, m.OpenLayout(3), 2_000_000) {
		t.Error("a layout that holds a design is refuted")
	}
}

func TestColoursHoldEveryDesignOfFullBlocks(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := testkit.SmallProblem(t)
		m := list(t, p).model
		if blocks, ok := m.FullBlocks(); ok && m.FullOnly() && blocks < 4 {
			refuted := Refutes(t.Context(), m, m.OpenLayout(blocks), math.MaxInt64)
			want := testkit.BruteForce(p)
			if refuted != (want == 0) {
				t.Fatalf("refuted is %v, and there are %d designs", refuted, want)
			}
		}
	})
}
