package campaign

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/batch"
	"github.com/thetadesigns/gdesign/construct"
	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/files"
	"github.com/thetadesigns/gdesign/solve"
)

const tableFile = "spectra.tsv"

// A Target is a set of graphs that share a certificate file.
type Target struct {
	File   string
	Graphs []design.Graph
}

// ThetaTargets returns a target for the theta graphs of each size in a range.
func ThetaTargets(from, to int) ([]Target, error) {
	var targets []Target
	for edges := from; edges <= to; edges++ {
		graphs, err := construct.Thetas(edges)
		if err != nil {
			return nil, err
		}
		targets = append(targets, Target{fmt.Sprintf("e%d.jsonl", edges), graphs})
	}
	return targets, nil
}

// GraphTarget returns the target for one graph.
func GraphTarget(g design.Graph) Target {
	return Target{files.Slug(g.String()) + ".jsonl", []design.Graph{g}}
}

// Spectrum solves the targets' ingredients. Once the folder holds them all, it
// writes each certificate and a table of them, and returns what they prove.
// Until then it returns the number of ingredients that are left.
func Spectrum(ctx context.Context, name string, targets []Target, opts solve.Options, settings batch.Settings) (findings []Finding, left int, err error) {
	var problems []design.Problem
	starts, outputs := []int{0}, []string{tableFile}
	for _, target := range targets {
		var hosts []design.Host // they depend only on what a target's graphs share
		if hosts, err = construct.Ingredients(target.Graphs[0]); err != nil {
			return nil, 0, err
		}
		for _, g := range target.Graphs {
			for _, h := range hosts {
				problems = append(problems, design.Problem{Graph: g, Host: h})
			}
		}
		starts, outputs = append(starts, len(problems)), append(outputs, target.File)
	}
	b := Solve(problems, solve.Auto(), opts, settings)
	b.Identity.Command, b.Outputs = fmt.Sprintf("spectrum %s --seed %d", name, opts.Seed), outputs
	solveOne := b.Do
	b.Do = func(ctx context.Context, job int) (design.Record, error) {
		rec, err := solveOne(ctx, job)
		rec.GroupName = "" // a certificate holds only what can be checked
		return rec, err
	}
	if err := b.Run(ctx); err != nil {
		return nil, 0, err
	}
	if left, err = b.Missing(); left > 0 || err != nil {
		return nil, left, err
	}
	found, rows := make([][]Finding, len(targets)), make([]string, len(targets))
	var checks errgroup.Group
	checks.SetLimit(cmp.Or(settings.Workers, runtime.GOMAXPROCS(0)))
	for i, target := range targets {
		checks.Go(func() (err error) {
			if err = Gather(b, target.File, starts[i], starts[i+1]); err == nil {
				found[i], rows[i], err = checkWritten(ctx, settings.Dir, target)
			}
			return err
		})
	}
	if err := checks.Wait(); err != nil {
		return nil, 0, err
	}
	table := "file\tgraphs\tsettled\tspectrum\tsha256\n" + strings.Join(rows, "")
	return slices.Concat(found...), 0, files.WriteText(filepath.Join(settings.Dir, tableFile), table)
}

// checkWritten checks a certificate as it stands in its file, and returns its row of the table.
func checkWritten(ctx context.Context, dir string, target Target) ([]Finding, string, error) {
	text, err := os.ReadFile(filepath.Join(dir, target.File))
	if err != nil {
		return nil, "", err
	}
	findings, err := Check(ctx, target.File, design.ReadRecords(bytes.NewReader(text)))
	if err != nil {
		return nil, "", err
	}
	f := findings[0]
	return findings, fmt.Sprintf("%s\t%d\t%d\t%s\t%x\n", target.File, len(target.Graphs), f.settled(), strings.Join(f.statements(), " | "), sha256.Sum256(text)), nil
}
