package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/thetadesigns/gdesign/internal/testkit"
)

func content(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	testkit.OK(t, err)
	return string(text)
}

// journal returns the paths of a run folder's logs, and the job of each whole line.
func journal(t *testing.T, dir string) (logs, jobs []string) {
	t.Helper()
	logs, err := filepath.Glob(filepath.Join(dir, "journal", "*.log"))
	testkit.OK(t, err)
	for _, log := range logs {
		for line := range strings.Lines(content(t, log)) {
			if strings.HasSuffix(line, "\n") {
				jobs = append(jobs, strings.Fields(line)[1])
			}
		}
	}
	slices.Sort(jobs)
	return logs, jobs
}

func expectEachJobOnce(t *testing.T, dir string, count int) {
	t.Helper()
	if _, jobs := journal(t, dir); len(jobs) != count || len(slices.Compact(jobs)) != count {
		t.Errorf("the journal has %d lines for %d jobs", len(jobs), count)
	}
}

func paperRun(folder string, more ...string) []string {
	return append([]string{"solve", "--from", "paper", "--format", "json", "--out", folder}, more...)
}

func TestAKilledBatchResumes(t *testing.T) {
	dir := t.TempDir()
	want := gdesign(t, dir, "solve", "--from", "paper", "--solver", "local", "--format", "json")
	// A limit on the size of files stops the first run midway, as a full disk would.
	testkit.Need(t, "sh")
	args := paperRun("run", "--solver", "local")
	full := exec.CommandContext(t.Context(), "sh",
		append([]string{"-c", `ulimit -f 20; exec gdesign "$@"`, "sh"}, args...)...)
	full.Dir = dir
	if out, err := full.CombinedOutput(); err == nil || !strings.Contains(string(out), "cannot keep a result") {
		t.Fatalf("with no room: %v\n%.300s", err, out)
	}
	// The second is killed as soon as it has added to the journal.
	_, before := journal(t, filepath.Join(dir, "run"))
	killed := exec.CommandContext(t.Context(), "gdesign", append(args, "--jobs", "1")...)
	killed.Dir = dir
	testkit.OK(t, killed.Start())
	for jobs := before; len(jobs) == len(before); _, jobs = journal(t, filepath.Join(dir, "run")) {
		time.Sleep(time.Millisecond)
	}
	testkit.OK(t, killed.Process.Kill())
	_ = killed.Wait() // it reports the kill
	logs, jobs := journal(t, filepath.Join(dir, "run"))
	t.Logf("%d jobs before the disk filled, %d at the kill", len(before), len(jobs))
	for _, log := range logs { // tear each last line
		text := content(t, log)
		testkit.OK(t, os.WriteFile(log, []byte(text[:max(len(text)-20, 0)]), 0o600))
	}
	if got := gdesign(t, dir, args...); got != want || content(t, dir, "run", "results.jsonl") != want {
		t.Error("the resumed run differs from an unbroken one")
	}
	expectEachJobOnce(t, filepath.Join(dir, "run"), 665)
}

func TestShardsEqualTheWhole(t *testing.T) {
	dir := t.TempDir()
	want := gdesign(t, dir, paperRun("whole")...)
	var shards []*exec.Cmd
	for i := range 3 {
		cmd := exec.CommandContext(t.Context(), "gdesign", paperRun("shared", "--shard", fmt.Sprintf("%d/3", i+1))...)
		cmd.Dir, shards = dir, append(shards, cmd)
		testkit.OK(t, cmd.Start())
	}
	for _, cmd := range shards {
		testkit.OK(t, cmd.Wait())
	}
	if content(t, dir, "shared", "results.jsonl") != want {
		t.Error("the shards differ from the whole")
	}
	expectEachJobOnce(t, filepath.Join(dir, "shared"), 665)
}

func TestALongerTimeoutTriesAgain(t *testing.T) {
	dir := t.TempDir()
	args := []string{"solve", "theta:33,33,34", "K200", "--out", "run", "--timeout"}
	short := exec.CommandContext(t.Context(), "gdesign", append(args, "1ns")...)
	short.Dir = dir
	if out, _ := short.Output(); !strings.Contains(string(out), "status unknown") {
		t.Fatalf("with no time: %.200s", out)
	}
	out := gdesign(t, dir, append(args, "0")...)
	if strings.Contains(out, "unknown") || strings.Contains(content(t, dir, "run", "results.jsonl"), "unknown") {
		t.Error("the result that ran out of time was kept")
	}
}
