package orbit

import (
	"fmt"

	"github.com/thetadesigns/gdesign/internal/proc"
)

// CheckMemory refuses something that is estimated to take more bytes than this process may have.
// Go cannot recover from running out, so the estimate has to come first.
func CheckMemory(what string, bytes float64) error {
	const (
		runtime = 100 << 20 // bytes that the process takes anyway
		small   = 8 << 20   // bytes that are not worth asking the system about
	)
	if bytes < small {
		return nil
	}
	if limit := proc.MemoryLimit(); limit > 0 && bytes+runtime > float64(limit) {
		return fmt.Errorf("%s is %w for the memory limit of %d MB: it needs about %.0f MB",
			what, ErrTooLarge, limit>>20, (bytes+runtime)/(1<<20))
	}
	return nil
}
