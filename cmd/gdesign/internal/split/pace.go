package split

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"
	"time"

	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/batch"
)

// A pace tracks the estimated steps of one shard's exhaustive pieces.
type pace struct {
	sync.Mutex
	total, kept, done float64
	finished          int
	began             time.Time
}

// paced returns a search's job and progress functions, which keep the progress line up to date.
func (s search) paced(
	b *batch.Batch[result],
	settings Settings,
) (func(context.Context, int) (result, error), func(done, total int)) {
	if s.plan == nil {
		return s.do, func(done, _ int) { settings.Status(fmt.Sprintf("%d pieces of the race are done", done)) }
	}
	var p pace
	cores := cmp.Or(settings.Workers, runtime.GOMAXPROCS(0))
	weight := func(job int) float64 {
		if i := s.piece(job); i >= 0 {
			return s.plan.steps[i]
		}
		return 0
	}
	do := func(ctx context.Context, job int) (result, error) {
		r, err := s.do(ctx, job)
		p.Lock()
		defer p.Unlock()
		if err == nil && weight(job) > 0 {
			p.done += weight(job)
			p.finished++
		}
		return r, err
	}
	return do, func(done, total int) {
		p.Lock()
		defer p.Unlock()
		first := p.began.IsZero()
		for job := 0; first && job < s.jobs; job++ {
			if b.Shard.Holds(job) {
				p.total += weight(job)
				if b.Dir != "" && b.Has(job) {
					p.kept += weight(job)
				}
			}
		}
		// Until some pieces are done, the speed is that of a short trial, shared with any race.
		rate := s.plan.rate * float64(cores*len(s.plan.steps)) / float64(max(s.jobs, 1))
		if first {
			p.began = time.Now()
		} else if p.finished >= 2*cores {
			rate = p.done / time.Since(p.began).Seconds()
		}
		left := max(p.total-p.kept-p.done, 0) / rate
		text := fmt.Sprintf("%.1f%% done (%d of %d pieces), about %s left",
			100*(p.kept+p.done)/max(p.total, 1), done, total, InWords(left))
		settings.Status(text)
		if first && left > 20 && !b.Collect {
			settings.Note(fmt.Sprintf("%s with --jobs %d", text, cores))
		}
	}
}

// InWords gives some seconds in a unit that suits.
func InWords(seconds float64) string {
	for _, unit := range []struct {
		name  string
		next  float64
		below float64
	}{{"s", 60, 100}, {"min", 60, 100}, {"hours", 24, 48}, {"days", 365, 700}} {
		if seconds < unit.below {
			return fmt.Sprintf("%.0f %s", seconds, unit.name)
		}
		seconds /= unit.next
	}
	return fmt.Sprintf("%.2g years", seconds)
}
