package main

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/campaign"
	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/verify"
)

func (a *app) verifyCommand() *cobra.Command {
	var f resultFlags
	var list listFlags
	var group string
	cmd := &cobra.Command{
		Use:   "verify FILE...",
		Short: "Check designs",
		Long: `Check each design in the files, which hold JSON records or the text form; - is
standard input. A fault is named by its first block or edge. A bare list of blocks, as
rows, columns, rounds or an incidence matrix, needs --graph and --host. It gets a verdict
only if just one layout fits it; otherwise the message names the --layout that settles it.

With --format, --expand, --number-from or -o, the valid designs are written out in place of the verdicts.`,
		Example: `  gdesign verify paper-designs
  gdesign verify design.txt --format latex
  gdesign verify blocks.csv --graph K3 --host K7
  gdesign verify base-blocks.txt --graph K3 --host K13 --group Z13`,
		Args: arguments(1, math.MaxInt),
		RunE: func(cmd *cobra.Command, names []string) error {
			debug.SetGCPercent(25) // the heap is one large design, with no pointers to trace
			rewrite := cmd.Flags().Changed("format") || cmd.Flags().Changed("number-from") || f.expand || f.path != ""
			given, err := a.given(list, group)
			if err != nil {
				return err
			}
			return a.withResults(cmd.Context(), f, func(out *results) error {
				for _, name := range names {
					if err := a.verifyFile(cmd.Context(), name, a.recordsOf(name, given), out, rewrite); err != nil {
						return err
					}
				}
				return nil
			})
		},
	}
	list.add(cmd)
	cmd.Flags().StringVar(&group, "group", "",
		"the `GROUP` of base blocks that state none; any other design must be preserved by it")
	f.add(cmd)
	return cmd
}

func (a *app) verifyFile(
	ctx context.Context,
	name string,
	records iter.Seq2[design.Record, error],
	out *results,
	rewrite bool,
) error {
	verdicts := a.stdout
	if rewrite {
		verdicts = a.stderr
	}
	for rec, err := range records {
		if err == nil && rec.Families == nil && rec.Status != design.Found {
			err = atRecord(name, rec, noDesign(rec))
		}
		if err != nil {
			a.fail(err)
			continue
		}
		a.progress.Set("verifying " + campaign.Describe(rec.Problem))
		err = verify.Record(ctx, rec)
		switch _, invalid := errors.AsType[*verify.Fault](err); {
		case invalid:
			a.raise(exitNone)
			_, err = fmt.Fprintf(verdicts, "invalid: %s: %v\n",
				campaign.Describe(rec.Problem), atRecord(name, rec, err))
		case err != nil:
		case rec.Status == design.None || rec.Status == design.Unknown:
			a.fail(atRecord(name, rec, fmt.Errorf("the record holds a valid design, but its status is %s", rec.Status)))
		case rewrite:
			err = out.write(rec)
		default:
			_, err = fmt.Fprintf(verdicts, "valid: %s\n", campaign.Describe(rec.Problem))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func noDesign(rec design.Record) error {
	if rec.Status != "" {
		return fmt.Errorf("the record holds no design: its status is %s", rec.Status)
	}
	return errors.New(`the record holds no design: it has no "families"`)
}
