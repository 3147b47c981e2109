package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"maps"
	"math/big"
	"slices"

	"github.com/spf13/cobra"

	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/split"
	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/classes"
	"github.com/thetadesigns/gdesign/verify"
)

type classifyFlags struct {
	group, from string
	count       bool
	list        listFlags
	batch       batchFlags
	results     resultFlags
}

func (a *app) classifyCommand() *cobra.Command {
	var f classifyFlags
	cmd := &cobra.Command{
		Use:   "classify {GRAPH HOST | --from FILE}",
		Short: "List designs up to isomorphism",
		Long: `Write one design of each isomorphism class, with the order of its automorphism group.
A table of the classes by that order goes to standard error.
` + notationHelp,
		Example: `  gdesign classify K3 K13
  gdesign classify K3 K31 --group Z31 --count
  gdesign classify --from paper-designs --count`,
		RunE: func(cmd *cobra.Command, args []string) error { return a.classify(cmd, args, f) },
	}
	cmd.Flags().StringVar(&f.group, "group", "trivial", "list only the classes that have a member with this group")
	cmd.Flags().StringVar(&f.from, "from", "", "keep the first design of each class among those in `FILE`")
	cmd.Flags().BoolVar(&f.count, "count", false, "print only the number of classes")
	f.list.add(cmd)
	f.batch.add(cmd, "problem")
	f.results.add(cmd)
	return cmd
}

func (a *app) classify(cmd *cobra.Command, args []string, f classifyFlags) error {
	switch changed := cmd.Flags().Changed; {
	case f.from == "" && len(args) != 2 || f.from != "" && len(args) != 0:
		return usageError(cmd, args)
	case f.from != "" && (changed("group") || changed("out")):
		return errors.New("--from sorts the designs of a file, and takes no --group or --out")
	case f.from == "" && f.list != listFlags{}:
		return errors.New("--graph, --host and --layout are for the file of --from")
	case f.count && (changed("format") || changed("expand") || changed("output") || changed("number-from")):
		return errors.New("--count prints one number, and takes no --format, --expand, --number-from or -o")
	}
	var problems []design.Problem
	if f.from == "" {
		var err error
		problems, err = a.problems(args, f.group)
		if err != nil {
			return err
		}
		if problems[0].Group == nil {
			return errors.New("a classification needs a definite group, not auto")
		}
	}
	given, err := a.given(f.list, "")
	if err != nil {
		return err
	}
	settings, err := a.splitSettings(f.batch, len(problems))
	if err != nil {
		return err
	}
	if len(problems) <= 1 {
		defer a.holdTo(f.batch.timeout)()
	}
	return a.withResults(cmd.Context(), f.results, func(out *results) error {
		if f.from != "" {
			ctx, cancel := f.batch.timeout.limit(cmd.Context())
			defer cancel()
			return a.listClasses(a.distinct(ctx, f.from, given), f.count, out)
		}
		for i, p := range problems {
			ctx, cancel := f.batch.timeout.limit(cmd.Context())
			err := a.listClasses(split.Classify(ctx, p, settings), f.count, out)
			cancel()
			if errors.Is(err, context.DeadlineExceeded) && len(problems) > 1 && f.count {
				err = a.countTimedOut(i, p)
			}
			if err != nil {
				return a.unlessIncomplete(f.batch, err)
			}
		}
		return nil
	})
}

// distinct yields the first design of each class in a file, and reports the records that hold no valid design.
func (a *app) distinct(ctx context.Context, name string, given design.Given) iter.Seq2[design.Record, error] {
	return func(yield func(design.Record, error) bool) {
		var sieve classes.Sieve
		for rec, err := range a.recordsOf(name, given) {
			if err != nil {
				a.fail(err)
				continue
			}
			rec.Automorphisms, err = sift(ctx, &sieve, rec)
			switch {
			case ctx.Err() != nil:
				yield(rec, ctx.Err())
				return
			case err != nil:
				a.fail(atRecord(name, rec, err))
			case rec.Automorphisms != nil && !yield(rec, nil):
				return
			}
		}
	}
}

// sift verifies a record, and returns the order of its design's group if its class is new.
func sift(ctx context.Context, sieve *classes.Sieve, rec design.Record) (*big.Int, error) {
	if rec.Status == design.None || rec.Status == design.Unknown || rec.Families == nil && rec.Status != design.Found {
		return nil, noDesign(rec)
	}
	if err := verify.Record(ctx, rec); err != nil {
		return nil, err
	}
	whole, err := verify.Expand(ctx, rec.Design())
	if err != nil {
		return nil, err
	}
	var known design.Group
	if len(rec.Families) == 1 {
		known = rec.Families[0].Group
	}
	return sieve.Add(ctx, whole, known)
}

// listClasses writes the records, or their number, and then the table.
func (a *app) listClasses(records iter.Seq2[design.Record, error], countOnly bool, out *results) error {
	byOrder := map[string]int{}
	total := int64(0)
	a.progress.Set("classifying")
	for rec, err := range records {
		if err == nil && !countOnly {
			err = out.write(rec)
		}
		if err != nil {
			return err
		}
		if rec.Automorphisms != nil {
			byOrder[rec.Automorphisms.String()]++
			total++
		}
	}
	if a.code == exitFailure {
		return nil // some of the file is unread, so a number would mislead
	}
	orders := slices.SortedFunc(maps.Keys(byOrder), func(x, y string) int {
		return cmp.Or(len(x)-len(y), cmp.Compare(x, y))
	})
	table := fmt.Sprintf("%14s  %s\n", "automorphisms", "classes")
	for _, order := range orders {
		table += fmt.Sprintf("%14s  %7d\n", order, byOrder[order])
	}
	a.note("%s%14s  %7d", table, "all", total)
	if countOnly {
		return a.printCount(big.NewInt(total))
	}
	return nil
}
