// Package testkit holds what the tests of several packages share: assertions,
// random problems, puzzles, and a brute-force count that uses none of the searches.
package testkit

import (
	"flag"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// T is the part of *testing.T, *testing.B and *rapid.T that the assertions need.
type T interface {
	Helper()
	Fatalf(format string, args ...any)
}

// Main runs a package's tests with fixed seeds for the property tests. The
// flags -rapid.seed and -rapid.checks still override them.
func Main(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "300", "rapid.nofailfile": "true"} {
		if f := flag.Lookup(name); f != nil {
			if err := f.Value.Set(value); err != nil {
				panic(err)
			}
		}
	}
	m.Run()
}

// OK stops the test if err is not nil.
func OK(t T, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
}

// Fails stops the test unless err holds the given text.
func Fails(t T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Fatalf("got the error %v, want one with %q", err, want)
	}
}

// Need skips the test if a program is not on PATH. It fails instead if the
// program is among those that GDESIGN_TEST_REQUIRE lists.
func Need(tb testing.TB, programs ...string) {
	tb.Helper()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err == nil {
			continue
		}
		if strings.Contains(" "+os.Getenv("GDESIGN_TEST_REQUIRE")+" ", " "+program+" ") {
			tb.Fatalf("%s is required but is not on PATH", program)
		}
		tb.Skipf("%s is not on PATH", program)
	}
}
