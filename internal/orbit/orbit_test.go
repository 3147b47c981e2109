package orbit

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func modelOf(t testkit.T, p design.Problem) *Model {
	t.Helper()
	m, err := New(context.Background(), p, *p.Group)
	testkit.OK(t, err)
	return m
}

// listed returns the edges of each orbit of copies, as testkit.CopyOrbits has them.
func listed(t testkit.T, m *Model) (unions []uint64) {
	testkit.OK(t, m.Copies(context.Background(), math.MaxInt64, func(_ design.Block, orbits []int) error {
		var union uint64
		for _, o := range orbits {
			for _, e := range m.Edges(o) {
				union |= 1 << (8*min(e.P, e.Q) + max(e.P, e.Q))
			}
		}
		unions = append(unions, union)
		return nil
	}))
	slices.Sort(unions)
	return unions
}

func TestModelAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := testkit.SmallProblem(t)
		m, want := modelOf(t, p), testkit.CopyOrbits(p)
		if got := listed(t, m); !slices.Equal(got, want) {
			t.Fatalf("%d orbits of copies are listed, and there are %d", len(got), len(want))
		}
		if why := Obstruction(p.Graph, p.Host) + m.GroupObstruction(); why != "" && testkit.BruteForce(p) > 0 {
			t.Fatalf("there is a design, but %s", why)
		}
	})
}

// K1,8 has more automorphisms than are listed, and those that are all fix its first
// leaves. An element that moves every leaf fixes the star all the same.
func TestAnIncompleteListOfAutomorphismsRulesNothingOut(t *testing.T) {
	for _, group := range []string{"(1,2)", "(1,2,3,4,5,6,7,8)", "(1,2)(3,4)(5,6)(7,8)"} {
		m := modelOf(t, testkit.Problem(t, "K1,8", "K1,8", group))
		if got := len(listed(t, m)); m.Pattern.automorphisms().complete || got != 1 || m.GroupObstruction() != "" {
			t.Errorf("under %s the star has %d orbits of copies: %s", group, got, m.GroupObstruction())
		}
	}
	// The 5,041 automorphisms that are listed share no factor with this group's order.
	if m := modelOf(t, testkit.Problem(t, "K1,8", "K1,16", "(1,2,3,4,5,6,7,8)(9,10,11,12,13,14,15,16)")); m.MostBlocks() < 2 {
		t.Errorf("the design has 2 base blocks, but the bound is %d", m.MostBlocks())
	}
}

// Each of these has a design that meets some counting condition with nothing to spare.
func TestCountingConditionsAreTight(t *testing.T) {
	for _, c := range []string{
		"K4 K4 trivial", "K3 K2,2,2 trivial", "P4 K4 trivial", "P6 K6 trivial", "C5 K5 trivial", "K1,3 K1,3 trivial", "K2 K6 trivial",
		"K3 K15 Z15", "K3 K7 Z7", "K2 K4 Z4", "K3 K3 Z3", "P4 K7 Z7", "K1,3 K7 Z7", "K3+K1 K7 trivial",
	} {
		p := testkit.Case(t, c)
		if why := Obstruction(p.Graph, p.Host) + modelOf(t, p).GroupObstruction(); why != "" {
			t.Errorf("%s has a design, but %s", c, why)
		}
	}
}

// These graphs have a planted colouring, which the short search often does not find.
func TestAColouringSearchThatGivesUpProvesNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		var edges []design.Edge
		for u := range 400 {
			for v := range u {
				if u%3 != v%3 && random.IntN(55) == 0 {
					edges = append(edges, design.Edge{v, u})
				}
			}
		}
		g, err := design.NewGraph("", 400, edges)
		testkit.OK(t, err)
		if NewPattern(g).needsMoreColours(3) {
			t.Fatal("a graph with three planted colours is said to need four")
		}
	}
}

func TestSearchesThatRunOutSaySo(t *testing.T) {
	m := modelOf(t, testkit.Case(t, "K4 K40 trivial"))
	if err := m.Copies(t.Context(), 1, func(design.Block, []int) error { return nil }); !errors.Is(err, ErrBudget) {
		t.Errorf("a listing that is cut short returns %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if err := m.Copies(ctx, math.MaxInt64, func(design.Block, []int) error { cancel(); return nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("a listing that is cancelled returns %v", err)
	}
	if _, err := m.Pattern.newMatcher(m.Pattern.Plan, 2).exists(t.Context(), []int{3}); !errors.Is(err, ErrTooLarge) {
		t.Errorf("a search for an automorphism that is cut short returns %v", err)
	}
}

// The orders of projective planes that Bruck and Ryser rule out are OEIS A046712.
func TestClassicalTheorems(t *testing.T) {
	var projective, affine []int
	for q := 2; q <= 42; q++ {
		if blockDesignObstruction(q*q+q+1, q+1, 1) != "" {
			projective = append(projective, q)
		}
		if blockDesignObstruction(q*q, q, 1) != "" {
			affine = append(affine, q)
		}
	}
	if want := []int{6, 14, 21, 22, 30, 33, 38, 42}; !slices.Equal(projective, want) || !slices.Equal(affine, want) {
		t.Errorf("the planes that are ruled out have the orders %v and %v", projective, affine)
	}
	for c, want := range map[string]string{"K7 K43": "Bruck-Ryser-Chowla", "K6 K36": "symmetric one on 43", "K6 K21": "Fisher", "K6 K31": "", "K6 K6": "", "K6+K1 K31": ""} {
		p := testkit.Case(t, c+" auto")
		if why := Obstruction(p.Graph, p.Host); !strings.Contains(why, want) || want == "" && why != "" {
			t.Errorf("%s: got %q", c, why)
		}
	}
}

// A direct search for a solution is the check on Legendre's criterion.
func TestBruckRyserChowlaAgainstASearch(t *testing.T) {
	for order := 1; order <= 30; order++ {
		for index := 1; index <= 30; index++ {
			for v, sign := range map[int]int{5: 1, 7: -1} {
				solved := false
				for i := 1; i < 40*40 && !solved; i++ {
					square := order*(i/40)*(i/40) + sign*index*(i%40)*(i%40)
					x := int(math.Sqrt(float64(max(square, 0))))
					solved = x*x == square
				}
				if why := bruckRyserChowla(v, order+index, index); solved != (why == "") {
					t.Errorf("order %d, index %d, sign %d: solved is %v, and %q", order, index, sign, solved, why)
				}
			}
		}
	}
}
