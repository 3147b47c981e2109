package design

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// recordFormat is the version of the JSON form that is read and written.
const recordFormat = 1

// A wireRecord is a record's JSON form, key by key.
type wireRecord struct {
	Format     float64       `json:"format"`
	Graph      string        `json:"graph,omitempty"`
	Edges      [][]wirePoint `json:"edges,omitzero"`
	Vertices   int           `json:"vertices,omitempty"`
	Host       wireHost      `json:"host,omitempty"`
	Parts      [][]wirePoint `json:"parts,omitempty"`
	HostEdges  [][]wirePoint `json:"host_edges,omitzero"`
	HostPoints int           `json:"host_points,omitempty"`
	Generators []string      `json:"generators,omitzero"`
	Exists     *bool         `json:"exists,omitempty"`
	Status     Status        `json:"status,omitempty"`
	Solver     string        `json:"solver,omitempty"`
	Seed       *uint64       `json:"seed,omitempty"`
	Scope      Scope         `json:"scope,omitempty"`
	Reason     string        `json:"reason,omitempty"`
	Families   []wireFamily  `json:"families,omitempty"`
}

// A wireFamily is a family as jsonObject.scan leaves it.
type wireFamily struct {
	Generators []string `json:"generators"`
	Store      int      `json:"blocks"` // counted from 1
}

// A wireHost is a host's notation, which may be a bare number.
type wireHost string

func (h *wireHost) UnmarshalJSON(text []byte) error {
	if isDigit(text[0]) {
		*h = wireHost(text)
		return nil
	}
	return json.Unmarshal(text, (*string)(h))
}

// A wirePoint is a number that, unlike an int, refuses null.
type wirePoint int

func (p *wirePoint) UnmarshalJSON(text []byte) error {
	v, err := number(strings.TrimSuffix(string(text), ".0"))
	*p = wirePoint(v)
	return err
}

// convert changes the type of the numbers in a list of lists.
func convert[To, From ~int](lists [][]From) [][]To {
	out := make([][]To, len(lists))
	for i, list := range lists {
		for _, v := range list {
			out[i] = append(out[i], To(v))
		}
	}
	return out
}

func (w wireRecord) graph(nt Notation) (Graph, error) {
	switch {
	case w.Edges != nil:
		g, err := nt.fromPairs(w.Graph, w.Vertices, convert[int](w.Edges), patternBounds())
		if err != nil {
			return Graph{}, fmt.Errorf("edges: %w", err)
		}
		return g, nil
	case w.Graph == "":
		return Graph{}, errors.New(`the record has neither "graph" nor "edges"`)
	}
	return nt.ParseGraph(w.Graph)
}

func (w wireRecord) host(nt Notation) (Host, error) {
	switch {
	case w.HostEdges != nil:
		g, err := nt.fromPairs(string(w.Host), w.HostPoints, convert[int](w.HostEdges), hostBounds())
		if err != nil {
			return Host{}, fmt.Errorf("host_edges: %w", err)
		}
		return listedHost(g), nil
	case w.Parts != nil:
		return nt.hostWithParts(string(w.Host), convert[int](w.Parts))
	case w.Host == "":
		return Host{}, errors.New(`the record has no "host"`)
	}
	return nt.ParseHost(string(w.Host))
}

// hostWithParts builds a multipartite host from the labels of its parts, which
// must agree with its name if that is a notation.
func (nt Notation) hostWithParts(name string, parts [][]int) (Host, error) {
	least, greatest, err := nt.fromLabels(parts)
	if err == nil {
		err = nt.checkStart(least, greatest, len(slices.Concat(parts...)))
	}
	var h Host
	if err == nil {
		h, err = withParts(parts)
	}
	if err != nil {
		return Host{}, fmt.Errorf("parts: %w", err)
	}
	if named, err := nt.host(name); err == nil && (named.order != h.order || named.size != h.size) {
		return Host{}, fmt.Errorf("the parts make %s, but the host is %s", brief(h.String()), brief(name))
	}
	return h, nil
}

func (w wireRecord) record(blocks *blockReader) (rec Record, err error) {
	nt := blocks.Notation
	rec = Record{Status: w.Status, Solver: w.Solver, Scope: w.Scope, Reason: w.Reason, Exists: w.Exists}
	if w.Seed != nil {
		rec.Seed = *w.Seed
	}
	if rec.Graph, err = w.graph(nt); err != nil {
		return Record{}, err
	}
	if rec.Host, err = w.host(nt); err != nil {
		return Record{}, err
	}
	if w.Generators != nil {
		group, err := nt.generators(w.Generators, rec.Host)
		if err != nil {
			return Record{}, err
		}
		rec.Group = &group
	}
	if w.Families != nil {
		rec.Families = []Family{}
	}
	least := blocks.least
	for i, f := range w.Families {
		if f.Store < 1 || f.Store > len(blocks.stores) {
			return Record{}, fmt.Errorf(`family %d has no "blocks"`, i+1)
		}
		group, err := nt.generators(f.Generators, rec.Host)
		if err != nil {
			return Record{}, err
		}
		if slices.ContainsFunc(f.Generators, func(s string) bool { return strings.Contains(s, "(0,") }) {
			least = 0
		}
		rec.Families = append(rec.Families, Family{group, blocks.stores[f.Store-1].blocks(rec.Host.order)})
	}
	if err := nt.checkStart(least, blocks.greatest, rec.Host.order); err != nil {
		return Record{}, err
	}
	return rec, rec.checkOutcome()
}

func (r Record) checkOutcome() error {
	if !slices.Contains([]Status{"", Found, None, Unknown}, r.Status) {
		return fmt.Errorf("the status %q is not found, none or unknown", brief(string(r.Status)))
	}
	if !slices.Contains([]Scope{"", ScopeAny, ScopeGroup}, r.Scope) {
		return fmt.Errorf("the scope %q is neither any nor group", brief(string(r.Scope)))
	}
	return nil
}

// wire returns all of the record but its families.
func (r Record) wire() wireRecord {
	w := wireRecord{
		Format: recordFormat, Graph: r.Graph.String(),
		Host: wireHost(r.Host.String()), Parts: convert[wirePoint](r.Host.scatteredParts()),
		Status: r.Status, Solver: r.Solver, Scope: r.Scope, Reason: r.Reason, Exists: r.Exists,
	}
	if !thetaForm.MatchString(w.Graph) || !r.Graph.isNamedByNotation() {
		w.Edges, w.Vertices = r.Graph.wire()
	}
	if g := r.Host.listed; g != nil {
		w.HostEdges, w.HostPoints = g.wire()
	}
	if r.Group != nil && r.Families == nil {
		w.Generators = r.Group.cycleStrings()
	}
	if r.Status != "" {
		w.Seed = &r.Seed
	}
	return w
}

// wire returns the edges, and the order if they do not imply it.
func (g Graph) wire() (edges [][]wirePoint, order int) {
	edges = make([][]wirePoint, len(g.edges))
	for i, e := range g.edges {
		edges[i] = []wirePoint{wirePoint(e[0]), wirePoint(e[1])}
	}
	if g.endsIsolated() {
		order = g.Order()
	}
	return edges, order
}

func (g Group) cycleStrings() []string {
	list := make([]string, len(g))
	for i, gen := range g {
		list[i] = gen.String()
	}
	return list
}
