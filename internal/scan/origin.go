package scan

import (
	"errors"
	"fmt"
	"strconv"
)

// ErrCountedFromOne marks input whose points seem to start at 1.
var ErrCountedFromOne = errors.New("the points seem to be counted from 1, not from 0")

// An Origin is the label that the input gives to point 0.
type Origin int

// Point turns a label into a point.
func (o Origin) Point(label int) (int, error) {
	if label < int(o) {
		return 0, fmt.Errorf("point %d occurs, but points are being counted from %d", label, o)
	}
	return label - int(o), nil
}

// Renumber turns lists of labels into points in place, and returns the least and the greatest.
func (o Origin) Renumber(lists [][]int) (least, greatest int, err error) {
	least = MaxNumber
	greatest = -1
	for _, list := range lists {
		for i, label := range list {
			list[i], err = o.Point(label)
			if err != nil {
				return 0, 0, err
			}
			least, greatest = min(least, list[i]), max(greatest, list[i])
		}
	}
	return least, greatest, nil
}

// CheckStart refuses points that run up to n and leave out 0.
func (o Origin) CheckStart(least, greatest, n int) error {
	if o == 0 && least > 0 && greatest == n {
		return fmt.Errorf("point %d occurs and 0 does not: %w", n, ErrCountedFromOne)
	}
	return nil
}

// OutOfRange returns the error for a point p that a host of order n lacks.
func (o Origin) OutOfRange(p, n int) error {
	return fmt.Errorf("point %d is not among the host's points %d to %d", p+int(o), o, n-1+int(o))
}

// Name returns the label of a point.
func (o Origin) Name(p int) string { return strconv.Itoa(p + int(o)) }
