package copies

import (
	"context"
	"math"

	"github.com/thetadesigns/gdesign/internal/orbit"
)

// Estimate guesses how many base blocks [List] visits, and how many steps
// it takes, by treating the orbits of a block's edges as independent.
func Estimate(ctx context.Context, m *orbit.Model) (blocks, steps float64, err error) {
	n := float64(m.N)
	edges := float64(m.Host.Size())
	orbits := float64(m.EdgeOrbits())
	if edges == 0 {
		return 0, 0, nil
	}
	symmetry, err := m.Pattern.Symmetry(ctx)
	if err != nil {
		return 0, 0, err
	}
	density := 2 * edges / (n * (n - 1))
	logCount := -math.Log(float64(m.Order))
	logFactorial := 0.0
	placed := 0.0
	for i, step := range m.Pattern.Sequence {
		steps += n * blocks
		logCount += math.Log(max(n-float64(i), 0))
		logFactorial += math.Log(float64(i + 1))
		for range step.Back {
			logCount += math.Log(density)
			if !m.AllowsOverlap() {
				logCount += math.Log(max(1-placed/orbits, 0) / max(1-placed/edges, 1/edges))
			}
			placed++
		}
		blocks = math.Exp(logCount - min(logFactorial, math.Log(symmetry)))
	}
	return blocks, steps + blocks*placed, nil
}
