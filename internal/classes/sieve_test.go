package classes_test

import (
	"testing"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/classes"
	"github.com/thetadesigns/gdesign/internal/field"
	"github.com/thetadesigns/gdesign/internal/testkit"
)

// planeOfOrder9 returns the lines of the plane over GF(9) or, if twisted, over the nearfield, which is the Hall plane.
func planeOfOrder9(twisted bool) (lines []design.Block) {
	f, _ := field.New(9)
	for m := range 9 {
		column := design.Block{90}
		for c := range 9 {
			line := design.Block{81 + m}
			for x := range 9 {
				product := f.Mul(x, m)
				if twisted && m > 0 && f.Log(m)%2 == 1 {
					product = f.Mul(product, f.Mul(x, x))
				}
				line = append(line, 9*x+f.Add(product, c))
			}
			lines, column = append(lines, line), append(column, 9*m+c)
		}
		lines = append(lines, column)
	}
	return append(lines, design.Block{81, 82, 83, 84, 85, 86, 87, 88, 89, 90})
}

// The orders of the groups are those of Lam, Kolesova and Thiel (1991), as
// recalled. The Hall plane is not its own dual.
func TestPlanesOfOrder9(t *testing.T) {
	hall, dual := planeOfOrder9(true), make([]design.Block, 91)
	for i, line := range hall {
		for _, point := range line {
			dual[point] = append(dual[point], i)
		}
	}
	p, sieve := testkit.Problem(t, "K10", "K91", "auto"), classes.Sieve{}
	for i, lines := range [][]design.Block{planeOfOrder9(false), hall, dual, hall} {
		order, err := sieve.Add(t.Context(), design.Design{
			Graph:    p.Graph,
			Host:     p.Host,
			Families: []design.Family{design.NewFamily(design.Group{}, lines...)},
		}, nil)
		if want := []string{"84913920", "311040", "311040", "<nil>"}[i]; err != nil || order.String() != want {
			t.Errorf("plane %d: %v %v, not %s", i, order, err, want)
		}
	}
}
