//go:build !unix

package proc

import (
	"os"
	"syscall"
	"time"
)

func attributes() *syscall.SysProcAttr { return nil }

func killGroup(p *os.Process) error { return p.Kill() }

var started = time.Now()

// CPUTime returns the time since this process started, because the system keeps
// no account of its children's time.
func CPUTime() time.Duration { return time.Since(started) }
