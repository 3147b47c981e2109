package design_test

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"
	"pgregory.net/rapid"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/testkit"
	"github.com/thetadesigns/gdesign/verify"
)

// A schedule is rounds of blocks on named points. A design that is not in rounds has one.
type schedule struct {
	design.Problem
	rounds [][][]int
	names  []string
}

var awkwardNames = []string{
	"Alice Smith", "Jean-Luc", "1st team", "50%", "=1+1", `a "x" b`, "Team #1", "Team #2", "#3", "%d", "C#",
	"C", "Zoë", "José Núñez",
	"O'Neil", "Lee, Ann", "Round 1", "a//b", "Group", "Seed 2", "Bo; Cy", "Quill (B)", "Marrow Bay",
	"Old Sedge", "Team # 4", "Ünal",
}

func drawSchedule(t *rapid.T) schedule {
	c := rapid.SampledFrom([]struct {
		graph, host, base string
		inRounds          bool
	}{
		{"K3", "K7", "(0,1,3) mod 7", false},
		{"K3", "K13", "(0,1,4) (0,2,7) mod 13", false},
		{"K4", "K13", "(0,1,3,9) mod 13", false},
		{"C4", "K9", "(0,1,5,3) mod 9", false},
		{"K2", "K4", "rounds all\n(inf,0) (1,2) mod 3", true},
		{"K2", "K6", "rounds all\n(inf,0) (1,4) (2,3) mod 5", true},
		{"K2", "K10", "rounds all\n(inf,0) (1,8) (2,7) (3,6) (4,5) mod 9", true},
		{"K3", "K9", "rounds all\n(inf,0,4) (1,2,7) (3,5,6) mod 8", true},
	}).Draw(t, "design")
	rec, _ := judge(t, c.graph, c.host, c.base)
	whole, err := verify.Expand(t.Context(), rec.Design())
	testkit.OK(t, err)
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	s := schedule{Problem: design.Problem{Graph: rec.Graph, Host: rec.Host}}
	image := random.Perm(s.Host.Order())
	for _, family := range whole.Families {
		var round [][]int
		for block := range family.Blocks {
			points := make([]int, len(block))
			for v, p := range block {
				points[v] = image[p]
			}
			round = append(round, points)
		}
		random.Shuffle(len(round), func(i, j int) { round[i], round[j] = round[j], round[i] })
		s.rounds = append(s.rounds, round)
	}
	if rapid.IntRange(0, 2).Draw(t, "part") == 0 {
		s.keepPart(t, c.inRounds)
	}
	naming := rapid.IntRange(0, 4).Draw(t, "naming")
	order := random.Perm(len(awkwardNames))
	for p := range s.Host.Order() {
		s.names = append(s.names, []string{
			strconv.Itoa(p), string(rune('A' + p)), fmt.Sprint("Player ", p+1), awkwardNames[order[p]],
		}[min(naming, 3)])
	}
	return s
}

// keepPart makes the design a packing of its first rounds or blocks.
func (s *schedule) keepPart(t *rapid.T, inRounds bool) {
	demand := design.Demand{Kind: design.Packing, InRounds: inRounds}
	if inRounds {
		demand.Size = rapid.IntRange(1, len(s.rounds)).Draw(t, "rounds")
		s.rounds = s.rounds[:demand.Size]
	} else {
		demand.Size = rapid.IntRange(2, len(s.rounds[0])).Draw(t, "blocks")
		s.rounds[0] = s.rounds[0][:demand.Size]
	}
	var err error
	s.Host, err = s.Host.WithDemand(demand)
	testkit.OK(t, err)
}

func (s schedule) namesOf(block []int) (names []string) {
	for _, p := range block {
		names = append(names, s.names[p])
	}
	return names
}

// eachBlock returns a row for each block.
func (s schedule) eachBlock(row func(round, place int, names []string) []string) (rows [][]string) {
	for i, round := range s.rounds {
		for j, block := range round {
			rows = append(rows, row(i, j, s.namesOf(block)))
		}
	}
	return rows
}

// eachRound returns a row for each round.
func (s schedule) eachRound(cells func(names []string) []string) (rows [][]string) {
	for _, round := range s.rounds {
		var row []string
		for _, block := range round {
			row = append(row, cells(s.namesOf(block))...)
		}
		rows = append(rows, row)
	}
	return rows
}

// groups returns a row for each round, with the group of each point.
func (s schedule) groups(word string) (rows [][]string) {
	for _, round := range s.rounds {
		row := make([]string, len(s.names))
		for j, block := range round {
			for _, p := range block {
				row[p] = fmt.Sprint(word, j+1)
			}
		}
		rows = append(rows, row)
	}
	return rows
}

func transposed(rows [][]string) [][]string {
	columns := make([][]string, len(rows[0]))
	for _, row := range rows {
		for j, cell := range row {
			columns[j] = append(columns[j], cell)
		}
	}
	return columns
}

func counted(word string, count int) (labels []string) {
	for i := range count {
		labels = append(labels, fmt.Sprint(word, i+1))
	}
	return labels
}

func afterLabels(labels []string, rows [][]string) [][]string {
	return transposed(slices.Concat([][]string{labels}, transposed(rows)))
}

func underHeader(first []string, word string, rows [][]string) [][]string {
	return slices.Concat([][]string{append(first, counted(word, len(rows[0])-len(first))...)}, rows)
}

// A tableLayout sets a schedule out as rows of cells.
type tableLayout struct {
	name string
	// needsRounds, needsCliques and needsLetters say which schedules it can show.
	needsRounds, needsCliques, needsLetters bool
	rows                                    func(s schedule) [][]string
}

func tableLayouts() []tableLayout {
	plain := func(s schedule) [][]string {
		return s.eachBlock(func(_, _ int, names []string) []string { return names })
	}
	fixtures := func(s schedule) [][]string {
		return s.eachBlock(func(round, _ int, names []string) []string {
			return append([]string{strconv.Itoa(round + 1)}, names...)
		})
	}
	lists := func(s schedule) [][]string {
		between := " / "
		if s.Graph.Order() == 2 {
			between = " vs "
		}
		return s.eachRound(func(names []string) []string { return []string{strings.Join(names, between)} })
	}
	runs := func(s schedule) [][]string {
		return s.eachRound(func(names []string) []string { return []string{strings.Join(names, "")} })
	}
	return []tableLayout{
		{name: "rows", rows: plain},
		{name: "header+rows", rows: func(s schedule) [][]string { return underHeader(nil, "Point", plain(s)) }},
		{name: "header+numbered+rows", rows: func(s schedule) [][]string {
			return underHeader([]string{"Block"}, "Point", afterLabels(counted("", len(plain(s))), plain(s)))
		}},
		{name: "columns", rows: func(s schedule) [][]string { return transposed(plain(s)) }},
		{name: "characters+rows", needsLetters: true, rows: runs},
		{name: "header+entries", needsCliques: true, rows: func(s schedule) [][]string {
			rows := [][]string{{"block", "point"}}
			for i, block := range plain(s) {
				for _, name := range block {
					rows = append(rows, []string{strconv.Itoa(i + 1), name})
				}
			}
			return rows
		}},
		{name: "incidence", needsCliques: true, rows: func(s schedule) [][]string {
			return transposed(s.eachBlock(func(_, _ int, names []string) (row []string) {
				for _, name := range s.names {
					row = append(row, map[bool]string{false: "0", true: "1"}[slices.Contains(names, name)])
				}
				return row
			}))
		}},
		{name: "fixtures", needsRounds: true, rows: fixtures},
		{
			name:        "header+fixtures",
			needsRounds: true,
			rows:        func(s schedule) [][]string { return underHeader([]string{"Week"}, "Side", fixtures(s)) },
		},
		{name: "fixtures", needsRounds: true, rows: func(s schedule) [][]string { // as merged cells are saved
			return s.eachBlock(func(round, place int, names []string) []string {
				return append([]string{map[bool]string{true: strconv.Itoa(round + 1)}[place == 0]}, names...)
			})
		}},
		{name: "header+fixtures", needsRounds: true, rows: func(s schedule) [][]string {
			return underHeader([]string{"Round", "Table"}, "Seat",
				s.eachBlock(func(round, place int, names []string) []string {
					return append([]string{strconv.Itoa(round + 1), strconv.Itoa(place + 1)}, names...)
				}))
		}},
		{name: "round-rows", needsRounds: true, rows: func(s schedule) [][]string { return s.eachRound(slices.Clone) }},
		{name: "lists+rows", needsRounds: true, rows: lists},
		{name: "header+numbered+lists+rows", needsRounds: true, rows: func(s schedule) [][]string {
			return underHeader([]string{"Round"}, "Board ", afterLabels(counted("", len(s.rounds)), lists(s)))
		}},
		{
			name:        "lists+round-columns",
			needsRounds: true,
			rows:        func(s schedule) [][]string { return transposed(lists(s)) },
		},
		{name: "header+players", needsRounds: true, rows: func(s schedule) [][]string {
			return underHeader([]string{""}, "Week ", afterLabels(s.names, transposed(s.groups("Table "))))
		}},
		{name: "assignments", needsRounds: true, rows: func(s schedule) [][]string { return s.groups("") }},
	}
}

// saved writes rows as a program would, with some of their accents as separate characters.
func saved(t *rapid.T, rows [][]string) string {
	var text strings.Builder
	delimiter := rapid.SampledFrom([]rune(",,;\t|\"")).Draw(t, "delimiter")
	for i, row := range rows {
		row = slices.Clone(row)
		for j, cell := range row {
			if (i+j)%2 == 0 {
				row[j] = norm.NFD.String(cell)
			}
			if delimiter == '"' {
				row[j] = `"` + strings.ReplaceAll(row[j], `"`, `""`) + `"`
			}
		}
		switch delimiter {
		case '|':
			fmt.Fprintf(&text, "| %s |\n", strings.Join(row, " | "))
			if i == 0 {
				text.WriteString(strings.Repeat("|---", len(row)) + "|\n")
			}
		case '"':
			text.WriteString(strings.Join(row, ",") + "\r\n")
		default:
			w := csv.NewWriter(&text)
			w.Comma = delimiter
			testkit.OK(t, w.WriteAll([][]string{row}))
		}
	}
	return text.String()
}

// canonical writes rounds of named blocks in an order that no layout changes.
func canonical(rounds [][][]string, areSets bool) string {
	var texts []string
	for _, round := range rounds {
		var blocks []string
		for _, block := range round {
			if areSets {
				block = slices.Sorted(slices.Values(block))
			}
			blocks = append(blocks, fmt.Sprintf("%q", block))
		}
		slices.Sort(blocks)
		texts = append(texts, strings.Join(blocks, " "))
	}
	slices.Sort(texts)
	return strings.Join(texts, "\n")
}

// readBack reads a text as a list of the schedule's blocks, and returns them with their names.
func (s schedule) readBack(
	t *rapid.T,
	text string,
	layout design.Layout,
) (rounds [][][]string, isValid bool, err error) {
	given := design.Given{Graph: &s.Graph, Host: &s.Host, Layout: layout}
	var blocks [][]string
	for rec, err := range (design.Notation{}).ReadGiven(strings.NewReader(text), given) {
		if err != nil {
			return nil, false, err
		}
		isValid = verify.Record(t.Context(), rec) == nil
		for _, family := range rec.Families {
			for block := range family.Blocks {
				var names []string
				for _, p := range block {
					names = append(names, rec.Host.PointName(p))
				}
				blocks = append(blocks, names)
			}
		}
	}
	return slices.Collect(slices.Chunk(blocks, len(s.rounds[0]))), isValid, nil
}

func (s schedule) isValid(t *rapid.T) bool {
	d := design.Design{Graph: s.Graph, Host: s.Host}
	for _, round := range s.rounds {
		var blocks []design.Block
		for _, block := range round {
			blocks = append(blocks, block)
		}
		d.Families = append(d.Families, design.NewFamily(nil, blocks...))
	}
	return verify.Design(t.Context(), d) == nil
}

// Each design, in each layout, is read to its own blocks or refused, and gets no false verdict once a point is changed.
func TestRandomTablesReadBack(t *testing.T) {
	tried, refused := map[string]int{}, map[string]int{}
	rapid.Check(t, func(t *rapid.T) {
		s := drawSchedule(t)
		isClique := 2*s.Graph.Size() == s.Graph.Order()*(s.Graph.Order()-1)
		for _, l := range tableLayouts() {
			if l.needsRounds && !s.Host.Demand().InRounds ||
				l.needsCliques && !isClique ||
				l.needsLetters && s.names[0] != "A" {
				continue
			}
			if rapid.IntRange(0, 2).Draw(t, "skip") > 0 { // which keeps the test quick
				continue
			}
			s := s
			if l.name == "incidence" || l.name == "assignments" {
				s.names = slices.Concat([]string{"0"}, counted("", len(s.names)-1))
			}
			tried[l.name]++
			if !s.checkReadsBack(t, l, isClique) {
				refused[l.name]++
			}
			s.checkChanged(t, l)
		}
	})
	for name, count := range tried {
		if 3*refused[name] > count {
			t.Errorf("%d of %d lists in the layout %s are refused", refused[name], count, name)
		}
	}
}

// checkReadsBack reports whether the schedule is read with no help.
func (s schedule) checkReadsBack(t *rapid.T, l tableLayout, areSets bool) bool {
	rows := l.rows(s)
	text := saved(t, rows)
	want := slices.Collect(slices.Chunk(s.eachBlock(func(_, _ int, names []string) []string { return names }),
		len(s.rounds[0])))
	// A square is read by its rows unless the user says otherwise.
	isSquare := len(rows) == len(rows[0]) && strings.HasSuffix(l.name, "columns")
	isRead := true
	for _, layout := range []design.Layout{"", design.Layout(l.name)} {
		got, isValid, err := s.readBack(t, text, layout)
		switch {
		case layout == "" && isSquare:
		case err != nil:
			isRead = isRead && layout != ""
			t.Logf("%s, --layout %q: %v\n%s", l.name, layout, err, text)
		case !isValid || canonical(got, areSets) != canonical(want, areSets):
			t.Fatalf("%s, --layout %q:\n%s\nis read as\n%s\nand valid is %t",
				l.name, layout, text, canonical(got, areSets), isValid)
		}
	}
	return isRead
}

func (s schedule) checkChanged(t *rapid.T, l tableLayout) {
	i := rapid.IntRange(0, len(s.rounds)-1).Draw(t, "round")
	j := rapid.IntRange(0, len(s.rounds[i])-1).Draw(t, "block")
	v := rapid.IntRange(0, s.Graph.Order()-1).Draw(t, "vertex")
	s.rounds = slices.Clone(s.rounds)
	s.rounds[i] = slices.Clone(s.rounds[i])
	s.rounds[i][j] = slices.Clone(s.rounds[i][j])
	s.rounds[i][j][v] = (s.rounds[i][j][v] + rapid.IntRange(1, len(s.names)-1).Draw(t, "shift")) % len(s.names)
	rows := l.rows(s)
	text := saved(t, rows)
	isSquare := len(rows) == len(rows[0]) && strings.HasSuffix(l.name, "columns")
	if _, isValid, err := s.readBack(t, text, ""); err == nil && isValid != s.isValid(t) && !isSquare {
		t.Fatalf("%s, with a point changed:\n%s\nvalid is %t", l.name, text, isValid)
	}
}

func TestTablesAndSchedules(t *testing.T) {
	const fano = "0 1 3\n1 2 4\n2 3 5\n3 4 6\n4 5 0\n5 6 1\n6 0 2\n"
	for _, c := range [][4]string{
		// Comments, and names that only look like one.
		{"K2", "K3", "a,b # first\nb,c\n% remark\nc,a // last", "^valid"},
		{"K2", "K3", "a,b\n#b,c\nc,a", "^invalid.*b-c is never"},
		{"K2", "K3", "a,b\n#1,a\n#1,b", "^refused.*put the name in quotes"},
		{"K2", "K3", "a,%d\n%d,b\nb,a", "^valid"},
		{"K2", "K4", "kind packing\na,Team # 1\nb,Team # 2\na,b", "^refused.*one name, or a name and a comment"},
		{"K2", "K3", "C C#\nC# D\nD C", "^valid"},
		{"K2", "K3", `[["#1", "50%"], ["50%", "=1+1"], ["=1+1", "#1"]] # done`, "^valid"},
		{"K2", "K3", "Ann,Bo\nBo,Cy\nCy,\n", "^refused.*line 3"},
		{"K2", "K4", "kind packing\nAnn,Bo\nBo,NA\n", "^refused.*missing"},
		// Titles, headers and sizes.
		{"K3", "K7", "7 7\n" + fano, "^valid"},
		{"K3", "K7", "7 3 1\n" + fano, "^refused.*--layout header"},
		{"K2", "K3", "League 2026,\n,\nHome,Away\nAnn,Bo\nBo,Cy\nCy,Ann", "^valid"},
		{"K2", "K3", "Host,Guest\nAnn,Bo\nBo,Cy\nCy,Ann", "^valid"},
		{"K2", "K7", "kind packing\n" + fano, "^refused.*--layout numbered"},
		{"K3", "K9", "kind packing\na,b,c\nd,e,f", "^valid"},
		{"K3", "K6", "kind packing\nGus,Hal,Ida\nAnn,Bo,Cy\nDi,Ed,Flo", "^refused"},
		// Rounds are as they are written.
		{"K2", "K4", "rounds 3\nRound 1: a-b c-d a-c b-d\nRound 2: a-d b-c", "^invalid.*repeated vertex a"},
		{
			"K2",
			"K4",
			"rounds 3\nRound 1\na v b\nc v d\na v c\nb v d\nRound 2\na v d\nb v c",
			"^invalid.*repeated vertex a",
		},
		{"K2", "K4", "rounds 3\n1,a,b\n1,c,d\n2,a,d\n2,b,c\n1,a,c\n1,b,d", "^invalid.*repeated vertex a"},
		{"K2", "K4", "rounds 3\n1,a v b,c v d,a v c,b v d\n2,a v d,b v c", "^invalid.*repeated vertex a"},
		{"C5", "K5", "rounds 2\nRound 1: (0,1,2,3,4) (0,2,4,1,3)", "^refused.*in-order"},
		{"K2", "K4", "rounds 2\nHome,Away,Week\n0,1,1\n2,3,1\n0,2,2\n1,3,2", "^valid"},
		{"K2", "K4", "rounds 2\n5 Jan,Ann Lee,Bo Day\n5 Jan,Cy,Di\n12 Jan,Ann Lee,Cy\n12 Jan,Bo Day,Di", "^valid"},
		{"K2", "K4", "rounds 2\nRound 1\nAnn Lee v Bo Day\nCy v Di\nRound 2\nAnn Lee v Cy\nBo Day v Di", "^valid"},
		{"K3", "K9", "rounds 2\n0 1 2 | 3 4 5 | 6 7 8\n0 3 6 | 1 4 7 | 2 5 8", "^valid"},
		// Several designs, and numbers that are the user's own.
		{"K3", "K13", "group Z13\n(0,1,4) (0,2,7)\n(0,1,4) (0,2,8)", "^refused.*--layout designs"},
		{"K3", "K5", "kind packing\n0,1,2\n0,3,4\n\n0,1,3\n0,2,4", "^refused.*--layout designs"},
		{"K3", "K7", strings.ReplaceAll(fano, "6", "9"), "^refused.*--relabel"},
		{"K3", "K7", strings.Replace(fano, "6", "9", 1), "^invalid.*point 9"},
		{
			"K3",
			"K9",
			"00 01 02\n10 11 12\n20 21 22\n00 10 20\n01 11 21\n02 12 22\n00 11 22\n01 12 20\n02 10 21\n00 12 21\n01 10 22\n02 11 20",
			"^valid",
		},
		{"K3", "K13", "{00,01,04} {00,02,07} mod 13", "^valid"},
		{"K3", "K7", "1\t1\t\t1\t\t\t\n\t1\t1\t\t1\t\t\n\t\t1\t1\t\t1\t", "^refused.*empty"},
	} {
		if _, got := judge(t, c[0], c[1], c[2]); !regexp.MustCompile("(?s)" + c[3]).MatchString(got) {
			t.Errorf("%s on %s, %q: %s; want %s", c[0], c[1], c[2], got, c[3])
		}
	}
}

// A long list is judged by its first batch of lines, and the rest must be read in the same way.
func TestLongListsReadBack(t *testing.T) {
	const n = 400
	for name, c := range map[string]struct{ head, each, tail string }{
		"tuples":          {"", "(%[2]d,%[3]d)\n", ""},
		"one line":        {"[", "[%[2]d, %[3]d], ", "]"},
		"a modulus":       {"", "(%[2]d,%[3]d) mod 1\n", ""},
		"numbered names":  {"No,Home,Away\n", "%d,Team %d,Team %d\n", ""},
		"a list of lines": {"blocks = [\n", "  {%[2]d, %[3]d},\n", "]\n"},
	} {
		text, count := []byte(c.head), 0
		for range 2 { // each edge twice, so that the lists are several batches long
			for q := range n {
				for p := range q {
					count++
					text = fmt.Appendf(text, c.each, count, p, q)
				}
			}
		}
		if _, got := judge(t, "K2", fmt.Sprint("K", n), "index 2\n"+string(text)+c.tail); !strings.HasPrefix(got,
			"valid") {
			t.Errorf("%s: %s", name, got)
		}
	}
}

// FuzzReadTables gives bare lists to graphs and hosts that every layout can suit.
func FuzzReadTables(f *testing.F) {
	for _, text := range []string{
		"\x00", "Week 1 {} 0 0{000}", "Round,Home,Away\n1,a,b\n,c,d\n2,a,c\n,b,d",
		",W1,W2\na,1,1\nb,1,2\nc,2,1\nd,2,2", "| a v b | c v d |\n|--|--|",
		"4 2\n10\n10\n01\n01", "ab cd\nac bd", "[(0,0),(0,1)] mod (2,2)", "Day 1: (1,1,2,2)",
		"1;a # x\n1;\"b\"\n2;c\n2;d",
	} {
		f.Add(text, uint8(0))
	}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		graph := []string{"K2", "2K2", "C4", "K3"}[choice%4]
		p := testkit.Problem(t, graph, "K4", "auto")
		given := design.Given{
			Graph:  &p.Graph,
			Host:   &p.Host,
			Demand: design.Demand{Kind: design.Packing, InRounds: choice&4 == 0},
		}
		if layouts := design.Layouts(); int(choice>>3) > 0 && int(choice>>3) <= len(layouts) {
			given.Layout = layouts[choice>>3-1]
		}
		for rec, err := range (design.Notation{Relabel: choice >= 240}).ReadGiven(strings.NewReader(text), given) {
			if err == nil && verify.Record(t.Context(), rec) == nil {
				var again strings.Builder
				testkit.OK(t, rec.Write(&again, design.JSON))
				testkit.OK(t, verify.Record(t.Context(), testkit.Records(t, []byte(again.String()))[0]))
			}
		}
	})
}
