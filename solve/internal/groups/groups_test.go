package groups

import (
	"testing"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/testkit"
)

// A search that exhausts a decisive group says that there is no design.
func TestOnlyTheAskedGroupAndTheTrivialOneAreDecisive(t *testing.T) {
	free := testkit.Case(t, "K3 K21 auto")
	asked := testkit.Case(t, "K3 K21 Z7")
	if offers := Plain(asked, nil); len(offers) != 1 || !offers[0].Decisive || offers[0].Free {
		t.Errorf("a problem with a group has the offers %+v", offers)
	}
	for _, list := range [][]design.Group{nil, {*asked.Group, {}}} {
		offers := Plain(free, list)
		if len(offers) < 2 {
			t.Fatalf("there are only %d offers", len(offers))
		}
		for _, offer := range offers {
			if offer.Decisive != offer.Group().IsTrivial() {
				t.Errorf("%s is decisive: %t", offer.Name(), offer.Decisive)
			}
		}
	}
}
