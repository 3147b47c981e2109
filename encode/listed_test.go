package encode_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/encode"
	"github.com/thetadesigns/gdesign/internal/testkit"
)

func TestListedCNFAgreesWithBruteForce(t *testing.T) {
	checkComplete(t, encode.Options{Format: encode.CNF, Form: encode.Listed}, solveCNF)
}

func TestLPAgreesWithBruteForce(t *testing.T) {
	for _, command := range []string{"cbc FILE solve solu out", "glpsol --lp FILE -o out", "glpsol --lp FILE -w out"} {
		t.Run(command, func(t *testing.T) {
			t.Parallel()
			testkit.Need(t, strings.Fields(command)[0])
			dir := t.TempDir()
			solveLP := func(t testkit.T, text string) string {
				return runProgram(t, dir, "rm -f out; "+command+" >log; cat out", "lp", text)
			}
			checkComplete(t, encode.Options{Format: encode.LP}, solveLP)
			for problem, want := range map[string]design.Status{"K3 K7 Z7": design.Found, "K3 K4 Z2": design.None} {
				text := instance(t, testkit.Case(t, problem), encode.Options{Format: encode.LP, Form: encode.Placed})
				rec, err := decode(text, solveLP(t, text))
				if err != nil ||
					rec.Status != want ||
					want == design.None && !strings.Contains(rec.Reason, "floating-point") {
					t.Errorf("%s in the placed form: got %s (%s), %v", problem, rec.Status, rec.Reason, err)
				}
			}
		})
	}
}

// clasp counts models, auxiliary variables and all.
func TestListedModelsAreTheDesigns(t *testing.T) {
	testkit.Need(t, "clasp")
	dir, models := t.TempDir(), regexp.MustCompile(`(?m)^c Models +: (\d+)$`)
	check := func(t testkit.T, p design.Problem, want uint64) {
		for _, format := range []encode.Format{encode.CNF, encode.OPB} {
			out := runProgram(t, dir, "clasp -n 0 -q FILE", string(format),
				instance(t, p, encode.Options{Format: format, Form: encode.Listed}))
			if m := models.FindStringSubmatch(out); m == nil || m[1] != fmt.Sprint(want) {
				t.Fatalf("there are %d designs, and as %s:\n%s", want, format, out)
			}
		}
	}
	check(t, testkit.Case(t, "K3 K9 trivial"), 840)
	check(t, testkit.Case(t, "K4 K40 Z40"), 96)
	check(t, testkit.WithDemand(t, testkit.Case(t, "C4 K6 trivial"), design.Demand{Kind: design.Packing, Size: 3}), 105)
	rapid.Check(t, func(t *rapid.T) {
		if p := testkit.SmallProblem(t); p.Host.Size() <= 12 {
			check(t, p, testkit.BruteForce(p))
		}
	})
	rapid.Check(t, func(t *rapid.T) {
		p, size := testkit.DemandProblem(t), rapid.IntRange(1, 4).Draw(t, "size")
		if bySize, isWhole := testkit.BySize(p, size); isWhole {
			d := p.Host.Demand()
			d.Size = size
			check(t, testkit.WithDemand(t, p, d), uint64(len(bySize[size])))
		}
	})
}

func TestSolutionFilesThatProveNothing(t *testing.T) {
	text := instance(t, testkit.Case(t, "K3 K7 Z7"), encode.Options{Format: encode.LP})
	for _, output := range []string{
		"Stopped on time (no integer solution - continuous used) - objective value 0\n 0 x1 0.5 0",
		"Status:     INTEGER UNDEFINED",
	} {
		if rec, err := decode(text, output); err != nil || rec.Status != design.Unknown {
			t.Errorf("%q: got %s, %v", output, rec.Status, err)
		}
	}
	for output, want := range map[string]string{
		"Optimal - objective value 0\n 0 x1 0.5 0": "neither 0 nor 1",
		"Optimal - objective value 0\n":            "breaks constraint",
		"Rows:       9\nStatus:     INTEGER EMPTY": "another instance",
		"Result - Problem proven infeasible":       "no solution file",
	} {
		_, err := decode(text, output)
		testkit.Fails(t, err, want)
	}
	_, err := decode(text[:strings.LastIndex(text, "\n+1")], "Infeasible - objective value 0")
	testkit.Fails(t, err, "cut short")
}

func TestEncodingsAtAnIndexAgreeWithBruteForce(t *testing.T) {
	testkit.Need(t, "clasp", "cbc")
	dir := t.TempDir()
	models := regexp.MustCompile(`(?m)^c Models +: (\d+)$`)
	found := 0
	rapid.Check(t, func(t *rapid.T) {
		p := testkit.FoldedProblem(t)
		designs, ok := testkit.Designs(p, 2000)
		if !ok {
			return
		}
		found += min(len(designs), 1)
		for format, command := range map[encode.Format]string{
			encode.CNF: "clasp -n 0 -q1 FILE",
			encode.OPB: "clasp -n 0 -q1 FILE",
			encode.LP:  "rm -f out; cbc FILE solve solu out >log; cat out",
		} {
			text := instance(t, p, encode.Options{Format: format})
			out := runProgram(t, dir, command, string(format), text)
			m := models.FindStringSubmatch(out)
			if format != encode.LP && (m == nil || m[1] != fmt.Sprint(len(designs))) {
				t.Fatalf("there are %d designs, and as %s:\n%s", len(designs), format, out)
			}
			rec, err := decode(text, out)
			if err != nil || (rec.Status == design.Found) != (len(designs) > 0) || rec.Status == design.Unknown {
				t.Fatalf("%s gives %s, %v, and there are %d designs", format, rec.Status, err, len(designs))
			}
		}
	})
	if found < 30 {
		t.Errorf("only %d problems have a design", found)
	}
}
