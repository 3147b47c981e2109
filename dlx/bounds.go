package dlx

import (
	"fmt"
	"math/bits"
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
// exactly once. An option is still in a solution at most once.
func (p *Problem) SetBounds(item, least, most int) error {
	switch {
	case item < 0 || item >= p.primary:
		return fmt.Errorf("item %d is not among the primary items, which alone have bounds", item)
	case least < 0 || least > most || most < 1 || most > maxBound:
		return fmt.Errorf("item %s has the bounds %d:%d, but they must rise from 0 or more, to between 1 and %d", p.itemName(item), least, most, maxBound)
	case p.bounds == nil && least == 1 && most == 1:
		return nil
	case p.bounds == nil:
		p.bounds = slices.Repeat([]bound{{1, 1}}, p.primary)
	}
	p.bounds[item] = bound{int32(least), int32(most)}
	return nil
}

const maxBound = 1 << 20

// isSingle reports whether at most one option of a solution can hold an item without a colour.
func (p *Problem) isSingle(item int32) bool {
	return p.bounds == nil || int(item) >= p.primary || p.bounds[item].most == 1
}

// offsetOf returns what the kernel adds to an item's count of options to get its number of branches.
func (e *bitsEngine) offsetOf(item int32) uint64 {
	if e.bounds == nil {
		return noBranch
	}
	lacking := max(e.bounds[item].least-e.used[item], 0)
	return noBranch + uint64(int64(1-lacking)<<countShift)
}

func (e *bitsEngine) chooseWithBounds(l, next *level, k int) int32 {
	f, option := l.frame, l.choices[k]
	if l.chosen = option; option == noOption {
		copy(next.room, l.room[:f.words+f.itemWords])
		f.finish(next, l.item)
	} else {
		e.follow(l, next, option)
		for _, entry := range e.option(int(f.options[option])) {
			if e.isSingle(entry.item) {
				continue
			}
			if e.setUsed(f, entry.item, 1); e.used[entry.item] == e.bounds[entry.item].most {
				f.finish(next, f.placeOf[entry.item])
			}
		}
		for _, before := range l.choices[:k] {
			next.live[before/64] &^= 1 << (before % 64)
		}
	}
	if next.options, next.items = countOf(next.live), countOf(next.need); option == noOption {
		return noOption
	}
	return f.options[option]
}

func (e *bitsEngine) unchooseWithBounds(l *level) {
	if l.chosen == noOption {
		return
	}
	for _, entry := range e.option(int(l.frame.options[l.chosen])) {
		if !e.isSingle(entry.item) {
			e.setUsed(l.frame, entry.item, -1)
		}
	}
}

// setUsed changes how often an item is covered. The frames round this one see the
// change undone before they are used again.
func (e *bitsEngine) setUsed(f *frame, item, change int32) {
	e.used[item] += change
	f.offsets[f.placeOf[item]] = e.offsetOf(item) + uint64(f.placeOf[item])
}

// finish takes an item of the frame, and all its options, out of a level.
func (f *frame) finish(l *level, item int32) {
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
