package design_test

import (
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func TestGraphForms(t *testing.T) {
	const theta127 = "0-1,0-2,2-1,0-3,3-4,4-5,5-6,6-7,7-8,8-1"
	for edges, forms := range map[string][]string{
		theta127: {
			"theta(1,2,7)", "theta:1,2,7", "Theta(1, 2, 7)", "Θ(1,2,7)", `\Theta(1,2,7)`, `$\Theta_{1,2,7}$`,
			"θ(1 2 7)",
		},
		"0-2,2-3,3-4,4-5,5-6,6-7,7-1,0-8,8-1,0-1": {"Theta(7, 2, 1)"},
		"0-1,0-2,1-2": {
			"K3", "k3", "K_3", "K_{3}", "K₃", "C3", "triangle", "g6:Bw", "g6:>>graph6<<Bw", "0-1 1-2 2-0",
			"0 - 1, 1–2, 2-0,",
		},
		"0-2,0-3,1-2,1-3":         {"K2,2", "K_{2,2}", "K2^2", "K_{2 2}"},
		"0-1,0-2,0-3,1-2,1-3":     {"K4-e", "K4-K2", "diamond", `K_4 \setminus K_2`},
		"0-1,2-3,4-5":             {"3K2", "K2+2P2"},
		"0-1,1-2,0-2,0-3,1-3,2-3": {"W3", "K4"},
		"0-1,0-2,1-3,2-3":         {"Q2", "K2xK2", `K_2 \square K_2`, "P2 □ P2"},
		"0-2,0-3,1-2,1-3,0-4,1-4,2-4,3-4": {
			"(K4-I)vK1", `(2K_1 \vee 2K_1) \vee K_1`, "2K1 ∨ 2K1 ∨ K1", "(K_4 - 2K_2) v K1",
		},
		"0-4,0-5,1-3,1-5,2-3,2-4": {"K3,3-I", "K_{3,3} - F"},
		"0-1,0-2,1-2,5-6":         {"g6::Fa@x^"},
	} {
		want := testkit.Problem(t, edges, "K1", "auto").Graph
		for _, form := range forms {
			if g, err := design.ParseGraph(form); err != nil || !g.Equal(want) {
				t.Errorf("%s: got %v, %v; want %s", form, g.Edges(), err, edges)
			}
		}
	}
}

func TestNamedGraphs(t *testing.T) {
	for name, want := range map[string][3]int{
		"Petersen":   {10, 15, 3},
		"heawood":    {14, 21, 3},
		"cube":       {8, 12, 3},
		"prism":      {6, 9, 3},
		"octahedron": {6, 12, 4},
	} {
		g := testkit.Problem(t, name, "K1", "auto").Graph
		for v := range g.Order() {
			if got := [3]int{g.Order(), g.Size(), g.Degree(v)}; got != want {
				t.Errorf("%s has the order, size and degree %v, want %v", name, got, want)
			}
		}
	}
}

func TestThetaPaths(t *testing.T) {
	for graph, want := range map[string]bool{
		"theta:7,2,1":                 true,
		"K2,3":                        true,
		"K4-e":                        true,
		"C5":                          false,
		"theta:1,2,2+C3":              false,
		"0-1,1-2,2-0,2-3,3-4,4-5,5-3": false,
	} {
		if _, got := testkit.Problem(t, graph, "K1", "auto").Graph.ThetaPaths(); got != want {
			t.Errorf("%s: is a theta = %v", graph, got)
		}
	}
}

func TestHostForms(t *testing.T) {
	for want, forms := range map[string][]string{
		"K20 20 190":       {"K20", "20", "k20", " K_{20} ", "K20-K1"},
		"K5,5,5,15 30 300": {"K5,5,5,15", "K5^3,15", "K_{5^{3}15}", "K_{5, 5, 5, 15}"},
		"K48-K16 48 1008":  {"K48-K16", "K_{48} − K_{16}"},
		"K2,2,2 6 12":      {"K6-I", "K_6 − F", "K6-3K2"},
		"hexagonxK2 12 18": {"hexagon x K2"},
		"petersen 10 15":   {"Petersen"},
	} {
		for _, form := range forms {
			h := testkit.Problem(t, "K2", form, "auto").Host
			degrees := 0
			for p := range h.Order() {
				degrees += h.Degree(p)
			}
			got := fmt.Sprint(h, h.Order(), h.Size())
			if got != want || degrees != 2*h.Size() || len(slices.Collect(h.Edges())) != h.Size() {
				t.Errorf("%s: got %s with degrees adding to %d, want %s", form, got, degrees, want)
			}
		}
	}
}

func TestGroupForms(t *testing.T) {
	for _, c := range []struct {
		host, want string
		forms      []string
	}{
		{
			"K7",
			"[(0,1,2)(3,4,5)]",
			[]string{"Z3", "z_3", `\mathbb{Z}_{3}`, "(0 1 2)(3 4 5)", "(1, 2, 0) (3, 4, 5)(inf)"},
		},
		{
			"K7",
			"[(0,2,4)(1,3,5)]",
			[]string{"x+2 mod 6", "x -> x+2 (mod 6)", `x \mapsto x + 2 \pmod{6}`, "x ↦ x−4 mod 6"},
		},
		{"K5", "[(0,1,2,3,4) (1,2,4,3)]", []string{"x+1; 2x", "x+1;x->2*x mod 5", "(0,1,2,3,4), (1,2,∞,3)"}},
		{"K5", "[(0,2)(1,3) (0,1)(2,3)]", []string{"Z2xZ2", "Z_2 × Z_2", "Z2^2"}},
		{
			"K5",
			"[(0,1,2) (0,1)(3,4)]",
			[]string{
				"Group([ (1,2,3), (1,2)(4,5) ])",
				"G := Group( [ ( 1, 2,\n 3), (1,2)\n(4,5) ] );;",
				"Group((1,2,3),(1,2)(4,5))",
				"[ (0,1,2), (0,1)(3,4) ]",
				"PermutationGroup<5 | (1,2,3), (1,2)(4,5)>",
			},
		},
		{"K4,3", "[(0,1,2)(4,5,6)]", []string{"Z3"}},
		{"K7-K3", "[(0,1,2)(4,5,6)]", []string{"Z3"}},
		{"K5", "[]", []string{"trivial", "Z1", "Group(())", "Group([  ])"}},
	} {
		for _, form := range c.forms {
			if got := fmt.Sprint([]design.Perm(*testkit.Problem(t, "K2", c.host, form).Group)); got != c.want {
				t.Errorf("%s on %s: got %s, want %s", form, c.host, got, c.want)
			}
		}
	}
}

func parseAll(nt design.Notation, graph, host, group string) error {
	_, errGraph := nt.ParseGraph(graph)
	h, err := nt.ParseHost(host)
	if err == nil {
		_, err = nt.ParseGroup(group, h)
	}
	return errors.Join(errGraph, err)
}

func TestErrorsNameTheCause(t *testing.T) {
	for _, c := range [][4]string{
		{"theta(1,1,4)", "7", "auto", "repeat the edge"},
		{"theta(0,3,4)", "7", "auto", "at least one edge"},
		{"theta(3,4)", "7", "auto", "three paths, not 2"},
		{"0-1,1-1", "7", "auto", "1-1 is a loop"},
		{"0-1,1-0", "7", "auto", "0-1 is repeated"},
		{"1-2,2-3,3-1", "7", "auto", "counted from 1"},
		{"g6:Bww", "7", "auto", "needs 1 characters"},
		{"dodo", "7", "auto", "unknown notation"},
		{"K1+K2vK3", "7", "auto", "needs brackets"},
		{"K5-I", "7", "auto", "order is odd"},
		{"K40xK40", "7", "auto", "over the limit"},
		{"K3", "7", "Group((0,1))", "point 0 occurs"},
		{"K500", "7", "auto", "limit of 10000 for a pattern"},
		{"2000000000K2", "7", "auto", "over the limit"},
		{"Q40", "7", "auto", "over the limit"},
		{"K3", "K999999999", "auto", "limit of 50000 for a host"},
		{"K3", "K99999999999999999999", "auto", "over the limit"},
		{"K3", "K2^999999999", "auto", "over the limit"},
		{"K3", "K1,000", "auto", "at least one point"},
		{"K3", "K5-K6", "auto", "does not fit"},
		{"K3", "K3,3", "x+1", "takes the edge 2-3 to the non-edge 3-4"},
		{"K3", "K6-K2", "(0,5)", "takes the edge 0-4 to the non-edge 5-4"},
		{"K3", "C5", "(0,1)", "takes the edge 1-2 to the non-edge 0-2"},
		{"K3", "7", "(1,2,3,4,5,6,7)", "counted from 1"},
		{"K3", "7", "(0,9)", "point 9 is not among"},
		{"K3", "7", "(0,1)(1,2)", "point 1 occurs twice"},
		{"K3", "7", "x+1 mod 8", "modulus 8"},
		{"K3", "6", "2x", "shares a factor"},
		{"K3", "7", "Z8", "move no point"},
	} {
		testkit.Fails(t, parseAll(design.Notation{}, c[0], c[1], c[2]), c[3])
	}
	testkit.OK(t, parseAll(design.Notation{OneBased: true}, "1-2,2-3,3-1", "7", "(1,2,3,4,5,6,7)"))
	testkit.Fails(t, parseAll(design.Notation{OneBased: true}, "0-1", "7", "auto"), "point 0 occurs")
}

// nauty itself says what its two formats mean, and reads what is written here.
func TestAgainstNauty(t *testing.T) {
	testkit.Need(t, "nauty-geng", "nauty-copyg")
	nauty := func(input string, argv ...string) (string, []design.Graph) {
		cmd := exec.CommandContext(t.Context(), argv[0], argv[1:]...)
		cmd.Stdin = strings.NewReader(input)
		out, err := cmd.Output()
		testkit.OK(t, err)
		graphs, err := design.Notation{}.ReadGraphs(strings.NewReader(string(out)))
		testkit.OK(t, err)
		return string(out), graphs
	}
	for n, count := range map[string]int{"2": 2, "4": 11, "7": 1044, "8": 12346} { // OEIS A000088
		text, dense := nauty("", "nauty-geng", "-q", n)
		_, sparse := nauty(text, "nauty-copyg", "-q", "-s")
		var ours strings.Builder
		var written []design.Graph
		for _, g := range dense {
			unnamed, err := design.NewGraph("", g.Order(), g.Edges())
			testkit.OK(t, err)
			if s, ok := strings.CutPrefix(unnamed.String(), "g6:"); ok {
				ours.WriteString(s + "\n")
				written = append(written, g)
			}
		}
		_, back := nauty(ours.String(), "nauty-copyg", "-q", "-g")
		if len(dense) != count ||
			!slices.EqualFunc(dense, sparse, design.Graph.Equal) ||
			!slices.EqualFunc(written, back, design.Graph.Equal) {
			t.Errorf("the %d graphs on %s vertices differ between the formats", len(dense), n)
		}
	}
}

// The orders of the automorphism groups are those of the literature, and nauty counts them.
func TestNamedGraphsAgainstNauty(t *testing.T) {
	testkit.Need(t, "dreadnaut")
	for name, want := range map[string][3]int{
		"icosahedron": {12, 30, 120}, "dodecahedron": {20, 30, 120}, "hexahedron": {8, 12, 48}, "kite": {4, 4, 2},
		"Shrikhande": {16, 48, 192}, "Tietze": {12, 18, 12}, "K4xK4": {16, 48, 1152}, "K1vC5": {6, 10, 10},
	} {
		g := testkit.Problem(t, name, "K1", "auto").Graph
		script := fmt.Sprintf("n=%d g", g.Order())
		for _, e := range g.Edges() {
			script += fmt.Sprintf(" %d:%d", e[0], e[1])
		}
		cmd := exec.CommandContext(t.Context(), "dreadnaut")
		cmd.Stdin = strings.NewReader(script + ". x")
		out, err := cmd.Output()
		testkit.OK(t, err)
		if g.Order() != want[0] ||
			g.Size() != want[1] ||
			!strings.Contains(string(out), fmt.Sprintf("grpsize=%d;", want[2])) {
			t.Errorf("%s has %d vertices and %d edges; want %v\n%s", name, g.Order(), g.Size(), want, out)
		}
	}
}

func FuzzNotation(f *testing.F) {
	f.Add(`\Theta(1,2,7)`, "K5^3,15", "Z5")
	f.Add("2K3+g6:Bw", "K48-K16", "(0 1 2)(3,4);x->3x+1 (mod 7)")
	f.Add("(K1+2K2)v(C4xP2)", "K6-I", "Group([ (1,2), (3,4) ])")
	f.Add("g6::Fa@x^", "0-1,1-2", "trivial")
	f.Fuzz(func(t *testing.T, graph, host, group string) {
		var p design.Problem
		var errGraph, errHost, errGroup error
		p.Graph, errGraph = design.ParseGraph(graph)
		p.Host, errHost = design.ParseHost(host)
		p.Group, errGroup = design.ParseGroup(group, p.Host)
		if errors.Join(errGraph, errHost, errGroup) == nil && p.Host.Order() < 2000 {
			checkRoundTrip(t, design.Record{Problem: p, Status: design.Unknown})
		}
	})
}
