package bounds

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/testkit"
)

func TestNoDesignBettersTheBound(t *testing.T) {
	met := 0
	rapid.Check(t, func(t *rapid.T) {
		p := testkit.DemandProblem(t)
		p.Group = &design.Group{}
		bound, why := Bound(p.Graph, p.Host)
		const greatest = 12
		bySize, _ := testkit.BySize(p, greatest) // those that it has found are designs all the same
		for size, designs := range bySize {
			isBetter := size > bound
			if p.Host.Demand().Kind == design.Covering {
				isBetter = size < bound
			}
			if len(designs) > 0 && isBetter {
				t.Fatalf("the bound is %d, since %s; but there is one of size %d", bound, why, size)
			}
			if len(designs) > 0 && size == bound {
				met++
			}
		}
	})
	if met < 50 {
		t.Errorf("only %d bounds were met", met)
	}
}

// The packing and covering numbers for triples are those of Schönheim, and of Fort and Hedlund.
func TestBoundsForTriplesAreSharp(t *testing.T) {
	triangle := testkit.Case(t, "K3 K3 auto").Graph
	for n := 3; n < 100; n++ {
		most, fewest := n*((n-1)/2)/3, (n*(n/2)+2)/3
		if n%6 == 5 {
			most--
		}
		for kind, want := range map[design.Kind]int{design.Packing: most, design.Covering: fewest} {
			host, err := design.Complete(n)
			testkit.OK(t, err)
			p := testkit.WithDemand(t, design.Problem{Graph: triangle, Host: host}, design.Demand{Kind: kind})
			if got, why := Bound(p.Graph, p.Host); got != want {
				t.Errorf("a %s of K%d has the bound %d, since %s; want %d", kind, n, got, why, want)
			}
		}
	}
}
