package design

import (
	"fmt"

	"github.com/thetadesigns/gdesign/design/internal/notation"
	"github.com/thetadesigns/gdesign/design/internal/scan"
)

// ParseGroup reads a group acting on h: trivial; Z5 or Z5xZ5, as [Abelian]
// builds them; or generators separated by semicolons, each in cycle notation or
// a map such as x+4, x+5 mod 15 or 2x mod 7, which fixes the points from the
// modulus up. For "auto" it returns nil, as [Problem] expects.
func ParseGroup(s string, h Host) (*Group, error) { return Notation{}.ParseGroup(s, h) }

// ParseGroup is like the function [ParseGroup].
func (nt Notation) ParseGroup(s string, h Host) (*Group, error) {
	if notation.IsAuto(s) {
		return nil, nil
	}
	group, err := nt.group(s, h)
	if err != nil {
		return nil, fmt.Errorf("group %q: %w", scan.Brief(s), err)
	}
	return &group, nil
}

func (nt Notation) group(s string, h Host) (Group, error) {
	written, err := notation.ParseGroup(s, h.order, nt.origin())
	switch {
	case err != nil:
		return nil, err
	case written.Orders != nil:
		return Abelian(h, written.Orders...)
	}
	group := make(Group, len(written.Generators))
	for i, gen := range written.Generators {
		group[i] = gen
	}
	return group, group.Check(h)
}

// generators reads the group of a record, which gives a string for each generator.
func (nt Notation) generators(list []string, h Host) (Group, error) {
	group := Group{}
	for _, s := range list {
		more, err := nt.group(s, h)
		if err != nil {
			return nil, fmt.Errorf("generator %q: %w", scan.Brief(s), err)
		}
		if group = append(group, more...); len(group) > scan.MaxGenerators {
			return nil, scan.TooManyGenerators()
		}
	}
	return group, nil
}
