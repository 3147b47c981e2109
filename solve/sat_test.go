package solve_test

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/testkit"
	"github.com/thetadesigns/gdesign/solve"
)

func TestASuffixKeepsASolverToOneForm(t *testing.T) {
	variables := map[string]int{}
	for _, name := range []string{"gophersat:listed", "gophersat:placed"} {
		solver, err := solve.Lookup(name)
		testkit.OK(t, err)
		rec, err := solve.Run(t.Context(), solver, testkit.Case(t, "K3 K7 Z7"),
			solve.Options{Trace: func(e solve.Event) { variables[name] = max(variables[name], e.Variables) }})
		if err != nil || rec.Status != design.Found {
			t.Errorf("%s: %s, %v", name, rec.Status, err)
		}
	}
	if variables["gophersat:listed"] > 2 || variables["gophersat:placed"] < 21 {
		// two base blocks; three vertices on seven points
		t.Errorf("the formulas have %v variables", variables)
	}
}

func TestRealPrograms(t *testing.T) {
	for solver, program := range map[string]string{
		"gini":                      "gini",
		"cadical":                   "cadical",
		"kissat":                    "kissat",
		"minisat":                   "minisat",
		"cryptominisat":             "cryptominisat5",
		"picosat":                   "picosat",
		"clasp":                     "clasp",
		"exec:picosat -s {seed} {}": "picosat",
	} {
		t.Run(solver, func(t *testing.T) {
			testkit.Need(t, program)
			expect(t, solver, testkit.Problem(t, "theta:3,4,5", "K33", "x+3"), design.Found)
			expect(t, solver, testkit.Problem(t, "K3", "K9", "Z9"), design.None)
			// What each prints at its limit of conflicts must not be taken for an answer or a crash.
			rec := run(t, solver, testkit.Problem(t, "theta:2,2,2", "K9", "trivial"), solve.Options{Steps: 2e6})
			if rec.Status == design.Found {
				t.Error("a design that does not exist was found")
			}
		})
	}
}

func TestConcurrentGophersat(t *testing.T) {
	problems := []design.Problem{
		testkit.Problem(t, "K3", "K15", "Z15"),
		testkit.Problem(t, "theta:2,2,3", "K7", "trivial"),
	}
	s, err := solve.Lookup("gophersat")
	testkit.OK(t, err)
	var solves sync.WaitGroup
	for i := range 16 {
		solves.Go(func() {
			rec, err := solve.Run(t.Context(), s, problems[i%2], solve.Options{Seed: uint64(i)})
			if want := []design.Status{design.Found, design.None}[i%2]; err != nil || rec.Status != want {
				t.Errorf("solve %d: got %s, %v; want %s", i, rec.Status, err, want)
			}
		})
	}
	solves.Wait()
}

// script returns a solver that runs some shell commands.
func script(t *testing.T, body string) solve.Solver {
	t.Helper()
	testkit.Need(t, "sh")
	path := filepath.Join(t.TempDir(), "a solver; $x.sh")
	testkit.OK(t, os.WriteFile(path, []byte(body), 0o600))
	s, err := solve.Lookup("exec:sh '" + path + "'")
	testkit.OK(t, err)
	return s
}

func TestABrokenProgramIsNeverNone(t *testing.T) {
	for body, want := range map[string]string{
		"true":                                            "no verdict",
		"echo gibberish":                                  "gibberish",
		"echo 's UNSATISFIABLE'; kill -SEGV $$":           "segmentation",
		"echo 's UNSATISFIABLE'; exit 10":                 "exit status 10",
		"echo 's UNSATISFIABLE'; echo 's SATISFIABLE'":    "two different verdicts",
		"echo 's SATISFIABLE'; echo 'v 1 2 3 0'":          "wrong answer",
		"echo 's SATISFIABLE'":                            "wrong answer",
		"echo 's SATISFIABLE'; echo 'v 1 two 0'":          "not a literal",
		"echo 's SATISFIABLE'; echo 'v 99999999 0'":       "another instance",
		"echo 'no licence' >&2; echo 's UNKNOWN'; exit 4": "no licence",
	} {
		_, err := solve.Run(t.Context(), script(t, body), testkit.Problem(t, "K3", "K7", "trivial"), solve.Options{})
		testkit.Fails(t, err, want)
	}
	for name, want := range map[string]string{
		"exec:no-such-solver": "not installed",
		"exec:a | b":          "needs a shell",
		"exec:":               "needs a command",
		"glucose":             "unknown solver",
	} {
		_, err := solve.Lookup(name)
		testkit.Fails(t, err, want)
	}
}

func TestAProgramThatGivesUpIsUnknown(t *testing.T) {
	rec, err := solve.Run(t.Context(), script(t, "echo s UNKNOWN"), testkit.Problem(t, "K3", "K13",
		"Z13"), solve.Options{})
	if err != nil || rec.Status != design.Unknown {
		t.Errorf("got %s, %v", rec.Status, err)
	}
}

func TestCancellingLeavesNoProcess(t *testing.T) {
	testkit.Need(t, "mkfifo")
	// The pipe reaches its end only when every process that holds it is gone.
	pipe := filepath.Join(t.TempDir(), "pipe")
	testkit.OK(t, exec.CommandContext(t.Context(), "mkfifo", pipe).Run())
	s := script(t, "exec 3>'"+pipe+"'; sleep 3600 & echo up >&3; wait")
	p := testkit.Problem(t, "K3", "K7", "trivial")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result := make(chan error)
	go func() {
		_, err := solve.Run(ctx, s, p, solve.Options{})
		result <- err
	}()
	file, err := os.Open(pipe)
	testkit.OK(t, err)
	_, err = file.Read(make([]byte, 3))
	testkit.OK(t, err)
	cancel()
	testkit.Fails(t, <-result, "canceled")
	_, err = file.Read(make([]byte, 1))
	testkit.Fails(t, err, "EOF")
	testkit.OK(t, file.Close())
}

func TestProofs(t *testing.T) {
	for _, solver := range []string{"auto", "gophersat", "cadical", "kissat"} {
		t.Run(solver, func(t *testing.T) {
			if solver == "cadical" || solver == "kissat" {
				testkit.Need(t, solver)
			}
			dir := t.TempDir()
			for _, graph := range []string{"theta:1,3,3", "theta:2,2,3"} {
				rec := run(t, solver, testkit.Problem(t, graph, "K7", "auto"), solve.Options{ProofDir: dir})
				if rec.Scope != design.ScopeAny {
					t.Fatalf("%s: got %s, %s", graph, rec.Status, rec.Scope)
				}
			}
			proofs, err := filepath.Glob(filepath.Join(dir, "*.drat"))
			if err != nil || len(proofs) != 2 {
				t.Fatalf("the proofs are %v, %v", proofs, err)
			}
			testkit.Need(t, "drat-trim")
			for _, proof := range proofs {
				out, _ := exec.CommandContext(t.Context(), "drat-trim", strings.TrimSuffix(proof,
					"drat")+"cnf", proof).Output()
				if !strings.Contains(string(out), "s VERIFIED") {
					t.Errorf("drat-trim says:\n%s", out)
				}
			}
		})
	}
}

func TestListedCopiesRefuteQuickly(t *testing.T) {
	for _, solver := range []string{"gophersat", "cadical", "cbc"} {
		t.Run(solver, func(t *testing.T) {
			if solver != "gophersat" {
				testkit.Need(t, solver)
			}
			expect(t, solver, testkit.Case(t, "K4 K37 Z37"), design.Found)
			for _, c := range []string{"K4 K25 Z25", "K4 K28 Z28"} {
				rec := expect(t, solver, testkit.Case(t, c), design.None)
				if strings.Contains(rec.Reason, "floating-point") != (solver == "cbc") {
					t.Errorf("%s: %s", c, rec.Reason)
				}
			}
		})
	}
}

func TestExecKeepsItsArgumentsAndTakesAnExitAtItsBudget(t *testing.T) {
	for program, command := range map[string]string{
		"picosat":        "exec:picosat -R {proof} {}",
		"cryptominisat5": "exec:cryptominisat5 --verb 0 --maxconfl {conflicts} {}",
		"cadical":        "exec:cadical -q -c {conflicts} {}",
	} {
		t.Run(program, func(t *testing.T) {
			testkit.Need(t, program)
			expect(t, command, testkit.Case(t, "K3 K13 Z13"), design.Found)
			if program == "picosat" {
				return
			}
			rec := run(t, command, testkit.Case(t, "K4 K49 Z48"), solve.Options{Steps: 200_000})
			if rec.Status != design.Unknown {
				t.Errorf("at its budget it gives %s", rec.Status)
			}
		})
	}
}
