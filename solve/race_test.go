package solve_test

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/encode"
	"github.com/thetadesigns/gdesign/internal/effort"
	"github.com/thetadesigns/gdesign/internal/testkit"
	"github.com/thetadesigns/gdesign/solve"
)

func TestDenseGraphs(t *testing.T) {
	for _, c := range []string{
		"icosahedron K156", "icosahedron K201", "K6 K151", "K7 K421", "K5 K81", "octahedron K57", "K5 K57-K9",
		"K5 K10^9",
	} {
		if rec := expect(t, "auto", testkit.Case(t, c+" auto"), design.Found); rec.GroupName == "" {
			t.Errorf("%s does not name its group", c)
		}
	}
}

func TestJobsChangeNoByteOfADenseDesign(t *testing.T) {
	for _, c := range []string{"K5 K81 auto", "K5 K81 Z81", "icosahedron K81 auto", "g6:E?~w K54 auto"} {
		var texts []string
		for _, jobs := range []int{1, 2, 7} {
			var b strings.Builder
			testkit.OK(t, run(t, "auto", testkit.Case(t, c), solve.Options{Seed: 3, Jobs: jobs}).Write(&b, design.JSON))
			texts = append(texts, b.String())
		}
		if len(slices.Compact(texts)) != 1 || !strings.Contains(texts[0], `"found"`) {
			t.Errorf("%s differs with the number of cores, or has no design", c)
		}
	}
}

func TestAHoleIsFilled(t *testing.T) {
	rec := expect(t, "auto", testkit.Case(t, "icosahedron K141 auto"), design.Found)
	if len(rec.Families) < 2 || !strings.Contains(rec.GroupName, "; on ") {
		t.Errorf("got %d families: %s", len(rec.Families), rec.GroupName)
	}
}

func TestAListOfGroups(t *testing.T) {
	p := testkit.Case(t, "K4 K25 auto")
	list := func(names ...string) (opts solve.Options) {
		for _, name := range names {
			opts.Groups = append(opts.Groups, *testkit.Problem(t, "K4", "K25", name).Group)
		}
		return opts
	}
	rec := run(t, "auto", p, list("Z25", "Z24", "Z5xZ5"))
	if rec.Status != design.Found || rec.GroupName != "group 3 of the list (order 25), regular" {
		t.Errorf("got %s: %s", rec.Status, rec.GroupName)
	}
	// Other groups have a design, so this is no proof of none.
	if rec := run(t, "auto", p, list("Z25", "Z24")); rec.Status != design.Unknown ||
		!strings.Contains(rec.Reason, "2 of the 2 groups") {
		t.Errorf("got %s: %s", rec.Status, rec.Reason)
	}
}

func TestUnknownSaysWhatWasTried(t *testing.T) {
	var racing atomic.Int64
	rec := run(t, "auto", testkit.Case(t, "K6 K166 auto"),
		solve.Options{Steps: 1e8, Trace: func(e solve.Event) { racing.Store(int64(e.Racing)) }})
	if rec.Status != design.Unknown ||
		!strings.Contains(rec.Reason, "no plan of base blocks was found") ||
		racing.Load() == 0 {
		t.Errorf("got %s: %s", rec.Status, rec.Reason)
	}
}

func TestASearchThatWasCutShortIsNeverNone(t *testing.T) {
	for range 200 { // whichever of its two ends Run sees first
		ctx, cancel := context.WithCancel(t.Context())
		rec, err := solve.Run(ctx, stub(func(context.Context) (solve.Answer, error) {
			cancel()
			return solve.Answer{Status: design.None}, nil
		}), testkit.Case(t, "K3 K7 auto"), solve.Options{})
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("got %s, %v", rec.Status, err)
		}
	}
}

func TestUnsatisfiableFirstStepsAreNeverNone(t *testing.T) {
	p := testkit.Case(t, "K3 K13 Z13")
	var file bytes.Buffer
	_, err := encode.Write(t.Context(), &file, p, encode.Options{Format: encode.CNF, TwoStep: true})
	testkit.OK(t, err)
	if rec, err := solve.Decode(t.Context(), &file, strings.NewReader("s UNSATISFIABLE")); err != nil ||
		rec.Status != design.Unknown {
		t.Errorf("decoding gives %s, %v", rec.Status, err)
	}
	solver := script(t, `if grep -q '"complete":false' "$1"; then echo s UNSATISFIABLE; else echo s UNKNOWN; fi`)
	if rec, err := solve.Run(t.Context(), solver, p, solve.Options{}); err != nil || rec.Status != design.Unknown {
		t.Errorf("solving gives %s, %v", rec.Status, err)
	}
}

// No cyclic group suits these hosts, whose designs have 382, 281 and 235 blocks.
func TestAChainOfHolesKeepsBaseBlocksFew(t *testing.T) {
	for _, c := range []string{
		"theta:10,17,21 K192 auto",
		"theta:5,20,35 K201-K81 auto",
		"theta:5,20,34 K177-K59 auto",
	} {
		rec, err := solve.Run(t.Context(), solve.Auto(), testkit.Case(t, c), solve.Options{Seed: 1})
		testkit.OK(t, err)
		blocks := 0
		for _, family := range rec.Families {
			blocks += len(slices.Collect(family.Blocks))
		}
		if rec.Status != design.Found || blocks > 60 {
			t.Errorf("%s: %s, with %d base blocks", c, rec.Status, blocks)
		}
	}
}

func TestACandidateFillsItsHole(t *testing.T) {
	p := testkit.Case(t, "K4 K40 auto")
	candidates, _, err := solve.Rank(t.Context(), p, solve.Options{})
	testkit.OK(t, err)
	for _, c := range candidates {
		if c.Fill == nil {
			continue
		}
		rec, err := solve.Run(t.Context(), c.Solver(), p, solve.Options{Steps: 20_000_000})
		testkit.OK(t, err)
		if rec.Status == design.None {
			t.Fatalf("%s alone rules out every design", c.Name)
		} else if len(rec.Families) > 1 {
			return
		}
	}
	t.Error("no candidate with a hole or parts gives a design")
}

// Each needs a family that no survey reaches soon. Run verifies them.
func TestFieldsGiveDesignsAtOnce(t *testing.T) {
	for c, want := range map[string]string{
		"K6 K601":   "multiple of the first",
		"K7 K169":   "multiple of the first",
		"K7 K379":   "multiple of the first",
		"K6-e K197": "multiple of the first",
		"K7 K343":   "affine",
		"K8 K400":   "lines of a projective",
		"K10 K91":   "lines of a projective",
		"K9 K513":   "unital",
		"K6 K126":   "unital",
		"K8 K232":   "Denniston",
	} {
		rec := run(t, "auto", testkit.Case(t, c+" auto"), solve.Options{Steps: 1e8})
		if rec.Status != design.Found || !strings.Contains(rec.GroupName, want) {
			t.Errorf("%s: %s, %s", c, rec.Status, rec.GroupName)
		}
	}
	for c, index := range map[string]int{"K13 K40": 4, "K7 K15": 6, "K6 K61": 3} {
		p := testkit.Case(t, c+" auto")
		p.Host, _ = p.Host.WithIndex(index)
		expect(t, "auto", p, design.Found)
	}
}

func TestAKeyGivesItsCandidateAgain(t *testing.T) {
	p := testkit.Case(t, "K4 K37 auto")
	for stage, err := range solve.RankInStages(t.Context(), p, solve.Options{}) {
		testkit.OK(t, err)
		for _, c := range stage.Candidates[:5] {
			direct, errDirect := solve.Run(t.Context(), c.Solver(), p, solve.Options{Steps: 3e6})
			again, errAgain := solve.Run(t.Context(), solve.Ranked(c.Key), p, solve.Options{Steps: 3e6})
			testkit.OK(t, errors.Join(errDirect, errAgain))
			if direct.Status != again.Status || direct.GroupName != again.GroupName {
				t.Errorf("%s gives %s, and its key %s under %s", c.Name, direct.Status, again.Status, again.GroupName)
			}
		}
		break
	}
	rec, err := solve.Run(t.Context(), solve.Ranked(-1), p, solve.Options{})
	if err != nil || rec.Status != design.Unknown {
		t.Errorf("a key of no candidate gives %s, %v", rec.Status, err)
	}
}

func TestACauseIsTyped(t *testing.T) {
	for c, want := range map[string]effort.Cause{
		"K3 K13 auto":  effort.Found,
		"K4 K25 Z25":   effort.Exhausted,
		"K6 K166 auto": effort.OutOfSteps,
		"K3 K8 auto":   effort.Unreported,
	} {
		ctx, meter := effort.Watch(t.Context())
		_, err := solve.Run(ctx, solve.Auto(), testkit.Case(t, c), solve.Options{Steps: 5e6})
		if cause, _ := meter.Read(); err != nil || cause != want {
			t.Errorf("%s: the cause is %d, not %d; %v", c, cause, want, err)
		}
	}
}

// A group on a host with a larger hole need not preserve the problem's own hole.
func TestAHoleWithinAHole(t *testing.T) {
	for seed := range uint64(3) {
		rec, err := solve.Run(t.Context(), solve.Auto(), testkit.Problem(t, "g6:E?~w", "K45-K9",
			"auto"), solve.Options{Seed: seed})
		if err != nil || rec.Status != design.Found {
			t.Fatal(rec.Status, err)
		}
	}
}
