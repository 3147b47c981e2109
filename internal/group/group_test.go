package group

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/thetadesigns/gdesign/internal/testkit"
)

var largestOrder = flag.Int("orders", 63, "compare the catalogue with GAP's SmallGroups up to this order")

func TestEveryGroupIsAssociative(t *testing.T) {
	var c Catalogue
	random := rand.New(rand.NewPCG(1, 1))
	groups := slices.Concat(c.Of(48), c.Of(125), c.Of(156), c.Of(225), c.WithMultiplier(81, 5, false),
		c.WithMultiplier(27, 2, false), c.WithMultiplier(617, 7, false))
	for _, g := range groups {
		for range 300 {
			x, y, z := random.IntN(g.Order), random.IntN(g.Order), random.IntN(g.Order)
			if g.Mul(g.Mul(x, y), z) != g.Mul(x, g.Mul(y, z)) || g.Mul(x, g.Inverse(x)) != 0 {
				t.Fatalf("%s fails on %d, %d and %d", g.Name, x, y, z)
			}
		}
		if len(g.Span(g.Generators)) != g.Order {
			t.Errorf("%s is not generated", g.Name)
		}
	}
	for _, name := range []string{"(Z5 x Z5):Z5", "(Z2 x Z26):Z3", "(Z3 x Z3 x Z3 x Z3):Z5", "Z617:Z7"} {
		if !slices.ContainsFunc(groups, func(g *Group) bool { return g.Name == name }) {
			t.Errorf("%s is missing", name)
		}
	}
}

// GAP identifies each group from its regular action, and counts its classes of subgroups.
func TestAgainstSmallGroups(t *testing.T) {
	testkit.Need(t, "gap")
	var c Catalogue
	var script strings.Builder
	script.WriteString(`LoadPackage("smallgrp");;` + "\n")
	for order := 2; order <= *largestOrder; order++ {
		fmt.Fprintf(&script, "gs := [];;\n")
		for _, g := range c.Of(order) {
			regular := Action{g, []Orbit{{g.Cosets(g.Generate()), make([]int, order)}}}
			for p := range order {
				regular.Orbits[0].Points[p] = p
			}
			var gens []string
			for _, x := range g.Generators {
				gens = append(gens, "PermList(1+"+strings.ReplaceAll(fmt.Sprint(regular.Perm(x)), " ", ",")+")")
			}
			fmt.Fprintf(&script, "Add(gs, Group(%s));;\n", strings.Join(gens, ","))
			if order <= 24 {
				fmt.Fprintf(&script, "Print(\"classes %d \", Length(ConjugacyClassesSubgroups(Last(gs))), \"\\n\");\n",
					len(g.Subgroups(order, 1000)))
			}
		}
		fmt.Fprintf(&script,
			"Print(\"order %d \", Length(gs), \" \", Length(Filtered(Set(gs, IdGroup), id -> id[1] = %[1]d)), \" \", NrSmallGroups(%[1]d), \"\\n\");\n", order)
	}
	cmd := exec.CommandContext(t.Context(), "gap", "-q", "-b")
	cmd.Stdin = strings.NewReader(script.String())
	out, err := cmd.Output()
	testkit.OK(t, err)
	var orders, whole, made, reached, all int
	for line := range strings.Lines(string(out)) {
		var order, ours, distinct, theirs int
		if _, err := fmt.Sscanf(line, "classes %d %d", &ours, &theirs); err == nil {
			if ours != theirs {
				t.Errorf("a group has %d classes of subgroups, not %d", theirs, ours)
			}
		} else if _, err := fmt.Sscanf(line, "order %d %d %d %d", &order, &ours, &distinct, &theirs); err != nil {
			t.Fatalf("GAP says %q", line)
		} else {
			orders++
			made += ours
			reached += distinct
			all += theirs
			if distinct == theirs {
				whole++
			}
		}
	}
	t.Logf("the catalogue has %d groups, %d of them distinct, out of %d; it has every group of %d of the %d orders",
		made, reached, all, whole, orders)
	if orders != *largestOrder-1 || *largestOrder <= 63 && (reached*100 < all*95 || made*100 > reached*102) {
		t.Error("that is too few, or too many repeats")
	}
}

func TestAPermutationGroupActsAsItWasGiven(t *testing.T) {
	var elements [][]uint16 // x -> ax+b on Z7, and a fixed point
	for _, a := range []int{1, 2, 4} {
		for b := range 7 {
			element := make([]uint16, 8)
			for x := range element {
				element[x] = 7
				if x < 7 {
					element[x] = uint16((a*x + b) % 7)
				}
			}
			elements = append(elements, element)
		}
	}
	action := FromElements(elements, []int{1, 7})
	for x, element := range elements {
		if fmt.Sprint(action.Perm(x)) != fmt.Sprint(element) {
			t.Errorf("element %d acts as %v, not %v", x, action.Perm(x), element)
		}
	}
	if len(action.Orbits) != 2 || len(action.classes) != 5 {
		t.Errorf("there are %d orbits and %d classes", len(action.Orbits), len(action.classes))
	}
}

func BenchmarkCatalogue(b *testing.B) {
	for _, order := range []int{96, 156, 240, 256, 360} {
		b.Run(fmt.Sprint(order), func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(len((&Catalogue{}).Of(order))), "groups")
			}
		})
	}
}
