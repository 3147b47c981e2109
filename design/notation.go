package design

import (
	"log"

	"github.com/thetadesigns/gdesign/internal/scan"
)

// ErrCountedFromOne marks input whose points seem to start at 1. Reading it
// with [Notation.OneBased] is the remedy.
var ErrCountedFromOne = scan.ErrCountedFromOne

// A Notation holds the choices that input cannot make for itself. The
// package's Parse and Read functions use the zero Notation.
type Notation struct {
	// OneBased reads the points and vertices in edge lists, cycles, parts and
	// blocks as counted from 1. What is returned counts from 0. GAP's groups and
	// records, and DIMACS graphs, count from 1 in any case.
	OneBased bool
	// Header takes the first line of a graph file's edge list for "vertices edges".
	Header bool
	// Relabel numbers a graph file's labels in order, so that unused ones add no vertex.
	// In a list of blocks it lets numbers that are not the host's points stand as names.
	Relabel bool
	// Log, if set, is told what was read from a file, and is warned of whatever is
	// passed over or may have been meant otherwise.
	Log *log.Logger
}

// A reading is one call's use of a Notation.
type reading struct {
	origin scan.Origin
	notes  *scan.Notes
	given  Given
}

func (nt Notation) reading() reading {
	r := reading{notes: scan.NewNotes(nt.Log)}
	if nt.OneBased {
		r.origin = 1
	}
	return r
}
