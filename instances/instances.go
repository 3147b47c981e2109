// Package instances embeds the problem suites and the paper's designs, so that an
// installed command needs no files beside it. README.md describes and credits them.
package instances

import (
	"embed"
	"fmt"
	"strings"
)

//go:embed *.jsonl
var suites embed.FS

// Names returns the names of the suites.
func Names() []string {
	entries, _ := suites.ReadDir(".") // the root always exists
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = strings.TrimSuffix(entry.Name(), ".jsonl")
	}
	return names
}

// Read returns a suite's records, as JSON lines.
func Read(name string) ([]byte, error) {
	text, err := suites.ReadFile(name + ".jsonl")
	if err != nil {
		return nil, fmt.Errorf("there is no suite %q: use %s", name, strings.Join(Names(), ", "))
	}
	return text, nil
}
