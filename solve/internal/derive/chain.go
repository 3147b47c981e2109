package derive

import (
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/bounds"
	"github.com/thetadesigns/gdesign/internal/field"
	"github.com/thetadesigns/gdesign/internal/orbit"
)

// A host that no cyclic group suits often has a hole that one does, and that hole another.
// For a theta each link of such a chain is easy, so the design is found sooner, and
// has far fewer base blocks, than one with no group.

// A Link is K_n less a hole. The links after it fill that hole, but for the problem's own.
type Link struct {
	Host design.Host
	Next *Link

	ownHole    int // of the problem
	order      int // of the link's cyclic group
	baseBlocks int // of the whole chain from here inwards
}

// Where a chain is tried. A smaller theta, or a host with fewer base blocks, is quick enough
// without one. For a larger host the constructions are quicker.
const (
	fewestChainEdges = 16
	fewBaseBlocks    = 24
	largestChainHost = 600
)

// Chain returns the chain of holes with fewest base blocks, or nil if the host does nearly as well alone.
func Chain(p design.Problem) *Link {
	g := p.Graph
	n := p.Host.Order()
	ownHole := p.Host.Hole()
	if _, isTheta := g.ThetaPaths(); !isTheta || g.Size() < fewestChainEdges {
		return nil
	}
	if p.Host.Index() > 1 || n > largestChainHost || !p.Host.IsComplete() && ownHole == 0 {
		return nil
	}
	alone := newLink(p, n, ownHole).baseBlocks
	if alone <= fewBaseBlocks {
		return nil
	}
	var best []*Link // for each order that leaves a whole number of blocks
	for points := max(ownHole+1, g.Order()); points <= n; points++ {
		if edges := (points*(points-1) - ownHole*(ownHole-1)) / 2; edges%g.Size() != 0 {
			continue
		}
		least := newLink(p, points, ownHole)
		if points < n && !least.hasRoom(g) {
			continue
		}
		for _, inner := range best {
			outer := newLink(p, points, inner.Host.Order())
			outer.Next = inner
			outer.baseBlocks += inner.baseBlocks + 1 // of two chains that are as good, the shorter wins
			if outer.baseBlocks < least.baseBlocks && outer.hasRoom(g) {
				least = outer
			}
		}
		best = append(best, least)
	}
	if last := best[len(best)-1]; 2*last.baseBlocks <= alone {
		return last
	}
	return nil
}

func newLink(p design.Problem, points, hole int) *Link {
	l := &Link{ownHole: p.Host.Hole()}
	l.Host, _ = design.Holed(points, hole) // it is no larger than the problem's
	blocks := l.Host.Size() / p.Graph.Size()
	l.order = l.largestOrder(blocks)
	l.baseBlocks = blocks / l.order
	return l
}

// hasRoom reports whether a link leaves a search some freedom. It does not if nearly
// all of its edges meet the hole, or if few points lie outside that.
func (l *Link) hasRoom(g design.Graph) bool {
	outside := l.Host.Order() - l.Host.Hole()
	crossing := l.Host.Hole() * outside
	switch edges := l.Host.Size(); {
	case l.order == 1 && 4*crossing > 3*edges:
		return false
	case 7*crossing > 6*edges, 5*outside < 3*g.Order():
		return false
	}
	return bounds.Obstruction(g, l.Host) == ""
}

// cells returns the sizes of a link's outside, of its hole less the problem's own, and of that.
func (l *Link) cells() [3]int {
	return [3]int{l.Host.Order() - l.Host.Hole(), l.Host.Hole() - l.ownHole, l.ownHole}
}

// largestOrder returns the largest odd order of a group that acts on runs within each cell,
// fixes no edge, gives a fixed point two orbits of edges at least, and has no more orbits
// of odd degree than the base blocks of a theta have ends.
func (l *Link) largestOrder(blocks int) int {
	cells := l.cells()
	outside := cells[0]
	for _, order := range slices.Backward(field.Divisors(field.GCD(blocks, outside*(outside-1)))) {
		orbits := func(cell int) int { return cell/order + cell%order }
		oddOrbits := (l.Host.Order()-1)%2*orbits(outside) + outside%2*(orbits(cells[1])+orbits(cells[2]))
		if order%2 == 0 || oddOrbits > 2*blocks/order {
			continue
		}
		fixedOutside := outside % order
		fixed := fixedOutside + cells[1]%order + cells[2]%order
		if fixed == 0 || outside >= 2*order && (fixedOutside == 0 || fixed == 1) {
			return order
		}
	}
	return 1
}

// Group returns the link's cyclic group, and its order.
func (l *Link) Group() (design.Group, int) {
	if l.order == 1 {
		return design.Group{}, 1
	}
	shift := design.Perm(orbit.Span(0, l.Host.Order()))
	first := 0
	for _, cell := range l.cells() {
		for i := range cell - cell%l.order {
			run := first + i - i%l.order
			shift[first+i] = run + (i+1)%l.order
		}
		first += cell
	}
	return design.Group{shift}, l.order
}

// Setting says where the design of the next link goes.
func (l *Link) Setting() Setting { return WithHole(l.Host.Order(), l.Host.Hole(), l.ownHole) }
