package dlx

import (
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/thetadesigns/gdesign/internal/testkit"
)

// Each order is swept alone, in short turns, so that no other search can answer for it.
func TestSweepsAgreeWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, want := drawProblem(t)
		if p.bounds != nil && rapid.Bool().Draw(t, "repeats") {
			want = addRepeats(t, p)
		}
		bytes := rapid.SampledFrom([]int{1, 64, 256, 1 << 16}).Draw(t, "table")
		turn := rapid.Int64Range(1, 3000).Draw(t, "turn")
		for _, goal := range []Goal{CountSolutions, FirstSolution} {
			tree, err := p.Tree(goal)
			testkit.OK(t, err)
			for _, e := range tree.newSweepSet(bytes).sweeps {
				for steps := turn; !e.isDone; steps *= 2 {
					e.progress = e.run(t.Context(), steps)
				}
				slices.Sort(e.first)
				if goal == CountSolutions && e.solutions.Int64() != int64(len(want)) {
					t.Fatalf("a sweep counts %v, want %d", e.solutions, len(want))
				}
				known := slices.ContainsFunc(want, func(s []int) bool { return slices.Equal(s, e.first) })
				if goal == FirstSolution && ((e.first != nil) != (len(want) > 0) || e.first != nil && !known) {
					t.Fatalf("a sweep finds %v, want one of %v", e.first, want)
				}
			}
		}
	})
}

// addRepeats adds options that repeat an item, may let options repeat, and lists the solutions by the backtrack search.
func addRepeats(t *rapid.T, p *Problem) (solutions [][]int) {
	for _, items := range rapid.SliceOfN(rapid.SliceOfN(rapid.IntRange(0, p.primary-1), 1, 4), 0, 3).Draw(t,
		"heavy options") {
		testkit.OK(t, p.AddMultiset(items...))
	}
	if rapid.Bool().Draw(t, "options repeat") {
		p.AllowRepeats()
	}
	for solution, err := range p.All(t.Context(), Config{}) {
		testkit.OK(t, err)
		solutions = append(solutions, solution)
	}
	return solutions
}

// These have wide states, and many more of them than a small table holds.
func TestSweepsAgreeWithThePlainSearch(t *testing.T) {
	for name, text := range map[string]string{
		"dominoes":  testkit.Tilings("##", 6, 6, 1),
		"trominoes": testkit.Tilings("##/#.", 2, 3, 4),
		"latin":     testkit.LatinSquares(5, 0),
		"queens":    testkit.Queens(8),
		"graceful":  testkit.Graceful(4),
		"words":     testkit.WordSquares(3, 40, 5),
		"wide":      testkit.RandomCover(300, 320, 30, 0),
	} {
		p := mustRead(t, text)
		tree, err := p.Tree(CountSolutions)
		testkit.OK(t, err)
		want, err := tree.Search(t.Context(), Piece{}, nil)
		testkit.OK(t, err)
		for _, bytes := range []int{200, 1 << 20} {
			sweeps := tree.newSweepSet(bytes).sweeps
			for _, e := range sweeps {
				if got := e.run(t.Context(), math.MaxInt64); !got.isDone || got.solutions.Uint64() != want.Count {
					t.Errorf("%s with %d bytes: a sweep counts %v, want %d", name, bytes, got.solutions, want.Count)
				}
			}
			if len(sweeps) == 0 || want.Count == 0 {
				t.Errorf("%s has %d sweeps and %d solutions, so it tests nothing", name, len(sweeps), want.Count)
			}
		}
	}
}

// The counts are from OEIS A004003.
func TestDominoes(t *testing.T) {
	for side, want := range map[int]string{
		10: "258584046368",
		12: "53060477521960000",
		14: "112202208776036178000000",
	} {
		p := mustRead(t, testkit.Tilings("##", side, side, 1))
		tree, err := p.Tree(CountSolutions)
		testkit.OK(t, err)
		if got, err := tree.Counter(0).Count(t.Context(), math.MaxInt64); err != nil || got.String() != want {
			t.Errorf("%d by %[1]d: got %v, %v; want %s", side, got, err, want)
		}
		if _, err := p.Count(t.Context(), Config{}); errors.Is(err, ErrOverflow) != (side == 14) {
			t.Errorf("%d by %[1]d: Count ends with %v", side, err)
		}
	}
}

// Two corners of one colour are gone. The backtrack search would try every way to nearly tile the board.
func TestFailuresAreRemembered(t *testing.T) {
	p := mustRead(t, testkit.Tilings("##", 12, 12, 1))
	holed := New(p.primary, 0)
	for i := range p.Options() {
		if own := p.option(i); !slices.ContainsFunc(own, func(e entry) bool {
			return e.item == 0 || int(e.item) == p.primary-1
		}) {
			testkit.OK(t, holed.Add(int(own[0].item), int(own[1].item)))
		}
	}
	testkit.OK(t, errors.Join(holed.Add(0), holed.Add(p.primary-1)))
	if r, err := holed.First(t.Context(), Config{Steps: 1e9}); err != nil || r.Count != 0 {
		t.Errorf("got %+v, %v; want no solution", r, err)
	}
}

// Each pair of items is covered in three ways, and there is room for only a few large counts.
func TestLargeCountsInAFullTable(t *testing.T) {
	const (
		pairs = 50
		want  = "717897987691852588770249"
	)
	p := New(2*pairs, 0)
	for i := range pairs {
		testkit.OK(t, errors.Join(p.Add(2*i), p.Add(2*i+1), p.Add(2*i, 2*i+1), p.Add(2*i+1, 2*i)))
	}
	tree, err := p.Tree(CountSolutions)
	testkit.OK(t, err)
	for _, bytes := range []int{1 << 10, 1 << 12, 1 << 20} {
		got := tree.newSweepSet(bytes).sweeps[0].run(t.Context(), 1e8)
		if !got.isDone || got.solutions.String() != want {
			t.Errorf("with %d bytes: got %v, want %s", bytes, got.solutions, want)
		}
	}
}

func TestLearningDoesNotDependOnJobs(t *testing.T) {
	p := mustRead(t, testkit.Langford(11))
	one, errOne := p.Count(t.Context(), Config{Jobs: 1, countersOnly: true})
	many, errMany := p.Count(t.Context(), Config{Jobs: 4, countersOnly: true})
	if errors.Join(errOne, errMany) != nil ||
		one.Count != 2*17792 ||
		many.Count != one.Count ||
		many.Steps != one.Steps {
		t.Errorf("one core gives %+v, %v; four give %+v, %v", one, errOne, many, errMany)
	}
}
