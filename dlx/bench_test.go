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
// Knuth's DLX1 and SSXCC if they are on PATH, whose counts must agree.
func BenchmarkCount(b *testing.B) {
	cyclic := func(graph, n string) string {
		var text strings.Builder
		_, err := encode.Write(b.Context(), &text, testkit.Problem(b, graph, n, "x+1"), encode.Options{Format: encode.DLX})
		testkit.OK(b, err)
		return text.String()
	}
	for _, c := range [][2]string{
		{"K3-Z43", cyclic("K3", "43")}, {"K3-Z49", cyclic("K3", "49")}, {"K4-Z49", cyclic("K4", "49")}, {"K4-Z61", cyclic("K4", "61")},
		{"queens-13", testkit.Queens(13)}, {"langford-12", testkit.Langford(12)}, {"pentominoes-6x10", testkit.Pentominoes(6, 10)},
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
	for _, peer := range []string{"dlx1", "ssxcc"} {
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
