package dlx

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/thetadesigns/gdesign/internal/testkit"
)

// However a tree is cut, its pieces hold each solution once.
func TestPiecesHoldEverySolutionOnce(t *testing.T) {
	for name, c := range map[string]struct {
		text string
		want uint64
	}{
		"11 queens":     {testkit.Queens(11), 2680},
		"Langford 11":   {testkit.Langford(11), 2 * 17792},
		"no solution":   {testkit.Langford(10), 0},
		"equal options": {"a b c\na\na\nb c\nb\nc\nc\n", 6},
		"bounds":        {"2|a 1:2|b\na\na b\nb\na\n", 5},
	} {
		for _, goal := range []Goal{FirstSolution, CountSolutions, AllSolutions} {
			tree, err := mustRead(t, c.text).Tree(goal)
			testkit.OK(t, err)
			sampled, _, err := tree.Split(t.Context(), 64, 1000)
			testkit.OK(t, err)
			for _, pieces := range [][]Piece{sampled, Piece{}.Slices(7)} {
				var count uint64
				var all [][]int
				for _, piece := range pieces {
					result, err := tree.Search(t.Context(), piece, func(solution []int) bool {
						all = append(all, solution)
						return true
					})
					testkit.OK(t, err)
					count += result.Count
				}
				slices.SortFunc(all, slices.Compare)
				distinct := uint64(len(slices.CompactFunc(all, slices.Equal)))
				if (count > 0) != (c.want > 0) ||
					goal != FirstSolution && count != c.want || goal == AllSolutions && distinct != c.want {
					t.Errorf("%s, goal %d, %d pieces: %d solutions, %d listed; want %d",
						name, goal, len(pieces), count, distinct, c.want)
				}
			}
		}
	}
}

func TestSamplingEstimatesTheSteps(t *testing.T) {
	p := mustRead(t, testkit.Queens(13))
	whole, err := p.Count(t.Context(), Config{})
	testkit.OK(t, err)
	tree, err := p.Tree(CountSolutions)
	testkit.OK(t, err)
	pieces, _, err := tree.Split(t.Context(), 256, 1000)
	testkit.OK(t, err)
	sum := 0.0
	for _, piece := range pieces {
		sum += piece.Steps
	}
	if ratio := sum / float64(whole.Steps); ratio < 0.5 || ratio > 2 {
		t.Errorf("the estimate is %g steps, and the search takes %d", sum, whole.Steps)
	}
}

// The number of leaves is 16^260, which no float64 holds.
func TestPiecesCoverATreeTooLargeToEstimate(t *testing.T) {
	const (
		items = 260
		each  = 16
	)
	p := New(items, items*each)
	for i := range items * each {
		testkit.OK(t, p.Add(i/each, items+i))
	}
	tree, err := p.Tree(FirstSolution)
	testkit.OK(t, err)
	pieces, _, err := tree.Split(t.Context(), 4, 64)
	testkit.OK(t, err)
	tops := map[string]bool{}
	for _, piece := range pieces {
		tops[fmt.Sprint(piece.node)] = true
		if !(piece.Steps < math.MaxFloat64) {
			t.Fatalf("piece %v has the estimate %v", piece, piece.Steps)
		}
	}
	if len(tops) != each {
		t.Fatalf("the pieces are of %d subtrees, not %d", len(tops), each)
	}
	if result, err := tree.Search(t.Context(), pieces[0], nil); err != nil || len(result.Solution) != items {
		t.Errorf("the first piece gives %d options, %v", len(result.Solution), err)
	}
}

// With so many options a level lists its choices afresh. The counts are binomial coefficients.
func TestDeepMultiplicities(t *testing.T) {
	const n = 2100
	for bounds, want := range map[string]uint64{"2100": 1, "2099:2100": n + 1, "1": n} {
		p := mustRead(t, bounds+"|a 0:1|b\n"+strings.Repeat("a\n", n))
		count, err := p.Count(t.Context(), Config{})
		first, errFirst := p.First(t.Context(), Config{Restarts: true})
		if err != nil || errFirst != nil || count.Count != want || first.Count != 1 {
			t.Errorf("%s: %d solutions, %v; with restarts %d, %v", bounds, count.Count, err, first.Count, errFirst)
		}
	}
	_, err := mustRead(t, "200000|a\n"+strings.Repeat("a\n", 200_000)).Count(t.Context(), Config{})
	testkit.Fails(t, err, "over the limit")
}
