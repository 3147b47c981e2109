package design

import (
	"fmt"
	"iter"
	"math"
)

// A blockStore keeps the blocks of one family that are read from a file, at two
// bytes a point, so that a design with millions of blocks fits in memory.
type blockStore struct {
	chunks [][]uint16 // each block is its length and then its points
}

// infinity stands in a blockStore for the host's last point.
const infinity = math.MaxUint16

func (s *blockStore) add(block []uint16) {
	last := len(s.chunks) - 1
	if last < 0 || len(s.chunks[last])+len(block) >= cap(s.chunks[last]) {
		last++
		s.chunks = append(s.chunks, make([]uint16, 0, len(block)+256<<min(last, 10)))
	}
	s.chunks[last] = append(append(s.chunks[last], uint16(len(block))), block...)
}

// blocks yields the blocks for a host of order n.
func (s *blockStore) blocks(n int) iter.Seq[Block] {
	return func(yield func(Block) bool) {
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

// A blockReader gathers the blocks of one record, point by point.
type blockReader struct {
	Notation
	stores          []*blockStore
	block           []uint16 // the one being read
	least, greatest int      // among the numbered points
	entries         int
	// hostSize returns the number of the host's edges, if the record has told it.
	hostSize func() (int, bool)
	limit    int
}

func newBlockReader(nt Notation, hostSize func() (int, bool)) *blockReader {
	return &blockReader{Notation: nt, least: maxNumber, hostSize: hostSize, limit: smallRecord}
}

// A record may always hold smallRecord entries. Beyond that its host decides,
// and a record that gives its blocks before its host may hold blindRecord.
const (
	smallRecord = 4 << 20
	blindRecord = 16 << 20
)

func (r *blockReader) startFamily() error {
	if len(r.stores) == maxFamilies {
		return fmt.Errorf("the record is over the limit of %d families", maxFamilies)
	}
	r.stores = append(r.stores, &blockStore{})
	return nil
}

func (r *blockReader) addLabel(label int) error {
	p, err := r.fromLabel(label)
	if err != nil {
		return err
	}
	if p >= infinity {
		return fmt.Errorf("point %d is over the limit of %d points for a host", label, maxOrder)
	}
	r.least, r.greatest = min(r.least, p), max(r.greatest, p)
	return r.addPoint(uint16(p))
}

func (r *blockReader) addPoint(p uint16) error {
	if len(r.block) == maxVertices {
		return fmt.Errorf("a block is over the limit of %d points", maxVertices)
	}
	r.block = append(r.block, p)
	return nil
}

func (r *blockReader) endBlock() error {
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
	r.stores[len(r.stores)-1].add(r.block)
	r.block = r.block[:0]
	return nil
}
