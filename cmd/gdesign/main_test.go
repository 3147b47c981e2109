package main

import (
	"errors"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/thetadesigns/gdesign/internal/testkit"
)

// TestMain puts this binary on PATH as gdesign.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"gdesign": main}) }

func repository(t *testing.T) string {
	t.Helper()
	root, err := filepath.Abs("../..")
	testkit.OK(t, err)
	return root
}

// TestScripts runs testdata/script. There "exits N COMMAND" checks an exit code,
// "needs PROGRAM" skips the rest without it, and $REPO is the repository.
func TestScripts(t *testing.T) {
	testkit.Need(t, "sh")
	testscript.RunT(terse{t}, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("REPO", repository(t))
			env.Values[terse{}] = env.T()
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				code := 0
				if exit, ok := errors.AsType[*exec.ExitError](ts.Exec(args[1], args[2:]...)); ok {
					code = exit.ExitCode()
				}
				if strconv.Itoa(code) != args[0] {
					ts.Fatalf("the exit code is %d", code)
				}
			},
			"needs": func(ts *testscript.TestScript, _ bool, args []string) {
				testkit.Need(ts.Value(terse{}).(terse).T, args...)
			},
		},
	})
}

// terse keeps the scripts' transcripts out of "go test -v" unless they fail.
type terse struct{ *testing.T }

func (terse) Verbose() bool { return false }

func (t terse) Run(name string, f func(testscript.T)) {
	t.T.Run(name, func(t *testing.T) { f(terse{t}) })
}

// gdesign runs the command in a folder, and returns its standard output.
func gdesign(t *testing.T, dir string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "gdesign", args...)
	cmd.Dir, cmd.Stderr = dir, &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("gdesign %s: %v\n%s%s", strings.Join(args, " "), err, out, &stderr)
	}
	return string(out)
}
