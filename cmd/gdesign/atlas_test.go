package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/atlas"
	"github.com/thetadesigns/gdesign/internal/testkit"
)

// committedAtlas returns the folder of the atlas and the theorems that it lists.
func committedAtlas(t *testing.T) (string, []atlas.Entry) {
	dir := filepath.Join(repository(t), "results", "atlas")
	entries, err := atlas.Read(strings.NewReader(content(t, dir, "theorems.json")))
	testkit.OK(t, err)
	if graphs := strings.Fields(content(t, dir, "graphs.g6")); len(entries) != len(graphs) {
		t.Fatalf("there are %d theorems for %d graphs", len(entries), len(graphs))
	}
	return dir, entries
}

func TestTheAtlasFollowsFromItsCertificates(t *testing.T) {
	testkit.Need(t, "tar", "xz")
	dir, want := committedAtlas(t)
	unpacked := t.TempDir()
	testkit.OK(t,
		exec.CommandContext(t.Context(), "tar", "-xJf", filepath.Join(dir,
			"certificates.tar.xz"), "-C", unpacked).Run())
	args := []string{"spectrum", "check", "--format", "json"}
	for _, e := range want {
		args = append(args, e.Certificate)
	}
	cmd := exec.CommandContext(t.Context(), "gdesign", args...)
	cmd.Dir = unpacked
	out, _ := cmd.Output() // some have a gap, which gives exit code 1
	got, err := atlas.Read(strings.NewReader(string(out)))
	testkit.OK(t, err)
	if len(got) != len(want) {
		t.Fatalf("the certificates give %d theorems, want %d", len(got), len(want))
	}
	for i := range want {
		got[i].Certificate = want[i].Certificate
		proved, _ := json.Marshal(got[i].Statement)
		if stated, _ := json.Marshal(want[i].Statement); !slices.Equal(proved, stated) {
			t.Errorf("the atlas states %s, and its certificate proves %s", stated, proved)
		}
	}
}

func TestTheAtlasFiltersInABrowser(t *testing.T) {
	testkit.Need(t, "chromium")
	from, entries := committedAtlas(t)
	dir := t.TempDir()
	testkit.OK(t, os.WriteFile(filepath.Join(dir, "theorems.json"), []byte(content(t, from, "theorems.json")), 0o600))
	gdesign(t, dir, "report", ".")
	if content(t, dir, "atlas.html") != content(t, from, "atlas.html") {
		t.Error("the committed page is not the one that report writes")
	}
	// Of the graphs with no isolated vertex, 122 have six vertices (OEIS A002494). Two with 30 edges are Platonic.
	for filter, want := range map[string]int{"vertices=6": 122, "edges=30": 2, "vertices=3&state=settled": 2} {
		page, err := exec.CommandContext(t.Context(), "chromium", "--headless", "--no-sandbox", "--disable-gpu",
			"--host-resolver-rules=MAP * ~NOTFOUND",
			"--user-data-dir="+t.TempDir(), "--dump-dom",
			"file://"+filepath.Join(dir, "atlas.html")+"#"+filter).Output()
		testkit.OK(t, err)
		shown := strings.Count(string(page), "<article ") - strings.Count(string(page), ` hidden=""`)
		says := fmt.Sprintf(">%d of %d graphs<", want, len(entries))
		if shown != want || !strings.Contains(string(page), says) {
			t.Errorf("%s shows %d graphs, want %s", filter, shown, says)
		}
	}
}
