//go:build !linux

package proc

import (
	"errors"
	"os"
)

// LimitMemory is not possible on this system.
func LimitMemory(uint64) error { return errors.ErrUnsupported }

// PeakMemory returns 0, for not known.
func PeakMemory() int64 { return 0 }

// MemoryLimit returns 0, for no limit that is known.
func MemoryLimit() uint64 { return 0 }

// PeakOf returns 0, for not known.
func PeakOf(*os.ProcessState) int64 { return 0 }
