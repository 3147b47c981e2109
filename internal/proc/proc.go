// Package proc runs child processes that do not outlive their work.
package proc

import (
	"context"
	"errors"
	"os/exec"
	"strings"
	"syscall"
	"time"
)

// Run runs a program in a process group of its own, after setup has given it
// its streams. When ctx ends, or the program does, the whole group is killed. An
// exit status other than 0 is no error; the returned command holds it.
func Run(ctx context.Context, argv []string, setup func(*exec.Cmd)) (*exec.Cmd, error) {
	cmd := exec.CommandContext(ctx, argv[0], argv[1:]...)
	cmd.SysProcAttr = attributes()
	cmd.Cancel = func() error { return killGroup(cmd.Process) }
	cmd.WaitDelay = 200 * time.Millisecond // for a stray grandchild that holds a pipe
	setup(cmd)
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	err := cmd.Wait()
	_ = killGroup(cmd.Process) // it fails in the usual case, that nobody is left
	_, exited := errors.AsType[*exec.ExitError](err)
	if exited || errors.Is(err, exec.ErrWaitDelay) || ctx.Err() != nil {
		err = nil
	}
	return cmd, err
}

// Gently is a setup for Run that asks the program to end, and kills it only if it has not
// half a second later. That suits a program which has children of its own to stop.
func Gently(cmd *exec.Cmd) {
	kill := cmd.Cancel
	cmd.WaitDelay = 500 * time.Millisecond
	cmd.Cancel = func() error {
		if err := cmd.Process.Signal(syscall.SIGTERM); err != nil { // as on Windows
			return kill()
		}
		return nil
	}
}

// A Head keeps the start of what is written to it, for a message.
type Head struct{ text []byte }

func (h *Head) Write(p []byte) (int, error) {
	h.text = append(h.text, p[:min(len(p), 400-len(h.text))]...)
	return len(p), nil
}

// String returns what was kept, on one line.
func (h *Head) String() string {
	return strings.Join(strings.Fields(strings.ToValidUTF8(string(h.text), "?")), " ")
}
