// Package slurm spreads the shards of a batch over a job array.
package slurm

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"unicode"

	"github.com/thetadesigns/gdesign/internal/files"
	"github.com/thetadesigns/gdesign/internal/proc"
)

// An Array is a batch command and how to share it out.
type Array struct {
	Command []string // the executable and its arguments, without --shard and --jobs
	WorkDir string   // where the command runs
	Folder  string   // the batch's --out
	Shards  int
	CPUs    int      // for each shard
	Options []string // for sbatch, such as --time=1:00:00
}

func (a Array) logDir() string {
	if filepath.IsAbs(a.Folder) {
		return filepath.Join(a.Folder, "slurm")
	}
	return filepath.Join(a.WorkDir, a.Folder, "slurm")
}

var plainWord = regexp.MustCompile(`^[\w./:=,@+-]+$`)

func quote(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = word
		if !plainWord.MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

// directive quotes the values of some options as sbatch reads them, unless the user has.
func directive(options string) string {
	if strings.Count(options, `"`) > 1 || strings.Count(options, "'") > 1 {
		return options
	}
	nextOption := regexp.MustCompile(`\s+(--?[A-Za-z])`)
	nameOf := regexp.MustCompile(`^--[\w-]+(=|\s+)|^-\w\s*`)
	list := strings.Split(nextOption.ReplaceAllString(strings.TrimSpace(options), "\n$1"), "\n")
	for i, option := range list {
		name := nameOf.FindString(option)
		if name != "" && name != option {
			list[i] = name + Value(option[len(name):])
		}
	}
	return strings.Join(list, " ")
}

// Value quotes text so that sbatch reads it as the one value of an option.
func Value(text string) string {
	if text != "" &&
		!strings.ContainsFunc(text, func(c rune) bool {
			return unicode.IsSpace(c) || strings.ContainsRune(`#'"\`, c)
		}) {
		return text
	}
	return `"` + strings.NewReplacer(`"`, `\"`, `\`, `\\`).Replace(text) + `"`
}

// Script returns the job script. It sets up its own log, because Slurm would not
// make the folder for one.
func (a Array) Script() (string, error) {
	var b strings.Builder
	b.WriteString("#!/bin/sh\n")
	own := []string{
		"--job-name=gdesign",
		fmt.Sprintf("--array=1-%d", a.Shards),
		fmt.Sprintf("--cpus-per-task=%d", a.CPUs),
		"--output=/dev/null",
	}
	for _, option := range append(own, a.Options...) {
		if !strings.HasPrefix(option, "-") || strings.ContainsFunc(option, unicode.IsControl) {
			return "", fmt.Errorf("%q is not an option for sbatch", option)
		}
		b.WriteString("#SBATCH " + directive(option) + "\n")
	}
	fmt.Fprintf(&b, `# When the array has ended, the same command with --collect gathers the results.
trap 'exit 143' TERM
trap 'exit 130' INT
cd %s && mkdir -p %s || exit 2
%s --jobs %d --shard "$SLURM_ARRAY_TASK_ID/%d" >/dev/null 2>%[2]s/"shard-$SLURM_ARRAY_TASK_ID.log"
# The exit codes 1 and 3 are results, not failures, unless a signal cut the shard short.
case $? in 0 | 1 | 3) ;; *) exit 2 ;; esac
! grep -qx 'gdesign: interrupted' %[2]s/"shard-$SLURM_ARRAY_TASK_ID.log" || exit 143
`, quote(a.WorkDir), quote(a.logDir()), quote(a.Command...), a.CPUs, a.Shards)
	return b.String(), nil
}

// Submit keeps the script in the batch's folder, submits it, and waits for the array.
func (a Array) Submit(ctx context.Context, log io.Writer) error {
	script, err := a.Script()
	if err != nil {
		return err
	}
	path := filepath.Join(a.logDir(), "array.sh")
	if err := os.MkdirAll(a.logDir(), 0o777); err != nil {
		return err
	}
	if err := files.WriteText(path, script); err != nil {
		return err
	}
	said := &proc.Head{}
	both := io.MultiWriter(log, said)
	cmd, err := proc.Run(ctx, []string{"sbatch", "--wait", path}, func(cmd *exec.Cmd) {
		cmd.Stdout = both
		cmd.Stderr = both
	})
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		return fmt.Errorf("cannot run sbatch: %w; --print shows the script, and one machine needs no Slurm", err)
	case strings.Contains(said.String(), "Invalid job array specification"):
		return fmt.Errorf("sbatch refuses an array of %d tasks; --shards must be below the MaxArraySize that "+
			"'scontrol show config' gives", a.Shards)
	case !cmd.ProcessState.Success():
		return fmt.Errorf("sbatch or a shard failed (%v); see the logs in %s, and submit again to do what is missing",
			cmd.ProcessState, a.logDir())
	}
	return nil
}
