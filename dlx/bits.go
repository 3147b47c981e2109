package dlx

import (
	"math"
	"math/bits"
)

// The bit-mask kernel. With few items an option is two machine words, and the
// options that survive a choice are found by one branch-free pass over those
// that survived the choice before. Each level keeps its own list, so nothing is
// ever undone.

const maskBits = 128

type mask struct{ lo, hi uint64 }

func maskOf(item int) mask {
	if item < 64 {
		return mask{lo: 1 << item}
	}
	return mask{hi: 1 << (item - 64)}
}

type row struct {
	mask
	option int32
}

type level struct {
	rows    []row // the options that are still possible
	need    mask  // the primary items that are not yet covered
	choices []row
}

type bitsEngine struct {
	levels []level
	depth  int
	meter  *meter
}

func newBits(p *Problem, options []int32, m *meter) *bitsEngine {
	e := &bitsEngine{levels: make([]level, p.primary+1), meter: m}
	root := &e.levels[0]
	for item := range p.primary {
		bit := maskOf(item)
		root.need = mask{root.need.lo | bit.lo, root.need.hi | bit.hi}
	}
	root.rows = make([]row, len(options))
	for i, option := range options {
		r := &root.rows[i]
		r.option = option
		for _, entry := range p.option(int(option)) {
			bit := maskOf(int(entry.item))
			r.mask = mask{r.lo | bit.lo, r.hi | bit.hi}
		}
	}
	return e
}

func (e *bitsEngine) open() int {
	l := &e.levels[e.depth]
	if l.need == (mask{}) {
		return solved
	}
	e.meter.steps += int64(len(l.rows)) + 8
	best, alive := scarcest(l.rows, l.need)
	if !alive {
		return 0
	}
	item := e.pick(best)
	choices := l.choices[:0]
	if choices == nil {
		choices = make([]row, 0, 16) // whole cache lines, so that cores do not share one
	}
	for i := range l.rows {
		if r := &l.rows[i]; r.lo&item.lo|r.hi&item.hi != 0 {
			choices = append(choices, *r)
		}
	}
	if random := e.meter.random; random != nil {
		random.Shuffle(len(choices), func(i, j int) { choices[i], choices[j] = choices[j], choices[i] })
	}
	l.choices = choices
	return len(choices)
}

// scarcest returns the needed items that have fewest options, unless one has none.
func scarcest(rows []row, need mask) (best mask, alive bool) {
	// Bit i of loK or hiK is set once item i has been seen K times.
	var lo1, lo2, lo3, lo4, hi1, hi2, hi3, hi4 uint64
	for i := range rows {
		lo, hi := rows[i].lo, rows[i].hi
		lo4 |= lo3 & lo
		lo3 |= lo2 & lo
		lo2 |= lo1 & lo
		lo1 |= lo
		hi4 |= hi3 & hi
		hi3 |= hi2 & hi
		hi2 |= hi1 & hi
		hi1 |= hi
	}
	switch {
	case need.lo&^lo1|need.hi&^hi1 != 0:
		return mask{}, false
	case need.lo&^lo2|need.hi&^hi2 != 0:
		return mask{need.lo &^ lo2, need.hi &^ hi2}, true
	case need.lo&^lo3|need.hi&^hi3 != 0:
		return mask{need.lo &^ lo3, need.hi &^ hi3}, true
	case need.lo&^lo4|need.hi&^hi4 != 0:
		return mask{need.lo &^ lo4, need.hi &^ hi4}, true
	}
	return scarcestByCount(rows, need), true
}

// scarcestByCount counts in full. The node has at least four children to share the cost.
func scarcestByCount(rows []row, need mask) (best mask) {
	var count [maskBits]int32
	for i := range rows {
		for w := rows[i].lo; w != 0; w &= w - 1 {
			count[bits.TrailingZeros64(w)&63]++
		}
		for w := rows[i].hi; w != 0; w &= w - 1 {
			count[64+bits.TrailingZeros64(w)&63]++
		}
	}
	least := int32(math.MaxInt32)
	for half, w := range [2]uint64{need.lo, need.hi} {
		for ; w != 0; w &= w - 1 {
			item := 64*half + bits.TrailingZeros64(w)
			if c, bit := count[item], maskOf(item); c < least {
				least, best = c, bit
			} else if c == least {
				best = mask{best.lo | bit.lo, best.hi | bit.hi}
			}
		}
	}
	return best
}

// pick returns one item of a set: the first, or a random one.
func (e *bitsEngine) pick(set mask) mask {
	if random := e.meter.random; random != nil {
		for range random.IntN(bits.OnesCount64(set.lo) + bits.OnesCount64(set.hi)) {
			if set.lo != 0 {
				set.lo &= set.lo - 1
			} else {
				set.hi &= set.hi - 1
			}
		}
	}
	if set.lo != 0 {
		return mask{lo: set.lo & -set.lo}
	}
	return mask{hi: set.hi & -set.hi}
}

func (e *bitsEngine) choose(k int) int32 {
	l, next := &e.levels[e.depth], &e.levels[e.depth+1]
	e.depth++
	chosen := l.choices[k]
	next.need = mask{l.need.lo &^ chosen.lo, l.need.hi &^ chosen.hi}
	if cap(next.rows) < len(l.rows) {
		next.rows = make([]row, (len(l.rows)+15)&^15)
	}
	next.rows = disjointFrom(chosen.mask, l.rows, next.rows[:len(l.rows)])
	e.meter.steps += int64(len(l.rows))
	return chosen.option
}

// disjointFrom copies to out the rows that share no item with m. Each row is
// written, and kept by moving on, so the loop has no branch to mispredict.
func disjointFrom(m mask, rows, out []row) []row {
	kept := 0
	for i := range rows {
		lo, hi := rows[i].lo, rows[i].hi
		out[kept] = row{mask{lo, hi}, rows[i].option}
		_, disjoint := bits.Sub64(lo&m.lo|hi&m.hi, 1, 0)
		kept += int(disjoint)
	}
	return out[:kept]
}

func (e *bitsEngine) unchoose() { e.depth-- }

func (e *bitsEngine) close() {}
