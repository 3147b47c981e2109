package main

import (
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/thetadesigns/gdesign/internal/testkit"
)

func TestSlurmScriptRunsAShard(t *testing.T) {
	testkit.Need(t, "sh")
	dir, folder := t.TempDir(), "it's a $folder"
	script := gdesign(t, dir, "slurm", "--shards", "2", "--time", "5", "--print", "--", "spectrum",
		"theta(1,2,7)", "--out", folder)
	if !strings.Contains(script, "#SBATCH --array=1-2\n") || !strings.Contains(script, "#SBATCH --time=5\n") {
		t.Errorf("the script is\n%s", script)
	}
	for _, task := range []string{"1", "2"} {
		cmd := exec.CommandContext(t.Context(), "sh", "-c", script)
		cmd.Env = append(os.Environ(), "SLURM_ARRAY_TASK_ID="+task)
		testkit.OK(t, cmd.Run())
	}
	gdesign(t, dir, "spectrum", "check", filepath.Join(folder, "theta-1-2-7.jsonl"))
}

func TestSlurmOptionsAreQuoted(t *testing.T) {
	for option, want := range map[string]string{
		"--comment=two words": `--comment="two words"`,
		"-J my job":           `-J "my job"`,
		`--comment="as is"`:   `--comment="as is"`,
		"--qos=long --mem 4G": "--qos=long --mem 4G",
	} {
		if script := gdesign(t, t.TempDir(), "slurm", "--sbatch="+option, "--print", "--", "spectrum", "K3", "--out",
			"run"); !strings.Contains(script, "#SBATCH "+want+"\n") {
			t.Errorf("for %s the script is\n%s", option, script)
		}
	}
}

// Slurm signals the script and the command, and a user may signal the command alone.
func TestAShardThatIsSignalledFails(t *testing.T) {
	testkit.Need(t, "sh", "pkill")
	for _, both := range []bool{false, true} {
		dir := t.TempDir()
		script := gdesign(t, dir, "slurm", "--print", "--", "count", "K3", "K79", "--group", "Z79", "--out", "run")
		shard := exec.CommandContext(t.Context(), "sh", "-c", script)
		shard.Env = append(os.Environ(), "SLURM_ARRAY_TASK_ID=1")
		testkit.OK(t, shard.Start())
		for err := os.ErrNotExist; err != nil; _, err = os.Stat(filepath.Join(dir, "run", "run.json")) {
			time.Sleep(time.Millisecond)
		}
		if both {
			testkit.OK(t, shard.Process.Signal(syscall.SIGTERM))
		}
		testkit.OK(t, exec.CommandContext(t.Context(), "pkill", "-P", fmt.Sprint(shard.Process.Pid)).Run())
		_ = shard.Wait()
		if shard.ProcessState.ExitCode() != 143 { // that is its error
			t.Errorf("the shard ends with %v", shard.ProcessState)
		}
	}
}

func TestRealSlurm(t *testing.T) {
	testkit.Need(t, "slurmctld", "slurmd", "sbatch", "sinfo", "munged")
	if os.Geteuid() != 0 {
		t.Skip("starting a private Slurm needs root")
	}
	startSlurm(t)
	dir := t.TempDir()
	out := gdesign(t, dir, "slurm", "--shards", "3", "--", "spectrum", "--edges", "16", "--out", "spectra")
	check := gdesign(t, dir, "spectrum", "check", "spectra/e16.jsonl")
	if check != out || !strings.Contains(out, "20 theta graphs with 16 edges") {
		t.Errorf("slurm says %q, and the check says %q", out, check)
	}
	if logs, _ := journal(t, filepath.Join(dir, "spectra")); len(logs) != 3 {
		t.Errorf("%d processes did the jobs, want 3", len(logs))
	}
	if out := gdesign(t, dir, "slurm", "--shards", "3", "--sbatch=--comment=one # count", "--", "count", "K3",
		"K55", "--group", "Z55", "--out", "count"); out != cyclic55 {
		t.Errorf("the count is %s", out)
	}
	if logs, _ := journal(t, filepath.Join(dir, "count")); len(logs) != 3 {
		t.Errorf("%d processes did the pieces, want 3", len(logs))
	}
	tooMany := exec.CommandContext(t.Context(), "gdesign", "slurm", "--shards", "5000", "--", "spectrum", "K3",
		"--out", "many")
	tooMany.Dir = dir
	if out, _ := tooMany.CombinedOutput(); !strings.Contains(string(out), "MaxArraySize") {
		t.Errorf("with too many shards: %s", out)
	}
}

func freePort(t *testing.T) int {
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	testkit.OK(t, err)
	testkit.OK(t, listener.Close())
	return listener.Addr().(*net.TCPAddr).Port
}

// startSlurm runs a cluster of one node on loopback, with its own key and state, until the test ends.
func startSlurm(t *testing.T) {
	dir := t.TempDir()
	host, err := os.Hostname()
	testkit.OK(t, err)
	host, _, _ = strings.Cut(host, ".")
	config := strings.NewReplacer("DIR", dir, "HOST", host).Replace(fmt.Sprintf(`ClusterName=test
SlurmctldHost=HOST(127.0.0.1)
SlurmctldPort=%d
SlurmdPort=%d
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=DIR/munge.socket
SlurmUser=root
StateSaveLocation=DIR/state
SlurmdSpoolDir=DIR/spool
SlurmctldPidFile=DIR/slurmctld.pid
SlurmdPidFile=DIR/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0
MailProg=/bin/true
NodeName=HOST NodeAddr=127.0.0.1 CPUs=3
PartitionName=all Nodes=ALL Default=YES
`, freePort(t), freePort(t)))
	in := func(name string) string { return filepath.Join(dir, name) }
	testkit.OK(t, os.WriteFile(in("slurm.conf"), []byte(config), 0o600))
	testkit.OK(t, os.WriteFile(in("munge.key"), []byte(rand.Text()+rand.Text()), 0o600))
	t.Setenv("SLURM_CONF", in("slurm.conf"))
	log, err := os.Create(in("log"))
	testkit.OK(t, err)
	start := func(argv ...string) {
		cmd := exec.CommandContext(t.Context(), argv[0], argv[1:]...) // killed as the test ends
		cmd.Stdout, cmd.Stderr = log, log
		testkit.OK(t, cmd.Start())
		t.Cleanup(func() { _ = cmd.Wait() })
	}
	await := func(ready func() bool) {
		for tries := 0; !ready(); tries++ {
			time.Sleep(100 * time.Millisecond)
			if tries == 600 {
				t.Fatalf("Slurm did not start:\n%s", content(t, log.Name()))
			}
		}
	}
	start("munged", "--foreground", "--force", "--socket", in("munge.socket"), "--key-file", in("munge.key"),
		"--pid-file", in("munged.pid"), "--seed-file", in("munged.seed"))
	await(func() bool {
		_, err := os.Stat(in("munge.socket"))
		return err == nil
	})
	start("slurmctld", "-D")
	start("slurmd", "-D")
	await(func() bool {
		state, _ := exec.CommandContext(t.Context(), "sinfo", "--noheader", "--format=%T").Output()
		return string(state) == "idle\n"
	})
}
