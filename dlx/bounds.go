package dlx

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// Multiplicities, as in Knuth's Algorithm M. An item that may be covered several times
// stays needed until it is full or closed. A branch on it takes one of its options
// and gives up those before that one; if it has had enough, a last branch closes it.

// A bound says how often a primary item may be covered.
type bound struct{ least, most int32 }

// noOption is the choice that closes an item.
const noOption = -1

// SetBounds lets a primary item be covered from least to most times, in place of
// exactly once. An option is still in a solution at most once, unless repeats are allowed.
func (p *Problem) SetBounds(item, least, most int) error {
	switch {
	case item < 0 || item >= p.primary:
		return fmt.Errorf("item %d is not among the primary items, which alone have bounds", item)
	case least < 0 || least > most || most < 1 || most > maxBound:
		return fmt.Errorf("item %s has the bounds %d:%d, but they must rise from 0 or more, to between 1 and %d",
			p.itemName(item), least, most, maxBound)
	case p.bounds == nil && least == 1 && most == 1:
		return nil
	}
	p.makeBounds()
	p.bounds[item] = bound{int32(least), int32(most)}
	return nil
}

// AddMultiset is like [Problem.Add] for an option that covers some primary items
// several times: as often as they are listed.
func (p *Problem) AddMultiset(items ...int) error {
	sorted := slices.Sorted(slices.Values(items))
	distinct := slices.Compact(slices.Clone(sorted))
	if len(distinct) == len(sorted) {
		return p.Add(distinct...)
	}
	if distinct[len(distinct)-1] >= p.primary {
		return errors.New("an option that repeats an item must have only primary items")
	}
	if err := p.Add(distinct...); err != nil {
		return err
	}
	added := p.option(len(p.ends) - 1)
	for i, at := 0, 0; i < len(sorted); i++ {
		if i > 0 && sorted[i] != sorted[i-1] {
			at++
		} else if i > 0 {
			added[at].color = max(added[at].color, 1) + 1
		}
	}
	p.makeBounds()
	p.weighted = true
	return nil
}

// AllowRepeats lets a solution hold an option several times, as far as the bounds of
// its items allow. Solutions are then multisets.
func (p *Problem) AllowRepeats() {
	p.makeBounds()
	p.repeats = true
}

func (p *Problem) makeBounds() {
	if p.bounds == nil {
		p.bounds = slices.Repeat([]bound{{1, 1}}, p.primary)
	}
}

// weight returns how often an entry covers its item. A primary item has no colour, and keeps that in its place.
func (e entry) weight() int32 { return max(e.color, 1) }

// maxBound keeps a count of covers well within a kernel's key.
const maxBound = 1 << 20

// isSingle reports whether at most one option of a solution can hold an item without a colour.
func (p *Problem) isSingle(item int32) bool {
	return p.bounds == nil || int(item) >= p.primary || p.bounds[item].most == 1
}

// pathBytes bounds the memory of the levels on a path, each of which has a bit for each option.
func (c *columns) pathBytes() int64 {
	room := int64(0)
	shortest := math.MaxInt
	for _, b := range c.bounds {
		room += int64(b.most)
	}
	for _, option := range c.options {
		length := 0
		for _, e := range c.option(int(option)) {
			if int(e.item) < c.primary {
				length++
			}
		}
		shortest = min(shortest, length)
	}
	room /= int64(shortest)
	if !c.repeats {
		room = min(room, int64(len(c.options)))
	}
	const perLevel = 512 // bytes, beside its sets
	return room * int64(len(c.options)/8+c.primary/8+perLevel)
}

// offsetOf returns what the kernel adds to an item's count of options to get its number of branches.
func (e *bitsMatrix) offsetOf(item int32) uint64 {
	if e.bounds == nil {
		return noBranch
	}
	lacking := max(e.bounds[item].least-e.used[item], 0)
	if e.weighted || e.repeats { // one option may give all that is lacking
		lacking = min(lacking, 1)
	}
	return noBranch + uint64(int64(1-lacking)<<countShift)
}

func (e *bitsMatrix) chooseWithBounds(l, next *level, k int) int32 {
	choices := l.choices
	if choices == nil {
		var random *rand.Rand
		if e.shared.random != nil {
			random = rand.New(rand.NewPCG(l.shuffle, 0))
		}
		e.listed = e.list(l, e.listed[:0], k+1, random)
		choices = e.listed
	}
	f := l.submatrix
	option := choices[k]
	l.chosen = option
	if option == noOption {
		copy(next.buffer, l.buffer[:f.words+f.itemWords])
		f.finish(next, l.item)
	} else {
		e.follow(l, next, option)
		for _, entry := range e.option(int(f.options[option])) {
			if e.isSingle(entry.item) {
				continue
			}
			e.setUsed(f, entry.item, entry.weight())
			if e.used[entry.item] == e.bounds[entry.item].most {
				f.finish(next, f.placeOf[entry.item])
			} else if e.weighted {
				e.dropTooHeavy(f, next, entry.item)
			}
		}
		for _, before := range choices[:k] {
			next.live[before/64] &^= 1 << (before % 64)
		}
	}
	next.options = countOf(next.live)
	next.items = countOf(next.need)
	if option == noOption {
		return noOption
	}
	return f.options[option]
}

func (e *bitsMatrix) unchooseWithBounds(l *level) {
	if l.chosen == noOption {
		return
	}
	for _, entry := range e.option(int(l.submatrix.options[l.chosen])) {
		if !e.isSingle(entry.item) {
			e.setUsed(l.submatrix, entry.item, -entry.weight())
		}
	}
}

// dropTooHeavy takes out of a level the options that would cover an item too often.
func (e *bitsMatrix) dropTooHeavy(f *submatrix, l *level, item int32) {
	for _, column := range e.byWeight[item] {
		if e.used[item]+column.weight > e.bounds[item].most {
			for w, set := range f.other(column.number) {
				l.live[w] &^= set
			}
		}
	}
}

// setUsed changes how often an item is covered. The submatrices round this one see the
// change undone before they are used again.
func (e *bitsMatrix) setUsed(f *submatrix, item, change int32) {
	e.used[item] += change
	f.offsets[f.placeOf[item]] = e.offsetOf(item) + uint64(f.placeOf[item])
}

// finish takes an item of the submatrix, and all its options, out of a level.
func (f *submatrix) finish(l *level, item int32) {
	l.need[item/64] &^= 1 << (item % 64)
	for w := range l.live {
		l.live[w] &^= f.matrix[w*f.stride+int(item)]
	}
}

func countOf(set []uint64) (count int) {
	for _, w := range set {
		count += bits.OnesCount64(w)
	}
	return count
}
