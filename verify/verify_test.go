package verify_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/testkit"
	"github.com/thetadesigns/gdesign/verify"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func expectValid(t *testing.T, records []design.Record, count int) {
	t.Helper()
	if len(records) != count {
		t.Fatalf("there are %d records, want %d", len(records), count)
	}
	for _, rec := range records {
		whole, err := verify.Expand(t.Context(), rec.Design())
		testkit.OK(t, err)
		if blocks := slices.Collect(whole.Families[0].Blocks); !isPartition(rec.Problem, blocks) {
			t.Errorf("line %d: the %d expanded blocks are no design", rec.Line, len(blocks))
		}
	}
}

// isPartition is the definition of a design, for blocks that are all listed.
func isPartition(p design.Problem, blocks []design.Block) bool {
	var edges []design.Edge
	for _, b := range blocks {
		if len(slices.Compact(slices.Sorted(slices.Values(b)))) != p.Graph.Order() {
			return false
		}
		for _, e := range p.Graph.Edges() {
			edges = append(edges, design.Edge{min(b[e[0]], b[e[1]]), max(b[e[0]], b[e[1]])})
		}
	}
	slices.SortFunc(edges, func(a, b design.Edge) int { return slices.Compare(a[:], b[:]) })
	return slices.Equal(edges, slices.Collect(p.Host.Edges()))
}

func TestThePapersDesigns(t *testing.T) { expectValid(t, testkit.Suite(t, "paper-designs"), 665) }

func TestPublishedDesigns(t *testing.T) { expectValid(t, testkit.Suite(t, "published-designs"), 17) }

// Under the paper's groups every orbit is full, so a damaged design can be
// developed by plain powers of the generator and judged by the definition.
func TestDamageIsRejected(t *testing.T) {
	records, rejected := testkit.Suite(t, "paper-designs"), 0
	rapid.Check(t, func(t *rapid.T) {
		rec := records[rapid.IntRange(0, len(records)-1).Draw(t, "record")]
		d := rec.Design()
		d.Families = slices.Clone(d.Families)
		family := &d.Families[rapid.IntRange(0, len(d.Families)-1).Draw(t, "family")]
		blocks := slices.Collect(family.Blocks)
		i := rapid.IntRange(0, len(blocks)-1).Draw(t, "block")
		v := rapid.IntRange(0, d.Graph.Order()-1).Draw(t, "vertex")
		damage := rapid.SampledFrom([]string{"drop", "repeat", "move", "swap"}).Draw(t, "damage")
		switch damage {
		case "drop":
			blocks = slices.Delete(blocks, i, i+1)
		case "repeat":
			blocks = append(blocks, blocks[i])
		case "move":
			blocks[i][v] = (blocks[i][v] + rapid.IntRange(1, d.Host.Order()-1).Draw(t, "by")) % d.Host.Order()
		case "swap":
			w := (v + 1) % len(blocks[i])
			blocks[i][v], blocks[i][w] = blocks[i][w], blocks[i][v]
		}
		*family = design.NewFamily(family.Group, blocks...)
		_, invalid := errors.AsType[*verify.Fault](verify.Design(t.Context(), d))
		if invalid == isPartition(rec.Problem, powers(d)) || !invalid && (damage == "drop" || damage == "repeat") {
			t.Fatalf("line %d, %s: invalid = %v", rec.Line, damage, invalid)
		}
		if invalid {
			rejected++
		}
	})
	if rejected == 0 {
		t.Error("no damage was ever rejected")
	}
}

func powers(d design.Design) (blocks []design.Block) {
	for _, family := range d.Families {
		for base := range family.Blocks {
			for b := base; ; {
				blocks, b = append(blocks, b), slices.Clone(b)
				for v := 0; v < len(b) && len(family.Group) > 0; v++ {
					b[v] = family.Group[0][b[v]]
				}
				if slices.Equal(b, base) {
					break
				}
			}
		}
	}
	return blocks
}

func TestVerdicts(t *testing.T) {
	for text, want := range map[string]string{
		"K3;K15;group x+1;(0,1,4)(0,2,9)(0,5,10)":                   "<nil>",
		"K4;K16;group x+1 mod 15;(inf,0,5,10)(0,1,3,7)":             "<nil>",
		"K3;K7;group x+1;(0,1,3);group trivial":                     "<nil>",
		"K3;K7;(0,1,1)":                                             "family 1, block 1 (0,1,1): repeated vertex 1",
		"K3;K7;(2,3,4)(0,1)":                                        "it has 2 points, but the graph has 3 vertices",
		"K3;K7;(0,1,8)":                                             "point 8 is not among",
		"K3;K2,2,2;(0,2,4)(0,1,3)":                                  "block 2 (0,1,3): 0-1 is a non-edge",
		"K3;K7;group x+1;(0,1,2)":                                   "in its image (1,2,3), edge 1-2 is covered twice",
		"K3;K15;group x+1;(0,1,4)(0,2,9)":                           "edge 0-5 is never covered",
		"K3;K15;group x+1;(0,1,4)(0,2,9)(0,5,10);group Z1;(1,6,11)": "family 2, block 1 (1,6,11): edge 1-6 is covered twice",
		// These images have the same points but are different subgraphs.
		"C5;K5;group 2x;(0,1,2,3,4)": "<nil>",
	} {
		lines := strings.Split(text, ";")
		lines[0], lines[1] = "graph "+lines[0], "host "+lines[1]
		rec := testkit.Records(t, []byte(strings.Join(lines, "\n")))[0]
		if got := fmt.Sprint(verify.Design(t.Context(), rec.Design())); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func ExampleDesign() {
	for rec, err := range design.ReadRecords(strings.NewReader("graph K3\nhost K7\ngroup x+1\n(0,1,2)")) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(verify.Design(context.Background(), rec.Design()))
	}
	// Output: family 1, block 1 (0,1,2): in its image (1,2,3), edge 1-2 is covered twice
}
