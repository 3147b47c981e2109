package graphfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/thetadesigns/gdesign/design/internal/scan"
)

var dotStart = scan.Pattern(`(?i)^(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{`)

// isDOT reports whether the lines start a graph of Graphviz, whose brace may stand on the second.
func isDOT(lines []line) bool {
	start := lines[0].text
	if len(lines) > 1 && strings.HasPrefix(lines[1].text, "{") && !numberedEdge().MatchString(lines[1].text) {
		start += "{"
	}
	return dotStart().MatchString(start)
}

// dot reads one undirected graph. Attributes only say how to draw it.
func (r Reader) dot(lines []line) (*listing, error) {
	text := joined(lines, func(l line) string { return l.raw })
	if strings.Count(text, "{") > 1<<16 {
		return nil, errors.New("the DOT graph is over the limit of 65536 subgraphs")
	}
	file, err := dot.ParseString(strings.Repeat("\n", lines[0].number-1) + text + "\n")
	switch {
	case err != nil:
		return nil, fmt.Errorf("bad DOT: %w", err)
	case len(file.Graphs) != 1:
		return nil, fmt.Errorf("the DOT file holds %d graphs, not one", len(file.Graphs))
	case file.Graphs[0].Directed:
		return nil, lines[0].fail(errors.New("the DOT graph is directed, and only undirected graphs are read"))
	}
	w := dotWalker{listing: &listing{freeNames: true}, line: lines[0].number, most: 2 * r.Limit.Edges}
	if w.walk(file.Graphs[0].Stmts); len(w.edges) > w.most {
		return nil, r.Limit.Check(0, len(w.edges))
	}
	if file.Graphs[0].Strict { // which merges repeated edges
		seen := map[[2]string]bool{}
		w.edges = slices.DeleteFunc(w.edges, func(e edge) bool {
			key := [2]string{min(e[0].Text, e[1].Text), max(e[0].Text, e[1].Text)}
			repeated := seen[key]
			seen[key] = true
			return repeated
		})
	}
	return w.listing, nil
}

type dotWalker struct {
	*listing
	line, most int
}

// walk enters the statements' edges, and their vertices in order.
func (w dotWalker) walk(statements []ast.Stmt) {
	for _, statement := range statements {
		switch s := statement.(type) {
		case *ast.NodeStmt:
			w.end(s.Node)
		case *ast.Subgraph:
			w.walk(s.Stmts)
		case *ast.EdgeStmt:
			from := w.end(s.From)
			for next := s.To; next != nil; next = next.To {
				to := w.end(next.Vertex)
				for i := 0; i < len(from)*len(to) && len(w.edges) <= w.most; i++ {
					w.edges = append(w.edges, edge{from[i/len(to)], to[i%len(to)]})
				}
				from = to
			}
		}
	}
}

// end enters one end of an edge, which may be a subgraph, and returns its vertices.
func (w dotWalker) end(v ast.Vertex) []label {
	start := len(w.vertices)
	switch v := v.(type) {
	case *ast.Node:
		w.vertices = append(w.vertices, label{Text: strings.Trim(v.ID, `"`), Line: w.line})
	case *ast.Subgraph:
		w.walk(v.Stmts)
	}
	return slices.Compact(slices.SortedFunc(slices.Values(w.vertices[start:]), func(a, b label) int { return strings.Compare(a.Text, b.Text) }))
}
