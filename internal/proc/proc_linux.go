package proc

import (
	"fmt"
	"os"
	"strings"
	"syscall"
)

// attributes also has the kernel kill the child if this process is killed.
func attributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}

// LimitMemory bounds the data of this process, and of each child that it starts.
func LimitMemory(bytes uint64) error {
	var limit syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_DATA, &limit); err != nil {
		return err
	}
	limit.Cur = min(bytes, limit.Max)
	return syscall.Setrlimit(syscall.RLIMIT_DATA, &limit)
}

// PeakMemory returns the largest resident size, in bytes, of this process or of
// a child that has ended. Its own figure comes from /proc, because getrusage
// would include the peak of its parent.
func PeakMemory() int64 {
	var children syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_CHILDREN, &children) // on failure it stays 0
	status, _ := os.ReadFile("/proc/self/status")             // likewise
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	var own int64
	_, _ = fmt.Sscan(rest, &own)
	return 1024 * max(own, int64(children.Maxrss)) //nolint:unconvert // Maxrss has 32 bits on some systems
}

// MemoryLimit returns the bytes of data that this process may have, or 0 for no limit.
func MemoryLimit() uint64 {
	var limit syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_DATA, &limit); err != nil || limit.Cur >= 1<<60 {
		return 0
	}
	return limit.Cur
}

// PeakOf returns the largest resident size of a child that has ended.
func PeakOf(child *os.ProcessState) int64 {
	if usage, ok := child.SysUsage().(*syscall.Rusage); ok {
		return 1024 * int64(usage.Maxrss) //nolint:unconvert // as above
	}
	return 0
}
