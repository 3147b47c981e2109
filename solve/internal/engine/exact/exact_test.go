package exact_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/bounds"
	"github.com/thetadesigns/gdesign/internal/testkit"
	"github.com/thetadesigns/gdesign/solve/internal/engine/exact"
	"github.com/thetadesigns/gdesign/solve/internal/racetest"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func TestListedAgreesWithBruteForce(t *testing.T) {
	racetest.Decides(t, exact.Listed{}, testkit.SmallProblem)
}

func TestColouredIsNeverWrong(t *testing.T) {
	racetest.NeverErrs(t, exact.Coloured{}, testkit.SmallProblem)
}

func TestPointsAgreesWithBruteForce(t *testing.T) {
	racetest.Decides(t, exact.Points{}, func(t *rapid.T) design.Problem {
		for {
			g := testkit.SmallProblem(t).Graph
			host := rapid.SampledFrom([]string{
				"K4", "K5", "K6", "K7", "K6-K2", "K6-K3", "K7-K3", "K7-K4", "K2,2,2", "K3,4", "K2,2,3",
			}).Draw(t, "host")
			if p := testkit.Problem(t, "K2", host, "trivial"); bounds.Obstruction(g, p.Host) == "" {
				p.Graph = g
				return p
			}
		}
	})
}
