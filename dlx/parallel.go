package dlx

import (
	"context"
	"errors"
	"slices"
	"sync"
)

// Sharing a search: the tree is cut into subtrees in a way that does not depend
// on the number of cores, workers take them in order, and their results are
// added up in that same order. So the first solution, and whether a budget
// suffices, are the same on any number of cores.

const (
	smallSearch = 1 << 20 // steps below which a tree is not worth cutting
	subtrees    = 256     // to aim for
	deepestCut  = 32
)

// A prefix names a node by the index of each choice on the path to it.
type prefix []int

// moveTo takes the search from one node to another.
func (s *search) moveTo(from, to prefix) {
	common := 0
	for common < min(len(from), len(to)) && from[common] == to[common] {
		common++
	}
	for depth := len(from); depth > common; depth-- {
		s.engine.unchoose()
		if depth > common+1 || len(to) == common {
			s.engine.close()
		}
	}
	s.path = s.path[:common]
	for depth := common; depth < len(to); depth++ {
		if depth > common || len(from) == common {
			s.engine.open()
		}
		s.path = append(s.path, s.engine.choose(to[depth]))
	}
}

// cut returns about so many nodes, from left to right, whose subtrees hold every solution below one once.
func (s *search) cut(ctx context.Context, top prefix, count int) ([]prefix, error) {
	nodes := []prefix{top}
	var at prefix
	for depth := 0; depth < deepestCut && len(nodes) < count; depth++ {
		var next []prefix
		for i, node := range nodes {
			if len(next) >= 16*count {
				next = append(next, nodes[i:]...)
				break
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			s.moveTo(at, node)
			at = node
			choices := s.engine.open()
			if choices == solved {
				next = append(next, node)
			}
			for k := range choices {
				next = append(next, append(slices.Clip(node), k))
			}
			if choices > 0 {
				s.engine.close()
			}
		}
		nodes = next
	}
	s.moveTo(at, nil)
	return nodes, nil
}

// A ledger hands out subtrees and adds up their results in order.
type ledger struct {
	sync.Mutex
	nodes         []prefix
	shares        []*outcome
	taken, summed int
	budget        int64
	total         outcome
	cancel        context.CancelFunc
}

type outcome struct {
	Result
	err error
}

func (p *Problem) share(ctx context.Context, goal Goal, cfg Config) (Result, error) {
	t, err := p.tree(goal, cfg)
	if err != nil {
		return Result{}, err
	}
	s := t.newSearch()
	trial, err := s.run(ctx, min(smallSearch, cfg.budget()))
	if !errors.Is(err, ErrBudget) || trial.Steps >= cfg.budget() {
		return trial, err
	}
	nodes, err := s.cut(ctx, nil, subtrees)
	if err != nil {
		return trial, err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	l := &ledger{nodes: nodes, shares: make([]*outcome, len(nodes)), budget: cfg.budget(), cancel: cancel}
	l.total.Steps = trial.Steps
	var workers sync.WaitGroup
	for range min(cfg.jobs(), len(nodes)) - 1 {
		workers.Go(func() { l.work(ctx, t.newSearch()) })
	}
	l.work(ctx, s)
	workers.Wait()
	if l.total.err != nil {
		return Result{Steps: min(l.total.Steps, l.budget)}, l.total.err
	}
	return l.total.Result, nil
}

func (l *ledger) work(ctx context.Context, s *search) {
	var at prefix
	for {
		l.Lock()
		i, budget, done := l.taken, l.budget-l.total.Steps, l.done()
		l.taken++
		l.Unlock()
		if i >= len(l.nodes) || done {
			return
		}
		s.moveTo(at, l.nodes[i])
		at = l.nodes[i]
		result, err := s.runBelow(ctx, budget)
		l.enter(i, &outcome{result, err})
	}
}

// runBelow is run, with a count that allows for the equal options on the path.
func (s *search) runBelow(ctx context.Context, budget int64) (Result, error) {
	result, err := s.run(ctx, budget)
	for _, option := range s.path {
		var ok bool
		if result.Count, ok = addProduct(0, result.Count, s.copiesOf(option)); !ok {
			err = ErrOverflow
		}
	}
	return result, err
}

func (l *ledger) done() bool { return l.total.err != nil || l.total.Solution != nil }

func (l *ledger) enter(i int, o *outcome) {
	l.Lock()
	defer l.Unlock()
	l.shares[i] = o
	for ; !l.done() && l.summed < len(l.shares) && l.shares[l.summed] != nil; l.summed++ {
		next, total := l.shares[l.summed], &l.total
		total.Steps += next.Steps
		total.Solution, total.err = next.Solution, next.err
		var ok bool
		if total.Count, ok = addProduct(total.Count, next.Count, 1); !ok {
			total.err = ErrOverflow
		}
		if total.Steps >= l.budget {
			total.err = ErrBudget
		}
	}
	if l.done() {
		l.cancel()
	}
}
