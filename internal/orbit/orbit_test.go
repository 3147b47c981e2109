package orbit

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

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
		if NewPattern(g).NeedsMoreColours(3) {
			t.Fatal("a graph with three planted colours is said to need four")
		}
	}
}

func TestSearchesThatRunOutSaySo(t *testing.T) {
	m := modelOf(t, testkit.Case(t, "K4 K40 trivial"))
	if _, err := m.Pattern.newMatcher(m.Pattern.Sequence, 2).exists(t.Context(),
		[]int{3}); !errors.Is(err, ErrTooLarge) {
		t.Errorf("a search for an automorphism that is cut short returns %v", err)
	}
}
