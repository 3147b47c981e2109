package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/thetadesigns/gdesign/dlx"
)

func (a *app) coverCommand() *cobra.Command {
	var count bool
	var limit timeout
	var cfg dlx.Config
	cmd := &cobra.Command{
		Use:   "cover FILE",
		Short: "Solve or count an exact cover problem in Knuth's format",
		Long: `Solve an exact cover problem in the format of Knuth's DLX programs, with secondary
items and colours. It prints one solution, an option a line, or "no solution".`,
		Example: "  gdesign encode K3 K15 --group Z15 --to dlx | gdesign cover - --count",
		Args:    arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			problem, err := parseFile(args[0], dlx.Read)
			if err != nil {
				return err
			}
			ctx, cancel := limit.limit(cmd.Context())
			defer cancel()
			a.progress.Set("searching")
			search := problem.First
			if cfg.Jobs = a.jobs; count {
				search = problem.Count
			}
			result, err := search(ctx, cfg)
			if err != nil {
				return err
			}
			if count {
				return a.printCount(result.Count)
			}
			text := ""
			for _, option := range result.Solution {
				text += problem.OptionText(option) + "\n"
			}
			if result.Count == 0 {
				text = "no solution\n"
				a.raise(exitNone)
			}
			_, err = io.WriteString(a.stdout, text)
			return err
		},
	}
	cmd.Flags().BoolVar(&count, "count", false, "print the number of solutions")
	cmd.Flags().BoolVar(&cfg.Restarts, "restarts", false, "search in random order with restarts, which suits problems with many solutions")
	addSeedFlag(cmd, &cfg.Seed)
	limit.add(cmd, "")
	return cmd
}
