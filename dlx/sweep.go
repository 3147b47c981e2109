package dlx

import (
	"context"
	"math/big"
	"math/bits"
	"unsafe"
)

// A sweep takes the primary items in one fixed order, and covers the first that is open by an option that
// has no earlier one. All that the choices so far mean for the rest is then a few bits (layout.go), and
// many paths lead to the same. So it remembers the count below each such state, which for a failure is 0.
// The table holds whole states, and when it is full it forgets.
//
// An item's place is its position in that order.

// A state is the bits that a stateLayout gives out. Its lowest are kept for the place plus 1, which makes it a key.
type state interface {
	[1]uint64 | [2]uint64 | [3]uint64 | [4]uint64 | [8]uint64
}

// A move is an option as bits: those that a state must not have, and those that it then gets.
type move[S state] struct {
	conflicting, sets S
}

// A place holds the options whose first item is there.
type place[S state] struct {
	moves      []move[S]
	options    []int32
	duplicates []uint64
	own        uint64 // the bit of its item
	word       int    // that has that bit
	keeps      S      // the bits that still matter after it
	// The nodes that were searched here, and their steps. If those are few, to remember them would cost more.
	nodes, steps int64
	isCheap      bool
}

// A memo is an entry of the table.
type memo[S state] struct {
	key   S
	count packedCount
}

// A child is a state that is still to be counted.
type child[S state] struct {
	state       S
	place, move int32
	hash        uint64
}

// progress is how far a sweep has come.
type progress struct {
	steps, probes, hits int64
	solutions           *big.Int // so far
	part                float64  // of the tree, if each node's children were of one size
	first               []int    // a solution, if one is wanted and has been found
	isDone              bool
}

// A sweeper is a sweep of any width.
type sweeper interface {
	// run starts from the top, with all that it has remembered, and goes on until it has taken so many steps in all.
	run(ctx context.Context, steps int64) progress
}

type sweep[S state] struct {
	*stateLayout
	progress
	largeCounts
	places    []place[S]
	table     []memo[S]
	shift     uint // of a hash, to give a place in the table
	stored    int
	mostMemos int
	children  []child[S]
	fits      []int32 // room for the moves that fit a state
	findsOne  bool

	ctx          context.Context
	budget, poll int64
	stopped      bool
}

// newSweeper returns a sweep whose table takes at most so many bytes.
func newSweeper(l *stateLayout, duplicates []uint64, findsOne bool, bytes int) sweeper {
	switch (l.width + 63) / 64 {
	case 0, 1:
		return newSweep[[1]uint64](l, duplicates, findsOne, bytes)
	case 2:
		return newSweep[[2]uint64](l, duplicates, findsOne, bytes)
	case 3:
		return newSweep[[3]uint64](l, duplicates, findsOne, bytes)
	case 4:
		return newSweep[[4]uint64](l, duplicates, findsOne, bytes)
	}
	return newSweep[[8]uint64](l, duplicates, findsOne, bytes)
}

// write sets the bits of a field that a value has.
func write[S state](s *S, field []int, value uint) {
	for i, bit := range field {
		(*s)[bit/64] = (*s)[bit/64]&^(1<<(bit%64)) | uint64(value>>i&1)<<(bit%64)
	}
}

func read[S state](s *S, field []int) (value int32) {
	for i, bit := range field {
		value |= int32((*s)[bit/64]>>(bit%64)&1) << i
	}
	return value
}

func newSweep[S state](l *stateLayout, duplicates []uint64, findsOne bool, bytes int) *sweep[S] {
	const (
		all        = ^uint(0)
		firstTable = 1 << 12 // entries; the table starts small, since most sweeps are soon dropped
	)
	s := &sweep[S]{stateLayout: l, places: make([]place[S], len(l.order)+1), findsOne: findsOne}
	s.mostMemos = 1 << (bits.Len(uint(max(bytes/int(unsafe.Sizeof(memo[S]{})), 2))) - 1)
	s.room = bytes / 8
	size := s.mostMemos
	for size > firstTable {
		size /= 4
	}
	s.resize(size)
	for i, item := range l.order {
		p := &s.places[i]
		bit := l.fields[item][0]
		p.own = 1 << (bit % 64)
		p.word = bit / 64
		p.options = l.at[i]
		for w := range len(p.keeps) {
			p.keeps[w] = ^uint64(0)
		}
		for _, ended := range l.ending[i] {
			write(&p.keeps, l.fields[ended], 0)
		}
		p.moves = make([]move[S], len(p.options))
		if len(p.moves) > len(s.fits) {
			s.fits = make([]int32, len(p.moves))
		}
		for k, option := range p.options {
			for _, e := range l.option(int(option)) {
				if field := l.fields[e.item]; int(e.item) >= l.primary && e.color > 0 {
					write(&p.moves[k].sets, field, l.codes[e])
					write(&p.moves[k].conflicting, field, ^l.codes[e])
				} else if l.isSingle(e.item) {
					write(&p.moves[k].sets, field, all)
					write(&p.moves[k].conflicting, field, all)
				}
			}
			p.duplicates = append(p.duplicates, 1)
			if duplicates != nil {
				p.duplicates[k] = duplicates[option]
			}
		}
	}
	return s
}

func (s *sweep[S]) hashOf(key *S) (hash uint64) {
	for w := range len(*key) {
		hash = (hash>>32 ^ hash ^ (*key)[w]) * 0x9e3779b97f4a7c15
	}
	return (hash>>32 ^ hash) * 0xbf58476d1ce4e5b9
}

func (s *sweep[S]) resize(size int) {
	old := s.table
	s.table = make([]memo[S], size)
	s.shift = uint(65 - bits.Len(uint(size)))
	s.stored = 0
	useLargePages(unsafe.Pointer(&s.table[0]), size*int(unsafe.Sizeof(s.table[0])))
	for i := range old {
		if m := &old[i]; m.key[0] != 0 {
			s.store(m.key, s.hashOf(&m.key), m.count)
		}
	}
}

// A key may be in either half of a pair of the table. The first keeps the earlier
// place, whose count was dearer, and the second the latest.
func (s *sweep[S]) store(key S, hash uint64, count packedCount) {
	pair := s.table[hash>>s.shift&^1:][:2]
	places := uint64(1)<<bits.Len(uint(len(s.order))) - 1
	s.stored++
	if (pair[0].key[0]-1)&places >= (key[0]-1)&places {
		if pair[0].key[0] != 0 {
			pair[1] = pair[0]
		}
		pair[0] = memo[S]{key, count}
	} else {
		pair[1] = memo[S]{key, count}
	}
}

func (s *sweep[S]) run(ctx context.Context, steps int64) progress {
	s.ctx = ctx
	s.budget = steps
	s.poll = 0
	s.stopped = false
	s.part = 0
	var top child[S]
	s.prepare(&top)
	s.solutions = s.value(s.lookUp(&top))
	s.isDone = !s.stopped || s.first != nil
	return s.progress
}

// prepare makes a child's state a key.
func (s *sweep[S]) prepare(c *child[S]) {
	c.state[0] |= uint64(c.place + 1)
	c.hash = s.hashOf(&c.state)
}

// The steps of a node and of a look in the table, and the mean steps of a subtree that is not worth one.
const (
	nodeSteps  = 32
	probeSteps = 40
	cheapSteps = 160
)

// lookUp returns the count below a child.
func (s *sweep[S]) lookUp(c *child[S]) packedCount {
	if int(c.place) == len(s.order) {
		if s.findsOne {
			s.first = []int{}
			s.stopped = true
		}
		return 1
	}
	key := c.state
	hash := c.hash
	p := &s.places[c.place]
	if !p.isCheap {
		s.steps += probeSteps
		s.probes++
		if pair := s.table[hash>>s.shift&^1:][:2]; pair[0].key == key {
			s.hits++
			return pair[0].count
		} else if pair[1].key == key {
			s.hits++
			return pair[1].count
		}
	}
	return s.search(key, hash, int(c.place))
}

// search counts below a state that is not in the table, and enters it.
func (s *sweep[S]) search(key S, hash uint64, at int) (count packedCount) {
	if s.steps >= s.poll && s.mustStop() {
		return 0
	}
	p := &s.places[at]
	before := s.steps
	bare := key
	bare[0] ^= uint64(at + 1)
	if s.bounds == nil {
		count = s.expand(bare, at)
	} else {
		count = s.expandBounded(bare, at, 0)
	}
	p.nodes++
	p.steps += s.steps - before
	if p.nodes%1024 == 0 {
		p.isCheap = p.steps < cheapSteps*p.nodes
	}
	if !s.stopped && !p.isCheap && s.keeps(count) {
		if s.stored > len(s.table)/2 && len(s.table) < s.mostMemos {
			s.resize(4 * len(s.table))
		}
		s.store(key, hash, count)
	}
	return count
}

func (s *sweep[S]) mustStop() bool {
	const pollInterval = 1 << 20 // steps, which take about a millisecond
	s.stopped = s.stopped || s.steps >= s.budget || s.ctx.Err() != nil
	s.poll = min(s.steps+pollInterval, s.budget)
	return s.stopped
}

// expand lists all the children first, so that the memory fetches their parts of the table together.
func (s *sweep[S]) expand(from S, at int) (count packedCount) {
	const cached = 1 << 14 // entries of a table that stays in the cache
	p := &s.places[at]
	base := len(s.children)
	isFar := len(s.table) > cached
	s.steps += nodeSteps + int64(len(p.moves)*(1+len(from)))
	fitting := 0
	for k := range p.moves { // with no branch, which would be mispredicted
		m := &p.moves[k]
		conflict := uint64(0)
		for w := range len(from) {
			conflict |= from[w] & m.conflicting[w]
		}
		s.fits[fitting] = int32(k)
		fitting += 1 - int(nonZero(conflict))
	}
	for _, k := range s.fits[:fitting] {
		m := &p.moves[k]
		c := child[S]{move: k, place: int32(at)}
		for w := range len(from) {
			c.state[w] = from[w] | m.sets[w]
		}
		for next := p; c.state[next.word]&next.own != 0; next = &s.places[c.place] {
			for w := range len(from) {
				c.state[w] &= next.keeps[w]
			}
			c.place++
		}
		s.prepare(&c)
		if isFar && !s.places[c.place].isCheap {
			prefetch(unsafe.Pointer(&s.table[c.hash>>s.shift&^1]))
		}
		s.children = append(s.children, c)
	}
	end := len(s.children)
	for i := base; i < end && !s.stopped; i++ {
		k := s.children[i].move
		if below := s.lookUp(&s.children[i]); below != 0 {
			count = s.add(count, below, p.duplicates[k])
		}
		if s.stopped {
			s.unwind(p.options[k], i-base, end-base)
		}
	}
	s.children = s.children[:base]
	return count
}

// unwind notes that the sweep has stopped below one of so many choices.
func (s *sweep[S]) unwind(option int32, choice, choices int) {
	s.part = (float64(choice) + s.part) / float64(choices)
	if s.first != nil {
		s.first = append(s.first, int(option))
	}
}

// expandBounded is expand with multiplicities. It takes any number of a place's options, from some one on.
func (s *sweep[S]) expandBounded(from S, at, first int) (count packedCount) {
	p := &s.places[at]
	item := s.order[at]
	s.steps += 4*nodeSteps + int64(2*(len(p.moves)-first))
	if s.steps >= s.poll && s.mustStop() {
		return 0
	}
	times := read(&from, s.fields[item])
	if times >= s.bounds[item].least {
		c := child[S]{place: int32(at + 1)}
		for w := range len(from) {
			c.state[w] = from[w] & p.keeps[w]
		}
		s.prepare(&c)
		count = s.lookUp(&c)
	}
	for k := first; k < len(p.moves) && !s.stopped && times < s.bounds[item].most; k++ {
		next, fits := s.take(from, &p.moves[k], p.options[k])
		if !fits {
			continue
		}
		again := k + 1
		if s.repeats {
			again = k
		}
		count = s.add(count, s.expandBounded(next, at, again), p.duplicates[k])
		if s.stopped {
			s.unwind(p.options[k], k-first, len(p.moves)-first)
		}
	}
	return count
}

// take returns the state after an option with multiplicities, and whether that fits.
func (s *sweep[S]) take(from S, m *move[S], option int32) (next S, fits bool) {
	for w := range len(from) {
		next[w] = from[w] | m.sets[w]
		if from[w]&m.conflicting[w] != 0 {
			return next, false
		}
	}
	for _, e := range s.option(int(option)) {
		s.steps += 8
		if s.isSingle(e.item) {
			continue
		}
		times := read(&next, s.fields[e.item]) + e.weight()
		if times > s.bounds[e.item].most {
			return next, false
		}
		write(&next, s.fields[e.item], uint(times))
	}
	return next, true
}
