package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"github.com/thetadesigns/gdesign/internal/files"
)

// exitBrokenPipe is what a shell shows for a program that SIGPIPE has killed.
const exitBrokenPipe exitCode = 128 + 13

// untilSignal returns a context that a signal ends, unless the caller has set that signal
// to be ignored, as nohup does. A closed pipe is then an error of the write, so that the command can tidy up.
func (a *app) untilSignal() (context.Context, context.CancelFunc) {
	const grace, longGrace = 900 * time.Millisecond, 30 * time.Second
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	signals := slices.DeleteFunc([]os.Signal{os.Interrupt, syscall.SIGHUP}, signal.Ignored)
	ctx, stop := signal.NotifyContext(context.Background(), append(signals, syscall.SIGTERM)...)
	// Searches stop by themselves and tidy up. This is for a command that waits for input.
	disarm := context.AfterFunc(ctx, func() {
		time.Sleep(grace)
		time.AfterFunc(longGrace, func() { os.Exit(int(exitUnknown)) })
		if rescue := a.rescue.Load(); rescue != nil {
			(*rescue)()
		}
		files.RemoveScratch(os.Getpid())
		fmt.Fprintln(os.Stderr, "gdesign: interrupted")
		os.Exit(int(exitUnknown))
	})
	return ctx, func() {
		disarm()
		stop()
		files.RemoveScratch(os.Getpid()) // of a search that was left behind
	}
}
