package group

import (
	"fmt"
	"slices"
)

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
