package solve_test

import (
	"bufio"
	"bytes"
	"errors"
	"flag"
	"os/exec"
	"strconv"
	"testing"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/bounds"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/internal/testkit"
	"github.com/thetadesigns/gdesign/solve"
)

var whole = flag.Bool("whole", false,
	"compare points with dlx on every graph of up to 7 vertices, for about a second each")

func TestPointsAgreesWithDLX(t *testing.T) {
	testkit.Need(t, "nauty-geng")
	vertices, steps := 5, int64(3e6)
	if *whole {
		vertices, steps = 7, 5e7
	}
	points, _ := solve.Lookup("points")
	dlx, _ := solve.Lookup("dlx")
	agreed := map[design.Status]int{}
	for v := 2; v <= vertices; v++ {
		list, err := exec.CommandContext(t.Context(), "nauty-geng", "-q", "-d1", strconv.Itoa(v)).Output()
		testkit.OK(t, err)
		for lines := bufio.NewScanner(bytes.NewReader(list)); lines.Scan(); {
			for n := v; n <= 16; n++ {
				p := testkit.Problem(t, "g6:"+lines.Text(), strconv.Itoa(n), "auto")
				if bounds.Obstruction(p.Graph, p.Host) != "" {
					continue
				}
				ours, err := solve.Run(t.Context(), points, p, solve.Options{Steps: steps, Jobs: 1})
				if errors.Is(err, orbit.ErrTooLarge) || err == nil && ours.Status == design.Unknown {
					continue
				}
				testkit.OK(t, err)
				// A design has passed the verifier, which is proof enough. It is a none that needs another method.
				theirs := ours
				if ours.Status == design.None || !*whole {
					theirs, _ = solve.Run(t.Context(), dlx, p, solve.Options{Steps: steps, Jobs: 1})
				}
				switch theirs.Status { //nolint:exhaustive // an unknown says nothing
				case ours.Status:
					agreed[ours.Status]++
				case design.Found, design.None:
					t.Errorf("%v on %v: points says %s, and dlx %s", p.Graph, p.Host, ours.Status, theirs.Status)
				}
			}
		}
	}
	t.Log(agreed)
	if agreed[design.Found] < 30 || agreed[design.None] < 5 {
		t.Errorf("they agree on too few: %v", agreed)
	}
}

func TestTightCasesHaveNoDesign(t *testing.T) {
	for _, rec := range testkit.Suite(t, "tight") {
		expect(t, "auto", rec.Problem, design.None)
	}
}
