package dlx

import (
	"math/bits"
	"math/rand/v2"
	"slices"
)

// columns is what the bit sets of one search share. Each item has a
// column, and so has each pair of an item and a colour.
type columns struct {
	*Problem
	options    []int32          // that can be in a solution
	colourOf   []int32          // the column of each entry's colour, if there are colours
	byWeight   [][]weightColumn // for each primary item, the columns of options that cover it more than once
	count      int
	meanLength int // of an option
}

type weightColumn struct{ weight, number int32 }

func (p *Problem) newColumns(options []int32) *columns {
	c := &columns{Problem: p, count: p.items, meanLength: len(p.entries)/max(len(p.ends), 1) + 1}
	for _, option := range options {
		own := p.option(int(option))
		if slices.ContainsFunc(own, func(e entry) bool { return int(e.item) < p.primary }) &&
			!slices.ContainsFunc(own, func(e entry) bool {
				return p.weighted && int(e.item) < p.primary && e.weight() > p.bounds[e.item].most
			}) {
			c.options = append(c.options, option)
		}
	}
	if p.colored || p.weighted {
		c.byWeight = make([][]weightColumn, p.primary)
		c.colourOf = make([]int32, len(p.entries))
		known := map[entry]int32{}
		for i, e := range p.entries {
			if e.color > 0 && known[e] == 0 {
				known[e] = int32(c.count)
				if int(e.item) < p.primary {
					c.byWeight[e.item] = append(c.byWeight[e.item], weightColumn{e.color, known[e]})
				}
				c.count++
			}
			c.colourOf[i] = known[e]
		}
	}
	return c
}

// bytes returns the size of the first submatrix.
func (c *columns) bytes() int { return (c.count + blockItems) * (len(c.options)/64 + 1) * 8 }

// A submatrix is the matrix of some options and of the primary items that they are to cover.
type submatrix struct {
	matrix        []uint64 // word w of the column of item i is at w*stride + i
	offsets       []uint64 // of each item, for the kernel
	forced        []uint32 // from the kernel: a bit for each item
	stride, words int

	itemWords, nesting, cost int
	options, items           []int32  // the problem's numbers for them
	placeOf                  []int32  // of each of the problem's columns, among the items or else among the others
	others                   []int32  // the columns of secondary items and of colours
	more                     []uint64 // their words, column by column

	rows    []uint64 // for each option its conflicts and then its items, once it is known
	isSmall bool
	small   *[64 * smallWords]smallSet // the rows again, if it is small
	known   []bool                     // nil if the submatrix is too large to keep rows
}

// costOf is the work of counting in a submatrix, in about nanoseconds.
func costOf(options, items int) int {
	return 2 * ((items + blockItems - 1) / blockItems) * ((options+63)/64 + 1)
}

// zeroed returns n zeros, in the old slice if it has room.
func zeroed[T uint64 | uint32 | bool](old []T, n int) []T {
	if cap(old) < n {
		return make([]T, n, n+n/4)
	}
	clear(old[:n])
	return old[:n]
}

func (f *submatrix) fill(e *bitsMatrix, options, items []int32) {
	const mostRows = 1 << 19 // words; larger rows are made again each time, which saves the cache
	f.options = options
	f.items = items
	f.cost = costOf(len(options), len(items))
	f.words = max((len(options)+63)/64, 1)
	f.itemWords = (len(items) + 63) / 64
	f.stride = (len(items) + blockItems - 1) / blockItems * blockItems
	f.isSmall = e.fitsSmall(len(options), len(items))
	if f.isSmall {
		if f.small == nil {
			f.small = new([64 * smallWords]smallSet)
		}
		clear(f.small[:len(options)])
	}
	f.matrix = zeroed(f.matrix, max(f.words, smallWords)*f.stride)
	f.offsets = zeroed(f.offsets, f.stride)
	f.others = f.others[:0]
	f.more = f.more[:0]
	f.forced = zeroed(f.forced, max(f.stride/blockItems, 16))[:f.stride/blockItems]
	for i, item := range items {
		f.placeOf[item] = int32(i)
		f.offsets[i] = e.offsetOf(item) + uint64(i)
	}
	for i, option := range options {
		words := f.matrix[i/64*f.stride:][:f.stride]
		bit := uint64(1) << (i % 64)
		for j, entry := range e.option(int(option)) {
			if int(entry.item) < e.primary {
				words[f.placeOf[entry.item]] |= bit
			} else {
				f.other(entry.item)[i/64] |= bit
			}
			if entry.color > 0 {
				f.other(e.colourOf[e.start(int(option))+j])[i/64] |= bit
			}
		}
	}
	size := f.words + f.itemWords
	f.known = zeroed(f.known, 0)
	if len(options)*size <= mostRows {
		f.known = zeroed(f.known, len(options))
		size = len(options) * size
	}
	f.rows = slices.Grow(f.rows[:0], size)[:size]
}

// other returns a column that is not a primary item's, which it adds if it is new.
func (f *submatrix) other(column int32) []uint64 {
	at := int(f.placeOf[column])
	if at >= len(f.others) || f.others[at] != column {
		at = len(f.others)
		f.placeOf[column] = int32(at)
		f.others = append(f.others, column)
		f.more = append(f.more, make([]uint64, f.words)...)
	}
	return f.more[at*f.words:][:f.words]
}

// rowOf returns an option's conflicts, itself among them unless it may repeat, followed by the items that it finishes.
func (f *submatrix) rowOf(e *bitsMatrix, option int32) []uint64 {
	if size := f.words + f.itemWords; int(option) < len(f.known) && f.known[option] {
		return f.rows[int(option)*size:][:size]
	}
	return f.makeRow(e, option)
}

func (f *submatrix) makeRow(e *bitsMatrix, option int32) []uint64 {
	row := f.rows
	if size := f.words + f.itemWords; len(f.known) > 0 {
		row = row[int(option)*size:][:size]
		f.known[option] = true
	}
	clear(row)
	conflicts := row[:f.words]
	own := int(f.options[option])
	if !e.repeats {
		conflicts[option/64] = 1 << (option % 64)
	}
	for j, entry := range e.option(own) {
		switch at := int(f.placeOf[entry.item]); {
		case entry.color > 0 && int(entry.item) >= e.primary:
			all := f.other(entry.item)
			alike := f.other(e.colourOf[e.start(own)+j])
			for w := range conflicts {
				conflicts[w] |= all[w] &^ alike[w]
			}
		case int(entry.item) >= e.primary:
			for w, set := range f.other(entry.item) {
				conflicts[w] |= set
			}
		case e.isSingle(entry.item):
			for w := range conflicts {
				conflicts[w] |= f.matrix[w*f.stride+at]
			}
			row[f.words+at/64] |= 1 << (at % 64)
		}
	}
	return row
}

// breakTies makes the kernel's choice among equals start from a random needed item.
func (f *submatrix) breakTies(need []uint64, random *rand.Rand) {
	skip := random.IntN(countOf(need))
	for w, set := range need {
		for ; set != 0; set, skip = set&(set-1), skip-1 {
			offset := &f.offsets[64*w+bits.TrailingZeros64(set)]
			*offset &^= later
			if skip > 0 {
				*offset |= later
			}
		}
	}
}
