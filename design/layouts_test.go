package design_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/orbit"
	"github.com/thetadesigns/gdesign/internal/testkit"
	"github.com/thetadesigns/gdesign/verify"
)

// judge returns a bare text's record, and "valid", "invalid" or "refused" with the reason and all that was said.
func judge(t testkit.T, graph, host, text string) (design.Record, string) {
	p := testkit.Problem(t, graph, host, "auto")
	nt, said := logged()
	for rec, err := range nt.ReadBlocks(strings.NewReader(text), &p.Graph, &p.Host) {
		if err != nil {
			return rec, fmt.Sprintf("refused: %v; %s", err, said)
		}
		if err := verify.Record(context.Background(), rec); err != nil {
			return rec, fmt.Sprintf("invalid: %v; %s", err, said)
		}
		return rec, "valid; " + said.String()
	}
	return design.Record{}, "nothing"
}

func TestTheFieldsLayouts(t *testing.T) {
	const fano = "0 1 3\n1 2 4\n2 3 5\n3 4 6\n4 5 0\n5 6 1\n6 0 2\n"
	for _, c := range [][4]string{
		{"K3", "K7", fano, "^valid"}, {"K3", "K7", "The Fano plane\n" + fano, "^valid.*title"},
		{"K3", "K7", "x,y,z\n" + fano, "^valid.*title"},
		{"K3", "K7", "NaN" + fano[1:], "^refused"}, {"K3", "K7", "Blocks: " + fano, "^valid"},
		{"K3", "K7", "My blocks: " + fano, "^refused"}, {"K3", "K7", "(0,1,3) mod 7", "^valid"},
		{"K3", "K7", "0,1,2\n" + fano, "^refused.*--layout header"},
		{"K3", "K7", fano + fano, "^invalid.*several designs"},
		{"K3", "K7", "a b d\nb c e\nc d f\nd e g\ne f a\nf g b\ng a c", "^valid"},
		{"K3", "K7", "abd bce cdf\ndeg efa fgb gac", "^valid"},
		{"K3", "K7", "0 1 3\n1 2 4\n2 3 a\n3 4 b\n4 a 0\na b 1\nb 0 2", "^valid"},
		{"K3", "K7", strings.Replace(fano, "1", "l", 1), "^refused"},
		{"K3", "K3", `[["Ann Lee", "Inferno", 'set']]`, "^valid"},
		{"K3", "K3", "(Ann Lee, Bo, Cy)", "^refused"},
		{"K2", "K2,1", "(a,c) (b,c)", "^refused.*complete host"},
		{"K2", "K3", "(a,b) (b,c) (b,a)", "^invalid.*edge a-b is covered twice"},
		{"K2", "K3", "(ann,bo) (bo,cy) (cy,anne)", "^refused.*4 points"},
		{"K3", "K7", "(0,1,3), ..., (6,0,2)", "^refused.*left out"},
		{"K3", "K7", "0 1 3\n1 2 4 ...", "^refused.*left out"},
		{"K3", "K7", "(0,1,3) … (6,0,2)", "^refused.*left out"},
		{"K3", "K7", "0 1 2 3 4 5 6\n1 2 3 4 5 6 0\n3 4 5 6 0 1 2", "^valid.*columns"},
		{"K3", "K7", "[[0,1,2,3,4],[1,2,3,4,5],[3,4,5,6,0]]", "^refused.*columns"},
		{"K2", "K3", "110\n101\n011", "^valid.*incidence"},
		{"K3", "K7", "1101000\n0110100\n0011010", "^invalid.*a row for each block"},
		{"P3", "K4", "1 1 1\n1 1 0\n1 0 1\n0 1 1", "^refused.*incidence"},
		{"K4", "K7", "1101000\n0110100\n0011010", "^refused.*incidence"},
		{"C5", "K5", "(0,1,2,3,4,0) (0,2,4,1,3)", "^valid"},
		{"C5", "K5", "0-1-2-3-4-0\n0-2-4-1-3-0", "^valid"},
		{"P3", "K3", "[(0,1),(1,2)]", "^refused.*lists of edges"},
		{"2K2", "K4", "{0,1} {2,3}\n{0,2} {1,3}\n{0,3} {1,2}", "^valid"},
		{"2K2", "K4", "{0,1} {1,3}\n{0,2} {2,3}\n{0,3} {1,2}", "^invalid.*repeated vertex 1"},
		{"2K2", "K4", "[[(0,1),(2,3)],[(0,2),(1,3)],[(0,3),(1,2)]]", "^valid"},
		{"2K2", "K4", "{0,1} {2,3} {0,2}\n{1,3}\n{0,3} {1,2}", "^refused.*a round is 2 groups"},
		{"2K2", "K4", "Round 1: 0 v 1, 2 vs 3\nRound 2: 0-2, 1 - 3\nRound 3\n0 vs. 3\n1v2", "^valid"},
		{"2K2", "K4", "01 23\n02 13\n03 12", "^valid"},
		{
			"2K2",
			"K4",
			"Day 1: Ajax v PSV, AZ v NEC\nDay 2: Ajax v AZ, PSV v NEC\nDay 3: Ajax v NEC, PSV v AZ",
			"^valid",
		},
		{"C3+C4", "K7", "(0,1,2) (3,4,5,6)\n(0,3,1,5) (2,4,6,2)\n(2,3,5) (0,4,1,6)", "^valid"},
		{"K3", "K7", "points from 1\ngroup (1,2,3,4,5,6,7)\n(1,2,4)", "^valid"},
		{"K3", "K7", "graph K4\n" + fano, "^refused.*not K3"},
		{"K3", "K7", `{"families":[{"blocks":[[0,1],[1,2]]}]}`, "^refused.*no block has"},
		{"K3", "K7", "(0,1,30000000000)", "^refused.*30000000000"},
	} {
		if _, got := judge(t, c[0], c[1], c[2]); !regexp.MustCompile("(?s)" + c[3]).MatchString(got) {
			t.Errorf("%s on %s, %q: %s; want %s", c[0], c[1], c[2], got, c[3])
		}
	}
}

// A correct design is never called invalid, and is read as the blocks that were printed.
func TestRandomLayoutsReadBack(t *testing.T) {
	read, all := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		c := rapid.SampledFrom([][3]string{
			{"K3", "K13", "(0,1,4) (0,2,7) mod 13"},
			{"K4", "K13", "(0,1,3,9) mod 13"},
			{"C4", "K9", "(0,1,5,3) mod 9"},
			{"3K2", "K6", "(inf,0,1,4,2,3) mod 5"},
			{"3K3", "K9", "(inf,0,4,1,2,7,3,5,6) mod 8"},
			{"K3", "K9", "(0,1,3) (0,4,inf) mod 8"},
		}).Draw(t, "design")
		rec, _ := judge(t, c[0], c[1], c[2])
		whole, err := verify.Expand(t.Context(), rec.Design())
		testkit.OK(t, err)
		n := rec.Host.Order()
		image := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)).Perm(n)
		blocks := [][]int{}
		for block := range whole.Families[0].Blocks {
			blocks = append(blocks, nil)
			for _, p := range block {
				blocks[len(blocks)-1] = append(blocks[len(blocks)-1], image[p])
			}
		}
		text, asSets := printDesign(t, c[0], n, blocks)
		rec, verdict := judge(t, c[0], c[1], text)
		all++
		if strings.HasPrefix(verdict, "refused") {
			t.Log(text, verdict)
			return
		}
		var got [][]int
		for block := range rec.Families[0].Blocks {
			got = append(got, block)
		}
		for i := 0; asSets && i < len(blocks); i++ {
			slices.Sort(blocks[i])
		}
		read++
		if !strings.HasPrefix(verdict, "valid") ||
			!slices.EqualFunc(got, blocks, slices.Equal) && (!asSets || len(blocks) != n) {
			t.Fatalf("%s\nis %s, as %v", text, verdict, got)
		}
	})
	if 100*read < 95*all {
		t.Errorf("only %d of %d designs are read", read, all)
	}
}

// printDesign prints blocks as rows, columns, rounds or an incidence matrix, which keeps no order within one.
func printDesign(t *rapid.T, graph string, n int, blocks [][]int) (text string, asSets bool) {
	name := rapid.SampledFrom([]func(int) string{
		strconv.Itoa,
		func(p int) string { return string(rune('g' + p)) },
		func(p int) string { return fmt.Sprint("team", p) },
	}).Draw(t, "names")
	rows := make([][]string, len(blocks))
	columns := make([][]string, len(blocks[0]))
	ones := make([][]bool, n)
	for i, block := range blocks {
		for v, p := range block {
			rows[i], columns[v] = append(rows[i], name(p)), append(columns[v], name(p))
		}
		for p := range ones {
			ones[p] = append(ones[p], slices.Contains(block, p))
		}
	}
	switch style := rapid.IntRange(0, 2).Draw(t, "style"); {
	case style == 1:
		return testkit.PrintLists(t, columns), false
	case style == 2 && graph[0] == 'K':
		return testkit.PrintMatrix(t, ones), true
	case style == 2 && graph[0] == '3':
		for i, row := range rows {
			text += fmt.Sprintf("Round %d:", i+1)
			for group := range slices.Chunk(row, len(row)/3) {
				text += rapid.SampledFrom([]string{" ", "\n", " # so far\n"}).Draw(t, "gap") + "(" +
					strings.Join(group, ", ") + ")"
			}
			text += "\n"
		}
		return text, false
	}
	return testkit.PrintLists(t, rows), false
}

func TestRandomAdjacencyMatricesReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(3, 9).Draw(t, "order")
		ones, edges := make([][]bool, n), []design.Edge{}
		for u := range n {
			ones[u] = make([]bool, n)
			for v := range u {
				if rapid.Bool().Draw(t, "edge") {
					ones[u][v], ones[v][u], edges = true, true, append(edges, design.Edge{v, u})
				}
			}
		}
		want, _ := design.NewGraph("", n, edges)
		text := testkit.PrintMatrix(t, ones)
		graphs, err := (design.Notation{}).ReadGraphs(strings.NewReader(text))
		if err != nil || len(graphs) != 1 || !graphs[0].Equal(want) {
			t.Fatalf("%s\nis read as %v, %v", text, graphs, err)
		}
	})
}

func TestDOTAsGraphvizReadsIt(t *testing.T) {
	for text, want := range map[string][2]int{
		"graph {\n/* p -- z\n// old */\np -- q /* x */\nq -- r }":         {3, 2},
		"graph { subgraph s { p q } r -- subgraph s {} r -- t }":          {4, 3},
		`graph { <p> -- q; p -- r; "p" -- "s" + "t"; st:n -- q:w:e }`:     {4, 4},
		"/* a\nnote */\ngraph é { p,q -- r [label=\"]\"] }":               {3, 2},
		`graph { a:"p"+"q" -- b; a -- c }`:                                {3, 2},
		"graph { a, b [shape=box]; a -- b [color=\"#ff0000\"] # red\n}":   {2, 1},
		"My graph\ngraph { rankdir=LR; node [shape=box]; 1 -- 2 }":        {2, 1},
		"graph { subgraph a { subgraph s { p } } subgraph s { q } -- r }": {3, 1},
	} {
		graphs, err := design.Notation{Relabel: true}.ReadGraphs(strings.NewReader(text))
		if err != nil || graphs[0].Order() != want[0] || graphs[0].Size() != want[1] {
			t.Errorf("%q: got %v, %v; want %v", text, graphs, err, want)
		}
	}
	for text, want := range map[string]string{
		"graph {" + strings.Repeat("a--", 3_000_000) + "a}":    "over the limit",
		"graph " + strings.Repeat("{", 8000):                   "over the limit",
		"graph { a -> b }":                                     "directed",
		"graph { a -- b [color=#ff0000]\nb -- c [color=red] }": "in quotes",
		"graph { a -- b [width=50%]\nb -- c [width=1] }":       "in quotes",
		"graph { v1.1--v1.2 }":                                 "in quotes",
		"graph { 1a -- 2a }":                                   "in quotes",
		"Edges: 0-2\n0-1\n1-2":                                 "label with the first edge",
		"E = (0, 2),\n(0, 1),\n(1, 2)":                         "line 1",
		"Edges: a b\nb c\nc a":                                 "line 1",
	} {
		_, err := design.Notation{}.ReadGraphs(strings.NewReader(text))
		testkit.Fails(t, err, want)
	}
}

func TestGroupsThatGAPNames(t *testing.T) {
	const fano = "rec( v := 7, blocks := [[1,2,4],[2,3,5],[3,4,6],[4,5,7],[1,5,6],[2,6,7],[1,3,7]], "
	for group, want := range map[string]string{
		"autGroup := SymmetricGroup( [ 1 .. 7 ] )":                      "^invalid",
		"autGroup := Alt( [ 1 .. 7 ] )":                                 "^invalid",
		"autGroup := PSL(3,2)":                                          "^refused",
		"autSubgroup := Sym([1,2]), autGroup := Group((1,2,3,4,5,6,7))": "^invalid",
		"autGroup := <permutation group with 2 generators>":             "^valid.*not checked",
	} {
		if _, got := judge(t, "K3", "K7", fano+group+" )"); !regexp.MustCompile(want).MatchString(got) {
			t.Errorf("%s: %s; want %s", group, got, want)
		}
	}
	for name, want := range map[string]int{
		"SymmetricGroup(5)":              120,
		"AlternatingGroup( [ 1 .. 5 ] )": 60,
		"AlternatingGroup([2,3,5,6])":    12,
		"Alt(2)":                         1,
	} {
		elements, err := orbit.Elements(t.Context(), *testkit.Problem(t, "K2", "K7", name).Group, 7, 1000)
		if err != nil || len(elements) != want {
			t.Errorf("%s has %d elements, %v; want %d", name, len(elements), err, want)
		}
	}
}

func TestProductsOfAllowedSizesAreBounded(t *testing.T) {
	family := `{"generators":["x+1"` + strings.Repeat(`,"x+1"`, 63) + `],"blocks":[]}`
	_, got := judge(t, "K2", "K49999", `{"families":[`+family+strings.Repeat(","+family, 999)+"]}")
	_, err := design.Notation{}.ReadGroups(strings.NewReader(strings.Repeat("x+7\n", 100_000)),
		testkit.Problem(t, "K2", "K1003", "auto").Host)
	if !strings.Contains(got, "over the limit") || err == nil {
		t.Errorf("the record is %s, and the groups give %v", got, err)
	}
}

func TestTensorProducts(t *testing.T) {
	for _, name := range []string{"K3⊗K4", "tensor(K3,K4)", `K_3 \otimes K_4`} {
		g := testkit.Problem(t, name, "K1", "auto").Graph
		for k := range 144 {
			if p, q := k/12, k%12; g.Order() != 12 || g.Adjacent(p, q) != (p/4 != q/4 && p%4 != q%4) {
				t.Fatalf("%s is wrong at %d-%d", name, p, q)
			}
		}
	}
	g := testkit.Problem(t, "tensor(K3,3,2K2+K2)", "K1", "auto").Graph
	if g.Size() != 2*9*3 || !testkit.Problem(t, g.String(), "K1", "auto").Graph.Equal(g) {
		t.Errorf("%v has %d edges", g, g.Size())
	}
}

func TestTextFromOneReadsBack(t *testing.T) {
	for _, rec := range testkit.Records(t, []byte(
		"graph 0-1,1-2\nhost K2,2\nparts 0,2;1,3\ngroup (0,2)\n(1,0,3)\ngraph paw\nhost 0-1,1-2,0-2,0-3\n(0,1,2,3)")) {
		var text strings.Builder
		testkit.OK(t, design.Notation{OneBased: true}.Write(&text, rec, design.Text))
		back, _ := read(t, text.String())
		if written(t, back, design.Text) != written(t, rec, design.Text) || strings.Contains(text.String(), "0") {
			t.Errorf("the text is\n%s", &text)
		}
	}
}

// hostile returns records that have each control character in each of their texts, and code after it.
func hostile(t *testing.T) (records []design.Record) {
	for c := range rune(0x2070) {
		if !unicode.IsControl(c) &&
			!unicode.In(c, unicode.Zl, unicode.Zp, unicode.Bidi_Control) &&
			!strings.ContainsRune(`"\%`, c) {
			continue
		}
		text := "a" + string(c) + `", x := Print(6*7), #\undefined` + "\xff"
		g, errGraph := design.NewGraph(text, 2, []design.Edge{{0, 1}})
		h, errHost := design.NewHost(text, 2, []design.Edge{{0, 1}})
		testkit.OK(t, errors.Join(errGraph, errHost))
		family := design.NewFamily(nil, design.Block{0, 1})
		records = append(records, design.Record{
			Problem:   design.Problem{Graph: g, Host: h},
			Status:    design.Unknown,
			Reason:    "a" + string(c),
			GroupName: text,
			Solver:    text,
		},
			design.Record{
				Problem:   design.Problem{Graph: g, Host: h},
				Status:    design.Found,
				GroupName: text,
				Families:  []design.Family{family, design.NewFamily(nil)},
			})
	}
	return records
}

func TestControlCharactersStayText(t *testing.T) {
	records, dir, texts := hostile(t), t.TempDir(), map[design.Format]string{}
	for _, format := range []design.Format{design.Text, design.JSON, design.LaTeX, design.GAP, design.CSV} {
		for _, rec := range records {
			texts[format] += written(t, rec, format)
		}
		if !utf8.ValidString(texts[format]) ||
			strings.ContainsFunc(texts[format], func(c rune) bool { return c != '\n' && !unicode.IsGraphic(c) }) {
			t.Errorf("%s holds a control character", format)
		}
		testkit.OK(t, os.WriteFile(filepath.Join(dir, "out."+string(format)), []byte(texts[format]), 0o666))
	}
	for _, format := range []design.Format{design.Text, design.JSON} {
		back := testkit.Records(t, []byte(texts[format]))
		if len(back) != len(records) || format == design.JSON && back[0].Reason != "a\x00" {
			t.Errorf("%s reads back as %d of %d records", format, len(back), len(records))
		}
	}
	run := func(t *testing.T, input string, args ...string) string {
		testkit.Need(t, args[0])
		cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
		cmd.Dir, cmd.Stdin = dir, strings.NewReader(input)
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		return string(out)
	}
	t.Run("gap", func(t *testing.T) {
		want := ""
		for _, rec := range records {
			want += fmt.Sprintln(len(rec.GroupName), rec.GroupName[1], "false")
		}
		got := run(t,
			`Read("out.gap"); for d in designs do Print(Length(d.groupName), " ", IntChar(d.groupName[2]), " ", IsBound(d.x), "\n"); od;`,
			"gap", "-q", "-b", "-A", "--bare", "--quitonbreak")
		if got != want {
			t.Errorf("GAP prints\n%s", got)
		}
	})
	t.Run("pdflatex", func(t *testing.T) {
		if out := run(t, "", "pdflatex", "-halt-on-error",
			`\documentclass{article}\begin{document}\input{out.latex}\end{document}`); !strings.Contains(out,
			"Output written") {
			t.Error(out)
		}
	})
}
