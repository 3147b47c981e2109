package notation

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/thetadesigns/gdesign/internal/scan"
)

// This file reads graph6 and sparse6, and writes sparse6, as McKay's formats.txt
// in nauty defines them. Both pack six bits into each character from '?' to '~'.
// They share one reader because the maintained Go library, gonum, has no sparse6.

// sixBits is a stream of bits, six to a character.
type sixBits struct {
	text string
	at   int
}

func (s *sixBits) left() int { return 6*len(s.text) - s.at }

func (s *sixBits) take(count int) int {
	v := 0
	for range count {
		v = v<<1 | int(s.text[s.at/6]-'?')>>(5-s.at%6)&1
		s.at++
	}
	return v
}

// order reads the number of vertices, which takes 1, 4 or 8 characters.
func (s *sixBits) order() (int, error) {
	escape, width := 0, 6
	switch {
	case strings.HasPrefix(s.text, "~~"):
		escape, width = 12, 36
	case strings.HasPrefix(s.text, "~"):
		escape, width = 6, 18
	}
	if s.left() < escape+width {
		return 0, errors.New("graph6 or sparse6 text ends before its number of vertices")
	}
	s.at = escape
	return s.take(width), nil
}

// Nauty reads graph6 or sparse6.
func Nauty(text string, limit scan.Bounds) (Graph, error) {
	text = strings.TrimPrefix(strings.TrimPrefix(text, ">>graph6<<"), ">>sparse6<<")
	body, sparse := strings.CutPrefix(text, ":")
	for _, r := range body {
		if r < '?' || r > '~' {
			return Graph{}, fmt.Errorf("%q is not a character of graph6 or sparse6", r)
		}
	}
	s := &sixBits{text: body}
	n, err := s.order()
	if err == nil {
		err = limit.Check(n, 0)
	}
	if err != nil {
		return Graph{}, err
	}
	var edges [][2]int
	switch want := (n*(n-1)/2 + 5) / 6; {
	case sparse:
		edges = s.sparseEdges(n, limit.Edges)
	case s.left()/6 != want:
		return Graph{}, fmt.Errorf("graph6 for %d vertices needs %d characters of edges, not %d", n, want, s.left()/6)
	default:
		edges = s.denseEdges(n, limit.Edges)
	}
	return Graph{Name: "g6:" + text, Order: n, Edges: edges}, limit.Check(n, len(edges))
}

// denseEdges reads the upper triangle by columns; it stops once it has over most edges.
func (s *sixBits) denseEdges(n, most int) (edges [][2]int) {
	for v := 0; v < n && len(edges) <= most; v++ {
		for u := range v {
			if s.take(1) == 1 {
				edges = append(edges, [2]int{u, v})
			}
		}
	}
	return edges
}

// sparseEdges reads pairs of a bit and a vertex; it stops once it has over most edges.
func (s *sixBits) sparseEdges(n, most int) (edges [][2]int) {
	width := bits.Len(uint(max(n, 1) - 1))
	for v := 0; s.left() > width && len(edges) <= most; {
		v += s.take(1)
		switch x := s.take(width); {
		case v >= n:
			return edges
		case x > v:
			v = x
		default:
			edges = append(edges, [2]int{x, v})
		}
	}
	return edges
}

// Sparse6 writes a graph in sparse6.
func Sparse6[E ~[2]int](n int, edges []E) string {
	out, used := []byte{':'}, 0
	put := func(value, count int) {
		for i := count - 1; i >= 0; i-- {
			if used%6 == 0 {
				out = append(out, '?')
			}
			out[len(out)-1] += byte(value >> i & 1 << (5 - used%6))
			used++
		}
	}
	if n < 63 {
		put(n, 6)
	} else {
		put(63, 6)
		put(n, 18)
	}
	width := bits.Len(uint(max(n, 1) - 1))
	v := 0
	byHigherEnd := func(a, b E) int { return cmp.Or(a[1]-b[1], a[0]-b[0]) }
	for _, e := range slices.SortedFunc(slices.Values(edges), byHigherEnd) {
		if e[1] > v {
			v = e[1]
			put(v, width+1)
		}
		put(e[0], width+1)
	}
	if used%6 != 0 && v == n-2 && n == 1<<width { // ones alone would read as a loop at n-1
		put(0, 1)
	}
	put(-1, (6-used%6)%6)
	return string(out)
}
