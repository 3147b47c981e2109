package race

import (
	"context"
	"fmt"
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/bounds"
	"github.com/thetadesigns/gdesign/internal/effort"
	"github.com/thetadesigns/gdesign/internal/field"
	"github.com/thetadesigns/gdesign/solve/internal/rank"
)

// A host that no cyclic group suits often has a hole that one does, and that hole another.
// For a theta each link of such a chain is easy, so the design is found sooner, and
// has far fewer base blocks, than one with no group.

// A link is K_n less a hole, with the base blocks of the whole chain from there inwards.
type link struct {
	host   design.Host
	blocks int
	next   *link
}

// chain returns the chain of holes with fewest base blocks, or nil if the host does nearly as well alone.
func (r *race) chain() *link {
	const fewBlocks, largest, fewestEdges = 24, 600, 16
	p, n := r.problem, r.problem.Host.Order()
	if _, isTheta := p.Graph.ThetaPaths(); !isTheta || !r.opts.Fills || p.Graph.Size() < fewestEdges || p.Group != nil || r.opts.Groups != nil || p.Host.Index() > 1 ||
		n > largest || !p.Host.IsComplete() && p.Host.Hole() == 0 || r.baseBlocks(p.Host) <= fewBlocks {
		return nil
	}
	var best []*link // for each order that leaves a whole number of blocks
	for order := max(p.Host.Hole()+1, p.Graph.Order()); order <= n; order++ {
		whole, _ := design.Holed(order, p.Host.Hole()) // it is no larger than the host
		if whole.Size()%p.Graph.Size() != 0 || order < n && !r.hasRoom(whole) {
			continue
		}
		least := &link{host: whole, blocks: r.baseBlocks(whole)}
		for _, inner := range best {
			if outer, _ := design.Holed(order, inner.host.Order()); r.hasRoom(outer) {
				if blocks := r.baseBlocks(outer) + inner.blocks + 1; blocks < least.blocks {
					least = &link{outer, blocks, inner}
				}
			}
		}
		best = append(best, least)
	}
	if last := best[len(best)-1]; 2*last.blocks <= r.baseBlocks(p.Host) {
		return last
	}
	return nil
}

// hasRoom reports whether a link leaves a search some freedom.
func (r *race) hasRoom(h design.Host) bool {
	crossing := h.Hole() * (h.Order() - h.Hole())
	if r.linkOrder(h) == 1 && 4*crossing > 3*h.Size() {
		return false
	}
	return 7*crossing <= 6*h.Size() && 5*(h.Order()-h.Hole()) >= 3*r.problem.Graph.Order() && bounds.Obstruction(r.problem.Graph, h) == ""
}

func (r *race) baseBlocks(h design.Host) int {
	return h.Size() / r.problem.Graph.Size() / r.linkOrder(h)
}

// cells returns the sizes of a link's outside, of its hole less the problem's own, and of that.
func (r *race) cells(h design.Host) [3]int {
	return [3]int{h.Order() - h.Hole(), h.Hole() - r.problem.Host.Hole(), r.problem.Host.Hole()}
}

// linkOrder returns the largest odd order of a group that acts on runs within each cell,
// fixes no edge, gives a fixed point two orbits of edges at least, and has no more orbits
// of odd degree than the base blocks of a theta have ends.
func (r *race) linkOrder(h design.Host) int {
	cells, blocks := r.cells(h), h.Size()/r.problem.Graph.Size()
	for _, order := range slices.Backward(field.Divisors(field.GCD(blocks, cells[0]*(cells[0]-1)))) {
		orbits := func(cell int) int { return cell/order + cell%order }
		odd := (h.Order()-1)%2*orbits(cells[0]) + cells[0]%2*(orbits(cells[1])+orbits(cells[2]))
		outside, inside := cells[0]%order, cells[1]%order+cells[2]%order
		if order%2 == 1 && odd <= 2*blocks/order && (outside+inside == 0 || cells[0] >= 2*order && (outside == 0 || outside+inside == 1)) {
			return order
		}
	}
	return 1
}

// linkGroup returns that group, with its name.
func (r *race) linkGroup(h design.Host) (design.Group, string) {
	order, shift, first := r.linkOrder(h), design.Perm(identity(h.Order())), 0
	if order == 1 {
		return design.Group{}, "the trivial group"
	}
	for _, cell := range r.cells(h) {
		for i := range cell - cell%order {
			shift[first+i] = first + i - i%order + (i+1)%order
		}
		first += cell
	}
	return design.Group{shift}, describe(fmt.Sprint("Z", order), order, design.Group{shift})
}

// followChain wins the race if each link is found within a small budget.
func (r *race) followChain(ctx context.Context, l *link) error {
	found, err := r.follow(ctx, l)
	if found.families != nil {
		r.Cause, r.Families, r.GroupName = effort.Found, found.families, found.name
	}
	return err
}

func (r *race) follow(ctx context.Context, l *link) (part, error) {
	opts := Options{Seed: r.random.Uint64(), Jobs: r.opts.Jobs, Trace: r.opts.Trace, Steps: r.grant(plain, growth*firstBudget(l.host.Size())), Engines: r.opts.Engines[:1]}
	group, name := r.linkGroup(l.host)
	p := design.Problem{Graph: r.problem.Graph, Host: l.host, Group: &group}
	outer, err := newRace(p, opts, r.Shared).run(ctx)
	if r.charge(plain, outer.Steps-opts.Steps); outer.Families == nil || l.next == nil {
		return part{outer.Families, name}, err
	}
	filling, err := r.follow(ctx, l.next)
	if filling.families == nil {
		return part{}, err
	}
	n, hole := l.host.Order(), l.host.Hole()
	fill, _ := design.Holed(hole, r.problem.Host.Hole()) // it is no larger than the host
	return part{outer.Families, name}.filled(filling, rank.Setting{Host: l.host, Fill: fill, Places: [][]int{identity(n)[n-hole:]}}, p), nil
}
