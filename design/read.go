package design

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/thetadesigns/gdesign/design/internal/recordfile"
	"github.com/thetadesigns/gdesign/design/internal/scan"
)

// ReadRecords yields the records in r, which holds JSON (an object a line,
// indented objects, or an array of them) or the text form. It takes UTF-8 and
// UTF-16, any line ending, blank lines, comments and a title line.
//
// An error names its line. The sequence goes on after a record that is well
// formed but wrong, and ends after any other error. Input with no record is an error.
func ReadRecords(r io.Reader) iter.Seq2[Record, error] { return Notation{}.ReadRecords(r) }

// ReadRecords is like the function [ReadRecords].
func (nt Notation) ReadRecords(r io.Reader) iter.Seq2[Record, error] {
	reader := recordfile.Reader{Origin: nt.origin(), HostSize: func(raw recordfile.Record) (int, bool) {
		h, err := nt.hostOf(raw)
		return h.size, err == nil
	}}
	return func(yield func(Record, error) bool) {
		for raw, err := range reader.Records(r) {
			var rec Record
			if err == nil {
				rec, err = nt.record(raw)
			}
			if err != nil {
				rec, err = Record{}, scan.AtLine(raw.Line, err)
			}
			if !yield(rec, err) {
				return
			}
		}
	}
}

// record reads the notations of a scanned record.
func (nt Notation) record(raw recordfile.Record) (rec Record, err error) {
	rec = Record{
		Line: raw.Line, Status: Status(raw.Status), Solver: raw.Solver, Seed: raw.Seed,
		Scope: Scope(raw.Scope), Reason: raw.Reason, Exists: raw.Exists,
	}
	if rec.Graph, err = nt.graphOf(raw); err != nil {
		return rec, err
	}
	if rec.Host, err = nt.hostOf(raw); err != nil {
		return rec, err
	}
	if raw.Group != nil {
		if rec.Group, err = nt.groupOf(*raw.Group, rec.Host); err != nil {
			return rec, err
		}
	}
	if raw.Families != nil {
		rec.Families = []Family{}
	}
	for _, f := range raw.Families {
		group, err := nt.groupOf(f.Group, rec.Host)
		if err != nil {
			return rec, err
		}
		blocks := f.Blocks.Blocks(rec.Host.order)
		rec.Families = append(rec.Families, Family{*group, func(yield func(Block) bool) {
			blocks(func(block []int) bool { return yield(block) })
		}})
	}
	return rec, cmp.Or(raw.Blocks.CheckStart(rec.Host.order), rec.checkOutcome())
}

func (nt Notation) graphOf(raw recordfile.Record) (Graph, error) {
	if raw.Edges != nil {
		g, err := nt.fromPairs(raw.Graph.Text, raw.Vertices, raw.Edges, scan.PatternBounds())
		if err != nil {
			return Graph{}, fmt.Errorf("edges: %w", err)
		}
		return g, nil
	}
	g, err := nt.ParseGraph(raw.Graph.Text)
	if err != nil {
		return Graph{}, scan.AtLine(raw.Graph.Line, err)
	}
	for _, mark := range raw.Marks {
		if marked, err := ParseGraph(mark.Text); err == nil && !marked.Equal(g) {
			return Graph{}, scan.AtLine(mark.Line, fmt.Errorf("a block is marked %v, but the graph is %v", marked, g))
		}
	}
	return g, nil
}

func (nt Notation) hostOf(raw recordfile.Record) (Host, error) {
	switch {
	case raw.HostEdges != nil:
		g, err := nt.fromPairs(raw.Host.Text, raw.HostPoints, raw.HostEdges, scan.HostBounds())
		if err != nil {
			return Host{}, fmt.Errorf("host_edges: %w", err)
		}
		return listedHost(g), nil
	case raw.Parts != nil:
		h, err := nt.hostWithParts(raw.Host.Text, raw.Parts)
		return h, scan.AtLine(raw.PartsLine, err)
	}
	h, err := nt.ParseHost(raw.Host.Text)
	return h, scan.AtLine(raw.Host.Line, err)
}

func (nt Notation) groupOf(raw recordfile.Group, h Host) (*Group, error) {
	if raw.Notation == (scan.Field{}) {
		group, err := nt.generators(raw.Generators, h)
		return &group, err
	}
	group, err := nt.ParseGroup(raw.Notation.Text, h)
	return group, scan.AtLine(raw.Notation.Line, err)
}

// hostWithParts builds a multipartite host from the labels of its parts, which
// must agree with its name if that is a notation.
func (nt Notation) hostWithParts(name string, parts [][]int) (Host, error) {
	least, greatest, err := nt.origin().Renumber(parts)
	if err == nil {
		err = nt.origin().CheckStart(least, greatest, len(slices.Concat(parts...)))
	}
	var h Host
	if err == nil {
		h, err = withParts(parts)
	}
	if err != nil {
		return Host{}, fmt.Errorf("parts: %w", err)
	}
	if named, err := nt.host(name); err == nil && (named.order != h.order || named.size != h.size) {
		return Host{}, fmt.Errorf("the parts make %s, but the host is %s", scan.Brief(h.String()), scan.Brief(name))
	}
	return h, nil
}

func (r Record) checkOutcome() error {
	if !slices.Contains([]Status{"", Found, None, Unknown}, r.Status) {
		return fmt.Errorf("the status %q is not found, none or unknown", scan.Brief(string(r.Status)))
	}
	if !slices.Contains([]Scope{"", ScopeAny, ScopeGroup}, r.Scope) {
		return fmt.Errorf("the scope %q is neither any nor group", scan.Brief(string(r.Scope)))
	}
	return nil
}
