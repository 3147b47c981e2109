package solve_test

import (
	"bytes"
	"context"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/testkit"
	"github.com/thetadesigns/gdesign/solve"
)

// classes returns the orders of the automorphism groups that Classify gives, in increasing order.
func classes(t testkit.T, p design.Problem) (orders []int) {
	t.Helper()
	for rec, err := range solve.Classify(context.Background(), p) {
		testkit.OK(t, err)
		if rec.Status == design.Found {
			orders = append(orders, int(rec.Automorphisms.Int64()))
		}
	}
	slices.Sort(orders)
	return orders
}

func TestClassifyAgreesWithBruteForce(t *testing.T) {
	several := 0
	for _, draw := range []func(*rapid.T) design.Problem{testkit.SmallProblem, testkit.FoldedProblem} {
		rapid.Check(t, func(t *rapid.T) {
			p := draw(t)
			if p.Host.Order() > 6 {
				return
			}
			for _, group := range []design.Group{*p.Group, {}} {
				p.Group = &group
				designs, ok := testkit.Designs(p, 500)
				if !ok || p.Graph.Order() > p.Host.Order() {
					return
				}
				want := testkit.Classes(designs, p.Host.Order())
				if got := classes(t, p); !slices.Equal(got, want) {
					t.Fatalf("under %v the groups have orders %v, want %v", group, got, want)
				}
				if len(want) > 1 {
					several++
				}
			}
		})
	}
	if several < 20 {
		t.Errorf("only %d problems have several classes", several)
	}
}

// The numbers are in the Handbook of Combinatorial Designs, second edition.
func TestPublishedClassifications(t *testing.T) {
	for _, c := range []struct {
		problem     string
		index, want int
	}{
		{"4K2 K8 trivial", 1, 6}, {"5K2 K10 trivial", 1, 396}, {"K3 K5,5,5 trivial", 1, 2},
		{"K3 K6,6,6 trivial", 1, 12}, {"K4 K16 trivial", 1, 1},
		{"K3 K31 Z31", 1, 80}, {"K3 K33 Z33", 1, 84}, {"K3 K37 Z37", 1, 820}, {"K3 K9 Z9", 1, 0},
		{"K3 K1 trivial", 1, 1},
		{"K3 K7 trivial", 2, 4}, {"K3 K7 trivial", 3, 10}, {"K3 K9 trivial", 2, 36}, {"K4 K10 trivial", 2, 3},
	} {
		if got := classes(t, testkit.AtIndex(t, testkit.Case(t, c.problem), c.index)); len(got) != c.want {
			t.Errorf("%s at index %d: got %d classes, want %d", c.problem, c.index, len(got), c.want)
		}
	}
	if got := classes(t, testkit.Case(t, "K3 K13 trivial")); !slices.Equal(got, []int{6, 39}) {
		t.Errorf("the triple systems of order 13 have groups of orders %v", got)
	}
	got := classes(t, testkit.Case(t, "K3 K15 trivial"))
	if len(got) != 80 || got[35] != 1 || got[36] == 1 || got[79] != 20160 {
		t.Errorf("the triple systems of order 15 have groups of orders %v", got)
	}
}

// The project's own two ways must agree too: a class with a cyclic member is among all classes.
func TestClassesUnderAGroupAreAmongAll(t *testing.T) {
	all := classes(t, testkit.Case(t, "K3 K15 trivial"))
	cyclic := classes(t, testkit.Case(t, "K3 K15 Z15"))
	if !slices.Equal(cyclic, []int{60, 20160}) || !slices.Contains(all, 60) {
		t.Errorf("the cyclic ones have groups of orders %v", cyclic)
	}
}

// askDESIGN returns the orders of the groups of the 2-(v,k,index) designs that GAP's package finds.
func askDESIGN(ctx context.Context, tb testing.TB, v, k, index int, group string) (orders []int, ok bool) {
	cmd := exec.CommandContext(ctx, "gap", "-q", "-b", "-A", "-o", "3g")
	cmd.Stdin = strings.NewReader(fmt.Sprintf(`LoadPackage("transgrp");; LoadPackage("primgrp");; LoadPackage("design");;
for d in BlockDesigns(rec(v := %d, blockSizes := [%d], tSubsetStructure := rec(t := 2, lambdas := [%d]), requiredAutSubgroup := %s)) do
Print("order ", Size(AutGroupBlockDesign(d)), "\n"); od;
`, v, k, index, group))
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if ctx.Err() != nil {
		return nil, false
	}
	testkit.OK(tb, err)
	if bytes.Contains(append(stderr.Bytes(), out...), []byte("Error")) {
		tb.Skipf("GAP fails; for Z49 it needs its library of transitive groups: %.200s", &stderr)
	}
	for _, m := range regexp.MustCompile(`order (\d+)`).FindAllSubmatch(out, -1) {
		order, err := strconv.Atoi(string(m[1]))
		testkit.OK(tb, err)
		orders = append(orders, order)
	}
	slices.Sort(orders)
	return orders, true
}

func TestClassifyAgreesWithDESIGN(t *testing.T) {
	testkit.Need(t, "gap")
	for index := 2; index <= 3; index++ {
		want, _ := askDESIGN(t.Context(), t, 7, 3, index, "Group(())")
		if got := classes(t, testkit.AtIndex(t, testkit.Case(t, "K3 K7 trivial"), index)); !slices.Equal(got, want) {
			t.Errorf("at index %d the groups have orders %v, and DESIGN gives %v", index, got, want)
		}
	}
}

// BenchmarkClassify reports how many times as long GAP's DESIGN takes, its start not counted. It gives DESIGN 12 times
// as long as Classify and at least 20 seconds, and if that is not enough it reports the bound.
func BenchmarkClassify(b *testing.B) {
	for _, c := range []struct {
		problem string
		index   int
	}{
		{"K3 K7 trivial", 2}, {"K3 K7 trivial", 3}, {"K3 K13 trivial", 1}, {"K3 K15 trivial", 1},
		{"K3 K31 Z31", 1}, {"K3 K37 Z37", 1},
		{"4K2 K8 trivial", 1}, {"5K2 K10 trivial", 1}, {"5K3 K15 trivial", 1}, {"K3 K5,5,5 trivial", 1},
		{"K3 K49 Z49", 1},
	} {
		b.Run(fmt.Sprint(c.problem, " ", c.index), func(b *testing.B) {
			p := testkit.AtIndex(b, testkit.Case(b, c.problem), c.index)
			var got []int
			for b.Loop() {
				got = classes(b, p)
			}
			ours := b.Elapsed() / time.Duration(b.N)
			b.ReportMetric(float64(len(got)), "classes")
			if _, err := exec.LookPath("gap"); err != nil || p.Graph.Order() != 3 || !p.Host.IsComplete() {
				return
			}
			group := "Group(())"
			if !p.Group.IsTrivial() {
				group = fmt.Sprintf("Group(PermList(Concatenation([2..%d], [1])))", p.Host.Order())
			}
			began := time.Now()
			askDESIGN(b.Context(), b, 3, 3, 1, "Group(())")
			start := time.Since(began)
			ctx, cancel := context.WithTimeout(b.Context(), start+max(12*ours, 20*time.Second))
			defer cancel()
			want, finished := askDESIGN(ctx, b, p.Host.Order(), 3, c.index, group)
			if finished && !slices.Equal(got, want) {
				b.Fatalf("DESIGN gives %d classes", len(want))
			}
			b.ReportMetric(float64(time.Since(began)-2*start)/float64(ours),
				map[bool]string{true: "x-DESIGN", false: "x-DESIGN-at-least"}[finished])
		})
	}
}

// The published 157,340 cyclic triple systems of order 49 are the classes under multipliers. Six of
// those have the multiplier 8, and maps such as x + 42x^2 make them two, so there are 157,336 up to isomorphism.
func TestMultipliersDoNotGiveEveryIsomorphismOnZ49(t *testing.T) {
	fixed := uint64(0)
	for group, elements := range map[string]uint64{"x+1": 1, "x+1;18x": 2, "x+1;8x": 6, "x+1;2x": 12} {
		count, err := solve.Count(t.Context(), testkit.Problem(t, "K3", "K49", group), solve.Options{})
		testkit.OK(t, err)
		fixed += elements * count
	}
	if fixed != 42*157_340 { // Burnside; no multiplier of even order fixes a system
		t.Errorf("the 42 multipliers fix %d systems in all", fixed)
	}
	if got := classes(t, testkit.Problem(t, "K3", "K49", "x+1;8x")); len(got) != 2 {
		t.Errorf("with the multiplier 8 the classes have groups of the orders %v; nauty finds two classes", got)
	}
}
