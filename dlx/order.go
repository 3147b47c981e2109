package dlx

import (
	"math/bits"
	"slices"
)

// mostOrdered bounds the items for a greedy order, which takes up to their cube over 64.
const mostOrdered = 2048

// orders returns some orders of the primary items for a sweep: their own, its reverse, and two greedy ones.
func (p *Problem) orders(options []int32) (list [][]int32) {
	own := make([]int32, p.primary)
	for i := range own {
		own[i] = int32(i)
	}
	reverse := slices.Clone(own)
	slices.Reverse(reverse)
	list = [][]int32{own, reverse}
	if p.items > mostOrdered {
		return list
	}
	g := p.newItemGraph(options)
	for _, isNarrow := range []bool{true, false} {
		if order := g.greedy(isNarrow); !slices.ContainsFunc(list, func(known []int32) bool {
			return slices.Equal(known, order)
		}) {
			list = append(list, order)
		}
	}
	return list
}

// An itemGraph joins the items that share an option.
type itemGraph struct {
	*Problem
	words   int
	near    []uint64  // a set for each primary item
	holders [][]int32 // the options of each
}

func (p *Problem) newItemGraph(options []int32) *itemGraph {
	g := &itemGraph{Problem: p, words: p.items/64 + 1, holders: make([][]int32, p.primary)}
	g.near = make([]uint64, p.primary*g.words)
	own := make([]uint64, g.words)
	for _, option := range options {
		clear(own)
		for _, e := range p.option(int(option)) {
			own[e.item/64] |= 1 << (e.item % 64)
		}
		for _, e := range p.option(int(option)) {
			if int(e.item) < p.primary {
				g.holders[e.item] = append(g.holders[e.item], option)
				for w, set := range own {
					g.near[int(e.item)*g.words+w] |= set
				}
			}
		}
	}
	return g
}

// greedy takes next the item with fewest options that have no earlier item, and of those the one that was met first.
// With isNarrow it first asks for one that has been met, and that brings in fewest new items.
func (g *itemGraph) greedy(isNarrow bool) (order []int32) {
	met := make([]uint64, g.words)
	metAt := make([]int, g.primary)
	left := make([]int, g.primary)
	isTaken := make([]bool, g.Options())
	for item, options := range g.holders {
		left[item] = len(options)
		metAt[item] = g.primary
	}
	for len(order) < g.primary {
		best, least := -1, [4]int{}
		for item, options := range left {
			key := [4]int{0, 0, options, metAt[item]}
			if isNarrow && metAt[item] == g.primary {
				key[0] = 1
			}
			if options < 0 || best >= 0 && key[0] > least[0] {
				continue
			}
			for w := 0; w < g.words && isNarrow; w++ {
				key[1] += bits.OnesCount64(g.near[item*g.words+w] &^ met[w])
			}
			if best < 0 || slices.Compare(key[:], least[:]) < 0 {
				best, least = item, key
			}
		}
		for _, option := range g.holders[best] {
			for _, e := range g.option(int(option)) {
				met[e.item/64] |= 1 << (e.item % 64)
				if int(e.item) < g.primary && !isTaken[option] {
					left[e.item]--
					metAt[e.item] = min(metAt[e.item], len(order))
				}
			}
			isTaken[option] = true
		}
		order = append(order, int32(best))
		left[best] = -1
	}
	return order
}
