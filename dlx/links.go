package dlx

import "math"

// Dancing links. The options that hold an item are a circular list through the
// item's header node. A node that is unlinked keeps its own links, so undoing
// the changes in reverse order puts it back.

// A node is an item's header, an entry of an option, or a spacer between
// options. A spacer has a negative item; its up is the first node of the option
// before it, and its down the last node of the option after it.
type node struct {
	up, down int32
	item     int32 // in a spacer, ^(the number of the option before it)
	color    int32 // purified if it is known to agree with the item's colour
}

const purified = -1

// A header is the part of an item that is not in its list.
type header struct {
	prev, next int32 // among the primary items still to be covered
	length     int32
}

// A branching is an open node of the search tree.
type branching struct {
	item   int32
	start  int // of its choices
	chosen int32
	// The scarce items that its children look at start at firstScarce. The list
	// ended at opened when it was opened, and at endScarce before its choice.
	firstScarce, opened, endScarce int
}

type linksMatrix struct {
	nodes   []node   // item i has header node i
	headers []header // the last is the root of the list of primary items
	primary int32
	stack   []branching
	choices []int32
	// scarce lists the items that have come down to one option along the path.
	scarce      []int32
	firstScarce int
	shared      *shared
}

func newLinks(p *Problem, options []int32, m *shared) *linksMatrix {
	e := &linksMatrix{
		nodes:   make([]node, p.items, p.items+len(p.entries)+len(options)+1),
		headers: make([]header, p.items+1), primary: int32(p.primary), shared: m,
	}
	root := int32(p.items)
	e.headers[root] = header{prev: root, next: root}
	for i := range root {
		e.nodes[i] = node{up: i, down: i, item: i}
		if i < e.primary {
			last := e.headers[root].prev
			e.headers[i] = header{prev: last, next: root}
			e.headers[last].next = i
			e.headers[root].prev = i
		}
	}
	e.nodes = append(e.nodes, node{item: -1})
	for _, option := range options {
		first := int32(len(e.nodes))
		for _, entry := range p.option(int(option)) {
			at := int32(len(e.nodes))
			last := e.nodes[entry.item].up
			e.nodes = append(e.nodes, node{up: last, down: entry.item, item: entry.item, color: entry.color})
			e.nodes[last].down = at
			e.nodes[entry.item].up = at
			e.headers[entry.item].length++
		}
		e.nodes[first-1].down = int32(len(e.nodes)) - 1
		e.nodes = append(e.nodes, node{up: first, item: ^option})
	}
	return e
}

func (e *linksMatrix) open() int {
	root := int32(len(e.headers) - 1)
	random := e.shared.random
	if e.headers[root].next == root {
		return solved
	}
	best := root
	least := int32(math.MaxInt32)
	ties := 0
	first := e.headers[root].next
	if forced := e.forced(); forced >= 0 {
		best = forced
		least = e.headers[forced].length
		first = root
	}
	for i := first; i != root && least > 0; i = e.headers[i].next {
		e.shared.steps++
		if length := e.headers[i].length; length < least {
			best, least, ties = i, length, 1
		} else if length == least && random != nil {
			ties++
			if random.IntN(ties) == 0 {
				best = i
			}
		}
	}
	if least == 0 {
		return 0
	}
	e.stack = append(e.stack, branching{
		item:        best,
		start:       len(e.choices),
		opened:      len(e.scarce),
		firstScarce: e.firstScarce,
	})
	for at := e.nodes[best].down; at != best; at = e.nodes[at].down {
		e.choices = append(e.choices, at)
	}
	if choices := e.choices[len(e.choices)-int(least):]; random != nil {
		random.Shuffle(len(choices), func(i, j int) { choices[i], choices[j] = choices[j], choices[i] })
	}
	e.cover(best)
	return int(least)
}

// forced returns an item with at most one option, among those that the choices on
// the path have brought to that, or -1. That saves a look at every item.
func (e *linksMatrix) forced() int32 {
	best, from := int32(-1), 0
	if len(e.stack) > 0 {
		from = e.stack[len(e.stack)-1].firstScarce
	}
	e.firstScarce = len(e.scarce)
	for i := len(e.scarce) - 1; i >= from; i-- {
		if item := e.scarce[i]; item < e.primary && e.headers[e.headers[item].prev].next == item {
			best = item
			e.firstScarce = i
			if e.headers[item].length == 0 {
				break
			}
		}
	}
	e.shared.steps += int64(len(e.scarce) - from)
	return best
}

func (e *linksMatrix) close() {
	top := e.stack[len(e.stack)-1]
	e.uncover(top.item)
	e.scarce = e.scarce[:top.opened]
	e.stack = e.stack[:len(e.stack)-1]
	e.choices = e.choices[:top.start]
}

func (e *linksMatrix) choose(k int) (option int32) {
	top := &e.stack[len(e.stack)-1]
	top.chosen = e.choices[top.start+k]
	top.endScarce = len(e.scarce)
	for at := top.chosen + 1; at != top.chosen; at++ {
		switch n := e.nodes[at]; {
		case n.item < 0:
			option = ^n.item
			at = n.up - 1
		case n.color == 0:
			e.cover(n.item)
		case n.color > 0:
			e.purify(n.item, n.color)
		}
	}
	return option
}

func (e *linksMatrix) unchoose() {
	chosen := e.stack[len(e.stack)-1].chosen
	e.scarce = e.scarce[:e.stack[len(e.stack)-1].endScarce]
	for at := chosen - 1; at != chosen; at-- {
		switch n := e.nodes[at]; {
		case n.item < 0:
			at = n.down + 1
		case n.color == 0:
			e.uncover(n.item)
		case n.color > 0:
			e.unpurify(n.item, n.color)
		}
	}
}

// cover removes every option that holds the item from all other lists.
func (e *linksMatrix) cover(item int32) {
	if h := e.headers[item]; item < e.primary {
		e.headers[h.prev].next, e.headers[h.next].prev = h.next, h.prev
	}
	for at := e.nodes[item].down; at != item; at = e.nodes[at].down {
		e.hide(at)
	}
}

func (e *linksMatrix) uncover(item int32) {
	for at := e.nodes[item].up; at != item; at = e.nodes[at].up {
		e.unhide(at)
	}
	if h := e.headers[item]; item < e.primary {
		e.headers[h.prev].next, e.headers[h.next].prev = item, item
	}
}

// purify removes the options that give the item another colour, and marks the rest.
func (e *linksMatrix) purify(item, color int32) {
	for at := e.nodes[item].down; at != item; at = e.nodes[at].down {
		if e.nodes[at].color == color {
			e.nodes[at].color = purified
		} else {
			e.hide(at)
		}
	}
}

func (e *linksMatrix) unpurify(item, color int32) {
	for at := e.nodes[item].up; at != item; at = e.nodes[at].up {
		if e.nodes[at].color == purified {
			e.nodes[at].color = color
		} else {
			e.unhide(at)
		}
	}
}

// hide unlinks the other nodes of from's option.
func (e *linksMatrix) hide(from int32) {
	nodes := e.nodes
	headers := e.headers
	steps := int64(0)
	for at := from + 1; at != from; at++ {
		if n := &nodes[at]; n.item < 0 {
			at = n.up - 1
		} else if n.color != purified {
			nodes[n.up].down, nodes[n.down].up = n.down, n.up
			headers[n.item].length--
			if headers[n.item].length == 1 {
				e.scarce = append(e.scarce, n.item)
			}
			steps++
		}
	}
	e.shared.steps += 2 * steps // unhide will do as much
}

func (e *linksMatrix) unhide(from int32) {
	nodes, headers := e.nodes, e.headers
	for at := from - 1; at != from; at-- {
		if n := &nodes[at]; n.item < 0 {
			at = n.down + 1
		} else if n.color != purified {
			nodes[n.up].down, nodes[n.down].up = at, at
			headers[n.item].length++
		}
	}
}

func (*linksMatrix) exploreSmall(*search) (uint64, bool) { return 0, false }
