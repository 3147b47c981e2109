package orbit

import (
	"fmt"
	"slices"

	"github.com/thetadesigns/gdesign/design"
)

// HostName is a host's notation, with many equal parts as a power.
func HostName(h design.Host) string {
	parts := h.Parts()
	if len(parts) < 4 || slices.ContainsFunc(parts, func(part []int) bool { return len(part) != len(parts[0]) }) {
		return h.String()
	}
	return fmt.Sprintf("K%d^%d", len(parts[0]), len(parts))
}
