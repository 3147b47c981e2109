package solve_test

import (
	"context"
	"testing"
	"time"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/testkit"
	"github.com/thetadesigns/gdesign/solve"
)

// benchmarkSuite solves problems one after another on one core, each within a limit.
func benchmarkSuite(b *testing.B, name string, limit time.Duration, wanted func(design.Record) bool) {
	solver, err := solve.Lookup(name)
	if err != nil {
		b.Skip(err)
	}
	suite := testkit.Suite(b, "paper")
	var tried, solved, worst float64
	for b.Loop() {
		for _, rec := range suite {
			if !wanted(rec) {
				continue
			}
			began := time.Now()
			ctx, cancel := context.WithTimeout(b.Context(), limit)
			result, err := solve.Run(ctx, solver, rec.Problem, solve.Options{Seed: 1, Jobs: 1})
			cancel()
			testkit.OK(b, err)
			tried++
			if result.Status == design.Found {
				solved, worst = solved+1, max(worst, time.Since(began).Seconds())
			}
		}
	}
	b.ReportMetric(solved/float64(b.N), "solved")
	b.ReportMetric(b.Elapsed().Seconds()/tried, "s/problem")
	b.ReportMetric(worst, "s/slowest")
}

func BenchmarkPaper(b *testing.B) {
	benchmarkSuite(b, "auto", time.Minute, func(design.Record) bool { return true })
}

func BenchmarkPaperWithGroup(b *testing.B) {
	for _, name := range []string{"local", "dlx", "cadical", "gophersat"} {
		b.Run(name, func(b *testing.B) { benchmarkSuite(b, name, 10*time.Second, hasGroup) })
	}
}

// BenchmarkPaperWithoutGroup takes most of an hour for each solver.
func BenchmarkPaperWithoutGroup(b *testing.B) {
	for _, name := range []string{"cadical", "gophersat"} {
		b.Run(name, func(b *testing.B) {
			benchmarkSuite(b, name, time.Minute, func(rec design.Record) bool { return !hasGroup(rec) })
		})
	}
}

// BenchmarkDense counts the published answers that auto reaches in 20 s on one core. It takes about ten minutes.
func BenchmarkDense(b *testing.B) {
	decided := 0.0
	for b.Loop() {
		for _, rec := range testkit.Suite(b, "dense") {
			ctx, cancel := context.WithTimeout(b.Context(), 20*time.Second)
			result, err := solve.Run(ctx, solve.Auto(), rec.Problem, solve.Options{Seed: 1, Jobs: 1})
			cancel()
			testkit.OK(b, err)
			if result.Status == design.Unknown {
				continue
			}
			decided++
			if (result.Status == design.Found) != *rec.Exists {
				b.Errorf("%v on %v is %s", rec.Graph, rec.Host, result.Status)
			}
		}
	}
	b.ReportMetric(decided/float64(b.N), "decided")
}
