// Package batch runs numbered jobs on all cores, hands their results over in
// order, and keeps them in a folder so that a killed run loses none.
package batch

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// A Shard is a fixed share of the jobs: every Count-th, starting with the
// Index-th, counted from 1. The zero Shard is all of them.
type Shard struct{ Index, Count int }

// ParseShard reads "I/N", or "" for all jobs.
func ParseShard(s string) (Shard, error) {
	if s == "" {
		return Shard{}, nil
	}
	i, n, _ := strings.Cut(s, "/")
	index, errIndex := strconv.Atoi(i)
	count, errCount := strconv.Atoi(n)
	if errIndex != nil || errCount != nil || index < 1 || index > count {
		return Shard{}, fmt.Errorf("the shard %q must be I/N, with I from 1 to N", s)
	}
	return Shard{index, count}, nil
}

// Holds reports whether a job is in the share.
func (s Shard) Holds(job int) bool { return s.Count == 0 || job%s.Count == s.Index-1 }

// Settings are what every batch command takes.
type Settings struct {
	Dir   string // "" keeps nothing
	Shard Shard
	// Collect does no job, and only gathers those that the folder holds.
	Collect bool
	Workers int // 0 means all cores
	// Timeout is the time that each job is given; 0 means no limit. A kept
	// result that ran out of time is done again if this is longer than it had.
	Timeout  time.Duration
	Progress func(done, total int)
}

// A Batch is a list of jobs with results of type T.
type Batch[T any] struct {
	Settings
	Identity Identity
	// Outputs names the files that the caller will write to the folder.
	Outputs []string

	Do func(ctx context.Context, job int) (T, error)
	// Save returns a result as one line, and whether it ran out of time.
	Save func(T) (line []byte, timedOut bool, err error)
	Load func(line []byte) (T, error)
	// Emit, if set, gets the shard's results in order, kept ones too. A job's
	// error is not kept and does not stop the others; without Emit it does.
	Emit func(job int, result T, err error) error
	// Stale, if set, says that a kept line is to be done again.
	Stale func(line []byte) bool
	// Quality, if set, says that a job improves its result for as long as it runs, and ranks the kept lines. The
	// best then stands, whatever time it had. A job that is interrupted hands
	// over its result, and goes on in the next run.
	Quality func(line []byte) int64
	// Settles, if set, says that a result makes the other jobs needless. Once the
	// folder holds one, every process that works on it stops.
	Settles func(T) bool

	folder *folder
}

type outcome[T any] struct {
	result T
	err    error
}

// Run does the shard's jobs that the folder lacks.
func (b *Batch[T]) Run(ctx context.Context) (err error) {
	if b.Dir != "" {
		if err := b.open(); err != nil {
			return err
		}
		defer func() {
			if closeErr := b.folder.close(); err == nil {
				err = closeErr
			}
		}()
	}
	var share, missing []int
	pending := map[int]chan outcome[T]{}
	for job := range b.Identity.Jobs {
		kept := b.folder != nil && b.folder.has(job, b.Timeout, b.Collect)
		if !b.Shard.Holds(job) || b.Collect && !kept {
			continue
		}
		share = append(share, job)
		if !kept {
			missing = append(missing, job)
			pending[job] = make(chan outcome[T], 1)
		}
	}
	ctx, cancel := context.WithCancelCause(ctx)
	var workers sync.WaitGroup
	defer workers.Wait()
	defer cancel(nil)
	if b.Settles != nil && b.folder != nil {
		if settled, err := b.isSettled(); settled || err != nil {
			return err
		}
		workers.Go(func() { b.folder.awaitSettled(ctx, cancel) })
	}
	var taken, done atomic.Int64
	done.Store(int64(len(share) - len(missing)))
	b.report(int(done.Load()), len(share))
	for range b.workers(len(missing)) {
		workers.Go(func() {
			for i := int(taken.Add(1)) - 1; i < len(missing) && ctx.Err() == nil; i = int(taken.Add(1)) - 1 {
				pending[missing[i]] <- b.work(ctx, cancel, missing[i])
				b.report(int(done.Add(1)), len(share))
			}
		})
	}
	for _, job := range share {
		if err := b.deliver(ctx, job, pending[job], &workers); errors.Is(err, errSettled) {
			return nil
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (b *Batch[T]) open() (err error) {
	b.folder, err = openFolder(b.Dir, b.Identity, b.Outputs)
	if err != nil {
		return err
	}
	b.folder.stale = b.Stale
	b.folder.quality = b.Quality
	return b.folder.scan()
}

// KeepSoFar keeps the result of a job that is still going on, so that a kill does not lose it.
func (b *Batch[T]) KeepSoFar(job int, result T) error {
	if b.folder == nil {
		return nil
	}
	line, _, err := b.Save(result)
	if err != nil {
		return err
	}
	return b.folder.put(job, unfinishedLimit, line)
}

// isSettled reports whether the folder holds a result that settles the run. The mark alone
// is not trusted, since a copy may have cut the logs short; one with no such result is removed.
func (b *Batch[T]) isSettled() (bool, error) {
	if !b.folder.isSettled() {
		return false, nil
	}
	if err := b.folder.scan(); err != nil {
		return false, err
	}
	for job := range b.folder.entries {
		if result, err := b.Result(job); err != nil || b.Settles(result) {
			return err == nil, err
		}
	}
	if b.Collect {
		return false, nil
	}
	return false, b.folder.unsettle()
}

func (b *Batch[T]) workers(jobs int) int {
	if b.Workers > 0 {
		return min(b.Workers, jobs)
	}
	return min(runtime.GOMAXPROCS(0), jobs)
}

func (b *Batch[T]) report(done, total int) {
	if b.Progress != nil {
		b.Progress(done, total)
	}
}

// work does one job and keeps its result. If it cannot be kept, the batch stops.
func (b *Batch[T]) work(ctx context.Context, stop context.CancelCauseFunc, job int) (o outcome[T]) {
	defer func() {
		if cause := recover(); cause != nil {
			o.err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	o.result, o.err = b.Do(ctx, job)
	if o.err == nil && b.folder != nil {
		line, timedOut, err := b.Save(o.result)
		limit := time.Duration(0)
		if timedOut && ctx.Err() != nil {
			limit = unfinishedLimit // it did not have its time
		} else if timedOut {
			limit = b.Timeout
		}
		if err == nil {
			err = b.folder.put(job, limit, line)
		}
		if err == nil && b.Settles != nil && b.Settles(o.result) {
			err = cmp.Or(b.folder.settle(), errSettled)
		}
		if err != nil {
			stop(err)
		}
	}
	if b.Emit == nil {
		return outcome[T]{err: o.err}
	}
	return o
}

// deliver waits for a job, or loads it, and hands it over.
func (b *Batch[T]) deliver(ctx context.Context, job int, pending chan outcome[T], workers *sync.WaitGroup) error {
	var o outcome[T]
	hasResult := true
	if pending != nil {
		o, hasResult = b.await(ctx, pending, workers)
	} else if b.Emit != nil {
		o.result, o.err = b.Result(job)
	}
	isBestSoFar := b.Quality != nil && hasResult && o.err == nil && !errors.Is(context.Cause(ctx), errNotKept)
	switch {
	case ctx.Err() != nil && !isBestSoFar:
		return context.Cause(ctx)
	case b.Emit == nil:
		return o.err
	}
	return b.Emit(job, o.result, o.err)
}

// await returns a job's outcome, unless the context ends first. A job that improves its result is waited for even then.
func (b *Batch[T]) await(
	ctx context.Context,
	pending chan outcome[T],
	workers *sync.WaitGroup,
) (o outcome[T], ok bool) {
	select {
	case o = <-pending:
		return o, true
	case <-ctx.Done():
	}
	if b.Quality != nil {
		workers.Wait()
	}
	select {
	case o = <-pending:
		return o, true
	default:
		return o, false
	}
}

// Missing reads the folder again after Run, for what other shards have added,
// and returns how many jobs it still lacks.
func (b *Batch[T]) Missing() (int, error) {
	err := b.folder.scan()
	missing := b.Identity.Jobs
	for _, e := range b.folder.entries {
		if e.limit != unfinishedLimit {
			missing--
		}
	}
	return missing, err
}

// Has reports whether the folder held a job when it was last read.
func (b *Batch[T]) Has(job int) bool { return b.folder.has(job, 0, true) }

// Line returns a kept result as it was saved.
func (b *Batch[T]) Line(job int) ([]byte, error) { return b.folder.get(job) }

// Result returns a kept result.
func (b *Batch[T]) Result(job int) (result T, err error) {
	line, err := b.Line(job)
	if err != nil {
		return result, err
	}
	return b.Load(line)
}

// SaveJSON is a Save for results that never run out of time.
func SaveJSON[T any](result T) (line []byte, timedOut bool, err error) {
	line, err = json.Marshal(result)
	return line, false, err
}

// LoadJSON is the Load for [SaveJSON].
func LoadJSON[T any](line []byte) (result T, err error) {
	err = json.Unmarshal(line, &result)
	return result, err
}
