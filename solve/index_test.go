package solve_test

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/testkit"
	"github.com/thetadesigns/gdesign/solve"
)

func TestSearchesAtAnIndexAgreeWithBruteForce(t *testing.T) {
	outcomes := map[bool]int{}
	rapid.Check(t, func(t *rapid.T) {
		p := testkit.FoldedProblem(t)
		designs, ok := testkit.Designs(p, 20_000)
		if !ok {
			return
		}
		want := len(designs)
		outcomes[want > 0]++
		if got, err := solve.Count(t.Context(), p, solve.Options{}); err != nil || got != uint64(want) {
			t.Fatalf("Count gives %d, %v; want %d", got, err, want)
		}
		for _, solver := range []string{"auto", "dlx", "gophersat"} {
			rec := run(t, solver, p, solve.Options{})
			if (rec.Status == design.Found) != (want > 0) || rec.Status == design.Unknown {
				t.Fatalf("%s says %s (%s), and there are %d designs", solver, rec.Status, rec.Reason, want)
			}
		}
		if rec := run(t, "local", p, solve.Options{Steps: 1e5}); rec.Status == design.None && want > 0 {
			t.Fatalf("local says none (%s), and there are %d designs", rec.Reason, want)
		}
	})
	if min(outcomes[true], outcomes[false]) < 30 {
		t.Errorf("the problems are one-sided: %v", outcomes)
	}
}

func TestKnownAnswersAtAnIndex(t *testing.T) {
	for _, c := range []struct {
		problem string
		index   int
		want    design.Status
	}{
		{"K3 K6 auto", 2, design.Found}, {"petersen K10 auto", 2, design.Found}, {"K3 K3 auto", 100, design.Found},
		{"K5 K51 auto", 2, design.Found}, {"K6 K61 auto", 2, design.Found}, {"K6 K21 auto", 3, design.Found},
		{"K4 K4,4,4,4 auto", 2, design.Found},
		{"K7 K22 auto", 2, design.None}, {"K6 K16 auto", 1, design.None}, {"K3 K8 auto", 2, design.None},
		{"K3 K6 Z6", 2, design.None},
	} {
		expect(t, "auto", testkit.AtIndex(t, testkit.Case(t, c.problem), c.index), c.want)
	}
}

// Run verifies each design, so this holds every search to the index.
func TestEverySearchGivesValidDesignsAtAnIndex(t *testing.T) {
	found := 0
	for _, graph := range []string{"K4", "K5", "W4", "theta:2,2,3", "cube"} {
		for n := 10; n <= 31; n += 3 {
			for index := 2; index <= 4; index++ {
				p := testkit.AtIndex(t, testkit.Problem(t, graph, fmt.Sprint("K", n), "auto"), index)
				if run(t, "local", p, solve.Options{Steps: 2e7}).Status == design.Found {
					found++
				}
			}
		}
	}
	if found < 40 {
		t.Errorf("only %d designs were found", found)
	}
}
