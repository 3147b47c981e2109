package bench

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"

	"github.com/thetadesigns/gdesign/internal/files"
	"github.com/thetadesigns/gdesign/internal/sat"
)

// MachineFiles matches the descriptions in a folder. There is one for each kind
// of machine that did some of the runs.
const MachineFiles = "machine-*.json"

type machine struct {
	CPU     string            `json:"cpu"`
	Cores   int               `json:"cores"`
	Memory  string            `json:"memory"`
	System  string            `json:"system"`
	Go      string            `json:"go"`
	Gdesign string            `json:"gdesign"`
	Solvers map[string]string `json:"solvers"`
}

// describeMachine writes a description into the folder, and returns its name for the runs.
func describeMachine(ctx context.Context, plan Plan, dir string) (string, error) {
	m := machine{
		CPU:     procField("/proc/cpuinfo", "model name"),
		Cores:   runtime.NumCPU(),
		Memory:  procField("/proc/meminfo", "MemTotal"),
		System:  runtime.GOOS + "/" + runtime.GOARCH,
		Go:      runtime.Version(),
		Gdesign: plan.Version,
		Solvers: map[string]string{},
	}
	for _, name := range plan.Solvers {
		m.Solvers[name] = "built in"
		if program, known, err := sat.Find(name); known && err == nil {
			m.Solvers[name] = program.Version(ctx)
		}
	}
	text, err := json.MarshalIndent(m, "", "  ")
	if err != nil {
		return "", err
	}
	hash := sha256.Sum256(text)
	id := fmt.Sprintf("%x", hash[:3])
	return id, files.WriteText(filepath.Join(dir, "machine-"+id+".json"), string(text)+"\n")
}

func procField(path, name string) string {
	text, _ := os.ReadFile(path) // only Linux has it
	if m := regexp.MustCompile(`(?m)^` + name + `\s*:\s*(.*)$`).FindSubmatch(text); m != nil {
		return string(m[1])
	}
	return "unknown"
}
