package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/bench"
	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/report"
	"github.com/thetadesigns/gdesign/solve"
)

type benchFlags struct {
	plan      bench.Plan
	megabytes uint32
	batch     batchFlags
}

func (a *app) benchCommand() *cobra.Command {
	f := benchFlags{batch: batchFlags{timeout: timeout(10 * time.Second)}}
	cmd := &cobra.Command{
		Use:   "bench SUITE --out DIR",
		Short: "Compare solvers on a suite of problems",
		Long: `Run each solver on each problem of SUITE, a file of records or a built-in name, and
write DIR/runs.csv. Each run has its own process and one core. It exits 1 for a
wrong answer or a disagreement, and 2 if a solver fails; timeouts are only data.`,
		Example: "  gdesign bench smoke --solvers auto,dlx,gophersat --timeout 10s --out runs\n  gdesign report runs",
		Args:    arguments(1, 1),
		RunE:    func(cmd *cobra.Command, args []string) error { return a.bench(cmd, args[0], f) },
	}
	cmd.Flags().StringSliceVar(&f.plan.Solvers, "solvers", []string{"auto"}, "the solvers, separated by commas")
	cmd.Flags().IntVar(&f.plan.Seeds, "seeds", 1, "run the seeds 1 to `N`")
	cmd.Flags().Uint32Var(&f.megabytes, "memory", 4096, "memory limit for each run in `MB`, on Linux; 0 for none")
	f.batch.add(cmd, "run")
	choices(cmd, "solvers", solve.Names()...)
	return cmd
}

func (f benchFlags) check() error {
	const mostSeeds = 10_000
	switch {
	case f.batch.dir == "":
		return errors.New("bench needs --out DIR")
	case f.batch.timeout == 0:
		return errors.New("bench needs a --timeout above 0, since PAR-2 rests on it")
	case f.plan.Seeds < 1 || f.plan.Seeds > mostSeeds:
		return fmt.Errorf("--seeds must be from 1 to %d", mostSeeds)
	case len(f.plan.Solvers) == 0:
		return errors.New("--solvers names no solver")
	}
	for i, name := range f.plan.Solvers {
		if slices.Contains(f.plan.Solvers[:i], name) {
			return fmt.Errorf("--solvers names %s twice", name)
		}
		if _, err := lookupSolver(name); err != nil && !f.batch.collect {
			return err
		}
	}
	return nil
}

func (a *app) bench(cmd *cobra.Command, suite string, f benchFlags) error {
	settings, errSettings := a.batchSettings(f.batch)
	self, errSelf := os.Executable()
	if err := errors.Join(f.check(), errSettings, errSelf); err != nil {
		return err
	}
	f.plan.Suite = a.suite(cmd, suite)
	if a.code == exitFailure {
		return nil
	}
	f.plan.Memory = uint64(f.megabytes) << 20
	f.plan.Version = version()
	f.plan.Child = []string{self, benchRun}
	runs, left, err := bench.Execute(cmd.Context(), f.plan, settings)
	if err != nil {
		return err
	}
	defer a.soundAlarms(runs)
	if left > 0 {
		a.noteLeft(f.batch, left)
		return nil
	}
	return report.Summarize(runs).WriteTable(a.stdout, false)
}

func (a *app) soundAlarms(runs []bench.Run) {
	wrong, failed := bench.Alarms(runs)
	for _, line := range failed {
		a.note("%s", line)
		a.raise(exitFailure)
	}
	for _, line := range wrong {
		a.note("%s", line)
		a.raise(exitNone)
	}
}

// benchRun names the hidden command that is the process of one run.
const benchRun = "bench-run"

func (a *app) benchRunCommand() *cobra.Command {
	return &cobra.Command{Use: benchRun, Hidden: true, RunE: func(cmd *cobra.Command, _ []string) error {
		return bench.Serve(cmd.Context(), os.Stdin, a.stdout, lookupSolver)
	}}
}
