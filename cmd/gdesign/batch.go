package main

import (
	"errors"
	"time"

	"github.com/spf13/cobra"

	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/batch"
)

// batchFlags are those of a command that runs a batch.
type batchFlags struct {
	dir, shard string
	collect    bool
	timeout    timeout
}

func (f *batchFlags) add(cmd *cobra.Command, job string) {
	cmd.Flags().StringVar(&f.dir, "out", "", "keep each finished job in `DIR`, and resume from there")
	cmd.Flags().StringVar(&f.shard, "shard", "", "do only share `I/N` of the jobs, with I from 1 to N")
	cmd.Flags().BoolVar(&f.collect, "collect", false, "do no job; gather those that --out holds")
	f.timeout.add(cmd, " for each "+job)
}

func (a *app) batchSettings(f batchFlags) (batch.Settings, error) {
	shard, err := batch.ParseShard(f.shard)
	if err == nil && f.collect && f.dir == "" {
		err = errors.New("--collect needs --out")
	}
	return batch.Settings{
		Dir: f.dir, Shard: shard, Collect: f.collect, Workers: a.jobs, Timeout: time.Duration(f.timeout), Progress: a.progress.Count,
	}, err
}

// noteLeft tells that a folder is not yet whole, which is expected of one shard.
func (a *app) noteLeft(f batchFlags, left int) {
	if a.note("%s still lacks %d jobs", f.dir, left); f.shard == "" {
		a.raise(exitUnknown)
	}
}
