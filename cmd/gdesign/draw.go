package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/draw"
	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/verify"
)

type drawFlags struct {
	path           string
	record, blocks int
}

func (a *app) drawCommand() *cobra.Command {
	var f drawFlags
	cmd := &cobra.Command{
		Use:     "draw FILE",
		Short:   "Draw a design's base blocks as SVG",
		Long:    "Verify a design, and draw each base block on the orbits of the points.",
		Example: "  gdesign solve theta:3,4,5 K33 | gdesign draw - -o k33.svg",
		Args:    arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if f.record < 1 || f.blocks < 1 {
				return errors.New("--record and --blocks count from 1")
			}
			count := 0
			for rec, err := range a.records(args[0]) {
				count++
				if err != nil {
					return err
				}
				if count == f.record {
					return a.draw(cmd.Context(), args[0], rec, f)
				}
			}
			return fmt.Errorf("%s has only %d records", displayName(args[0]), count)
		},
	}
	cmd.Flags().IntVar(&f.record, "record", 1, "draw the `N`th record of the file")
	cmd.Flags().IntVar(&f.blocks, "blocks", 60, "draw at most `N` base blocks")
	addOutputFlag(cmd, &f.path)
	return cmd
}

func (a *app) draw(ctx context.Context, name string, rec design.Record, f drawFlags) error {
	if rec.Families == nil {
		return atRecord(name, rec, noDesign(rec))
	}
	err := verify.Record(ctx, rec)
	if _, invalid := errors.AsType[*verify.Fault](err); invalid {
		a.note("invalid: %v", atRecord(name, rec, err))
		a.raise(exitNone)
		return nil
	} else if err != nil {
		return err
	}
	return a.toOutput(f.path, func(w io.Writer) error {
		leftOut, err := draw.SVG(w, rec.Design(), f.blocks)
		if leftOut > 0 {
			a.note("%d base blocks are left out; --blocks draws more", leftOut)
		}
		return err
	})
}
