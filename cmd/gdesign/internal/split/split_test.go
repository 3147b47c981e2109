package split

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"pgregory.net/rapid"

	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/batch"
	"github.com/thetadesigns/gdesign/design"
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
	for text, want := range map[string]design.Status{"petersen K25 auto": design.Found, "K4 K61 Z61": design.Found, "K4 K49 Z48": design.None} {
		dir := t.TempDir()
		p := Problem{Problem: testkit.Case(t, text), Solver: solve.Auto(), Command: "solve"}
		for _, shard := range []batch.Shard{{Index: 1, Count: 2}, {Index: 2, Count: 2}} {
			rec, err := p.inPieces(t.Context(), quiet(dir, shard))
			if _, isIncomplete := errors.AsType[*Incomplete](err); rec.Status != want && (!isIncomplete || shard.Index == 2) {
				t.Errorf("%s, shard %d: %s, %v", text, shard.Index, rec.Status, err)
			}
		}
		if logs, _ := os.ReadDir(filepath.Join(dir, "journal")); want == design.Found && len(logs) != 2 {
			t.Errorf("%s: the journal has %v, not one log and its mark", text, logs)
		}
	}
}
