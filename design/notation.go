package design

import "github.com/thetadesigns/gdesign/design/internal/scan"

// ErrCountedFromOne marks input whose points seem to start at 1. Reading it
// with [Notation.OneBased] is the remedy.
var ErrCountedFromOne = scan.ErrCountedFromOne

// A Notation holds the choices that input cannot make for itself. The
// package's Parse and Read functions use the zero Notation.
type Notation struct {
	// OneBased reads the points and vertices in edge lists, cycles, parts and
	// blocks as counted from 1. What is returned counts from 0.
	OneBased bool
}

func (nt Notation) origin() scan.Origin {
	if nt.OneBased {
		return 1
	}
	return 0
}
