package main

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/testkit"
	"github.com/thetadesigns/gdesign/verify"
)

// shellBlock matches a block of commands. After "sh" may come "needs=PROGRAM,...",
// or "untested" for commands that install, test, or run for minutes.
var shellBlock = regexp.MustCompile("(?ms)^```sh( untested)?(?: needs=(\\S+))?\n(.*?)^```")

// TestDocumentedCommands runs each page's commands in order, in an empty folder.
func TestDocumentedCommands(t *testing.T) {
	testkit.Need(t, "sh")
	root := repository(t)
	pages, err := filepath.Glob(filepath.Join(root, "*", "*.md"))
	testkit.OK(t, err)
	blocks := 0
	for _, page := range append(pages, filepath.Join(root, "README.md"),
		filepath.Join(root, "results", "open", "README.md"), filepath.Join(root, "results", "atlas", "README.md")) {
		dir := t.TempDir()
		for _, name := range []string{"instances", "results"} {
			testkit.OK(t, os.CopyFS(filepath.Join(dir, name), os.DirFS(filepath.Join(root, name))))
		}
		text := content(t, page)
		for _, link := range regexp.MustCompile(`\]\(([^)#:]+)(#[^)]*)?\)`).FindAllStringSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s links to %s, which is missing", page, link[1])
			}
		}
		for _, block := range shellBlock.FindAllStringSubmatch(text, -1) {
			if block[1] != "" {
				continue
			}
			blocks++
			t.Run(filepath.Base(page), func(t *testing.T) {
				testkit.Need(t, strings.FieldsFunc(block[2], func(r rune) bool { return r == ',' })...)
				cmd := exec.CommandContext(t.Context(), "sh", "-ec",
					strings.ReplaceAll(block[3], "go run ./cmd/gdesign", "gdesign"))
				cmd.Dir = dir
				if out, err := cmd.CombinedOutput(); err != nil {
					t.Errorf("%s%v\n%.2000s", block[3], err, out)
				}
			})
		}
	}
	if blocks < 10 {
		t.Errorf("only %d blocks of commands were found", blocks)
	}
}

func TestCommittedCertificates(t *testing.T) {
	dir := filepath.Join(repository(t), "results", "spectra")
	table := content(t, dir, "spectra.tsv")
	for edges := 10; edges <= 20; edges++ {
		name, graphs := fmt.Sprintf("e%d.jsonl", edges), (edges*edges-6)/12
		out := gdesign(t, dir, "spectrum", "check", name)
		_, spectrum, _ := strings.Cut(strings.TrimSuffix(out, ".\n"), "if and only if ")
		if row := fmt.Sprintf("%s\t%d\t%[2]d\t%s\t%x\n",
			name, graphs, spectrum, sha256.Sum256([]byte(content(t, dir, name)))); !strings.Contains(table, row) {
			t.Errorf("the table lacks the row %s", row)
		}
	}
}

// Each design must be valid, and be of a problem in the suite of open ones.
func TestDesignsForOpenProblems(t *testing.T) {
	open := testkit.Suite(t, "open")
	for name, want := range map[string]int{"designs.jsonl": 34, "designs.txt": 13} {
		records := testkit.Records(t, []byte(content(t, repository(t), "results", "open", name)))
		for _, rec := range records {
			testkit.OK(t, verify.Record(t.Context(), rec))
			if !slices.ContainsFunc(open, func(p design.Record) bool {
				return p.Graph.Equal(rec.Graph) && p.Host.String() == rec.Host.String()
			}) {
				t.Errorf("%s: line %d is of no open problem", name, rec.Line)
			}
		}
		if len(records) != want {
			t.Errorf("%s has %d designs, want %d", name, len(records), want)
		}
	}
}
