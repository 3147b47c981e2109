// Package files reads files as people save them, and writes files so that a
// failure loses nothing.
package files

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"
)

// maxLine bounds a line; MiniSat's model of seven million variables fits on one.
const maxLine = 64 << 20

// EachLine calls visit with each line that is not blank, trimmed, and adds the
// line's number to an error.
func EachLine(r io.Reader, visit func(line string) error) error {
	return EachLineOrBlank(r, func(line string) error {
		if line == "" {
			return nil
		}
		return visit(line)
	})
}

// EachLineOrBlank is like [EachLine], and visits blank lines too.
func EachLineOrBlank(r io.Reader, visit func(line string) error) error {
	lines := bufio.NewScanner(r)
	lines.Buffer(make([]byte, 1<<16), maxLine)
	number := 1
	for ; lines.Scan(); number++ {
		if err := visit(strings.TrimSpace(strings.TrimPrefix(lines.Text(), "\ufeff"))); err != nil {
			return fmt.Errorf("line %d: %w", number, err)
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("line %d: the line is over the limit of %d MiB", number, maxLine>>20)
	}
	return lines.Err()
}
