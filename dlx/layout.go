package dlx

import (
	"math/bits"
	"slices"
)

// A stateLayout gives each item some bits of a sweep's state, for as long as they matter: from the first place whose
// options hold it, up to its own place or, if it is secondary, the last such. Then another item gets those bits.
type stateLayout struct {
	*Problem
	order  []int32
	at     [][]int32 // the options whose first item is at each place
	fields [][]int   // the bits of each item
	ending [][]int32 // the items that matter no more after each place
	codes  map[entry]uint
	width  int // of all fields, and below them the place
}

// mostWidth bounds the bits of a state, and mostColours those of an item. A wider one is seldom met twice.
const (
	mostWidth   = 512
	mostColours = 1 << 16
)

// newStateLayout returns nil if the state would be too wide.
func (p *Problem) newStateLayout(options, order []int32) *stateLayout {
	l := &stateLayout{
		Problem: p,
		order:   order,
		at:      make([][]int32, len(order)),
		fields:  make([][]int, p.items),
		ending:  make([][]int32, len(order)),
		codes:   map[entry]uint{},
	}
	first := slices.Repeat([]int{len(order)}, p.items)
	last := slices.Repeat([]int{-1}, p.items)
	colours := make([]int, p.items)
	for place, item := range order {
		first[item] = place
		last[item] = place
	}
	for _, option := range options {
		place := len(order)
		own := p.option(int(option))
		for _, e := range own {
			if int(e.item) < p.primary {
				place = min(place, last[e.item])
			}
		}
		if place == len(order) ||
			slices.ContainsFunc(own, func(e entry) bool {
				return int(e.item) < p.primary && e.weight() > p.boundOf(e.item).most
			}) {
			continue
		}
		l.at[place] = append(l.at[place], option)
		for _, e := range own {
			first[e.item] = min(first[e.item], place)
			if int(e.item) >= p.primary {
				last[e.item] = max(last[e.item], place)
				if e.color > 0 && l.codes[e] == 0 {
					colours[e.item]++
					l.codes[e] = uint(colours[e.item])
				}
			}
		}
	}
	starting := make([][]int32, len(order))
	for item := range int32(p.items) {
		if last[item] >= 0 {
			starting[first[item]] = append(starting[first[item]], item)
			l.ending[last[item]] = append(l.ending[last[item]], item)
		}
	}
	if !l.allot(starting, colours) {
		return nil
	}
	return l
}

func (p *Problem) boundOf(item int32) bound {
	if p.bounds == nil {
		return bound{1, 1}
	}
	return p.bounds[item]
}

// allot gives out the bits. Those of a primary item count how often it is covered. A colour is a set of half its
// item's bits, and no colour is all of them, so that any other use of the item has a bit that a colour lacks.
func (l *stateLayout) allot(starting [][]int32, colours []int) bool {
	var free []int
	halves := map[int][]uint{} // by the number of bits
	l.width = bits.Len(uint(len(l.order)))
	for place, items := range starting {
		for _, item := range items {
			size := 1
			if int(item) < l.primary {
				size = bits.Len32(uint32(l.boundOf(item).most))
			}
			if colours[item] > mostColours {
				return false
			}
			for colours[item] > 0 && (size < 2 || len(halvesOf(halves, size)) < colours[item]) {
				size++
			}
			for range size {
				if len(free) == 0 {
					free = append(free, l.width)
					l.width++
				}
				l.fields[item] = append(l.fields[item], free[len(free)-1])
				free = free[:len(free)-1]
			}
			if l.width > mostWidth {
				return false
			}
		}
		for _, item := range l.ending[place] {
			free = append(free, l.fields[item]...)
		}
	}
	for e, number := range l.codes {
		l.codes[e] = halves[len(l.fields[e.item])][number-1]
	}
	return true
}

// halvesOf returns the sets of half of so many bits, rounded up, and keeps them.
func halvesOf(known map[int][]uint, size int) []uint {
	if known[size] == nil {
		for code := range uint(1) << size {
			if bits.OnesCount(code) == (size+1)/2 {
				known[size] = append(known[size], code)
			}
		}
	}
	return known[size]
}
