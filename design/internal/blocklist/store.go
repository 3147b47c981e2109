// Package blocklist reads lists of blocks, and keeps them in little memory.
package blocklist

import (
	"fmt"
	"iter"
	"math"

	"github.com/thetadesigns/gdesign/design/internal/scan"
)

// A Store keeps the blocks of one family that are read from a file, at two
// bytes a point, so that a design with millions of blocks fits in memory.
type Store struct {
	chunks [][]uint16 // each block is its length and then its points
}

// infinity stands in a Store for the host's last point.
const infinity = math.MaxUint16

func (s *Store) add(block []uint16) {
	last := len(s.chunks) - 1
	if last < 0 || len(s.chunks[last])+len(block) >= cap(s.chunks[last]) {
		last++
		s.chunks = append(s.chunks, make([]uint16, 0, len(block)+256<<min(last, 10)))
	}
	s.chunks[last] = append(append(s.chunks[last], uint16(len(block))), block...)
}

// IsEmpty reports whether there is no block.
func (s *Store) IsEmpty() bool { return len(s.chunks) == 0 }

// Blocks yields the blocks for a host of order n.
func (s *Store) Blocks(n int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for _, chunk := range s.chunks {
			points := make([]int, len(chunk))
			for i, p := range chunk {
				if points[i] = int(p); p == infinity {
					points[i] = n - 1
				}
			}
			for len(points) > 0 {
				end := 1 + points[0]
				if !yield(points[1:end:end]) {
					return
				}
				points = points[end:]
			}
		}
	}
}

// A Reader gathers the blocks of one record, point by point.
type Reader struct {
	origin          scan.Origin
	Stores          []*Store
	block           []uint16 // the one being read
	least, greatest int      // among the numbered points
	entries         int
	// hostSize returns the number of the host's edges, if the record has told it.
	hostSize func() (int, bool)
	limit    int
}

// NewReader returns a reader with no family yet.
func NewReader(origin scan.Origin, hostSize func() (int, bool)) *Reader {
	return &Reader{origin: origin, least: scan.MaxNumber, hostSize: hostSize, limit: smallRecord}
}

// A record may always hold smallRecord entries. Beyond that its host decides,
// and a record that gives its blocks before its host may hold blindRecord.
const (
	smallRecord = 4 << 20
	blindRecord = 16 << 20
)

// StartFamily adds a store, which takes the blocks that follow.
func (r *Reader) StartFamily() error {
	if len(r.Stores) == scan.MaxFamilies {
		return fmt.Errorf("the record is over the limit of %d families", scan.MaxFamilies)
	}
	r.Stores = append(r.Stores, &Store{})
	return nil
}

// AddLabel adds a numbered point to the block being read.
func (r *Reader) AddLabel(label int) error {
	p, err := r.origin.Point(label)
	if err != nil {
		return err
	}
	if p >= infinity {
		return fmt.Errorf("point %d is over the limit of %d points for a host", label, scan.MaxOrder)
	}
	r.least, r.greatest = min(r.least, p), max(r.greatest, p)
	return r.addPoint(uint16(p))
}

func (r *Reader) addPoint(p uint16) error {
	if len(r.block) == scan.MaxVertices {
		return fmt.Errorf("a block is over the limit of %d points", scan.MaxVertices)
	}
	r.block = append(r.block, p)
	return nil
}

// EndBlock stores the block being read.
func (r *Reader) EndBlock() error {
	if r.entries += 1 + len(r.block); r.entries > r.limit {
		size, known := r.hostSize()
		if r.limit = smallRecord + 4*size; !known {
			r.limit = blindRecord
		}
		switch {
		case r.entries <= r.limit:
		case known:
			return fmt.Errorf("the blocks are over the limit: far more than the host's %d edges can hold", size)
		default:
			return fmt.Errorf("the blocks are over the limit of %d points; give the host before them", blindRecord)
		}
	}
	r.Stores[len(r.Stores)-1].add(r.block)
	r.block = r.block[:0]
	return nil
}

// SawZero tells that the record names point 0 outside its blocks.
func (r *Reader) SawZero() { r.least = 0 }

// CheckStart refuses blocks that seem to count a host's n points from 1.
func (r *Reader) CheckStart(n int) error { return r.origin.CheckStart(r.least, r.greatest, n) }
