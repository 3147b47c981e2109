package main

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/bench"
	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/report"
	"github.com/thetadesigns/gdesign/internal/files"
)

func (a *app) reportCommand() *cobra.Command {
	var against string
	var median bool
	cmd := &cobra.Command{
		Use:     "report DIR",
		Short:   "Rank the solvers of a comparison, and plot it",
		Long:    "Read DIR/runs.csv, print the ranking, and write DIR/report.html and DIR/cactus.svg.",
		Example: "  gdesign report runs",
		Args:    arguments(1, 1),
		RunE:    func(_ *cobra.Command, args []string) error { return a.report(args[0], against, median) },
	}
	cmd.Flags().StringVar(&against, "against", "", "plot this `SOLVER` against each other one (default the best)")
	cmd.Flags().BoolVar(&median, "median", false, "add a column with the median ratio of times, which has no penalty for timeouts")
	return cmd
}

func (a *app) report(dir, against string, median bool) error {
	runs, err := parseFile(filepath.Join(dir, bench.RunsFile), bench.ReadRuns)
	if err != nil {
		return err
	}
	names, err := fs.Glob(os.DirFS(dir), bench.MachineFiles)
	if err != nil {
		return err
	}
	var machines []string
	for _, name := range names {
		text, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			return err
		}
		machines = append(machines, string(text))
	}
	summary, page := report.Summarize(runs), filepath.Join(dir, "report.html")
	cactus, err := summary.Cactus()
	if err != nil {
		return err
	}
	if err := files.Write(page, func(w io.Writer) error { return summary.WritePage(w, cactus, against, machines) }); err != nil {
		return err
	}
	if err := files.WriteText(filepath.Join(dir, "cactus.svg"), cactus); err != nil {
		return err
	}
	defer a.soundAlarms(runs)
	a.note("wrote %s", page)
	return summary.WriteTable(a.stdout, median)
}
