package design_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/testkit"
	"github.com/thetadesigns/gdesign/verify"
)

// read returns a text's one record, and what was said of it.
func read(t testkit.T, text string) (rec design.Record, said string) {
	t.Helper()
	nt, log := logged()
	for next, err := range nt.ReadRecords(strings.NewReader(text)) {
		rec = next
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
	}
	return rec, log.String()
}

func TestBlockLists(t *testing.T) {
	const want = "graph K3\nhost K7\ngroup trivial\n(0,1,2)\n(0,3,4)\n(1,3,5)\n"
	for _, blocks := range []string{
		"[[0, 1, 2], [0, 3, 4], [1, 3, 5]]", "blocks := [ [ 0 .. 2 ],\n [ 0, 3,\n 4 ], [ 1, 3, 5 ] ];",
		"[[(0,1,2)], [(0,3,4), (1,3,5)]]",
		"{frozenset({0, 1, 2}), frozenset({0, 3, 4}), frozenset({1, 3, 5})}",
		"{@ { 0, 1, 2 }, { 0, 3, 4 }, { 1, 3, 5 } @}", "array([[0 1 2]\n [0 3 4]\n [1 3 5]])",
		"0 1 2\n0\t3\t4\n1;3;5", "\"0\",\"1\",\"2\",\n0.0,3.0,4.0\n,,\n1,3,5", "[0 1 2; 0 3 4; 1 3 5]",
		"012 034\n135", "{012, 034, 135}", "0 & 1 & 2 \\\\\n0 & 3 & 4 \\\\\n1 & 3 & 5",
		"[[1]]\n[1] 0 1 2\n\n[[2]]\n[1] 0 3 4\n[[3]]\n[1] 1 3 5", "1. {0,1,2}\n2) 0 3 4\n3: 1 3 5",
		"B_1 = (0,1,2)\nRound 2: (0;3,4)\nSunday: 1 3 5",
		`$\mathcal{B} = \{(0,1,2)_G, (0,3,4)_G, (1,3,5)_G\}$`,
	} {
		if rec, _ := read(t, "graph K3\nhost K7\n"+blocks); written(t, rec, design.Text) != want {
			t.Errorf("%q reads as\n%s", blocks, written(t, rec, design.Text))
		}
	}
}

// Each of these is a design, as the verifier confirms, only if its points are numbered to suit its group.
func TestPointsThatAreNoNumbers(t *testing.T) {
	for _, text := range []string{
		"graph K3\nhost K13\n{0,1,4}\n{0,2,7} (mod 13)", "graph K3\nhost K13\n0 1 4 mod 13\n$\\{0,2,7\\} \\pmod{13}$",
		"graph K2\nhost K4\n(0,1) (0,inf) (mod 3)", "graph K3\nhost K7\ngroup Z7\n(0,1,3) (mod 7)",
		"graph K3\nhost K9\n(0,1,3) (0,4,inf) (mod 8)\n",
		"graph K3\nhost K9\n[[(0,0),(0,1),(0,2)], [(0,0),(1,0),(2,0)],\n[(0,0),(1,1),(2,2)], [(0,0),(1,2),(2,1)]] mod (3,3)",
		"graph K3\nhost K15\n{(0,0),(0,1),(0,2)} {(0,1),(1,0),(4,0)} {(0,1),(2,0),(3,0)} {(0,2),(1,1),(4,1)} {(0,2),(2,1),(3,1)}\n{(0,0),(1,2),(4,2)} {(0,0),(2,2),(3,2)} mod (5,-)",
		"graph K3\nhost K15\ngroup Z5\n{(0,0),(1,0),(2,0)} {(1,0),(0,1),(0,4)} {(1,0),(0,2),(0,3)} {(2,0),(1,1),(1,4)} {(2,0),(1,2),(1,3)}\n{(0,0),(2,1),(2,4)} {(0,0),(2,2),(2,3)}",
		"graph K3\nhost K7\ngroup x+1 mod 3\n{0_0,1_0,2_{0}} {∞,0_0,0_1} {0₀,1₁,2₁}",
		"graph K3\nhost K7\ngroup (0_0,1_0,2_0)(0_1,1_1,2_1)\n{0_0,1_0,2_0} {inf,0_0,0_1} {0_0,1_1,2_1}",
		"graph K3\nhost K7-K3\ngroup (0,1,2)(inf1,inf2,inf3)\n{inf1,0,3} {inf1,1,2}",
		"graph K3\nhost K7\ngroup Z2xZ2\n{\\infty_1,\\infty_2,\\infty_{3}} {∞₁,0,1} {∞₂,0,2} {∞₃,0,3}",
		"graph K3\nhost K3,3,3\n{0_1,0_2,0_3} {0_1,1_2,2_3} {0_1,2_2,1_3} (mod 3)",
	} {
		rec, _ := read(t, text)
		if err := verify.Record(t.Context(), rec); err != nil {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestFaultsUseTheUsersLinesAndNames(t *testing.T) {
	rec, _ := read(t, "graph K3\nhost K7\n(0_0,1_0,2_0) (inf,0_0,0_1) mod 3\n\n\n(0_0,1_1,\n0_1) mod 3")
	fault, ok := errors.AsType[*verify.Fault](verify.Record(t.Context(), rec))
	if !ok ||
		rec.LineOf(fault.Family, fault.Block) != 6 ||
		fault.What != "(0_0,1_1,0_1): edge 0_0-0_1 is covered twice" {
		t.Errorf("got %v", fault)
	}
	rapid.Check(t, func(t *rapid.T) {
		text, line, want := "graph K2\nhost K9\n", 3, []int{}
		for _, breaks := range rapid.SliceOfN(rapid.IntRange(0, 2), 1, 30).Draw(t, "breaks") {
			text, line = text+strings.Repeat("\n", breaks)+"(0,1)", line+breaks
			want = append(want, line)
		}
		rec, _ := read(t, text)
		for i, line := range want {
			if got := rec.LineOf(1, i+1); got != line {
				t.Fatalf("block %d is on line %d, not %d", i+1, line, got)
			}
		}
	})
}

func TestKeysThatLookLikeOurs(t *testing.T) {
	for keys, want := range map[string]string{
		`"generator":["(0,1)"]`:                `"generator" is ignored`,
		`"gruop":"Z7"`:                         `"gruop" is ignored`,
		`"hole":3`:                             `"hole" is ignored`,
		`"hostEdges":[]`:                       `"hostEdges" is ignored`,
		`"blocks":[]`:                          `"blocks" is ignored`,
		`"host":"K9"`:                          "given twice",
		`"group":"cyclic"`:                     "not the notation of a group",
		`"group":7`:                            "not the notation of a group",
		`"index":"A3"`:                         "is ignored",
		`"group":"Z7","generators":[]`:         `beside "generators"`,
		`"families":[{"gens":[],"blocks":[]}]`: `"gens" is ignored`,
		`"source":"x","id":1,"note":"","published_group":"Z7","name":"","lambda":1,"group":"x+1","families":[{"blocks":[]},{"blocks":[]}]`: "",
	} {
		_, said := read(t, `{"graph":"K3","host":"K7",`+keys+"}")
		if !strings.Contains(said, want) || want == "" && said != "" {
			t.Errorf("%s: got %q, want %q", keys, said, want)
		}
	}
}

// A label stands if it names the graph under any numbering of its vertices.
func TestLabelsAreChecked(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	names := []string{
		"Shrikhande", "K4xK4", "petersen", "C5xK2", "C6", "2K3", "K3,3", "prism", "K6-K2", "K6-I", "theta(2,3,4)",
		"theta(1,4,4)", "20K3+C6", "22K3",
	}
	for _, name := range names {
		g := testkit.Problem(t, name, "K1", "auto").Graph
		image := random.Perm(g.Order())
		var edges [][2]int
		for _, e := range g.Edges() {
			edges = append(edges, [2]int{image[e[0]], image[e[1]]})
		}
		list, err := json.Marshal(edges)
		testkit.OK(t, err)
		for _, label := range append(names, "my graph") {
			rec, said := read(t, fmt.Sprintf(`{"graph":%q,"edges":%s,"host":%[1]q,"host_edges":%[2]s}`, label, list))
			stands := label == name || label == "my graph"
			if (rec.Graph.String() == label) != stands ||
				(rec.Host.String() == label) != stands ||
				(said == "") != stands {
				t.Errorf("%s under the label %s is called %v: %s", name, label, rec.Graph, said)
			}
			if want := fmt.Sprintf(`{"format":1,"graph":%q`, label); !strings.HasPrefix(rec.Key(), want) {
				t.Errorf("the key of a run folder has changed to %s", rec.Key())
			}
		}
	}
}
