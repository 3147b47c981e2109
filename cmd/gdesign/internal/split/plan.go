package split

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/thetadesigns/gdesign/dlx"
	"github.com/thetadesigns/gdesign/internal/classes"
)

// A search has about so many pieces: enough to share out, and few enough to list.
const (
	fewestPieces = 256
	mostPieces   = 1 << 18
)

// A plan is the pieces of some exact covers. It depends on them alone, so every shard makes the same.
type plan struct {
	roots         []classes.Root
	goal          dlx.Goal
	solutionSteps int64
	pieces        []piece
	rate          float64 // steps a second, on this machine

	mu     sync.Mutex
	recent []opening
}

type piece struct {
	dlx.Piece
	root int
}

type opening struct {
	root int
	open func() (*openRoot, error)
}

type openRoot struct {
	*classes.Branch
	tree *dlx.Tree
}

// cut samples the roots, in an order that spreads over them, for a second or two. Any
// that are left are taken to be of the mean size.
func (p *plan) cut(ctx context.Context) error {
	const (
		effort         = 2e9
		fewestSampled  = 8
		stepsPerOption = 1000 // to open a root
		usualPiece     = 2e9
	)
	count := len(p.roots)
	least := max(fewestPieces/max(count, 1), 1)
	most := max(mostPieces/max(count, 1), 1)
	ofRoot := make([][]dlx.Piece, count)
	var sampled, spent, total float64
	for i, width := uint(0), bits.Len(uint(count)); i < 1<<width && (sampled < fewestSampled || spent < effort); i++ {
		root := int(bits.Reverse(i) >> (bits.UintSize - width))
		if root >= count {
			continue
		}
		r, err := p.open(ctx, root)
		if err != nil {
			return err
		}
		pieces, steps, err := r.tree.Split(ctx, least, most)
		if err != nil {
			return err
		}
		opening := float64(stepsPerOption * (r.Options() + 100))
		if len(pieces) > 0 {
			pieces[0].Steps += opening
		}
		for _, piece := range pieces {
			total += piece.Steps
		}
		ofRoot[root] = append([]dlx.Piece{}, pieces...)
		sampled++
		spent = spent + opening + float64(steps)
	}
	for root, pieces := range ofRoot {
		if mean := total / sampled; pieces == nil {
			pieces = dlx.Piece{
				Steps: mean,
			}.Slices(max(int(min(math.Ceil(mean/usualPiece), float64(min(most, 1<<12)))), 1))
		}
		for _, own := range pieces {
			p.pieces = append(p.pieces, piece{own, root})
		}
	}
	return p.calibrate(ctx)
}

// calibrate times the start of the largest piece, if the search is long enough for that to matter.
func (p *plan) calibrate(ctx context.Context) error {
	const (
		usualRate = 1e9                    // steps a second, until a trial has measured this machine
		trial     = 200 * time.Millisecond // a longer one measures better, and delays the start
	)
	p.rate = usualRate
	if p.outline().seconds() < 10 {
		return nil
	}
	largest := slices.MaxFunc(p.pieces, func(a, b piece) int { return cmp.Compare(a.Steps, b.Steps) })
	r, err := p.open(ctx, largest.root)
	if err != nil {
		return err
	}
	short, cancel := context.WithTimeout(ctx, trial)
	defer cancel()
	began := time.Now()
	if result, _ := r.tree.Search(short, largest.Piece, func([]int) bool { return true }); result.Steps > 1e7 {
		// it is meant to be cut short
		p.rate = float64(result.Steps) / time.Since(began).Seconds()
	}
	return ctx.Err()
}

// open returns a root, and keeps the last two open for the pieces that follow.
func (p *plan) open(ctx context.Context, root int) (*openRoot, error) {
	p.mu.Lock()
	i := slices.IndexFunc(p.recent, func(o opening) bool { return o.root == root })
	if i < 0 {
		p.recent = append(slices.Clone(p.recent[max(len(p.recent)-1, 0):]), opening{
			root,
			sync.OnceValues(func() (*openRoot, error) {
				b, err := p.roots[root].Open(ctx)
				if err != nil {
					return nil, err
				}
				tree, err := b.Tree(p.goal)
				if err != nil {
					return nil, err
				}
				tree.SolutionSteps = p.solutionSteps
				return &openRoot{b, tree}, nil
			}),
		})
		i = len(p.recent) - 1
	}
	open := p.recent[i].open
	p.mu.Unlock()
	return open()
}

// search does a piece. Its result has the number of labelled solutions.
func (p *plan) search(ctx context.Context, i int, visit func(b *classes.Branch, solution []int) bool) (result, error) {
	piece := p.pieces[i]
	r, err := p.open(ctx, piece.root)
	if err != nil {
		return result{}, err
	}
	found, err := r.tree.Search(ctx, piece.Piece, func(solution []int) bool { return visit(r.Branch, solution) })
	if found.Count > 0 && p.goal == dlx.FirstSolution {
		visit(r.Branch, found.Solution)
	}
	count := new(big.Int).SetUint64(found.Count)
	return result{
		Count:   count.Mul(count, p.roots[piece.root].Weight),
		Settles: found.Count > 0 && p.goal == dlx.FirstSolution,
	}, err
}

func (p *plan) outline() *outline {
	var b strings.Builder
	o := &outline{rate: p.rate}
	for _, piece := range p.pieces {
		fmt.Fprintln(&b, piece.root, p.roots[piece.root].Weight, piece.Piece, math.Float64bits(piece.Steps))
		o.steps = append(o.steps, piece.Steps)
	}
	o.fingerprint = b.String()
	return o
}
