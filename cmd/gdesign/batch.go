package main

import (
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/batch"
	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/split"
)

// batchFlags are those of a command that runs a batch.
type batchFlags struct {
	dir, shard string
	collect    bool
	timeout    timeout
}

func (f *batchFlags) add(cmd *cobra.Command, job string) {
	cmd.Flags().StringVar(&f.dir, "out", "",
		"keep each finished job, or piece of one search, in `DIR`, and resume from there")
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
		Dir:      f.dir,
		Shard:    shard,
		Collect:  f.collect,
		Workers:  a.jobs,
		Timeout:  time.Duration(f.timeout),
		Progress: a.progress.Count,
	}, err
}

// noteLeft tells that a folder is not yet whole, which is expected of one shard.
func (a *app) noteLeft(f batchFlags, left int) {
	a.note("%s still lacks %d jobs", f.dir, left)
	if f.shard == "" {
		a.raise(exitUnknown)
	}
}

// splitSettings returns the settings for a command that does so many searches, each in pieces.
func (a *app) splitSettings(f batchFlags, searches int) (split.Settings, error) {
	settings, err := a.batchSettings(f)
	switch {
	case err != nil:
	case f.shard != "" && f.dir == "":
		err = errors.New("--shard needs --out DIR, where the shards meet")
	case searches > 1 && f.dir != "":
		err = fmt.Errorf("--out keeps one search, and the file has %d graphs", searches)
	}
	return split.Settings{
		Settings: settings,
		Status:   a.progress.Set,
		Note:     func(text string) { a.note("%s", text) },
	}, err
}

// unlessIncomplete tells which pieces a folder lacks, and passes any other error on.
func (a *app) unlessIncomplete(f batchFlags, err error) error {
	lack, ok := errors.AsType[*split.Incomplete](err)
	if !ok {
		return err
	}
	a.note("%s: %v", f.dir, lack)
	if f.shard == "" || lack.TimedOut {
		a.raise(exitUnknown)
	}
	return nil
}
