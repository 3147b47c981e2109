package cover

import (
	"math"
	"testing"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/dlx"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/internal/testkit"
	"github.com/thetadesigns/gdesign/verify"
)

// These hosts are rich in twins, and too large for the brute force.
func TestReductionsLoseNoDesign(t *testing.T) {
	outcomes := map[bool]int{}
	for _, graph := range []string{"K3", "C4", "K1,3", "K1,4", "paw", "K4-e", "K4", "K2,3", "bowtie", "bull", "C6", "2K3", "K3,3", "W4", "prism", "K2,4"} {
		for _, host := range []string{"K6", "K7", "K8", "K9", "K3,3,3", "K2^4", "K4,6", "K6,6", "K8-K3", "K9-K3", "K9-K4", "K1,2,2,3", "K2,2,5"} {
			p := testkit.Problem(t, graph, host, "trivial")
			if orbit.Obstruction(p.Graph, p.Host) != "" {
				continue
			}
			m, err := orbit.New(t.Context(), p, *p.Group)
			testkit.OK(t, err)
			orbits, err := List(t.Context(), m, math.MaxInt64)
			testkit.OK(t, err)
			problem, err := orbits.Problem()
			testkit.OK(t, err)
			plain, err := problem.First(t.Context(), dlx.Config{})
			testkit.OK(t, err)
			blocks, err := orbits.Exhaust(t.Context(), dlx.Config{Steps: math.MaxInt64})
			testkit.OK(t, err)
			if outcomes[blocks != nil]++; (blocks != nil) != (plain.Count > 0) {
				t.Errorf("%s on %s: the plain search finds %d, and the reduced one %v", graph, host, plain.Count, blocks)
			}
			if blocks != nil {
				testkit.OK(t, verify.Design(t.Context(), design.Design{Graph: p.Graph, Host: p.Host, Families: []design.Family{m.Family(blocks)}}))
			}
		}
	}
	if min(outcomes[true], outcomes[false]) < 5 {
		t.Errorf("the problems are one-sided: %v", outcomes)
	}
}
