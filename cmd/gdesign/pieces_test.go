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
		ended := make(chan error)
		go func() { ended <- killed.Wait() }()
		for jobs := before; len(jobs) == len(before); _, jobs = journal(t, filepath.Join(dir, "run")) {
			select {
			case err := <-ended:
				t.Skipf("the count ended before it could be killed: %v", err)
			case <-time.After(time.Millisecond):
			}
		}
		_ = killed.Process.Kill() // it may have just ended
		<-ended
	}
	if got := gdesign(t, dir, args...); got != cyclic55 {
		t.Errorf("the count is %s", got)
	}
	_, jobs := journal(t, filepath.Join(dir, "run"))
	expectEachJobOnce(t, filepath.Join(dir, "run"), len(jobs))
}
