package main

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/thetadesigns/gdesign/design"
)

// demandFlags ask for a packing, a covering or rounds.
type demandFlags struct {
	packing, covering bool
	blocks, rounds    string
}

func (f *demandFlags) add(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.packing, "packing", false, "cover no edge too often, with the most blocks")
	cmd.Flags().BoolVar(&f.covering, "covering", false, "cover no edge too seldom, with the fewest blocks")
	cmd.Flags().StringVar(&f.blocks, "blocks", "",
		"the number `B` of blocks: at least in a packing, at most in a covering; exactly to count, classify or encode")
	cmd.Flags().StringVar(&f.rounds, "rounds", "",
		"`R` rounds that each hold every point once; most; or all, which use every edge")
	cmd.MarkFlagsMutuallyExclusive("packing", "covering")
	cmd.MarkFlagsMutuallyExclusive("blocks", "rounds")
	choices(cmd, "rounds", "most", "all")
}

func (f demandFlags) demand() (d design.Demand, err error) {
	d.InRounds = f.rounds != ""
	if f.covering {
		d.Kind = design.Covering
	} else if f.packing || d.InRounds {
		d.Kind = design.Packing
	}
	switch size := f.blocks + f.rounds; {
	case f.blocks != "" && d.Kind == design.Decomposition:
		return d, errors.New("--blocks needs --packing or --covering")
	case f.covering && (f.rounds == "most" || f.rounds == "all"):
		return d, fmt.Errorf("--covering takes a number of --rounds, and not %s", f.rounds)
	case f.rounds == "all": // a packing that uses every edge is a decomposition
		d.Kind = design.Decomposition
	case size != "" && f.rounds != "most":
		d.Size, err = strconv.Atoi(size)
		if err != nil || d.Size < 1 {
			return d, fmt.Errorf("--blocks takes a whole number from 1, and --rounds that, most or all; not %q", size)
		}
	}
	return d, nil
}

// sizeInWords tells how good a packing or a covering is.
func sizeInWords(rec design.Record) string {
	text := rec.Host.Demand().String()
	switch {
	case rec.Optimal:
		return "an optimal " + text
	case rec.Bound > 0:
		return fmt.Sprintf("a %s, and the bound is %d", text, rec.Bound)
	}
	return "a " + text
}
