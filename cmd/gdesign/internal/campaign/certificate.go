package campaign

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/thetadesigns/gdesign/construct"
	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/verify"
)

// A Finding is what a certificate proves about one graph, or about all the theta
// graphs of one size.
type Finding struct {
	graphs  []design.Graph
	spectra []construct.Spectrum
	notes   []string // on records that are invalid, or hold no design
	invalid bool
}

var thetaFile = regexp.MustCompile(`^e(\d{1,3})\.jsonl`)

// Check verifies a certificate's records, with no search. It is held to all
// the theta graphs of a size if its name is that of a size, as in e16.jsonl, or
// if it has two of them; and otherwise to the graphs that it has.
func Check(ctx context.Context, name string, records iter.Seq2[design.Record, error]) ([]Finding, error) {
	var certificate construct.Certificate
	var graphs []design.Graph
	var common Finding
	for rec, err := range records {
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(graphs, rec.Graph.Equal) {
			graphs = append(graphs, rec.Graph)
		}
		if rec.Families == nil {
			common.notes = append(common.notes, fmt.Sprintf("%v on %v is recorded as %s: %s", rec.Graph, rec.Host, rec.Status, rec.Reason))
			continue
		}
		err := certificate.Add(ctx, rec.Design())
		if fault, bad := errors.AsType[*verify.Fault](err); bad {
			common.notes, common.invalid = append(common.notes, fmt.Sprintf("invalid: line %d: %v on %v: %v", rec.LineOf(fault.Family, fault.Block), rec.Graph, rec.Host, err)), true
		} else if err != nil {
			return nil, err
		}
	}
	sets, err := subjects(filepath.Base(name), graphs)
	findings := make([]Finding, len(sets))
	for i, set := range sets {
		findings[i], common = common, Finding{}
		findings[i].graphs = set
		for _, g := range set {
			s, err := certificate.Spectrum(g)
			if err != nil {
				return nil, err
			}
			findings[i].spectra = append(findings[i].spectra, s)
		}
	}
	return findings, err
}

// subjects returns the sets of graphs that a certificate is held to.
func subjects(name string, graphs []design.Graph) (sets [][]design.Graph, err error) {
	var sizes []int
	if m := thetaFile.FindStringSubmatch(name); m != nil {
		size, _ := strconv.Atoi(m[1]) // three digits at most
		sizes = append(sizes, size)
	}
	thetas := map[int]int{}
	for _, g := range graphs {
		if _, ok := g.ThetaPaths(); ok {
			if thetas[g.Size()]++; thetas[g.Size()] == 2 && !slices.Contains(sizes, g.Size()) {
				sizes = append(sizes, g.Size())
			}
		}
	}
	for _, size := range sizes {
		all, err := construct.Thetas(size)
		if err != nil {
			return nil, err
		}
		if len(all) > 0 {
			sets = append(sets, all)
		}
	}
	for _, g := range graphs {
		if _, ok := g.ThetaPaths(); !ok || !slices.Contains(sizes, g.Size()) {
			sets = append(sets, []design.Graph{g})
		}
	}
	return sets, nil
}

// settled returns the number of graphs with no possible exception.
func (f Finding) settled() (count int) {
	for _, s := range f.spectra {
		if len(s.Open) == 0 {
			count++
		}
	}
	return count
}

// Passes reports whether every record is valid and every spectrum is settled.
func (f Finding) Passes() bool { return !f.invalid && f.settled() == len(f.graphs) }

// statements returns the distinct spectra.
func (f Finding) statements() []string {
	var texts []string
	for _, s := range f.spectra {
		if !slices.Contains(texts, s.String()) {
			texts = append(texts, s.String())
		}
	}
	return texts
}

// String states the theorem, and whatever stands in its way, in lines.
func (f Finding) String() string {
	var b strings.Builder
	for _, note := range f.notes {
		fmt.Fprintln(&b, note)
	}
	for i, s := range f.spectra {
		for _, h := range s.Missing {
			fmt.Fprintf(&b, "missing: %v on %v\n", f.graphs[i], h)
		}
	}
	for _, statement := range f.statements() {
		var names []string
		for i, s := range f.spectra {
			if s.String() == statement {
				names = append(names, f.graphs[i].String())
			}
		}
		subject := strings.Join(names, ", ")
		if len(names) == len(f.graphs) && len(names) > 1 {
			subject = fmt.Sprintf("each of the %d theta graphs with %d edges", len(names), f.graphs[0].Size())
		}
		fmt.Fprintf(&b, "Theorem. For %s, a design of order n > 0 exists if and only if %s.\n", subject, statement)
	}
	return b.String()
}
