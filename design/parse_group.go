package design

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/thetadesigns/gdesign/design/internal/blocklist"
	"github.com/thetadesigns/gdesign/design/internal/notation"
	"github.com/thetadesigns/gdesign/internal/scan"
)

// ParseGroup reads a group acting on h: trivial; Z5 or Z5xZ5, as [Abelian]
// builds them; generators separated by semicolons, each in cycle notation or a
// map such as x+4, x+5 mod 15 or 2x mod 7, which fixes the points from the modulus
// up; or GAP's Group([ (1,2,3), (1,2) ]), SymmetricGroup(7) or AlternatingGroup(7), which count from 1. For "auto" it
// returns nil, as [Problem] expects.
func ParseGroup(s string, h Host) (*Group, error) { return Notation{}.ParseGroup(s, h) }

// ParseGroup is like the function [ParseGroup].
func (nt Notation) ParseGroup(s string, h Host) (*Group, error) {
	return nt.reading().group(scan.Field{Text: s}, h, blocklist.Numbering{})
}

// ReadGroups reads a file of groups acting on h: one on each line, or a list of
// them as GAP prints it. A group may be wrapped within its brackets. An error
// names its line.
func (nt Notation) ReadGroups(r io.Reader, h Host) ([]Group, error) {
	fields, err := notation.ScanGroups(r)
	if err != nil {
		return nil, err
	}
	generators := 0
	for _, f := range fields {
		generators += max(notation.CountGenerators(f.Text), 1)
		if err := scan.CheckGenerators(generators, h.order); err != nil {
			return nil, scan.AtLine(f.Line, err)
		}
	}
	groups := make([]Group, len(fields))
	reading := nt.reading()
	for i, f := range fields {
		group, err := reading.group(f, h, blocklist.Numbering{})
		if err == nil && group == nil {
			err = errors.New("a file holds definite groups, not auto")
		}
		if err != nil {
			return nil, scan.AtLine(f.Line, err)
		}
		groups[i] = *group
	}
	return groups, nil
}

func (r reading) group(f scan.Field, h Host, numbering blocklist.Numbering) (*Group, error) {
	if notation.IsAuto(f.Text) {
		return nil, nil
	}
	group, err := r.generators(f, h, numbering)
	if err != nil {
		return nil, fmt.Errorf("group %q: %w", scan.Brief(oneLine(f.Text)), err)
	}
	return &group, nil
}

// generators reads a definite group. If the record's points have coordinates or
// several infinities, cycles may use those names, and maps and products of cyclic
// groups move the finite points alone.
func (r reading) generators(f scan.Field, h Host, numbering blocklist.Numbering) (Group, error) {
	on := notation.Points{N: h.order, Origin: r.origin, Modulus: cmp.Or(numbering.Run, numbering.Finite, h.order)}
	if numbering.Run > 0 {
		on.Repeat = numbering.Finite
	}
	written, err := notation.ParseGroup(numbering.Numbered(f.Text), on)
	if err != nil {
		return nil, err
	}
	if written.FromOne && r.origin == 0 {
		r.notes.Tell(f.Line, "GAP counts from 1, so its point 1 is read as the host's first point, 0")
		if h.names == nil {
			h.origin = 1
		}
	}
	group := make(Group, len(written.Generators))
	for i, gen := range written.Generators {
		group[i] = gen
	}
	switch {
	case written.Orders == nil:
	case numbering.Finite == 0:
		return Abelian(h, written.Orders...)
	default:
		finite, _ := Complete(numbering.Finite) // it is no larger than h
		group, err = Abelian(finite, written.Orders...)
		if err != nil {
			return nil, err
		}
		for i := range group {
			group[i] = append(group[i], span(numbering.Finite, h.order)...)
		}
	}
	return group, group.Check(h)
}
