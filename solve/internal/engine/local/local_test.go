package local

import (
	"testing"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/internal/testkit"
	"github.com/thetadesigns/gdesign/verify"
)

func TestThetasThatNearlySpanTheirHost(t *testing.T) {
	for _, c := range []string{
		"theta:1,2,58 K61 trivial", "theta:2,2,57 K62 trivial", "theta:3,4,18 K25 trivial",
		"theta:20,20,21 K61 trivial", "theta:1,30,30 K62 trivial",
		"theta:1,2,96 K99 Z49", "theta:33,33,33 K99 Z49", "theta:2,29,30 K62 Z31", "theta:5,20,34 K60 Z15",
	} {
		p := testkit.Case(t, c)
		m, err := orbit.New(t.Context(), p, *p.Group)
		testkit.OK(t, err)
		blocks, _ := Search(t.Context(), m, 1, 200_000_000)
		if err := verify.Design(t.Context(), design.Design{
			Graph:    p.Graph,
			Host:     p.Host,
			Families: []design.Family{m.Family(blocks)},
		}); err != nil {
			t.Errorf("%s: %v", c, err)
		}
	}
}
