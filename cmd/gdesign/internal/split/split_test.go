package split

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"pgregory.net/rapid"

	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/batch"
	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/classes"
	"github.com/thetadesigns/gdesign/internal/testkit"
	"github.com/thetadesigns/gdesign/solve"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func quiet(dir string, shard batch.Shard) Settings {
	return Settings{Settings: batch.Settings{Dir: dir, Shard: shard}, Status: func(string) {}, Note: func(string) {}}
}

func TestPiecesAgreeWithBruteForce(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		p := testkit.SmallProblem(t)
		want := testkit.BruteForce(p)
		count, err := Count(ctx, p, quiet("", batch.Shard{}))
		if err != nil || count.Uint64() != want {
			t.Fatalf("the count is %v, %v; want %d", count, err, want)
		}
		if want == 0 || want > 5000 {
			return
		}
		classes := 0
		for _, err := range Classify(ctx, p, quiet("", batch.Shard{})) {
			testkit.OK(t, err)
			classes++
		}
		for _, err := range solve.Classify(ctx, p) {
			testkit.OK(t, err)
			classes--
		}
		if classes != 0 {
			t.Fatalf("the pieces have %d classes too many", classes)
		}
	})
}

// The first has a race alone, the second pieces of both kinds, and the third no design.
func TestAShardThatSettlesStopsTheOthers(t *testing.T) {
	for text, want := range map[string]design.Status{
		"petersen K25 auto": design.Found,
		"K4 K61 Z61":        design.Found,
		"K4 K49 Z48":        design.None,
	} {
		dir := t.TempDir()
		p := Problem{Problem: testkit.Case(t, text), Solver: solve.Auto(), Command: "solve"}
		for _, shard := range []batch.Shard{{Index: 1, Count: 2}, {Index: 2, Count: 2}} {
			rec, err := p.inPieces(t.Context(), quiet(dir, shard))
			_, isIncomplete := errors.AsType[*Incomplete](err)
			if rec.Status != want && (!isIncomplete || shard.Index == 2) {
				t.Errorf("%s, shard %d: %s, %v", text, shard.Index, rec.Status, err)
			}
		}
		if logs, _ := os.ReadDir(filepath.Join(dir, "journal")); want == design.Found && len(logs) != 2 {
			t.Errorf("%s: the journal has %v, not one log and its mark", text, logs)
		}
	}
}

func TestAMarkWithNoResultSettlesNothing(t *testing.T) {
	dir := t.TempDir()
	p := Problem{Problem: testkit.Case(t, "K4 K37 Z37"), Solver: solve.Auto(), Command: "solve"}
	for range 2 {
		if rec, err := p.inPieces(t.Context(), quiet(dir, batch.Shard{})); rec.Status != design.Found {
			t.Fatalf("got %s, %v", rec.Status, err)
		}
		logs, _ := filepath.Glob(filepath.Join(dir, "journal", "*.log"))
		for _, log := range logs {
			testkit.OK(t, os.Truncate(log, 10))
		}
	}
}

// Both cuts give the published numbers of labelled designs.
func TestEveryCutCountsAlike(t *testing.T) {
	for text, want := range map[string]string{
		"K3 K13 trivial":    "1197504000",
		"3K2 K6 trivial":    "6",
		"K3 K4,4,4 trivial": "576",
		"P3 K1,20 trivial":  "654729075",
	} {
		m, _, err := classes.Model(t.Context(), testkit.Case(t, text))
		testkit.OK(t, err)
		for cut := range classes.Latest + 1 {
			roots, err := classes.Labelled(t.Context(), m, cut)
			testkit.OK(t, err)
			if got, err := count(t.Context(), search{}, roots, quiet(
				"", batch.Shard{})); err != nil || got.String() != want {
				t.Errorf("%s, cut %d: got %v, %v; want %s", text, cut, got, err, want)
			}
		}
	}
}

// The Petersen graph has no design of order 10, and K4 has one of order 13.
func TestShardsOfPointsGiveNoneOnlyWhenAllAreIn(t *testing.T) {
	byPoints, err := solve.Lookup("points")
	testkit.OK(t, err)
	for text, want := range map[string]design.Status{
		"petersen K10 auto":    design.None,
		"theta:2,2,2 K12 auto": design.None,
		"K4 K13 auto":          design.Found,
	} {
		p := Problem{Problem: testkit.Case(t, text), Solver: byPoints, Command: "solve"}
		dir := t.TempDir()
		const shards = 3
		for index := shards; index >= 1; index-- { // the first piece, which always exists, comes last
			rec, err := p.inPieces(t.Context(), quiet(dir, batch.Shard{Index: index, Count: shards}))
			_, isIncomplete := errors.AsType[*Incomplete](err)
			if index > 1 && !isIncomplete && rec.Status != design.Found || index == 1 && rec.Status != want {
				t.Errorf("%s, shard %d: %s, %v", text, index, rec.Status, err)
			}
		}
	}
}
