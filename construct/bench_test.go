package construct_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/thetadesigns/gdesign/construct"
	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/proc"
	"github.com/thetadesigns/gdesign/internal/testkit"
	"github.com/thetadesigns/gdesign/solve"
)

// benchmarkAuto solves and writes problems as the command does with no flags.
func benchmarkAuto(b *testing.B, problems ...design.Problem) {
	worst := 0.0
	for b.Loop() {
		for _, p := range problems {
			began := time.Now()
			rec, err := solve.Run(b.Context(), construct.Auto(), p, solve.Options{Seed: 1})
			if err != nil || rec.Status != design.Found {
				b.Fatalf("%v on %v: %s, %v", p.Graph, p.Host, rec.Status, err)
			}
			testkit.OK(b, rec.Write(io.Discard, design.Text))
			worst = max(worst, time.Since(began).Seconds())
		}
	}
	b.ReportMetric(b.Elapsed().Seconds()/float64(b.N*len(problems)), "s/problem")
	b.ReportMetric(worst, "s/slowest")
	b.ReportMetric(float64(proc.PeakMemory())/(1<<20), "MB-peak-so-far")
}

func BenchmarkNewOrders(b *testing.B) {
	for _, c := range [][2]string{{"5,5,6", "K32"}, {"8,8,8", "K48"}, {"1,2,27", "K105-K45"}, {"33,33,34", "K200"}} {
		b.Run(c[1], func(b *testing.B) { benchmarkAuto(b, testkit.Problem(b, "theta:"+c[0], c[1], "auto")) })
	}
}

// BenchmarkRandomOrders takes 500 random thetas of 10 to 40 edges, each at a random admissible order up to 1,000.
func BenchmarkRandomOrders(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	var problems []design.Problem
	for len(problems) < 500 {
		e, n := 10+random.IntN(31), 0
		for n < e || n*(n-1)%(2*e) != 0 {
			n = random.IntN(1001)
		}
		graphs, err := construct.Thetas(e)
		testkit.OK(b, err)
		problems = append(problems, testkit.Problem(b, graphs[random.IntN(len(graphs))].String(), fmt.Sprint(n), "auto"))
	}
	benchmarkAuto(b, problems...)
}
