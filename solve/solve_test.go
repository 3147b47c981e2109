package solve_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/testkit"
	"github.com/thetadesigns/gdesign/solve"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// run solves with a bound on steps, so that a regression fails and does not hang.
func run(t testkit.T, solver string, p design.Problem, opts solve.Options) design.Record {
	t.Helper()
	s, err := solve.Lookup(solver)
	testkit.OK(t, err)
	if opts.Steps == 0 {
		opts.Steps = 1e10
	}
	rec, err := solve.Run(context.Background(), s, p, opts)
	testkit.OK(t, err)
	return rec
}

func expect(t *testing.T, solver string, p design.Problem, want design.Status) design.Record {
	t.Helper()
	rec := run(t, solver, p, solve.Options{Seed: 1})
	if rec.Status != want {
		t.Errorf("%s, %v on %v: got %s (%s), want %s", solver, p.Graph, p.Host, rec.Status, rec.Reason, want)
	}
	return rec
}

// relabel returns the same problem with its points renamed at random.
func relabel(t *testing.T, p design.Problem, random *rand.Rand) design.Problem {
	name := random.Perm(p.Host.Order())
	var edges []design.Edge
	for e := range p.Host.Edges() {
		edges = append(edges, design.Edge{name[e[0]], name[e[1]]})
	}
	host, err := design.NewHost("", p.Host.Order(), edges)
	testkit.OK(t, err)
	p.Host = host
	if p.Group != nil {
		group := design.Group{}
		for _, g := range *p.Group {
			image := make(design.Perm, len(g))
			for x, y := range g {
				image[name[x]] = name[y]
			}
			group = append(group, image)
		}
		p.Group = &group
	}
	return p
}

func TestThePaperFromScratch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, rec := range testkit.Suite(t, "paper") {
		expect(t, "auto", rec.Problem, design.Found)
		expect(t, "auto", relabel(t, rec.Problem, random), design.Found)
	}
}

func hasGroup(rec design.Record) bool { return rec.Group != nil && !rec.Group.IsTrivial() }

func TestASampleOfThePaperWithEachBackEnd(t *testing.T) {
	for i, rec := range testkit.Suite(t, "paper") {
		if i%25 == 0 && hasGroup(rec) {
			expect(t, "dlx", rec.Problem, design.Found)
			expect(t, "gophersat", rec.Problem, design.Found)
		}
	}
}

func TestKnownAnswers(t *testing.T) {
	for _, suite := range []string{"facts", "smoke", "beyond", "hard", "unsat"} {
		for _, rec := range testkit.Suite(t, suite) {
			expect(t, "auto", rec.Problem, map[bool]design.Status{true: design.Found, false: design.None}[*rec.Exists])
		}
	}
}

func TestBeyondThePaper(t *testing.T) {
	for _, c := range [][3]string{
		{"theta:5,5,6", "K32", "auto"}, {"theta:1,2,27", "K105-K45", "auto"}, {"theta:33,33,34", "K200", "auto"},
		{"theta:2,2,2", "K24", "auto"}, {"3K3", "K9", "auto"}, {"K5", "K61", "auto"}, {"K6", "K31", "auto"},
		{"K3", "K333", "Z333"}, {"theta:3,3,5", "K22", "Z2"}, {"K3", "K1", "auto"},
	} {
		expect(t, "auto", testkit.Problem(t, c[0], c[1], c[2]), design.Found)
	}
}

func TestShortOrbits(t *testing.T) {
	for _, solver := range []string{"auto", "dlx", "gophersat", "cadical"} {
		t.Run(solver, func(t *testing.T) {
			if solver == "cadical" {
				testkit.Need(t, solver)
			}
			expect(t, solver, testkit.Problem(t, "K3", "K15", "Z15"), design.Found)
			if rec := expect(t, solver, testkit.Problem(t, "K3", "K9",
				"Z9"), design.None); rec.Scope != design.ScopeGroup {
				t.Errorf("the scope is %s", rec.Scope)
			}
			rec := expect(t, solver, testkit.Problem(t, "theta:1,3,3", "K7", "auto"), design.None)
			if rec.Scope != design.ScopeAny {
				t.Errorf("the scope is %s", rec.Scope)
			}
		})
	}
	expect(t, "local", testkit.Problem(t, "K3", "K15", "Z15"), design.Found)
	rec := run(t, "local", testkit.Problem(t, "K3", "K9", "Z9"), solve.Options{Steps: 1e6})
	if rec.Status != design.Unknown {
		t.Errorf("an incomplete search says %s", rec.Status)
	}
}

func TestCountingConditionsAreNamed(t *testing.T) {
	for _, c := range [][4]string{
		{"theta:1,2,7", "K17", "auto", "10 edges do not divide the host's 136"},
		{"theta:1,2,7", "K5", "auto", "9 vertices"},
		{"K3", "K6", "auto", "degree 5, which is no sum"},
		{"P4", "K1,6", "auto", "degree 6, more than 2 blocks"},
		{"P6", "K3,5", "auto", "odd degree"},
		{"C5", "K10,10", "auto", "2 colours"},
		{"theta:1,2,7", "K20", "Z5", "do not divide the 38 edge orbits"},
		{"theta:1,2,7", "K20", "Z20", "the edge 0-10 has an orbit of 10"},
	} {
		rec := run(t, "local", testkit.Problem(t, c[0], c[1], c[2]), solve.Options{Steps: 1})
		if rec.Status != design.None || !strings.Contains(rec.Reason, c[3]) {
			t.Errorf("%v: got %s: %s", c, rec.Status, rec.Reason)
		}
	}
}

func TestSearchesAgreeWithBruteForce(t *testing.T) {
	outcomes := map[bool]int{}
	rapid.Check(t, func(t *rapid.T) {
		p := testkit.SmallProblem(t)
		want := testkit.BruteForce(p)
		outcomes[want > 0]++
		if want < 1e5 {
			if got, err := solve.Count(t.Context(), p, solve.Options{}); err != nil || got != want {
				t.Fatalf("Count gives %d, %v; want %d", got, err, want)
			}
		}
		for _, solver := range []string{"auto", "dlx"} {
			rec := run(t, solver, p, solve.Options{})
			if (rec.Status == design.Found) != (want > 0) || rec.Status == design.Unknown {
				t.Fatalf("%s says %s (%s), and there are %d designs", solver, rec.Status, rec.Reason, want)
			}
		}
	})
	if min(outcomes[true], outcomes[false]) < 30 {
		t.Errorf("the problems are one-sided: %v", outcomes)
	}
}

func TestPublishedCounts(t *testing.T) {
	for problem, want := range map[string]uint64{
		"K3 K7 trivial":     30,
		"K3 K9 trivial":     840,
		"C5 K5 trivial":     6,
		"3K2 K6 trivial":    6,
		"K3 K4,4,4 trivial": 576,
		"K3 K15 Z15":        4,
		"K3 K21 Z21":        32,
		"K3 K49 Z49":        6594560,
		"K4 K40 Z40":        96,
		"K4 K49 Z49":        9184,
		"K4 K61 Z61":        1087552,
		"K3 K13 trivial":    1197504000,
		"K3 K15 trivial":    60281712691200,
		"5K2 K10 trivial":   1225566720,
		"K3 K5,5,5 trivial": 161280,
		"K2 K100 trivial":   1,
		"4K2 K8 trivial":    6240,
		"K3 K9 Z9":          0,
		"K3 K1 trivial":     1, // 6240 is in OEIS A000438
	} {
		f := strings.Fields(problem)
		got, err := solve.Count(t.Context(), testkit.Problem(t, f[0], f[1], f[2]), solve.Options{})
		if err != nil || got != want {
			t.Errorf("%s: got %d, %v; want %d", problem, got, err, want)
		}
	}
}

func TestAllListsDistinctDesigns(t *testing.T) {
	seen := map[string]bool{}
	for rec, err := range solve.All(t.Context(), testkit.Problem(t, "K3", "K7", "auto")) {
		testkit.OK(t, err)
		var triples []string
		for block := range rec.Families[0].Blocks {
			triples = append(triples, fmt.Sprint(slices.Sorted(slices.Values(block))))
		}
		slices.Sort(triples)
		seen[fmt.Sprint(triples)] = true
	}
	if len(seen) != 30 {
		t.Errorf("there are %d distinct Fano planes, want 30", len(seen))
	}
}

func TestOneSeedOneResult(t *testing.T) {
	for _, c := range [][4]string{
		{"auto", "theta:5,5,6", "K32", "auto"},
		{"auto", "K4", "K28", "auto"},
		{"dlx", "K4", "K49", "Z49"},
		{"gophersat", "theta:3,4,5", "K33", "x+3"},
	} {
		t.Run(c[0], func(t *testing.T) {
			text := func(seed uint64, jobs int) string {
				var b strings.Builder
				rec := run(t, c[0], testkit.Problem(t, c[1], c[2], c[3]), solve.Options{Seed: seed, Jobs: jobs})
				testkit.OK(t, rec.Write(&b, design.Text))
				return b.String()
			}
			if one := text(7, 1); one != text(7, 4) || !strings.Contains(one, "\n(") {
				t.Errorf("%v differs with the number of cores, or has no design", c)
			}
		})
	}
}

// A stub is a third party's solver.
type stub func(ctx context.Context) (solve.Answer, error)

func (stub) Name() string { return "stub" }

func (s stub) Search(ctx context.Context, _ design.Problem, _ solve.Options) (solve.Answer, error) {
	return s(ctx)
}

func TestRunTrustsNoSolver(t *testing.T) {
	p := testkit.Problem(t, "K3", "K7", "Z7")
	found := func(group design.Group, block ...int) stub {
		return func(context.Context) (solve.Answer, error) {
			return solve.Answer{Status: design.Found, Families: []design.Family{design.NewFamily(group, block)}}, nil
		}
	}
	other := *testkit.Problem(t, "K3", "K7", "x+2").Group
	for _, s := range []stub{found(*p.Group, 0, 1, 2), found(other, 0, 1, 3)} {
		rec, err := solve.Run(t.Context(), s, p, solve.Options{})
		if !errors.Is(err, solve.ErrWrong) || rec.Families != nil {
			t.Errorf("got %s, %v", rec.Status, err)
		}
	}
	_, err := solve.Run(t.Context(), stub(func(context.Context) (solve.Answer, error) { panic("oops") }), p,
		solve.Options{})
	testkit.Fails(t, err, "oops")
	for _, s := range []stub{
		func(ctx context.Context) (solve.Answer, error) {
			<-ctx.Done()
			return solve.Answer{Status: design.None}, nil
		},
		func(context.Context) (solve.Answer, error) {
			<-t.Context().Done() // it ignores its own context
			return solve.Answer{}, nil
		},
	} {
		ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
		if rec, err := solve.Run(ctx, s, p, solve.Options{}); err != nil || rec.Status != design.Unknown {
			t.Errorf("after the deadline: got %s, %v", rec.Status, err)
		}
		cancel()
	}
}

func TestSizeLimitsSuggestAWayOut(t *testing.T) {
	for _, c := range [][5]string{
		{"gophersat", "theta:33,33,34", "K200", "trivial", "larger group"},
		{"dlx", "theta:33,33,34", "K200", "trivial", "larger group"},
		{"auto", "K3", "K6001", "Z6001", "limit of 5000"},
		{"auto", "K3", "K99", "(0,1);x+1", "use a subgroup"},
	} {
		s, err := solve.Lookup(c[0])
		testkit.OK(t, err)
		_, err = solve.Run(t.Context(), s, testkit.Problem(t, c[1], c[2], c[3]), solve.Options{})
		testkit.Fails(t, err, c[4])
	}
}

// Under these groups there are designs, but none whose base blocks are all full,
// although counting would allow one.
func TestExhaustingFullBlocksProvesNothing(t *testing.T) {
	for _, c := range []string{"K3 K3+K3+K3 (0,1,2)(3,4,5)(6,7,8)", "K1,8 K1,8 (1,2)"} {
		for _, solver := range []string{"auto", "dlx", "gophersat"} {
			expect(t, solver, testkit.Case(t, c), design.Found)
		}
	}
}

// K4 on K25 has no design under Z25, which is tried first.
func TestAGroupThatFailsSaysNothingOfOthers(t *testing.T) {
	for _, solver := range []string{"auto", "dlx"} {
		expect(t, solver, testkit.Case(t, "K4 K25 auto"), design.Found)
	}
}
