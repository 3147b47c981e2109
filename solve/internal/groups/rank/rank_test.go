package rank

import (
	"slices"
	"testing"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/internal/testkit"
)

func ranked(t *testing.T, graph, host string, fill bool) (*Ranker, []*Candidate) {
	p := testkit.Problem(t, graph, host, "auto")
	r, err := New(t.Context(), p.Graph)
	testkit.OK(t, err)
	var all []*Candidate
	for _, s := range r.Surveys(p.Host, fill) {
		all = append(all, r.Survey(t.Context(), s).Candidates...)
	}
	slices.SortStableFunc(all, Compare)
	return r, all
}

// The orbit model counts the edge orbits by another way.
func TestPlansAddUp(t *testing.T) {
	for _, c := range [][2]string{
		{"K4", "K28"}, {"K5-e", "K28"}, {"K5", "K37-K9"}, {"K4", "K3^8"}, {"K4", "K3^8,6"}, {"cube", "K16"},
		{"K3+K2", "K17"},
	} {
		r, candidates := ranked(t, c[0], c[1], true)
		if len(candidates) == 0 {
			t.Errorf("%v has no candidate", c)
		}
		for _, candidate := range candidates {
			m, err := orbit.New(t.Context(), design.Problem{Graph: r.Graph, Host: candidate.Host}, candidate.Group())
			testkit.OK(t, err)
			for _, plan := range candidate.Plans {
				blocks, orbits := 0, 0
				for _, block := range plan.BaseBlocks {
					blocks += m.Order / len(block.Stabiliser.Elements)
					orbits += len(block.Edges)
				}
				if m.Order != candidate.Action.Order ||
					blocks*r.Graph.Size() != candidate.Host.Size() ||
					orbits != m.EdgeOrbits() {
					t.Fatalf("%v under %s: %s make %d blocks on %d of %d edge orbits",
						c, candidate.Name(), plan.Blocks(), blocks, orbits, m.EdgeOrbits())
				}
			}
		}
	}
}

// Designs are known under each of these groups.
func TestGroupsThatWorkAreRankedNearTheTop(t *testing.T) {
	for _, c := range [][3]string{
		{"K6", "K66", "Z13:Z3 (multiplier 3), with 1 orbit of 39, 2 orbits of 13 and 1 fixed point"},
		{"K6", "K111", "Z37:Z3 (multiplier 10), regular"},
		{"K5", "K45", "Z3 x Z15, regular"},
		{"octahedron", "K57", "Z19:Z3 (multiplier 7), regular"},
		{"icosahedron", "K201", "Z67:Z3 (multiplier 29), regular"},
		{"icosahedron", "K156", "(Z2 x Z26):Z3, regular"},
		{
			"icosahedron",
			"K141-K16",
			"(Z5 x Z5):Z5 (the Heisenberg group of order 125), with 1 orbit of 125 and 16 fixed points",
		},
	} {
		_, candidates := ranked(t, c[0], c[1], false)
		place := slices.IndexFunc(candidates, func(candidate *Candidate) bool { return candidate.Name() == c[2] })
		if place < 0 || place >= 30 {
			t.Errorf("%s on %s: %s has the place %d of %d", c[0], c[1], c[2], place+1, len(candidates))
		}
	}
}

func TestArithmeticRulesOutAGivenGroup(t *testing.T) {
	for c, want := range map[string]string{
		"K3 K15 Z15": "2 full, 1 fixed by 3", "K3 K13 Z13": "2 full", "K4 K40 Z40": "3 full, 1 fixed by 4",
		"K3 K7 Z6": "", "K5 K21 Z20": "", "theta:1,2,7 K20 Z5": "",
	} {
		p := testkit.Case(t, c)
		r, err := New(t.Context(), p.Graph)
		testkit.OK(t, err)
		got := ""
		if found := r.Given(t.Context(), p.Host, *p.Group).Candidates; found != nil {
			got = found[0].Plans[0].Blocks()
		}
		if got != want {
			t.Errorf("%s: got the plan %q, want %q", c, got, want)
		}
	}
}

// BenchmarkArithmetic gives the time for one action, with its share of making the groups.
func BenchmarkArithmetic(b *testing.B) {
	p := testkit.Case(b, "icosahedron K141 auto")
	actions := 0
	for b.Loop() {
		r, err := New(b.Context(), p.Graph)
		testkit.OK(b, err)
		for _, s := range r.Surveys(p.Host, true) {
			actions += r.Survey(b.Context(), s).Actions
		}
	}
	b.ReportMetric(b.Elapsed().Seconds()*1e3/float64(actions), "ms/action")
}
