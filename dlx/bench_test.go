package dlx_test

import (
	"fmt"
	"math"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/thetadesigns/gdesign/dlx"
	"github.com/thetadesigns/gdesign/encode"
	"github.com/thetadesigns/gdesign/internal/testkit"
)

// BenchmarkCount reads and counts each file on one core, then on two, and with
// Knuth's DLX1 (or DLX2, for colours) and SSXCC if they are on PATH, whose counts must agree.
// Only the cyclic designs have equal options.
func BenchmarkCount(b *testing.B) {
	listed := func(problem string) string {
		var text strings.Builder
		_, err := encode.Write(b.Context(), &text, testkit.Case(b, problem), encode.Options{Format: encode.DLX})
		testkit.OK(b, err)
		return text.String()
	}
	for _, c := range [][2]string{
		{"queens-14", testkit.Queens(14)}, {"langford-12", testkit.Langford(12)}, {"pentominoes-6x10", testkit.Pentominoes(6, 10)},
		{"K3-K5x3", listed("K3 K5,5,5 trivial")}, {"K4-K13", listed("K4 K13 trivial")}, {"C4-K6,6", listed("C4 K6,6 trivial")},
		{"random-120", testkit.RandomCover(120, 1300, 8, 0)}, {"random-200", testkit.RandomCover(200, 1300, 10, 0)},
		{"random-400", testkit.RandomCover(400, 1500, 16, 0)}, {"random-1000", testkit.RandomCover(1000, 2400, 20, 0)},
		{"sparse-1500", testkit.RandomCover(1500, 2170, 5, 0)},
		{"coloured-100", testkit.RandomCover(100, 900, 6, 3)}, {"coloured-600", testkit.RandomCover(600, 1900, 12, 2)},
		{"cyclic-K3-K49", listed("K3 K49 Z49")}, {"cyclic-K4-K61", listed("K4 K61 Z61")},
	} {
		b.Run(c[0], func(b *testing.B) { benchmarkCount(b, c[1]) })
	}
}

func benchmarkCount(b *testing.B, text string) {
	count := func(jobs int) uint64 {
		p, err := dlx.Read(strings.NewReader(text))
		testkit.OK(b, err)
		result, err := p.Count(b.Context(), dlx.Config{Jobs: jobs})
		testkit.OK(b, err)
		return result.Count
	}
	var want uint64
	for b.Loop() {
		want = count(1)
	}
	ours := b.Elapsed().Seconds() / float64(b.N)
	began := time.Now()
	for range b.N {
		count(2)
	}
	b.ReportMetric(ours*float64(b.N)/time.Since(began).Seconds(), "x-two-cores")
	best := math.Inf(1)
	links := "dlx1"
	if strings.Contains(text[strings.LastIndex(text[:len(text)-1], "\n"):], ":") {
		links = "dlx2"
	}
	for _, peer := range []string{links, "ssxcc"} {
		if _, err := exec.LookPath(peer); err != nil {
			b.Logf("%s is not on PATH, so it is not compared", peer)
			continue
		}
		cmd := exec.CommandContext(b.Context(), peer)
		cmd.Stdin = strings.NewReader(text)
		out, err := cmd.CombinedOutput()
		if err != nil || !strings.Contains(string(out), fmt.Sprintf("Altogether %d solution", want)) {
			b.Fatalf("we count %d, and %s says %s, %v", want, peer, out, err)
		}
		best = min(best, (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds())
		b.ReportMetric(best/ours, "x-knuth")
	}
}
