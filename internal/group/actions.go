package group

import (
	"fmt"
	"slices"
	"strings"

	"github.com/thetadesigns/gdesign/design"
)

// Lay puts orbits on points, in order.
func Lay(spaces []*Cosets, points []int) (orbits []Orbit) {
	for _, c := range spaces {
		size := len(c.Leaders)
		orbits = append(orbits, Orbit{Cosets: c, Points: points[:size]})
		points = points[size:]
	}
	return orbits
}

// Permutations returns the action's generators.
func (a Action) Permutations() design.Group {
	generators := design.Group{}
	for _, x := range a.Generators {
		generators = append(generators, a.Perm(x))
	}
	return generators
}

// OrbitSizes returns the sizes of the point orbits, largest first.
func (a Action) OrbitSizes() (sizes []int) {
	for _, o := range a.Orbits {
		sizes = append(sizes, len(o.Points))
	}
	slices.SortFunc(sizes, func(a, b int) int { return b - a })
	return sizes
}

// Describe puts in words how a group of some order acts, given its orbits' sizes, largest first.
func Describe(order int, sizes []int) string {
	if len(sizes) == 1 && sizes[0] == order {
		return "regular"
	}
	var phrases []string
	for len(sizes) > 0 {
		count := 1
		for count < len(sizes) && sizes[count] == sizes[0] {
			count++
		}
		noun := "orbit"
		if sizes[0] == 1 {
			noun = "fixed point"
		}
		if count > 1 {
			noun += "s"
		}
		if sizes[0] > 1 {
			noun += fmt.Sprintf(" of %d", sizes[0])
		}
		phrases = append(phrases, fmt.Sprint(count, " ", noun))
		sizes = sizes[count:]
	}
	last := len(phrases) - 1
	if last == 0 {
		return "with " + phrases[0]
	}
	return "with " + strings.Join(phrases[:last], ", ") + " and " + phrases[last]
}
