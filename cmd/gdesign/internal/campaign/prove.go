package campaign

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/batch"
	"github.com/thetadesigns/gdesign/construct"
	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/files"
	"github.com/thetadesigns/gdesign/solve"
)

// A Proving is a run that plans a proof for each of some graphs, each as a job.
type Proving struct {
	batch.Settings
	Targets []Target
	Options solve.Options
	Known   []design.Record // results to start from
	Status  func(string)
}

// A proved is a job's result.
type proved struct {
	Certificate string `json:"certificate"`
	IsSettled   bool   `json:"settled"`
}

// Prove is like [Spectrum], for any graphs.
func Prove(ctx context.Context, run Proving) (findings []Finding, left int, err error) {
	var problems []design.Problem
	outputs := []string{tableFile, TheoremsFile}
	for _, target := range run.Targets {
		if _, err := construct.Ingredients(target.Graphs[0]); err != nil {
			return nil, 0, err
		}
		problems = append(problems, design.Problem{Graph: target.Graphs[0]})
		outputs = append(outputs, target.File)
	}
	if len(problems) > 1 {
		run.Options.Jobs = 1
		run.Status = nil
	} else {
		run.Progress = nil
	}
	b := &batch.Batch[proved]{
		Settings: run.Settings,
		Identity: Identify(fmt.Sprint("spectrum --seed ", run.Options.Seed), problems, 1),
		Outputs:  outputs,
		Do:       func(ctx context.Context, job int) (proved, error) { return run.prove(ctx, run.Targets[job]) },
		Save: func(p proved) ([]byte, bool, error) {
			line, err := json.Marshal(p)
			return line, !p.IsSettled, err
		},
		Load: batch.LoadJSON[proved],
		Stale: func(line []byte) bool {
			p, _ := batch.LoadJSON[proved](line)
			return !p.IsSettled && run.Known != nil && !run.Collect
		},
	}
	if err := b.Run(ctx); err != nil {
		return nil, 0, err
	}
	// A shard beyond the graphs looks for leaves with a seed of its own, for the shard
	// that has the job. It ends when those settle the graph.
	if job := (run.Shard.Index - 1) % len(problems); run.Shard.Index > len(problems) && !run.Collect {
		run.Options.Seed += uint64(run.Shard.Index) << 32
		if _, err := run.prove(ctx, run.Targets[job]); err != nil {
			return nil, 0, err
		}
	}
	left, err = b.Missing()
	if left > 0 || err != nil {
		return nil, left, err
	}
	findings, err = conclude(ctx, run.Targets, run.Settings, func(job int) error {
		p, err := b.Result(job)
		if err != nil {
			return err
		}
		return files.WriteText(filepath.Join(run.Dir, run.Targets[job].File), p.Certificate)
	})
	return findings, 0, err
}

func (run Proving) prove(ctx context.Context, target Target) (proved, error) {
	limited, cancel := Limit(ctx, run.Timeout)
	defer cancel()
	leaves := leafLogs{
		dir:   filepath.Join(run.Dir, "journal", strings.TrimSuffix(target.File, ".jsonl")),
		own:   rand.Text(),
		read:  map[string]int{},
		known: run.Known,
	}
	var text bytes.Buffer
	prover := construct.Prover{Options: run.Options, Keep: leaves.keep, Recall: leaves.recall, Status: run.Status}
	if err := cmp.Or(prover.Prove(limited, target.Graphs[0], &text), ctx.Err()); err != nil {
		return proved{}, err
	}
	findings, err := Check(ctx, "", text.Bytes(), design.Notation{})
	if err != nil {
		return proved{}, err
	}
	if findings[0].invalid {
		return proved{}, fmt.Errorf("the certificate for %v fails its check: %s",
			target.Graphs[0], findings[0].notes[0])
	}
	return proved{text.String(), findings[0].Passes()}, nil
}

// leafLogs are the results of one graph's searches, as records. Each process appends to a file of its own.
type leafLogs struct {
	dir, own string
	read     map[string]int // bytes of each
	known    []design.Record
}

func (l *leafLogs) keep(rec design.Record) error {
	var line bytes.Buffer
	if err := errors.Join(rec.Write(&line, design.JSON), os.MkdirAll(l.dir, 0o777)); err != nil {
		return err
	}
	file, err := os.OpenFile(filepath.Join(l.dir, l.own), os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(line.Bytes())
	return errors.Join(err, file.Close())
}

func (l *leafLogs) recall() ([]design.Record, error) {
	records := slices.Clone(l.known)
	l.known = nil
	logs, err := os.ReadDir(l.dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	for _, log := range logs {
		if log.Name() == l.own {
			continue
		}
		text, err := os.ReadFile(filepath.Join(l.dir, log.Name()))
		if err != nil {
			return nil, err
		}
		whole := text[:bytes.LastIndexByte(text, '\n')+1]
		for line := range bytes.Lines(whole[min(l.read[log.Name()], len(whole)):]) {
			if rec, err := ReadResult(line); err == nil { // a damaged line is searched for again
				records = append(records, rec)
			}
		}
		l.read[log.Name()] = len(whole)
	}
	return records, nil
}
