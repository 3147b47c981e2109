package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/thetadesigns/gdesign/solve"
)

func (a *app) countCommand() *cobra.Command {
	var group string
	var limit timeout
	cmd := &cobra.Command{
		Use:     "count GRAPH HOST",
		Short:   "Count the designs that a group preserves",
		Long:    "Count the distinct designs that a group preserves. Isomorphic designs count separately.\n" + notationHelp,
		Example: "  gdesign count K3 K9\n  gdesign count K4 K49 --group Z49",
		Args:    arguments(2, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			problems, err := a.problems(args, group)
			if err != nil {
				return err
			}
			if problems[0].Group == nil {
				return errors.New("a count needs a definite group, not auto")
			}
			ctx, cancel := limit.limit(cmd.Context())
			defer cancel()
			a.progress.Set("counting")
			for _, p := range problems {
				count, err := solve.Count(ctx, p, solve.Options{Jobs: a.jobs})
				if err == nil {
					err = a.printCount(count)
				}
				if err != nil {
					return err
				}
			}
			return nil
		},
	}
	cmd.Flags().StringVar(&group, "group", "trivial", "the group that must preserve the designs")
	limit.add(cmd, "")
	return cmd
}
