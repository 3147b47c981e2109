package construct_test

import (
	"flag"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/thetadesigns/gdesign/construct"
	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/testkit"
	"github.com/thetadesigns/gdesign/solve"
)

var whole = flag.Bool("whole", false, "run the sweeps over every graph, not a sample")

// admissible is Table 1 of the paper.
func admissible(edges, n int) bool {
	table := map[int][]int{
		10: {20, 0, 1, 5, 16},
		11: {11, 0, 1},
		12: {24, 0, 1, 9, 16},
		13: {13, 0, 1},
		14: {28, 0, 1, 8, 21},
		15: {15, 0, 1, 6, 10},
	}
	return slices.Contains(table[edges][1:], n%table[edges][0]) && (n <= 1 || n >= edges-1)
}

func thetas(t *testing.T, edges int) []design.Graph {
	t.Helper()
	graphs, err := construct.Thetas(edges)
	testkit.OK(t, err)
	if want := (edges*edges - 6) / 12; len(graphs) != want { // the paper's formula
		t.Fatalf("%d thetas have %d edges, want %d", len(graphs), edges, want)
	}
	return graphs
}

func TestBothRoutesReachEveryOrderTo400(t *testing.T) {
	// A tripartite and a bipartite graph of each size, some with their paths out of order.
	var graphs []design.Graph
	for _, paths := range strings.Fields("7,2,1 2,4,4 2,4,5 3,5,3 3,4,5 4,4,4 1,2,10 1,5,7 4,5,5 2,2,10 6,5,4 1,7,7") {
		graphs = append(graphs, testkit.Problem(t, "theta:"+paths, "K1", "auto").Graph)
	}
	for edges := 10; *whole && edges <= 15; edges++ {
		graphs = append(graphs, thetas(t, edges)...)
	}
	var explained strings.Builder
	for _, g := range graphs {
		for n := range 401 {
			for _, route := range []construct.Route{construct.General, construct.Paper} {
				rec, recipe, err := construct.Build(t.Context(), g, n, route, solve.Options{})
				testkit.OK(t, err)
				want := admissible(g.Size(), n)
				if want != (rec.Status == design.Found) || !want && (rec.Status != design.None || rec.Reason == "") {
					t.Fatalf("%v, order %d, %s route: %s: %s", g, n, route, rec.Status, rec.Reason)
				}
				if recipe != nil {
					testkit.OK(t, recipe.Explain(&explained))
				}
			}
		}
	}
	used := slices.Compact(
		slices.Sorted(slices.Values(regexp.MustCompile(
			`(Wilson|Proposition)[^:]*`).FindAllString(explained.String(), -1))))
	if len(used) != 13 { // 7 propositions, special orders for 5 of them, and the general route
		t.Errorf("the recipes used are %q", used)
	}
}

func TestSmallThetasReachEveryOrderTo100(t *testing.T) {
	// The exceptions are those of Blinco's spectra, as instances/facts.jsonl has them.
	exceptions := strings.Fields("(1,2,2)@5 (2,2,2)@9 (2,2,2)@12 (1,3,3)@7 (2,2,3)@7 (1,4,4)@9 (2,2,5)@9 (3,3,3)@9")
	for edges := 5; edges <= 9; edges++ {
		for _, g := range thetas(t, edges) {
			for n := edges - 1; n <= 100; n++ {
				name := fmt.Sprintf("%s@%d", strings.TrimPrefix(g.String(), "theta"), n)
				if n*(n-1)%(2*edges) != 0 {
					continue
				}
				rec, _, err := construct.Build(t.Context(), g, n, construct.General, solve.Options{})
				testkit.OK(t, err)
				if (rec.Status == design.None) != slices.Contains(exceptions, name) || rec.Status == design.Unknown {
					t.Errorf("%s: %s: %s", name, rec.Status, rec.Reason)
				}
			}
		}
	}
}

func TestWhatIsMissingIsNamed(t *testing.T) {
	rec, _, err := construct.Build(t.Context(), testkit.Problem(t, "K7", "K1", "auto").Graph, 6007,
		construct.General, solve.Options{Steps: 1})
	if err != nil || rec.Status != design.Unknown || !strings.Contains(rec.Reason, "was not found") {
		t.Errorf("got %s, %q, %v", rec.Status, rec.Reason, err)
	}
	_, err = solve.Run(t.Context(), solve.Auto(), testkit.Case(t, "K3 K6001 auto"), solve.Options{})
	testkit.Fails(t, err, "construct.Auto")
}

func TestThePaperRouteSaysWhenItFallsBack(t *testing.T) {
	rec, recipe, err := construct.Build(t.Context(), testkit.Problem(t, "theta:1,2,7", "K1", "auto").Graph, 500,
		construct.Paper, solve.Options{})
	if err != nil ||
		rec.Status != design.Found ||
		!strings.Contains(recipe.FallBack(), "resolvable 4-GDD of type 4^25 is out of reach") {
		t.Errorf("got %s, %q, %v", rec.Status, rec.Reason, err)
	}
}

// Hanani: K4 has a design of every order that is 1 or 4 modulo 12.
func TestThePlannerUsesEveryRule(t *testing.T) {
	var explained strings.Builder
	build := func(graph string, n int) bool {
		rec, recipe, err := construct.Build(t.Context(), testkit.Problem(t, graph, "K1", "auto").Graph, n,
			construct.General, solve.Options{Seed: 1})
		testkit.OK(t, err)
		if recipe != nil {
			testkit.OK(t, recipe.Explain(&explained))
		}
		return rec.Status == design.Found
	}
	for n := 2; n <= 300; n++ {
		if want := n%12 == 1 || n%12 == 4; build("K4", n) != want {
			t.Errorf("K4 at %d: want %v", n, want)
		}
	}
	for graph, n := range map[string]int{
		"K5":         1001,
		"petersen":   1000,
		"octahedron": 1017,
		"cube":       520,
		"K4+K1":      100,
		"K3":         6001,
	} {
		if !build(graph, n) {
			t.Errorf("%s at %d is not found", graph, n)
		}
	}
	for _, rule := range []string{
		"one group cut to", "less one point", "blowing up", "delete a point", "drop one block", "as above",
		" x GF(",
	} {
		if !strings.Contains(explained.String(), rule) {
			t.Errorf("no recipe says %q", rule)
		}
	}
}

func TestOtherGraphs(t *testing.T) {
	for graph, n := range map[string]int{
		"K2":     17,
		"K3":     99,
		"C5":     65,
		"P4":     22,
		"2K3":    49,
		"bowtie": 45,
		"K4":     49,
		"g6:Cg":  21,
	} {
		rec, _, err := construct.Build(t.Context(), testkit.Problem(t, graph, "K1",
			"auto").Graph, n, construct.General, solve.Options{})
		if err != nil || rec.Status != design.Found {
			t.Errorf("%s at %d: got %s, %q, %v", graph, n, rec.Status, rec.Reason, err)
		}
	}
}

func TestEveryGapIsReported(t *testing.T) {
	g := testkit.Problem(t, "theta:3,3,4", "K1", "auto").Graph
	hosts, err := construct.Ingredients(g)
	testkit.OK(t, err)
	var designs []design.Design
	for _, h := range hosts {
		rec, err := solve.Run(t.Context(), solve.Auto(), design.Problem{Graph: g, Host: h}, solve.Options{})
		testkit.OK(t, err)
		designs = append(designs, rec.Design())
	}
	spectrumWithout := func(skip int) construct.Spectrum {
		var c construct.Certificate
		for i, d := range designs {
			if i != skip {
				testkit.OK(t, c.Add(t.Context(), d))
			}
		}
		s, err := c.Spectrum(g)
		testkit.OK(t, err)
		return s
	}
	if got, want := spectrumWithout(-1).String(), "n = 0, 1, 5, 16 (mod 20), except n = 5"; got != want { // Theorem 1.2
		t.Errorf("got %q, want %q", got, want)
	}
	for i, h := range hosts {
		if s := spectrumWithout(i); len(s.Open) == 0 || len(s.Missing) != 1 || s.Missing[0].String() != h.String() {
			t.Errorf("without %v: %v, missing %v", h, s, s.Missing)
		}
	}
}

func TestAHostsLabelProvesNothing(t *testing.T) {
	g := testkit.Problem(t, "K3", "K1", "auto").Graph
	impostor, err := design.NewHost("K3,3,3", 4, g.Edges())
	testkit.OK(t, err)
	var c construct.Certificate
	testkit.OK(t, c.Add(t.Context(), design.Design{
		Graph:    g,
		Host:     impostor,
		Families: []design.Family{design.NewFamily(nil, design.Block{0, 1, 2})},
	}))
	s, err := c.Spectrum(g)
	testkit.OK(t, err)
	if !slices.ContainsFunc(s.Missing, func(h design.Host) bool { return h.String() == "K3,3,3" }) {
		t.Errorf("a triangle passed for K3,3,3; missing: %v", s.Missing)
	}
}
