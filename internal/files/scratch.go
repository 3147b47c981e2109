package files

import (
	"fmt"
	"os"
	"path/filepath"
)

// scratchPrefix ties a temporary folder to its process. Machines and containers may share
// the folder for those, and so the host's name is part of it.
func scratchPrefix(pid int) string {
	host, _ := os.Hostname() // an empty name will do
	return fmt.Sprintf("gdesign-%s-%d-", Slug(host), pid)
}

// Scratch makes a temporary folder, and returns it with what removes it.
func Scratch() (dir string, remove func(), err error) {
	dir, err = os.MkdirTemp("", scratchPrefix(os.Getpid()))
	return dir, func() { _ = os.RemoveAll(dir) }, err // a leftover there harms no result
}

// RemoveScratch removes the temporary folders that a process has left.
func RemoveScratch(pid int) {
	dirs, _ := filepath.Glob(filepath.Join(os.TempDir(), scratchPrefix(pid)+"*")) // the pattern is sound
	for _, dir := range dirs {
		_ = os.RemoveAll(dir)
	}
}
