package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/batch"
	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/campaign"
	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/split"
	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/files"
	"github.com/thetadesigns/gdesign/solve"
)

func (a *app) solveBatch(
	ctx context.Context,
	problems []design.Problem,
	solver solve.Solver,
	f solveFlags,
	out *results,
) error {
	settings, err := a.batchSettings(f.batch)
	if err != nil {
		return err
	}
	return a.runSolves(ctx, campaign.Solve(problems, solver, f.opts, settings), problems, f, out)
}

// solveInPieces runs one problem as a batch of one job, whose pieces are another batch.
func (a *app) solveInPieces(
	ctx context.Context,
	p design.Problem,
	solver solve.Solver,
	f solveFlags,
	out *results,
) error {
	settings, err := a.splitSettings(f.batch, 1)
	if err != nil {
		return err
	}
	b := campaign.Solve([]design.Problem{p}, solver, f.opts, settings.Settings)
	b.Shard = batch.Shard{}
	b.Collect = b.Collect && !split.Begun(b.Dir)
	b.Progress = nil
	f.opts.Trace = a.showAttempt
	problem := split.Problem{Problem: p, Solver: solver, Options: f.opts, Command: b.Identity.Command}
	b.Do = func(ctx context.Context, _ int) (design.Record, error) {
		ctx, cancel := f.batch.timeout.limit(ctx)
		defer cancel()
		rec, err := problem.Solve(ctx, settings)
		if errors.Is(err, context.DeadlineExceeded) {
			err = &split.Incomplete{TimedOut: true}
		}
		return rec, err
	}
	err = a.runSolves(ctx, b, []design.Problem{p}, f, out)
	lack, isIncomplete := errors.AsType[*split.Incomplete](err)
	if !isIncomplete || f.batch.shard != "" && !lack.TimedOut {
		return a.unlessIncomplete(f.batch, err)
	}
	// This result is not kept as the job's, so the same command goes on.
	rec, err := problem.Record(ctx, solve.Answer{Status: design.Unknown, Reason: lack.Error()})
	if err == nil && f.batch.shard == "" {
		err = files.Write(filepath.Join(b.Dir, campaign.ResultsFile), func(w io.Writer) error {
			return rec.Write(w, design.JSON)
		})
	}
	if err != nil {
		return err
	}
	return out.writeOne(rec)
}

func (a *app) runSolves(
	ctx context.Context,
	b *batch.Batch[design.Record],
	problems []design.Problem,
	f solveFlags,
	out *results,
) error {
	tally := map[design.Status]int{}
	b.Emit = func(job int, rec design.Record, err error) error {
		if _, isIncomplete := errors.AsType[*split.Incomplete](err); isIncomplete {
			return err
		} else if err != nil {
			a.fail(fmt.Errorf("problem %d, %s: %w", job+1, campaign.Describe(problems[job]), err))
			return nil
		}
		tally[rec.Status]++
		if f.opts.ProofDir != "" && campaign.LacksProof(rec, f.opts.ProofDir) {
			a.note("gdesign: warning: problem %d has no proof in %s; the same command without --collect makes one",
				job+1, f.opts.ProofDir)
		}
		return out.writeAsAsked(rec, problems[job])
	}
	if campaign.MayImprove(problems) { // the best so far is written, however the search ends
		out.ctx = context.WithoutCancel(ctx)
	}
	if err := b.Run(ctx); err != nil {
		return err
	}
	a.note("%d found, %d none, %d unknown (%.3f s)",
		tally[design.Found], tally[design.None], tally[design.Unknown], a.progress.Elapsed().Seconds())
	if b.Dir == "" {
		return nil
	}
	left, err := b.Missing()
	// An interrupted search for the best has given its result all the same, and the same command goes on from it.
	hasAll := ctx.Err() != nil && f.batch.shard == ""
	if left > 0 && !hasAll || err != nil {
		a.noteLeft(f.batch, left)
		return err
	}
	return campaign.Gather(b, campaign.ResultsFile, 0, len(problems))
}

// writeAsAsked writes a result with the graph and the host of its problem,
// since a kept one has lost how they were written.
func (r *results) writeAsAsked(rec design.Record, p design.Problem) (err error) {
	rec.Graph = p.Graph
	// The result's demand has the size that was found.
	rec.Host, err = p.Host.WithDemand(rec.Host.Demand())
	if err != nil {
		return err
	}
	return r.write(rec)
}
