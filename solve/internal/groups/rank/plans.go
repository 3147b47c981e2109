package rank

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/group"
)

// A Slot is one base block of a plan.
type Slot struct {
	*Kind
	Pins []int // the point orbit of each pinned vertex orbit, which are the first
}

// A Plan is a list of base blocks that adds up to an action's edge orbits and
// degrees, in the order in which to place them.
type Plan struct {
	Slots []Slot
	// Need is, for each point orbit, the sum of the degrees of the vertex orbits
	// that must lie in it and are not pinned.
	Need []int
	Estimate
}

// Blocks says how many base blocks have a stabiliser of each order, such as "3 full, 1 of order 3".
func (p *Plan) Blocks() string {
	counts := map[int]int{}
	for _, slot := range p.Slots {
		counts[len(slot.Stabiliser.Elements)]++
	}
	var phrases []string
	for _, order := range slices.Sorted(maps.Keys(counts)) {
		if order == 1 {
			phrases = append(phrases, fmt.Sprintf("%d full", counts[order]))
		} else {
			phrases = append(phrases, fmt.Sprintf("%d fixed by %d", counts[order], order))
		}
	}
	return strings.Join(phrases, ", ")
}

// The kinds must add up: a small integer problem, with many solutions or none. Some
// are found by random walks, each of which adds short blocks until it can add no more.
const (
	quickWalks      = 24
	thoroughWalks   = 400
	mostShortBlocks = 60
	mostBlocks      = 1500
	plansKept       = 4
)

// plans returns an action's best few plans, or nil if it finds none.
func (s *stock) plans(action group.Action, h design.Host, walks int) []*Plan {
	c := s.newCensus(action, h)
	w := &walker{census: c, kinds: c.usable(), random: rand.New(rand.NewPCG(1, 1)), seen: map[uint64]bool{}, estimates: walks / 2}
	if c.fulls > mostBlocks*s.Pattern.Size() {
		return nil
	}
	w.classes = slices.Sorted(maps.Keys(c.short))
	for _, class := range w.classes {
		if !slices.ContainsFunc(w.kinds, func(k *Kind) bool { return slices.Contains(k.short, class) }) {
			return nil
		}
	}
	w.findSums()
	for walk := 0; walk < walks && w.estimates > 0 && (walk == 0 || len(w.kinds) > 0); walk++ {
		w.walk()
	}
	slices.SortStableFunc(w.plans, func(a, b *Plan) int { return cmp.Compare(a.Score, b.Score) })
	return w.plans[:min(len(w.plans), plansKept)]
}

// A walker holds what is left to cover once its slots are taken.
type walker struct {
	*census
	kinds   []*Kind
	classes []edgeClass
	isSum   []bool // of the pattern's degrees
	random  *rand.Rand

	slots      []Slot
	fullLeft   int
	shortLeft  []int
	degreeLeft []int
	taken      map[int]int // from each pool

	seen      map[uint64]bool
	estimates int // that may still be made
	plans     []*Plan
}

func (w *walker) findSums() {
	w.isSum = make([]bool, w.index*w.points)
	w.isSum[0] = true
	for _, d := range slices.Compact(slices.Clone(w.Pattern.Degrees)) {
		for sum := d; sum < len(w.isSum); sum++ {
			w.isSum[sum] = w.isSum[sum] || w.isSum[sum-d]
		}
	}
}

// isMet reports whether vertices that are not pinned can give an orbit the rest of its degree.
func (w *walker) isMet(j int) bool {
	left, each := w.degreeLeft[j], w.orbits[j].stabiliser
	return left%each == 0 && w.isSum[left/each]
}

func (w *walker) walk() {
	w.slots, w.fullLeft, w.shortLeft, w.degreeLeft, w.taken = w.slots[:0], w.fulls, w.shortLeft[:0], w.degreeLeft[:0], map[int]int{}
	for _, class := range w.classes {
		w.shortLeft = append(w.shortLeft, w.short[class])
	}
	for _, o := range w.orbits {
		w.degreeLeft = append(w.degreeLeft, o.degree)
	}
	for closed := 0; len(w.slots) <= mostShortBlocks; {
		class, unmet := slices.IndexFunc(w.shortLeft, func(left int) bool { return left > 0 }), -1
		for j := range w.orbits {
			if !w.isMet(j) && (unmet < 0 || w.orbits[j].stabiliser > w.orbits[unmet].stabiliser) {
				unmet = j
			}
		}
		if class < 0 && unmet < 0 && w.fullLeft%w.Pattern.Size() == 0 {
			// A walk looks at its first plans and its last, which has no full block.
			if closed++; closed <= 2 || w.fullLeft == 0 {
				w.close()
			}
			if w.fullLeft == 0 || closed == 2 && w.fullLeft > 4*w.Pattern.Size() {
				return
			}
		}
		if !w.addAny(class, unmet) {
			return
		}
	}
}

// addAny adds a short block: one with an edge of the given class, or else with a
// pinned vertex in the unmet orbit, or else any. It mostly tries one like the last first.
func (w *walker) addAny(class, unmet int) bool {
	if len(w.kinds) == 0 {
		return false
	}
	start, stride := w.random.IntN(len(w.kinds)), 1+w.random.IntN(2)*(len(w.kinds)-2)
	for pass := range 2 {
		if pass == 0 && (len(w.slots) == 0 || w.random.IntN(5) == 0) {
			continue
		}
		for i := range w.kinds {
			k := w.kinds[(start+i*max(stride, 1))%len(w.kinds)]
			w.steps++
			switch {
			case pass == 0 && !k.isLike(w.slots[len(w.slots)-1].Kind):
			case class >= 0 && !slices.Contains(k.short, w.classes[class]):
			case class < 0 && unmet >= 0 && !k.Orbits[0].IsPinned():
			case w.add(k, unmet, class < 0 && unmet >= 0):
				return true
			}
		}
	}
	return false
}

func (k *Kind) isLike(other *Kind) bool {
	return len(k.Stabiliser.Elements) == len(other.Stabiliser.Elements) && k.full == other.full && len(k.Orbits) == len(other.Orbits)
}

// add takes a block of some kind, if what it covers is left.
func (w *walker) add(k *Kind, unmet int, mustMeet bool) bool {
	w.steps += 8
	fits := k.full <= w.fullLeft
	for i, class := range k.short {
		at, _ := slices.BinarySearch(w.classes, class)
		fits = fits && count(k.short[:i+1], class) <= w.shortLeft[at]
	}
	for _, x := range k.across {
		same := 0
		for _, y := range k.across {
			if w.poolOf(y) == w.poolOf(x) {
				same++
			}
		}
		fits = fits && w.taken[w.poolOf(x)]+same <= w.pool(x)
	}
	if !fits {
		return false
	}
	slot := Slot{Kind: k}
	if !w.pin(&slot, unmet) || mustMeet && !slices.Contains(slot.Pins, unmet) {
		for i, j := range slot.Pins {
			w.degreeLeft[j] += w.gives(k.Orbits[i], j)
		}
		return false
	}
	for _, class := range k.short {
		at, _ := slices.BinarySearch(w.classes, class)
		w.shortLeft[at]--
	}
	for _, x := range k.across {
		w.taken[w.poolOf(x)]++
	}
	w.slots, w.fullLeft = append(w.slots, slot), w.fullLeft-k.full
	return true
}

func count[T comparable](list []T, value T) (n int) {
	for _, v := range list {
		if v == value {
			n++
		}
	}
	return n
}

// gives returns the degree that a vertex orbit gives each point of the orbit that it lies in.
func (w *walker) gives(o VertexOrbit, j int) int {
	return o.Degree * w.orbits[j].stabiliser / o.Stabiliser.size()
}

// pin chooses a point orbit for each pinned vertex orbit: the given one if it can, and
// else one whose degree is not yet met.
func (w *walker) pin(slot *Slot, wanted int) bool {
	for i, o := range slot.Orbits {
		if !o.IsPinned() {
			break
		}
		best, most := -1, 0
		for j := range w.orbits {
			w.steps++
			if w.orbits[j].stabiliser == 1 || w.gives(o, j) > w.degreeLeft[j] || !w.canPin(slot, i, j) {
				continue
			}
			score := 1 + w.random.IntN(100)
			if j == wanted {
				score += 200
			} else if !w.isMet(j) {
				score += 100
			}
			if score > most {
				best, most = j, score
			}
		}
		if best < 0 {
			return false
		}
		slot.Pins, w.degreeLeft[best] = append(slot.Pins, best), w.degreeLeft[best]-w.gives(o, best)
	}
	return true
}

// canPin reports whether point orbit j has a point for vertex orbit i, and edges to the pins before it.
func (w *walker) canPin(slot *Slot, i, j int) bool {
	o := slot.Orbits[i]
	room, points := w.room(w.action.Orbits[j].Cosets, slot.Stabiliser, o.Stabiliser), len(o.Vertices)
	for before, at := range slot.Pins {
		if other := slot.Orbits[before]; at == j {
			if points += len(other.Vertices); other.Stabiliser == o.Stabiliser {
				room--
			}
		}
	}
	return room > 0 && points <= w.orbits[j].size && !slices.ContainsFunc(slot.Edges, func(e EdgeOrbit) bool {
		a, b := slot.OrbitOf[e.Edge[0]], slot.OrbitOf[e.Edge[1]]
		return max(a, b) == i && (a == b && !w.joined[j][j] || a != b && !w.joined[j][slot.Pins[min(a, b)]])
	})
}

// close fills up with full blocks, and keeps the plan if it is new and may have a design.
func (w *walker) close() {
	var key uint64
	for _, slot := range w.slots {
		sum := uint64(slot.full)<<32 + uint64(len(slot.Stabiliser.Elements))<<16 + uint64(len(slot.Orbits))
		for _, j := range slot.Pins {
			sum += group.Mix(uint64(w.orbits[j].size))
		}
		key += group.Mix(sum)
	}
	if w.seen[key] {
		return
	}
	w.seen[key] = true
	p := &Plan{Slots: slices.Concat(w.slots, slices.Repeat([]Slot{{Kind: w.stock.kinds[0]}}, w.fullLeft/w.Pattern.Size()))}
	for j, o := range w.orbits {
		p.Need = append(p.Need, w.degreeLeft[j]/o.stabiliser)
	}
	if !w.hasRoomFor(p) {
		return
	}
	if w.estimates--; w.estimate(p, w.taken) {
		w.plans = append(w.plans, p)
	}
}

// Capacity returns the greatest sum of degrees that a kind's unpinned vertex orbits can put on so many points.
func (k *Kind) Capacity(points int) (sum int) {
	var degrees []int
	for _, o := range k.Orbits {
		if !o.IsPinned() {
			degrees = append(degrees, o.Degree)
		}
	}
	slices.Sort(degrees)
	for _, d := range degrees[max(len(degrees)-points/len(k.Stabiliser.Elements), 0):] {
		sum += d
	}
	return sum
}

// hasRoomFor reports whether the blocks have vertices enough for each point orbit, and odd ones enough.
func (w *walker) hasRoomFor(p *Plan) bool {
	odd, kinds := 0, map[*Kind]int{}
	for _, slot := range p.Slots {
		kinds[slot.Kind]++
	}
	for j, need := range p.Need {
		odd += need % 2
		for k, count := range kinds {
			if w.steps += 10; w.room(w.action.Orbits[j].Cosets, k.Stabiliser, 1) > 0 {
				need -= count * k.Capacity(w.orbits[j].size)
			}
		}
		if need > 0 {
			return false
		}
	}
	for k, count := range kinds {
		for _, o := range k.Orbits {
			if !o.IsPinned() {
				odd -= count * (o.Degree % 2)
			}
		}
	}
	return odd <= 0
}
