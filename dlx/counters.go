package dlx

import "slices"

// Where an item has only a few options, unlinking them costs more than it saves. A
// countersMatrix leaves the lists as they are: it marks an option as dead, keeps a count for
// each item, and stops in the middle of a choice once an item has none. It takes no colours.
type countersMatrix struct {
	*lists
	ranking
	dead         []bool
	counts       []int32 // of live options, and more by closed if the item needs no cover
	trail        []int32 // the dead options
	scarce       []int32 // items whose count has come down to 1, of which the first seen are dealt with
	seen         int
	left         int // primary items to cover
	hasEmptyItem bool
	stack        []countersLevel
	choices      []int32
	shared       *shared
}

// closed is added to the count of an item that needs no cover, so that it is never the least.
const closed = 1 << 30

type countersLevel struct {
	start                     int // of its choices
	chosen                    int32
	unseen                    int // seen, before it was opened
	trail, scarce, seen, left int // before its choice
}

// lists holds each option's items and each item's options. The searches of a problem share it.
type lists struct {
	options          []int32 // their numbers in the problem
	itemsOf, holders [][]int32
	primary          int
}

func (p *Problem) newLists(options []int32) *lists {
	l := &lists{
		options: options,
		itemsOf: make([][]int32, len(options)),
		holders: make([][]int32, p.items),
		primary: p.primary,
	}
	room := make([]int32, 0, 2*len(p.entries))
	for i, option := range options {
		for _, e := range p.option(int(option)) {
			room = append(room, e.item)
			l.holders[e.item] = append(l.holders[e.item], int32(i))
		}
		l.itemsOf[i] = room[len(room)-len(p.option(int(option))):]
	}
	for item, holders := range l.holders { // side by side, for the cache
		room = append(room, holders...)
		l.holders[item] = room[len(room)-len(holders):]
	}
	return l
}

func newCounters(l *lists, m *shared) *countersMatrix {
	e := &countersMatrix{
		lists:   l,
		ranking: newRanking(l.primary),
		dead:    make([]bool, len(l.options)),
		counts:  make([]int32, len(l.holders)),
		left:    l.primary,
		shared:  m,
	}
	for item, holders := range l.holders {
		e.counts[item] = int32(len(holders))
		if item >= l.primary {
			e.counts[item] += closed
		} else if len(holders) == 1 {
			e.scarce = append(e.scarce, int32(item))
		}
		e.hasEmptyItem = e.hasEmptyItem || e.counts[item] == 0
	}
	return e
}

func (e *countersMatrix) open() int {
	switch {
	case e.hasEmptyItem:
		if e.shared.learns {
			e.promoteFailed()
		}
		return 0
	case e.left == 0:
		return solved
	}
	unseen := e.seen
	start := len(e.choices)
	item := e.scarcest()
	for _, option := range e.holders[item] {
		if !e.dead[option] {
			e.choices = append(e.choices, option)
		}
	}
	e.stack = append(e.stack, countersLevel{
		start:  start,
		unseen: unseen,
		trail:  len(e.trail),
		scarce: len(e.scarce),
		seen:   e.seen,
		left:   e.left,
	})
	return len(e.choices) - start
}

func (e *countersMatrix) scarcest() (best int32) {
	for e.seen < len(e.scarce) {
		item := e.scarce[e.seen]
		e.seen++
		if e.counts[item] == 1 {
			return item
		}
	}
	least := int32(closed)
	for _, item := range e.order {
		if count := e.counts[item]; count < least {
			best, least = item, count
			if count <= 2 { // none has fewer
				break
			}
		}
	}
	e.shared.steps += int64(e.primary / 8)
	return best
}

// promoteFailed promotes the item that the last choice has left with no option.
func (e *countersMatrix) promoteFailed() {
	for _, item := range slices.Backward(e.scarce) {
		if e.counts[item] == 0 {
			e.promote(item)
			return
		}
	}
}

func (e *countersMatrix) close() {
	top := e.stack[len(e.stack)-1]
	e.stack = e.stack[:len(e.stack)-1]
	e.choices = e.choices[:top.start]
	e.seen = top.unseen
}

func (e *countersMatrix) choose(k int) (option int32) {
	top := &e.stack[len(e.stack)-1]
	top.chosen = e.choices[top.start+k]
	counts := e.counts
	dead := e.dead
	items := e.itemsOf[top.chosen]
	for _, item := range items {
		if int(item) < e.primary {
			counts[item] += closed
			e.left--
		}
	}
	for _, item := range items {
		for _, conflicting := range e.holders[item] {
			if dead[conflicting] {
				continue
			}
			dead[conflicting] = true
			e.trail = append(e.trail, conflicting)
			for _, other := range e.itemsOf[conflicting] {
				counts[other]--
				if counts[other] <= 1 {
					e.scarce = append(e.scarce, other)
					e.hasEmptyItem = e.hasEmptyItem || counts[other] == 0
				}
			}
			if e.hasEmptyItem {
				return e.options[top.chosen]
			}
		}
	}
	return e.options[top.chosen]
}

func (e *countersMatrix) unchoose() {
	top := &e.stack[len(e.stack)-1]
	counts := e.counts
	steps := 0
	for _, conflicting := range e.trail[top.trail:] {
		e.dead[conflicting] = false
		steps += len(e.itemsOf[conflicting])
		for _, item := range e.itemsOf[conflicting] {
			counts[item]++
		}
	}
	for _, item := range e.itemsOf[top.chosen] {
		if int(item) < e.primary {
			counts[item] -= closed
		}
	}
	e.trail = e.trail[:top.trail]
	e.scarce = e.scarce[:top.scarce]
	e.seen = top.seen
	e.left = top.left
	e.hasEmptyItem = false
	e.shared.steps += int64(steps)
}

func (*countersMatrix) exploreSmall(*search) (uint64, bool) { return 0, false }
