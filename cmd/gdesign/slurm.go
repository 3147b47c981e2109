package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/slurm"
)

func (a *app) slurmCommand() *cobra.Command {
	var array slurm.Array
	var onlyPrint bool
	passedOn := []string{"partition", "time", "mem", "account"}
	cmd := &cobra.Command{
		Use:   "slurm [options] -- BATCH COMMAND",
		Short: "Run a batch as a Slurm job array",
		Long: `Submit the shards of a solve, count, classify, cover, spectrum or bench command as a
job array, wait for it, and collect the results. The command needs --out, on a file system that the
nodes share, as they must share this executable. Submitting again does what is missing.`,
		Example: "  gdesign slurm --shards 16 --time 1:00:00 -- spectrum --edges 10-40 --out spectra",
		Args:    arguments(1, math.MaxInt),
		RunE: func(cmd *cobra.Command, args []string) error {
			for _, name := range passedOn {
				if flag := cmd.Flags().Lookup(name); flag.Changed {
					array.Options = append(array.Options, "--"+name+"="+slurm.Value(flag.Value.String()))
				}
			}
			if args[0] == "gdesign" {
				args = args[1:]
			}
			for _, name := range []string{"one-based", "header", "relabel"} {
				if on, _ := cmd.Flags().GetBool(name); on { // each is a flag of the root
					args = append(args, "--"+name)
				}
			}
			return a.slurm(cmd, args, array, onlyPrint)
		},
	}
	flags := cmd.Flags()
	flags.IntVar(&array.Shards, "shards", 8, "the number `N` of tasks in the array")
	flags.IntVar(&array.CPUs, "cpus", 1, "the number `N` of cores for each task")
	for _, name := range passedOn {
		flags.String(name, "", "passed on as sbatch's --"+name)
	}
	flags.StringArrayVar(&array.Options, "sbatch", nil, "any other `OPTION` for sbatch, as in --sbatch=--qos=long")
	flags.BoolVar(&onlyPrint, "print", false, "print the job script, and submit nothing")
	return cmd
}

func (a *app) slurm(cmd *cobra.Command, args []string, array slurm.Array, onlyPrint bool) error {
	if array.Shards < 1 || array.CPUs < 1 {
		return errors.New("--shards and --cpus must be at least 1")
	}
	folder, err := batchFolder(args)
	self, errSelf := os.Executable()
	workDir, errDir := os.Getwd()
	if err := errors.Join(err, errSelf, errDir); err != nil {
		return err
	}
	array.Command = append([]string{self}, args...)
	array.WorkDir = workDir
	array.Folder = folder
	if script, err := array.Script(); err != nil {
		return err
	} else if onlyPrint {
		_, err = io.WriteString(a.stdout, script)
		return err
	}
	// Collecting first finds a bad command or folder before anything is queued.
	collect := append(slices.Clone(args), "--collect")
	var complaints strings.Builder
	trial := &app{stdout: io.Discard, stderr: &complaints, progress: a.progress}
	trial.run(cmd.Context(), collect)
	if trial.code == exitFailure {
		return errors.New(strings.TrimPrefix(strings.TrimSpace(complaints.String()), "gdesign: "))
	}
	a.progress.Set("waiting for Slurm")
	if err := array.Submit(cmd.Context(), a.stderr); err != nil {
		if cmd.Context().Err() != nil {
			a.note("the array goes on until scancel stops it")
			return err
		}
		a.fail(err)
	}
	a.run(cmd.Context(), collect)
	return nil
}

// batchFolder checks that arguments are those of a batch that can be shared out, and returns its folder.
func batchFolder(args []string) (string, error) {
	cmd, rest, err := (&app{}).rootCommand().Find(args)
	if err == nil {
		err = cmd.ParseFlags(rest)
	}
	if err != nil {
		return "", err
	}
	flags := cmd.Flags()
	switch {
	case flags.Lookup("shard") == nil:
		return "", fmt.Errorf("%q is not a batch command: use solve, count, classify, cover, spectrum or bench",
			cmd.CommandPath())
	case !flags.Changed("out"):
		return "", errors.New("the batch command needs --out DIR, where the shards meet")
	case flags.Changed("shard") || flags.Changed("collect") || flags.Changed("output"):
		return "", errors.New("the batch command must not have --shard, --collect or -o")
	case slices.Contains(args, "-") || slices.Contains(args, "@-") || slices.Contains(args, "--from=-"):
		return "", errors.New("the shards cannot share standard input; put it in a file")
	}
	return flags.GetString("out")
}
