package main

import (
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/thetadesigns/gdesign/internal/testkit"
)

// cyclic55 is the number of triple systems that Z55 preserves.
const cyclic55 = "121098240\n"

func TestAKilledCountResumes(t *testing.T) {
	dir := t.TempDir()
	args := []string{"count", "K3", "K55", "--group", "Z55", "--out", "run", "--jobs", "1"}
	for range 3 {
		_, before := journal(t, filepath.Join(dir, "run"))
		killed := exec.CommandContext(t.Context(), "gdesign", args...)
		killed.Dir = dir
		testkit.OK(t, killed.Start())
		for jobs := before; len(jobs) == len(before) &&
			len(before) < 200; _, jobs = journal(t, filepath.Join(dir, "run")) {
			time.Sleep(time.Millisecond)
		}
		_, _ = killed.Process.Kill(), killed.Wait() // it may have just ended, and otherwise reports the kill
	}
	if got := gdesign(t, dir, args...); got != cyclic55 {
		t.Errorf("the count is %s", got)
	}
	_, jobs := journal(t, filepath.Join(dir, "run"))
	expectEachJobOnce(t, filepath.Join(dir, "run"), len(jobs))
}
