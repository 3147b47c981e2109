package sat

import (
	"bufio"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/crillab/gophersat/solver"

	"github.com/thetadesigns/gdesign/internal/files"
)

// A running gophersat cannot be stopped, and two in one process share a buffer
// and can report a false UNSAT. So each runs in a child process: the current
// executable, started with childVariable set. The child is caught here, before
// main, so that a program which imports the library is safe with no step of its own.

const childVariable = "GDESIGN_GOPHERSAT_CHILD"

func init() {
	if os.Getenv(childVariable) == "" {
		return
	}
	out := bufio.NewWriter(os.Stdout)
	code, err := serveGophersat(os.Args[1:], out)
	if err == nil {
		err = out.Flush()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		code = 2
	}
	os.Exit(code)
}

// serveGophersat behaves like a competition solver, and returns its exit code.
func serveGophersat(args []string, out *bufio.Writer) (int, error) {
	flags := flag.NewFlagSet(Gophersat, flag.ContinueOnError)
	seed := flags.Uint64("seed", 0, "")
	conflicts := flags.Int64("conflicts", 0, "")
	proofFile := flags.String("proof", "", "")
	if err := flags.Parse(args); err != nil {
		return 0, err
	}
	debug.SetGCPercent(400) // gophersat allocates at every conflict
	if *conflicts > 0 {     // a turn in a race, whose garbage must not take it past 1 GB
		debug.SetMemoryLimit(500 << 20)
	}
	clauses, variables, err := readDIMACS(flags.Arg(0))
	if err != nil {
		return 0, err
	}
	// gophersat has no seed, so shuffle. The variables keep their numbers, and
	// then so does the proof.
	rand.New(rand.NewPCG(*seed, 0)).Shuffle(len(clauses), func(i, j int) {
		clauses[i], clauses[j] = clauses[j], clauses[i]
	})
	s := solver.New(solver.ParseSliceNb(clauses, variables))
	status := solver.Indet
	run := func(proof io.Writer) (err error) {
		status, err = solveWithin(s, *conflicts, proof)
		return err
	}
	if *proofFile == "" {
		err = run(io.Discard)
	} else {
		err = files.Write(*proofFile, run)
	}
	switch {
	case err != nil:
		return 0, err
	case status == solver.Unsat:
		_, err = out.WriteString("s UNSATISFIABLE\n")
		return exitUNSAT, err
	case status != solver.Sat:
		_, err = out.WriteString("s UNKNOWN\n")
		return 0, err
	}
	line := []byte("s SATISFIABLE\nv")
	for i, isTrue := range s.Model() {
		if isTrue {
			line = strconv.AppendInt(append(line, ' '), int64(i+1), 10)
		}
	}
	_, err = out.Write(append(line, " 0\n"...))
	return exitSAT, err
}

// solveWithin counts conflicts by the lines of the RUP proof, of which each gives
// one. If the budget runs out it leaves the solver running; the process then exits.
func solveWithin(s *solver.Solver, conflicts int64, proof io.Writer) (solver.Status, error) {
	lines := make(chan string, 64)
	s.Certified = conflicts > 0 || proof != io.Discard
	s.CertChan = lines
	var status solver.Status
	go func() {
		status = s.Solve()
		close(lines)
	}()
	for line := range lines {
		conflicts--
		if conflicts == 0 {
			return solver.Indet, nil
		}
		if _, err := io.WriteString(proof, line+"\n"); err != nil {
			return solver.Indet, err
		}
	}
	_, err := io.WriteString(proof, "0\n") // there is no line at all if parsing finds UNSAT
	return status, err
}

// readDIMACS reads a file that package cnf wrote, a clause a line.
func readDIMACS(path string) (clauses [][]int, variables int, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, 0, err
	}
	var store []int
	for line := range strings.Lines(string(text)) {
		if line[0] == 'c' || line[0] == 'p' {
			continue
		}
		if cap(store)-len(store) < len(line) {
			store = make([]int, 0, len(line)+1<<16)
		}
		start := len(store)
		for field := range strings.SplitSeq(strings.TrimSuffix(line, " 0\n"), " ") {
			lit, err := strconv.Atoi(field)
			if err != nil {
				return nil, 0, err
			}
			store = append(store, lit)
			variables = max(variables, lit, -lit)
		}
		clauses = append(clauses, store[start:])
	}
	return clauses, variables, nil
}

func gophersatVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range info.Deps {
			if module.Path == "github.com/crillab/gophersat" {
				return module.Version
			}
		}
	}
	return ""
}
