// Package classes lists designs up to isomorphism, and counts labelled ones by the same symmetry.
//
// A search meets each class a few times, and a sieve of canonical forms keeps its first
// member. What holds the repeats down is the host's symmetry if there is no group
// (seeds.go), and otherwise the group's normaliser (normaliser.go).
package classes

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math/big"
	"slices"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/dlx"
	"github.com/thetadesigns/gdesign/internal/canon"
	"github.com/thetadesigns/gdesign/internal/encoding/cover"
	"github.com/thetadesigns/gdesign/internal/orbit"
)

// A Member stands for an isomorphism class.
type Member struct {
	Blocks        []design.Block // base blocks, as placements of the pattern
	Automorphisms *big.Int
}

// All yields one member of each class that has a design under the model's group.
// If it cannot finish, or fails its own check, the last pair holds the error.
func All(ctx context.Context, m *orbit.Model) iter.Seq2[Member, error] {
	return func(yield func(Member, error) bool) {
		list := underGroup
		if m.Order == 1 {
			list = withNoGroup
		}
		err := list(ctx, m, func(member Member) error {
			if !yield(member, nil) {
				return errStopped
			}
			return nil
		})
		if err != nil && !errors.Is(err, errStopped) {
			yield(Member{}, err)
		}
	}
}

var errStopped = errors.New("the caller wants no more")

// withNoGroup checks itself. A class has |Aut(host)| / |Aut(design)| labelled members, and
// their sum must be the number that the weights of the seeds give.
func withNoGroup(ctx context.Context, m *orbit.Model, emit func(Member) error) error {
	g, err := newGrower(ctx, m, false)
	if err != nil {
		return err
	}
	host, err := canon.Analyse(ctx, g.structure(seed{}))
	if err != nil {
		return err
	}
	var sieve canon.Sieve
	byClasses, bySeeds := new(big.Int), new(big.Int)
	err = g.grow(func(s seed, copies *cover.Orbits, problem *dlx.Problem) error {
		for solution, err := range problem.All(ctx, dlx.Config{}) {
			if err != nil {
				return err
			}
			bySeeds.Add(bySeeds, s.weight)
			blocks := slices.Concat(s.blocks, copies.Blocks(solution))
			_, fresh, err := sieve.Add(ctx, canon.Structure{N: m.N, Blocks: edgeSets(m.Pattern.Edges(), blocks)})
			if fresh != nil {
				byClasses.Add(byClasses, new(big.Int).Div(host.Order, fresh.Order))
				err = emit(Member{blocks, fresh.Order})
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil && byClasses.Cmp(bySeeds) != 0 {
		err = fmt.Errorf("the classification fails its own check, which is a bug: its classes hold %v labelled designs, and the search counts %v", byClasses, bySeeds)
	}
	return err
}

// Count returns the number of labelled designs of a model with no group.
func Count(ctx context.Context, m *orbit.Model, jobs int) (*big.Int, error) {
	g, err := newGrower(ctx, m, true)
	if err != nil {
		return nil, err
	}
	sum := new(big.Int)
	return sum, g.grow(func(s seed, _ *cover.Orbits, problem *dlx.Problem) error {
		result, err := problem.Count(ctx, dlx.Config{Jobs: jobs})
		count := new(big.Int).SetUint64(result.Count)
		sum.Add(sum, count.Mul(count, s.weight))
		return err
	})
}

// A Sieve keeps the first design of each class. Its zero value is empty.
type Sieve struct{ forms canon.Sieve }

// Add takes a design with every block written out, and some of its automorphisms. It
// returns the order of its automorphism group if its class is new, and otherwise nil.
func (v *Sieve) Add(ctx context.Context, whole design.Design, known design.Group) (*big.Int, error) {
	s := canon.Structure{N: whole.Host.Order(), Known: generators(known)}
	if s.N > orbit.MaxPoints {
		return nil, fmt.Errorf("the host is %w to classify: %d points are over the limit of %d", orbit.ErrTooLarge, s.N, orbit.MaxPoints)
	}
	for _, family := range whole.Families {
		for block := range family.Blocks {
			s.Blocks = append(s.Blocks, edgeSets(whole.Graph.Edges(), []design.Block{block})...)
		}
	}
	_, fresh, err := v.forms.Add(ctx, s)
	if fresh == nil {
		return nil, err
	}
	return fresh.Order, nil
}

func edgeSets(edges []design.Edge, blocks []design.Block) []canon.Block {
	sets, room := make([]canon.Block, len(blocks)), make([][2]uint16, 0, len(blocks)*len(edges))
	for i, block := range blocks {
		for _, e := range edges {
			room = append(room, [2]uint16{uint16(block[e[0]]), uint16(block[e[1]])})
		}
		sets[i].Edges = room[len(room)-len(edges):]
	}
	return sets
}

func generators(group design.Group) (perms [][]int) {
	for _, g := range group {
		perms = append(perms, g)
	}
	return perms
}
