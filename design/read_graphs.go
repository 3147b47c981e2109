package design

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/thetadesigns/gdesign/design/internal/scan"
)

// ReadGraphs reads a file of patterns. It holds either one graph as an edge
// list, a pair of vertices a line, or one graph a line in graph6, sparse6 or
// the notation of [ParseGraph]. An error names its line.
func (nt Notation) ReadGraphs(r io.Reader) ([]Graph, error) {
	return nt.readGraphs(r, scan.PatternBounds())
}

// ReadHost reads a file that holds one graph, as [Notation.ReadGraphs] does.
func (nt Notation) ReadHost(r io.Reader) (Host, error) {
	graphs, err := nt.readGraphs(r, scan.HostBounds())
	if err != nil {
		return Host{}, err
	}
	if len(graphs) > 1 {
		return Host{}, fmt.Errorf("a host is one graph, but the file holds %d", len(graphs))
	}
	return listedHost(graphs[0]), nil
}

// edgeLine matches "0 1", "0,1", "0-1", "0 -- 1;" and "(0, 1),", and the empty
// attributes that NetworkX writes.
var edgeLine = regexp.MustCompile(`^[(\[{"]?\s*(\d+)"?[\s,;-]+"?(\d+)\s*[)\]}"]?[,;]?(?:\s*\{\})?$`)

// damagedEdge matches a line that may be an edge gone wrong, and so is no title.
var damagedEdge = regexp.MustCompile(`^\pN|[,;\t]\s*\pN+$`)

// maxFileEdges bounds the vertices and edges of all the graphs in one file.
const maxFileEdges = 8 << 20

func (nt Notation) readGraphs(r io.Reader, limit scan.Bounds) ([]Graph, error) {
	src := scan.NewSource(r)
	var (
		graphs []Graph
		ends   [][]int
		title  error // of an unreadable first line: a title, if an edge list follows
		total  int
	)
	for first := true; ; first = false {
		text, err := contentLine(src)
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, scan.AtLine(src.Line, err)
		}
		if m := edgeLine.FindStringSubmatch(text); m != nil {
			var pair []int
			if pair, err = scan.Numbers(m[1]+"-"+m[2], "-", 2); err == nil {
				ends = append(ends, pair)
				err = limit.Check(0, len(ends))
			}
		} else if text != "" {
			var g Graph
			if g, err = nt.graphLine(text, limit); err == nil {
				graphs, total = append(graphs, g), total+1+g.Order()+g.Size()
			} else if first && !damagedEdge.MatchString(text) {
				title, err = scan.AtLine(src.Line, err), nil
			}
		}
		switch {
		case err != nil:
			return nil, scan.AtLine(src.Line, err)
		case len(ends) > 0 && len(graphs) > 0:
			return nil, scan.AtLine(src.Line, errors.New("the file mixes an edge list with whole graphs"))
		case total > maxFileEdges:
			return nil, scan.AtLine(src.Line, fmt.Errorf("the graphs are over the limit of %d vertices and edges in a file", maxFileEdges))
		}
	}
	switch {
	case len(ends) > 0:
		g, err := nt.fromPairs("", 0, ends, limit)
		return []Graph{g}, err
	case title != nil:
		return nil, title
	case len(graphs) == 0:
		return nil, errors.New("the file holds no graph")
	}
	return graphs, nil
}

// contentLine returns the next line that is not a comment, without blanks and commas at its end.
func contentLine(s *scan.Source) (string, error) {
	if _, err := s.NextContent(); err != nil {
		return "", err
	}
	line, err := s.ReadLine()
	return strings.TrimRight(string(scan.WithoutComment(line)), ",;"), err
}

// graphLine reads a line that is graph6, sparse6 or a notation.
func (nt Notation) graphLine(text string, limit scan.Bounds) (Graph, error) {
	g, err := nt.graph(text, limit)
	isNauty := strings.ContainsAny(text[:1], ":>") || !strings.ContainsFunc(text, func(r rune) bool { return r < '?' })
	if err != nil && isNauty {
		g, err = nt.graph("g6:"+text, limit)
	}
	if err != nil {
		return Graph{}, fmt.Errorf("graph %q: %w", scan.Brief(text), err)
	}
	return g, nil
}
