package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/campaign"
	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/split"
	"github.com/thetadesigns/gdesign/design"
)

func (a *app) countCommand() *cobra.Command {
	var group string
	var f batchFlags
	cmd := &cobra.Command{
		Use:   "count GRAPH HOST",
		Short: "Count the designs that a group preserves",
		Long: "Count the distinct designs that a group preserves. Isomorphic designs count separately.\n" +
			notationHelp,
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
			return a.count(cmd.Context(), problems, f)
		},
	}
	cmd.Flags().StringVar(&group, "group", "trivial", "the group that must preserve the designs")
	f.add(cmd, "problem")
	return cmd
}

func (a *app) count(ctx context.Context, problems []design.Problem, f batchFlags) error {
	settings, err := a.splitSettings(f, len(problems))
	if len(problems) == 1 {
		defer a.holdTo(f.timeout)()
	}
	for i := 0; i < len(problems) && err == nil; i++ {
		a.progress.Set("counting")
		limited, cancel := f.timeout.limit(ctx)
		var count *big.Int
		count, err = split.Count(limited, problems[i], settings)
		if err == nil {
			err = a.printCount(count)
		} else if errors.Is(err, context.DeadlineExceeded) && len(problems) > 1 {
			err = a.countTimedOut(i, problems[i])
		}
		cancel()
	}
	return a.unlessIncomplete(f, err)
}

// countTimedOut gives a problem of a list the line "unknown", so that the others can go on.
func (a *app) countTimedOut(i int, p design.Problem) error {
	a.note("gdesign: problem %d, %s: time ran out", i+1, campaign.Describe(p))
	a.raise(exitUnknown)
	_, err := fmt.Fprintln(a.stdout, design.Unknown)
	return err
}
