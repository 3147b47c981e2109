package design_test

import (
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/testkit"
)

// logged returns a notation that keeps what it is told.
func logged() (design.Notation, *strings.Builder) {
	var said strings.Builder
	return design.Notation{Log: log.New(&said, "", 0)}, &said
}

// pawFiles all hold the graph 0-1,0-2,1-2,0-3.
func pawFiles() []string {
	return []string{
		"0 1\n0 2\n1 2\n0 3\n", "\ufeff# paw\r\n0,1\r\n\r\n0;2\r\n1\t2\r\n0 3 # tail",
		"source,target\n0,1\n0,2\n1,2\n0,3\n,\n",
		"0 1 {}\n0 2 {}\n1 2 {}\n0 3 {}\n", "0-1,0-2,1-2,0-3\n", "C{\n", ">>graph6<<C{", "paw",
		"kite\n0 1\n0 2\n1 2\n0 3",
		"Edges of theta(1,2,7) less some\n0 1\n0 2\n1 2\n0 3", "Graph 1\n(0, 1),\n(0, 2),\n(1, 2),\n(0, 3)",
		"0.0,1.0\n0.0,2.0\n1.0,2.0\n0.0,3.0",
		"a b\na c\nb c\na d",
		"Source,Target\n\"New York\",Oslo\n\"New York\",Paris\nOslo,Paris\n\"New York\",Rome",
		"v1 -- v2\nv1 -- v9\nv2 -- v9\nv1 -- v10",
		"c d\nc e\nd e\nc p", "a-b\na-c\nb-c\na-d", "('a', 'b'),\n('a', 'c'),\n('b', 'c'),\n('a', 'd')",
		"[(0, 1), (0, 2), (1, 2), (0, 3)]", "[(0, 1),\n (0, 2),\n (1, 2),\n (0, 3)]",
		"[\n[0,1],\n[0,2],\n[1,2],\n[0,3],\n]", "(0,1), (0,2),\n(1,2), (0,3)",
		"G = Graph([(0, 1, None), (0, 2, None), (1, 2, None), (0, 3, None)])",
		"EdgeView([('a', 'b'), ('a', 'c'), ('b', 'c'), ('a', 'd')])",
		"edges := [ [ 0 .. 1 ], [ 0, 2 ], [ 1, 2 ], [ 0, 3 ] ];;", "{{0,1},{0,2},{1,2},{0,3}}",
		"Graph< 4 | {1,2}, {1,3}, {2,3}, {1,4} >",
		"[((0, 0), (0, 1)), ((0, 0), (1, 0)), ((0, 1), (1, 0)), ((0, 0), (1, 1))]",
		"{0: [1, 2, 3], 1: [2]}", `{"0": [1,2,3], "1": [0,2], "2": [0,1], "3": [0]}`,
		"{0: {1: {}, 2: {}, 3: {}}, 1: {2: {}}}", "[[1,2,3],[0,2],[0,1],[0]]",
		"[ [ 2 .. 4 ], [ 1, 3 ], [ 1, 2 ], [ 1 ] ]",
		"Graph 1, order 4.\n  0 : 1 2 3;\n  1 : 0 2;\n  2 : 0 1;\n  3 : 0;", "a: b, c, d\nb: c",
		"0 1 2 3\n1 2\n2\n3",
		"c a paw\nc\np edge 4 4\ne 1 2\ne 1 3\ne 2 3\ne 1 4",
		"p col 4 8\ne 1 2\ne 2 1\ne 1 3\ne 3 1\ne 2 3\ne 3 2\ne 1 4\ne 4 1",
		"graph G {\nnode [color=\"#ff0000\"];\n0 -- 1 -- 2 -- 0; /* 1 -- 3 */ 0 -- 3 [label=\"a -- b\"]\n}",
		"strict graph\n{\na -- {b c d}\nb -- c\nc -- b\n}",
		"0 1 1 1\n1 0 1 0\n1 1 0 0\n1 0 0 0", "0111\n1010\n1100\n1000",
		"[0 1 1 1]\n[1 0 1 0]\n[1 1 0 0]\n[1 0 0 0]", "0,1,1,1\n1,0,1,0\n1,1,0,0\n1,0,0,0",
		"array([[0., 1., 1., 1.],\n [1., 0., 1., 0.],\n [1., 1., 0., 0.],\n [1., 0., 0., 0.]])",
		"[[0 1 1 1]\n [1 0 1 0]\n [1 1 0 0]\n [1 0 0 0]]",
		"     [,1] [,2] [,3] [,4]\n[1,] 0 1 1 1\n[2,] 1 0 1 0\n[3,] 1 1 0 0\n[4,] 1 0 0 0",
	}
}

func TestGraphFiles(t *testing.T) {
	want := testkit.Problem(t, "paw", "K1", "auto").Graph
	for _, text := range pawFiles() {
		nt, said := logged()
		graphs, err := nt.ReadGraphs(strings.NewReader(text))
		if err != nil ||
			len(graphs) != 1 ||
			!graphs[0].Equal(want) ||
			!strings.Contains(said.String(), "read 4 vertices and 4 edges") {
			t.Errorf("%q: got %v, %v; %s", text, graphs, err, said)
		}
	}
}

// A file that loses a line is refused, or is read as fewer edges: the count that
// is reported never hides the loss.
func TestNoLineOfAnEdgeListIsDroppedInSilence(t *testing.T) {
	const rest = "\n(1, 2)\n(2, 3)\n(3, 0)\n"
	for _, first := range []string{
		"(0, l)", "O 1", "0 l", "[(0, 1),", "0 1 x", "#N/A,1", "edges = [(0, 1),", "edge 0 1", "x", "（0, 1）",
	} {
		nt, said := logged()
		_, err := nt.ReadGraphs(strings.NewReader(first + rest))
		if message := fmt.Sprint(err, said); !strings.Contains(message, "line 1:") {
			t.Errorf("%q: %s", first, message)
		}
	}
}

func TestBadGraphFiles(t *testing.T) {
	for text, want := range map[string]string{
		"":                                  "no graph",
		"0 1\n1 2 3\n":                      "line 2",
		"Bww\nBw\n":                         "line 1",
		"Bw\n0 1\n":                         "mixes",
		"n/a,1\n0,2\n":                      "line 1",
		"０,１\n0,2\n":                        "line 1",
		"1 2\n2 3\n":                        "counted from 1",
		"0 1 5\n1 2 7\n":                    "weights are not read",
		"[(0, 1, 5), (1, 2, 7)]":            "weights",
		"0 1\n\n1 0":                        "line 3: edge 0-1 is repeated",
		"Sales report\nLast year\na,b\nb,c": "line 1: \"Sales report\" may be a title",
		"inf 0\n0 1":                        `line 1: "inf"`,
		"a b\nb b":                          "line 2: edge b-b is a loop",
		"My graph\na b\nb c":                "line 1: \"My graph\" may be a title",
		"0 1\n1 NA":                         `line 2: "NA" is no vertex number`,
		"p edge 3 3\ne 1 2\ne 2 3":          "states 3 edges, but 2 follow",
		"p edge 2 1\ne 1 3":                 "line 2: vertex 3 is not among",
		"0 5000":                            "--relabel",
		"digraph { a -> b }":                "directed",
		"graph { a -- b; b -- a }":          "repeated",
		"graph {\n a -- b;":                 "bad DOT",
		"DiGraph([(0,1)])":                  "undirected",
		"0 1 1\n0 0 1\n0 0 0":               "not symmetric",
		"0 1 1\n1 0 1":                      "has 2 rows",
		"1 1 0\n1 0 1\n0 1 0":               "loop",
		"[(0,1), ...]":                      "left out",
		"0: 1\n0: 2":                        "second list",
		"rec( adjacencies := [ [ 2, 3 ] ], order := 3 )": "UndirectedEdges",
		"K4-g": "unknown notation",
	} {
		_, err := design.Notation{}.ReadGraphs(strings.NewReader(text))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got the error %v, want one with %q", text, err, want)
		}
	}
	for text, want := range map[string]string{
		"3 3\n0 1\n1 2": "line 1: the header states 3 edges, but 2 follow",
		"2 1\n0 2":      "line 2: vertex 2 is not among",
	} {
		_, err := design.Notation{Header: true}.ReadGraphs(strings.NewReader(text))
		testkit.Fails(t, err, want)
	}
}

func TestGraphFilesThatMayMeanSomethingElse(t *testing.T) {
	for text, want := range map[string]string{
		"4 3\n0 1\n1 2\n2 3":                    "--header",
		"3 3\n0 1\n1 2\n2 0":                    "--header",
		"4 5\n0 1\n1 2\n2 3":                    "--header",
		"0 2\n2 4":                              "2 of the 5 vertices are isolated",
		"[[1,5],[0,2],[1,3],[2,4],[3,5],[0,4]]": "neighbours",
		"Ann Bob\nBob ann":                      "two vertices",
		"G 1\n0 1":                              "taken for a title",
		"K1+C4":                                 "K1vC4",
	} {
		nt, said := logged()
		if _, err := nt.ReadGraphs(strings.NewReader(text)); !strings.Contains(said.String(), want) {
			t.Errorf("%q: got %v and %q, want a warning with %q", text, err, said, want)
		}
	}
}

func FuzzReadGraphs(f *testing.F) {
	for _, text := range pawFiles() {
		f.Add(text, false, false)
	}
	f.Add("3 1\n10 20", true, true)
	f.Fuzz(func(t *testing.T, text string, header, relabel bool) {
		graphs, err := (design.Notation{Header: header, Relabel: relabel}).ReadGraphs(strings.NewReader(text))
		if err == nil && len(graphs) == 0 {
			t.Fatal("no graph and no error")
		}
	})
}

func FuzzReadGroups(f *testing.F) {
	f.Add("[ Group([ (1,2,3),\n (1,2) ]), Group(()) ]\nZ3\nx+1;\\\n2x")
	f.Fuzz(func(t *testing.T, text string) {
		host := testkit.Problem(t, "K2", "K7", "auto").Host
		groups, err := design.Notation{}.ReadGroups(strings.NewReader(text), host)
		if err == nil && len(groups) == 0 {
			t.Fatal("no group and no error")
		}
		for _, g := range groups {
			testkit.OK(t, g.Check(host))
		}
	})
}
