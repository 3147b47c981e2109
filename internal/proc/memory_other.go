//go:build !linux

package proc

import "errors"

// LimitMemory is not possible on this system.
func LimitMemory(uint64) error { return errors.ErrUnsupported }

// PeakMemory returns 0, for not known.
func PeakMemory() int64 { return 0 }
