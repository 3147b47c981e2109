package graphfile

import (
	"errors"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/thetadesigns/gdesign/internal/scan"
)

// dotStart matches a file up to the brace that opens its graph.
var dotStart = scan.Pattern(`(?is)^` +
	`(?:/\*.*?\*/|(?://|#|%)[^\n]*\n|\s)*` + // comments and blanks
	`(?:strict\b|(?:di)?graph\b)` + // the first keyword
	`(?:/\*.*?\*/|(?://|#)[^\n]*\n|\s|` + // more comments and blanks, or
	`"[^"]*"|<[^{]*>|[\pL\pM\pN_.-])*` + // a name: in quotes, as HTML or bare
	`\{`)

// isDOT reports whether the lines, comments included, start a graph of Graphviz.
func isDOT(lines []line) bool {
	const enough = 1 << 16
	var head strings.Builder
	for i := 0; i < len(lines) && head.Len() < enough; i++ {
		head.WriteString(lines[i].raw[:min(len(lines[i].raw), enough)] + "\n")
	}
	start := dotStart().FindString(head.String())
	rest, _, _ := strings.Cut(head.String()[len(start):], "\n")
	// Under a title such as "Graph 1", a line {0,1} is an edge.
	return start != "" &&
		(!strings.HasSuffix(start, "\n{") || !numberedEdge().MatchString("{"+string(scan.WithoutComment([]byte(rest)))))
}

// dot reads one undirected graph, with gonum's parser.
func (r Reader) dot(lines []line) (*listing, error) {
	text, err := plainDOT(strings.Repeat("\n", lines[0].number-1) + joined(lines, func(l line) string { return l.raw }))
	if err != nil {
		return nil, err
	}
	file, err := dot.ParseString(text)
	switch {
	case err != nil:
		return nil, fmt.Errorf("bad DOT: %w", err)
	case len(file.Graphs) != 1:
		return nil, fmt.Errorf("the DOT file holds %d graphs, not one", len(file.Graphs))
	case file.Graphs[0].Directed:
		return nil, lines[0].fail(errors.New("the DOT graph is directed, and only undirected graphs are read"))
	}
	w := &dotWalker{
		listing: &listing{freeNames: true},
		line:    lines[0].number,
		limit:   r.Limit,
		strict:  file.Graphs[0].Strict,
		seen:    map[[2]string]bool{},
	}
	w.walk(file.Graphs[0].Stmts, &subgraph{vertices: map[string]bool{}})
	return w.listing, w.err
}

type dotWalker struct {
	*listing
	line   int
	limit  scan.Bounds
	strict bool // so repeated edges merge
	seen   map[[2]string]bool
	work   int
	err    error
}

// A subgraph has the vertices that are named within it. One with a name may be opened again.
type subgraph struct {
	parent   *subgraph
	vertices map[string]bool
	named    map[string]*subgraph
}

// walk enters the statements' edges, and their vertices in order.
func (w *dotWalker) walk(statements []ast.Stmt, in *subgraph) {
	for i := 0; i < len(statements) && w.err == nil; i++ {
		switch s := statements[i].(type) {
		case *ast.NodeStmt:
			w.end(s.Node, in)
		case *ast.Subgraph:
			w.end(s, in)
		case *ast.EdgeStmt:
			ends := []map[string]bool{w.end(s.From, in)}
			for next := s.To; next != nil && w.err == nil; next = next.To {
				ends = append(ends, w.end(next.Vertex, in))
				if next.Directed {
					w.err = errors.New("the DOT graph has a directed edge, and only undirected graphs are read")
				}
			}
			for j := 1; j < len(ends) && w.err == nil; j++ {
				w.join(ends[j-1], ends[j])
			}
		}
	}
}

func (w *dotWalker) join(from, to map[string]bool) {
	w.work += len(from) * len(to)
	if w.work > 4*w.limit.Edges {
		w.err = w.limit.Check(0, w.work)
	}
	if w.err != nil || len(from)*len(to) == 0 {
		return
	}
	heads := slices.Sorted(maps.Keys(to))
	for _, u := range slices.Sorted(maps.Keys(from)) {
		for _, v := range heads {
			if key := [2]string{min(u, v), max(u, v)}; !w.strict || !w.seen[key] {
				w.seen[key] = true
				w.add(u, v, w.line)
			}
		}
	}
}

// end enters one end of an edge, which may be a subgraph, and returns its vertices.
func (w *dotWalker) end(v ast.Vertex, in *subgraph) map[string]bool {
	if s, ok := v.(*ast.Subgraph); ok {
		inner := in.named[s.ID]
		if inner == nil {
			inner = &subgraph{parent: in, vertices: map[string]bool{}}
		}
		if s.ID != "" {
			if in.named == nil {
				in.named = map[string]*subgraph{}
			}
			in.named[s.ID] = inner
		}
		w.walk(s.Stmts, inner)
		return inner.vertices
	}
	name, _ := url.PathUnescape(strings.Trim(v.String(), `"`)) // plainDOT has escaped it
	for ; in != nil && !in.vertices[name]; in = in.parent {
		in.vertices[name] = true
		if in.parent == nil {
			w.vertices = append(w.vertices, label{Text: name, Line: w.line})
		}
	}
	if len(w.vertices) > w.limit.Vertices {
		w.err = w.limit.Check(len(w.vertices), 0)
	}
	return map[string]bool{name: true}
}
