package campaign

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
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

// A finished folder of spectra has a row for each certificate in tableFile, and a line for each graph in TheoremsFile.
const (
	tableFile    = "spectra.tsv"
	TheoremsFile = "theorems.json"
)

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

// GraphTargets returns a target for each graph. Among several, a file's name ends in a hash of the
// edges, since the letters and digits of two names may be the same. A graph that comes again is left out.
func GraphTargets(graphs []design.Graph) (targets []Target) {
	isTaken := map[string]bool{}
	for _, g := range graphs {
		name := cmp.Or(files.Slug(g.String()), "graph")
		if len(graphs) > 1 || thetaFile.MatchString(name+".jsonl") {
			name += fmt.Sprintf("-%.4x", sha256.Sum256(fmt.Append(nil, g.Order(), g.Edges())))
		}
		if !isTaken[name] {
			isTaken[name] = true
			targets = append(targets, Target{name + ".jsonl", []design.Graph{g}})
		}
	}
	return targets
}

// Spectrum solves the ingredients of the targets' proofs by triple systems, each as a job. Once the folder
// holds them all, it writes each certificate and a table of them, and returns what they prove.
// Until then it returns the number of ingredients that are left.
func Spectrum(
	ctx context.Context,
	name string,
	targets []Target,
	opts solve.Options,
	settings batch.Settings,
) (findings []Finding, left int, err error) {
	var problems []design.Problem
	starts, outputs := []int{0}, []string{tableFile}
	for _, target := range targets {
		var hosts []design.Host // they depend only on what a target's graphs share
		hosts, err = construct.Ingredients(target.Graphs[0])
		if err != nil {
			return nil, 0, err
		}
		for _, g := range target.Graphs {
			for _, h := range hosts {
				problems = append(problems, design.Problem{Graph: g, Host: h})
			}
		}
		starts = append(starts, len(problems))
		outputs = append(outputs, target.File)
	}
	b := Solve(problems, solve.Auto(), opts, settings)
	b.Identity.Command = ingredientsCommand(name, opts.Seed)
	b.Outputs = outputs
	solveOne := b.Do
	b.Do = func(ctx context.Context, job int) (design.Record, error) {
		rec, err := solveOne(ctx, job)
		rec.GroupName = "" // a certificate holds only what can be checked
		return rec, err
	}
	if err := b.Run(ctx); err != nil {
		return nil, 0, err
	}
	left, err = b.Missing()
	if left > 0 || err != nil {
		return nil, left, err
	}
	findings, err = conclude(ctx, targets, settings, func(i int) error {
		return Gather(b, targets[i].File, starts[i], starts[i+1])
	})
	return findings, 0, err
}

func ingredientsCommand(name string, seed uint64) string {
	return fmt.Sprintf("spectrum %s --seed %d", name, seed)
}

// WasBegunByIngredients reports whether a folder is one of [Spectrum], and not of [Prove].
func WasBegunByIngredients(name string, seed uint64, dir string) bool {
	id, _ := batch.IdentityOf(dir)
	return id.Command == ingredientsCommand(name, seed)
}

// SuitsIngredients reports whether a graph is for [Spectrum]: if it is a theta graph for
// which that is known to suffice, and its folder was not begun in another way.
func SuitsIngredients(g design.Graph, dir string) bool {
	const fewestEdges = 10
	_, isTheta := g.ThetaPaths()
	_, isBegun := batch.IdentityOf(dir)
	return isTheta && g.Size() >= fewestEdges && !isBegun
}

// conclude writes each certificate, checks it as it stands in its file, and writes what they prove.
func conclude(
	ctx context.Context,
	targets []Target,
	settings batch.Settings,
	write func(target int) error,
) ([]Finding, error) {
	found := make([][]Finding, len(targets))
	rows := make([]string, len(targets))
	lines := make([]bytes.Buffer, len(targets))
	var checks errgroup.Group
	checks.SetLimit(cmp.Or(settings.Workers, runtime.GOMAXPROCS(0)))
	for i, target := range targets {
		checks.Go(func() error {
			path := filepath.Join(settings.Dir, target.File)
			if err := write(i); err != nil {
				return err
			}
			text, err := os.ReadFile(path)
			if err != nil {
				return err
			}
			found[i], err = Check(ctx, path, text, design.Notation{})
			if err != nil {
				return err
			}
			f := found[i][0]
			rows[i] = fmt.Sprintf("%s\t%d\t%d\t%s\t%x\n",
				target.File, len(target.Graphs), f.settled(), strings.Join(f.statements(), " | "), sha256.Sum256(text))
			f.File = target.File
			return WriteJSON(&lines[i], []Finding{f})
		})
	}
	if err := checks.Wait(); err != nil {
		return nil, err
	}
	var theorems strings.Builder
	for _, line := range lines {
		theorems.Write(line.Bytes())
	}
	return slices.Concat(found...), errors.Join(
		files.WriteText(filepath.Join(settings.Dir, tableFile),
			"file\tgraphs\tsettled\tspectrum\tsha256\n"+strings.Join(rows, "")),
		files.WriteText(filepath.Join(settings.Dir, TheoremsFile), theorems.String()))
}

// WriteJSON writes a line for each theorem.
func WriteJSON(w io.Writer, findings []Finding) (err error) {
	out := json.NewEncoder(w)
	out.SetEscapeHTML(false)
	for _, f := range findings {
		for _, s := range f.Statements() {
			err = cmp.Or(err, out.Encode(s))
		}
	}
	return err
}
