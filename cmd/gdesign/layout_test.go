package main

import (
	"go/build"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/thetadesigns/gdesign/internal/testkit"
)

// ourImports returns each of the module's packages with those of them that it imports.
func ourImports(t *testing.T) map[string][]string {
	const module = "github.com/thetadesigns/gdesign/"
	root, imports := repository(t), map[string][]string{}
	testkit.OK(t, filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		if strings.HasPrefix(entry.Name(), ".") && path != root {
			return fs.SkipDir
		}
		if pkg, err := build.ImportDir(path, 0); err == nil {
			name := filepath.ToSlash(path[len(root)+1:])
			imports[name] = nil
			if pkg.Doc == "" {
				t.Errorf("%s has no doc comment", name)
			}
			for _, imported := range pkg.Imports {
				if next, ours := strings.CutPrefix(imported, module); ours {
					imports[name] = append(imports[name], next)
				}
			}
		}
		return nil
	}))
	return imports
}

// TestLayers holds the packages to the tables in docs/architecture.md. What a
// package reaches through others counts as its own.
func TestLayers(t *testing.T) {
	allowed := map[string][]string{
		"design": nil, "dlx": nil, "instances": nil, "verify": {"design"}, "encode": {"design", "dlx"},
		"solve": {"design", "dlx", "verify"}, "construct": {"design", "dlx", "verify", "solve", "instances"},
		"internal": {"design", "dlx", "instances"},
	}
	imports := ourImports(t)
	for name := range imports {
		room, _, _ := strings.Cut(name, "/")
		if room == "cmd" || room == "examples" || name == "solve/internal/racetest" { // only tests import the last
			continue
		}
		if !slices.Contains(slices.Collect(maps.Keys(allowed)), room) {
			t.Errorf("%s is in no room of the table", name)
		}
		for queue := slices.Clone(imports[name]); len(queue) > 0; queue = append(queue[1:], imports[queue[0]]...) {
			reached, _, _ := strings.Cut(queue[0], "/")
			switch {
			case name == "internal/theorem" &&
				!slices.Contains([]string{"design", "verify"}, reached) &&
				!isText(queue[0]):
				t.Errorf("the checker reaches %s", queue[0])
			case reached == room && (queue[0] != room || name == room), slices.Contains(allowed[room], reached):
			case isText(queue[0]):
			case name == "internal/theorem" && reached == "verify":
			case reached == "internal" && len(allowed[room]) > 1:
			default:
				t.Errorf("%s reaches %s", name, queue[0])
			}
		}
	}
}

// isText reports whether a package knows nothing but text, so that any other may reach it.
func isText(name string) bool {
	return slices.Contains([]string{"internal/scan", "internal/table", "internal/matrix"}, name)
}
