package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/campaign"
	"github.com/thetadesigns/gdesign/internal/files"
	"github.com/thetadesigns/gdesign/solve"
)

type spectrumFlags struct {
	edges string
	opts  solve.Options
	batch batchFlags
}

func (a *app) spectrumCommand() *cobra.Command {
	f := spectrumFlags{batch: batchFlags{timeout: timeout(2 * time.Minute)}}
	cmd := &cobra.Command{
		Use:   "spectrum {--edges A[-B] --out DIR | GRAPH}",
		Short: "Settle which orders have a design, with a certificate",
		Long: `Solve the finitely many ingredients from which every order follows, for all theta
graphs with A to B edges or for one graph, and state the theorem. With --out, the
ingredients are kept as plain records in DIR/eE.jsonl, and a killed run resumes.`,
		Example: "  gdesign spectrum theta:5,5,6\n  gdesign spectrum --edges 16-20 --out spectra\n  gdesign spectrum check spectra/e16.jsonl",
		Args:    arguments(0, 1),
		RunE:    func(cmd *cobra.Command, args []string) error { return a.spectrum(cmd, args, f) },
	}
	cmd.Flags().StringVar(&f.edges, "edges", "", "all theta graphs with `A-B` edges")
	addSeedFlag(cmd, &f.opts.Seed)
	f.batch.add(cmd, "ingredient")
	cmd.AddCommand(&cobra.Command{
		Use:   "check FILE...",
		Short: "Check certificates, with no search",
		Long: `Derive each certificate's graphs and ingredients afresh, verify every record, name
any that is missing, and state what is proved. It exits 1 if there is a gap.`,
		Example: "  gdesign spectrum check spectra/e*.jsonl",
		Args:    arguments(1, math.MaxInt),
		RunE:    a.checkSpectra,
	})
	return cmd
}

func (a *app) spectrum(cmd *cobra.Command, args []string, f spectrumFlags) error {
	if (f.edges == "") == (len(args) == 0) {
		return usageError(cmd, args)
	}
	name, targets, err := a.spectrumTargets(args, f.edges)
	if err != nil {
		return err
	}
	settings, err := a.batchSettings(f.batch)
	if err != nil {
		return err
	}
	if settings.Dir == "" {
		if f.edges != "" || f.batch.shard != "" {
			return errors.New("--edges and --shard need --out DIR, for the certificates")
		}
		dir, remove, err := files.Scratch()
		if err != nil {
			return err
		}
		defer remove() // only the theorem was asked for
		settings.Dir = dir
	}
	f.opts.Jobs = a.jobs
	findings, left, err := campaign.Spectrum(cmd.Context(), name, targets, f.opts, settings)
	if err != nil {
		return err
	}
	if left > 0 {
		a.noteLeft(f.batch, left)
	}
	return a.state(findings, exitUnknown)
}

func (a *app) spectrumTargets(args []string, edges string) (name string, targets []campaign.Target, err error) {
	if len(args) == 1 {
		g, err := a.graph(args[0])
		return fmt.Sprintf("%.60s", g), []campaign.Target{campaign.GraphTarget(g)}, err
	}
	const fewest, most = 5, 200
	low, high, isRange := strings.Cut(edges, "-")
	if !isRange {
		high = low
	}
	from, errFrom := strconv.Atoi(strings.TrimSpace(low))
	to, errTo := strconv.Atoi(strings.TrimSpace(high))
	if errFrom != nil || errTo != nil || from < fewest || from > to || to > most {
		return "", nil, fmt.Errorf("--edges %q must be a number or a rising range such as 16-20, within %d to %d", edges, fewest, most)
	}
	targets, err = campaign.ThetaTargets(from, to)
	return fmt.Sprintf("--edges %d-%d", from, to), targets, err
}

func (a *app) checkSpectra(cmd *cobra.Command, names []string) error {
	for _, name := range names {
		a.progress.Set("checking " + name)
		findings, err := campaign.Check(cmd.Context(), name, a.records(name))
		if cmd.Context().Err() != nil {
			return cmd.Context().Err()
		}
		if err != nil {
			a.fail(err)
		} else if err := a.state(findings, exitNone); err != nil {
			return err
		}
	}
	return nil
}

// state prints theorems, and raises the given code for one with a gap.
func (a *app) state(findings []campaign.Finding, gap exitCode) error {
	for _, finding := range findings {
		if !finding.Passes() {
			a.raise(gap)
		}
		if _, err := fmt.Fprint(a.stdout, finding); err != nil {
			return err
		}
	}
	return nil
}
