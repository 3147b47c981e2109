package formula_test

import (
	"testing"

	"github.com/thetadesigns/gdesign/internal/sat"
	"github.com/thetadesigns/gdesign/internal/testkit"
	"github.com/thetadesigns/gdesign/solve/internal/engine/formula"
	"github.com/thetadesigns/gdesign/solve/internal/racetest"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func TestEachFormAgreesWithBruteForce(t *testing.T) {
	testkit.Need(t, "cadical")
	program, _, err := sat.Find("cadical")
	testkit.OK(t, err)
	for _, form := range []sat.Form{sat.Listed, sat.Placed} {
		racetest.Decides(t, formula.Engine{Program: program, Only: form}, testkit.SmallProblem)
	}
}
