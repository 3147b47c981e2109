package solve_test

import (
	"bytes"
	"context"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/bounds"
	"github.com/thetadesigns/gdesign/internal/effort"
	"github.com/thetadesigns/gdesign/internal/testkit"
	"github.com/thetadesigns/gdesign/solve"
	"github.com/thetadesigns/gdesign/verify"
)

// withSizes draws a problem, and its designs of every size that a packing can
// have, or of a few beyond the least for a covering.
func withSizes(t *rapid.T) (design.Problem, [][][]uint64) {
	for {
		p := testkit.DemandProblem(t)
		greatest := p.Host.Index() * p.Host.Size() / p.WholeRounds().Graph.Size()
		if p.Host.Demand().Kind == design.Covering {
			greatest += 3
		}
		if designs, ok := testkit.BySize(p, greatest); ok {
			return p, designs
		}
	}
}

func sized(t testkit.T, p design.Problem, size int, exactly bool) design.Problem {
	d := p.Host.Demand()
	d.Size, d.Exactly = size, exactly
	return testkit.WithDemand(t, p, d)
}

func TestCountsOfEachSizeAgreeWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, designs := withSizes(t)
		for size := 1; size < len(designs); size++ {
			count, err := solve.Count(context.Background(), sized(t, p, size, false), solve.Options{})
			if err != nil || count != uint64(len(designs[size])) {
				t.Fatalf("size %d: %d, %v; brute force has %d", size, count, err, len(designs[size]))
			}
			if want := designs[size]; p.Host.IsComplete() && p.Host.Order() <= 6 && len(want) < 300 {
				if got, want := classes(t,
					sized(t, p, size, false)), testkit.Classes(want, p.Host.Order()); !slices.Equal(got, want) {
					t.Fatalf("size %d: the classes have groups of %v, not %v", size, got, want)
				}
			}
		}
	})
}

func TestOptimaAgreeWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, designs := withSizes(t)
		best, isCovering := -1, p.Host.Demand().Kind == design.Covering
		for size, list := range designs {
			if list != nil && (best < 0 || !isCovering) {
				best = size
			}
		}
		if best < 0 {
			return
		}
		if bound, why := bounds.Bound(p.Graph, p.Host); isCovering && bound > best || !isCovering && bound < best {
			t.Fatalf("the bound is %d, since %s; brute force has %d", bound, why, best)
		}
		if p.Group.IsTrivial() && rapid.Bool().Draw(t, "free") {
			p.Group = nil
		}
		rec, err := solve.Run(context.Background(), solve.Auto(), p, solve.Options{Seed: 1})
		isGlobal := p.Group == nil || p.Group.IsTrivial()
		if err != nil || rec.Status != design.Found || rec.Host.Demand().Size != best || isGlobal && !rec.Optimal {
			t.Fatalf("%v, %v, optimal %v, %v; brute force has %d",
				rec.Status, rec.Host.Demand(), rec.Optimal, err, best)
		}
		for _, format := range []design.Format{design.Text, design.JSON} {
			var text bytes.Buffer
			testkit.OK(t, rec.Write(&text, format))
			back := testkit.Records(t, text.Bytes())[0]
			if verify.Record(context.Background(), back) != nil ||
				back.Host.Demand() != rec.Host.Demand() ||
				back.Bound != rec.Bound {
				t.Fatalf("%s reads back as a %v: %v",
					&text, back.Host.Demand(), verify.Record(context.Background(), back))
			}
		}
	})
}

func TestFormulasOfEachSizeAgreeWithBruteForce(t *testing.T) {
	testkit.Need(t, "cadical", "cbc")
	rapid.Check(t, func(t *rapid.T) {
		p, designs := withSizes(t)
		if len(designs) < 2 {
			return
		}
		p = sized(t, p, rapid.IntRange(1, len(designs)-1).Draw(t, "size"), rapid.Bool().Draw(t, "exactly"))
		want := design.None
		for size, list := range designs {
			if list != nil && p.Host.Demand().Allows(size) {
				want = design.Found
			}
		}
		solver, err := solve.Lookup(rapid.SampledFrom([]string{"cadical", "cadical:listed", "cbc", "dlx"}).Draw(t,
			"solver"))
		testkit.OK(t, err)
		if rec, err := solve.Run(context.Background(), solver, p, solve.Options{}); err != nil || rec.Status != want {
			t.Fatalf("%v: %v %s %v; brute force has %v", p.Host.Demand(), rec.Status, rec.Reason, err, want)
		}
	})
}

// No bound may rule out a published size, and the easy ones are reached.
func TestPublishedSizes(t *testing.T) {
	for _, rec := range testkit.Suite(t, "kinds") {
		if why := bounds.Obstruction(rec.Graph, rec.Host); why != "" {
			t.Errorf("%v on %v: %s", rec.Graph, rec.Host, why)
		} else if rec.Graph.Order() > 3 && rec.Host.Order() > 18 ||
			rec.Host.Demand().InRounds && rec.Host.Order() > 16 {
			continue
		}
		got, err := solve.Run(t.Context(), solve.Auto(), rec.Problem, solve.Options{Seed: 1, Steps: 2e9})
		if err != nil || got.Status != design.Found {
			t.Errorf("%v on %v, %v: %v %v", rec.Graph, rec.Host, rec.Host.Demand(), got.Status, err)
		}
	}
}

// The sizes are those of the Handbook of Combinatorial Designs, as recalled.
func TestBounds(t *testing.T) {
	for problem, want := range map[string][2]int{
		"K3 K5":  {2, 4},
		"K3 K11": {17, 19},
		"K3 K12": {20, 24},
		"K4 K31": {76, 78},
		"K4 K8":  {2, 6},
		"K5 K33": {51, 54},
		"C4 K13": {18, 20},
	} {
		for i, kind := range []design.Kind{design.Packing, design.Covering} {
			p := testkit.WithDemand(t, testkit.Case(t, problem+" auto"), design.Demand{Kind: kind})
			if got, why := bounds.Bound(p.Graph, p.Host); got != want[i] {
				t.Errorf("%s, %s: %d, since %s; want %d", problem, kind, got, why, want[i])
			}
		}
	}
}

// An earlier is a solver from before there were demands, which says none to whatever it is asked.
type earlier struct{ solve.Solver }

func (earlier) Search(context.Context, design.Problem, solve.Options) (solve.Answer, error) {
	return solve.Answer{Status: design.None}, nil
}

func TestAnEarlierSolverIsNeverHandedADemand(t *testing.T) {
	for _, d := range []design.Demand{{Kind: design.Packing}, {Kind: design.Covering, Size: 12}, {InRounds: true}} {
		_, err := solve.Run(t.Context(), earlier{solve.Auto()},
			testkit.WithDemand(t, testkit.Case(t, "K3 K9 auto"), d), solve.Options{})
		testkit.Fails(t, err, "does not take")
	}
}

func TestAnInterruptedSearchGivesItsBest(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	ctx, meter := effort.Watch(ctx)
	shown := 0
	meter.OnImprove = func(best design.Record) {
		shown = best.Host.Demand().Size
		cancel()
	}
	rec, err := solve.Run(ctx, solve.Auto(),
		testkit.WithDemand(t, testkit.Case(t, "K6 K46 auto"), design.Demand{Kind: design.Packing}), solve.Options{})
	if err != nil ||
		rec.Status != design.Found ||
		shown == 0 ||
		rec.Host.Demand().Size != shown ||
		rec.Optimal ||
		rec.Bound != 69 {
		t.Fatalf("%v, a %v, bound %d, %v; the last shown was %d", rec.Status, rec.Host.Demand(), rec.Bound, err, shown)
	}
}

func TestASeedGivesOnePackingOnAnyCores(t *testing.T) {
	var texts [2]strings.Builder
	for i := range texts {
		rec, err := solve.Run(t.Context(), solve.Auto(),
			testkit.WithDemand(t, testkit.Case(t, "K3 K18 auto"),
				design.Demand{Kind: design.Packing, InRounds: true}), solve.Options{Seed: 2, Jobs: 1 + 3*i})
		testkit.OK(t, err)
		testkit.OK(t, rec.Write(&texts[i], design.JSON))
	}
	if texts[0].String() != texts[1].String() ||
		!strings.Contains(texts[0].String(), `"rounds":8,"bound":8,"optimal":true`) {
		t.Errorf("%s%s", &texts[0], &texts[1])
	}
}
