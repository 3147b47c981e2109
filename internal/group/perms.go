package group

import (
	"context"
	"fmt"
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/orbit"
)

// ActionOf returns the action of the group that some permutations of n points generate.
// It refuses one whose order is over MaxOrder.
func ActionOf(ctx context.Context, generators design.Group, n int) (Action, error) {
	elements, err := orbit.Elements(ctx, generators, n, MaxOrder)
	if err != nil {
		return Action{}, err
	}
	// The list of elements starts with the identity, and then the generators.
	return FromElements(elements, orbit.Span(1, min(len(elements), 1+len(generators)))), nil
}

// FromElements returns the action of a permutation group, given all its elements
// with the identity first, and the places of its generators among them.
func FromElements(elements [][]uint16, generators []int) Action {
	// An element is known by what it does to a base, which is chosen point by point.
	var base []int
	keys := make([]uint64, len(elements))
	for p := range elements[0] {
		for i := 1; i < len(elements); i++ {
			if keys[i] == keys[0] && elements[i][p] != elements[0][p] {
				base = append(base, p)
				for j, element := range elements {
					keys[j] = Mix(keys[j] + uint64(element[p]))
				}
				break
			}
		}
	}
	index := make(map[uint64]int, len(elements))
	for i, key := range keys {
		index[key] = i
	}
	g := &Group{Order: len(elements), Generators: generators, product: func(a, b int) int {
		var key uint64
		for _, p := range base {
			key = Mix(key + uint64(elements[a][elements[b][p]]))
		}
		return index[key]
	}}
	g.tabulate().analyse()
	g.Name = fmt.Sprintf("a group of order %d", g.Order)
	if slices.Contains(g.orders, uint16(g.Order)) {
		g.Name = fmt.Sprintf("Z%d", g.Order)
	}
	action := Action{Group: g}
	seen := make([]bool, len(elements[0]))
	regular := g.Cosets(g.Generate())
	for p := range seen {
		if seen[p] {
			continue
		}
		stabiliser := &Subgroup{}
		for x, element := range elements {
			if int(element[p]) == p {
				stabiliser.Elements = append(stabiliser.Elements, x)
			}
		}
		o := Orbit{Cosets: regular}
		if len(stabiliser.Elements) > 1 {
			o.Cosets = g.Cosets(stabiliser)
		}
		for _, x := range o.Leaders {
			o.Points = append(o.Points, int(elements[x][p]))
			seen[elements[x][p]] = true
		}
		action.Orbits = append(action.Orbits, o)
	}
	return action
}
