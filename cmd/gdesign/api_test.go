package main

import (
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/thetadesigns/gdesign/internal/testkit"
)

// These tests cover two ways to break a program that apidiff lets pass.

// publicStructs returns the exported struct types of the public packages, by names such as "design.Record".
func publicStructs(t *testing.T) map[string]*types.Named {
	testkit.Need(t, "go")
	const module = "github.com/thetadesigns/gdesign/"
	names := []string{"construct", "design", "dlx", "encode", "instances", "solve", "verify"}
	args := []string{"list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}"}
	for _, name := range names {
		args = append(args, module+name)
	}
	out, err := exec.CommandContext(t.Context(), "go", args...).Output()
	testkit.OK(t, err)
	exportFiles := map[string]string{}
	for line := range strings.Lines(string(out)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		exportFiles[path] = file
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(exportFiles[path])
	})
	structs := map[string]*types.Named{}
	for _, name := range names {
		pkg, err := packages.Import(module + name)
		testkit.OK(t, err)
		for _, member := range pkg.Scope().Names() {
			object, isType := pkg.Scope().Lookup(member).(*types.TypeName)
			if !isType || !object.Exported() {
				continue
			}
			named, isNamed := object.Type().(*types.Named)
			if _, isStruct := object.Type().Underlying().(*types.Struct); isNamed && isStruct {
				structs[name+"."+member] = named
			}
		}
	}
	return structs
}

func fieldsOf(named *types.Named) []*types.Var {
	return slices.Collect(named.Underlying().(*types.Struct).Fields())
}

func TestNoNameHidesAPromotedOne(t *testing.T) {
	released := []string{"solve.Candidate.Key"} // docs/architecture.md has the step for it
	var hidden []string
	for name, named := range publicStructs(t) {
		var own []string
		for _, field := range fieldsOf(named) {
			own = append(own, field.Name())
		}
		for method := range named.Methods() {
			own = append(own, method.Name())
		}
		for _, field := range fieldsOf(named) {
			for _, member := range own {
				promoted, _, _ := types.LookupFieldOrMethod(field.Type(), true, nil, member)
				if field.Embedded() && promoted != nil && promoted.Exported() {
					hidden = append(hidden, name+"."+member)
				}
			}
		}
	}
	slices.Sort(hidden)
	if !slices.Equal(hidden, released) {
		t.Errorf("these hide a promoted name: %v; only %v may", hidden, released)
	}
}

// A literal may leave out the names of a struct's fields if all are exported. So
// such a struct can never grow, and no new one is made.
func TestUnkeyedLiteralsStillBuild(t *testing.T) {
	released := map[string]int{
		"construct.Spectrum": 5,
		"design.Design":      3, "design.Family": 2, "design.Notation": 4, "design.Problem": 3,
		"dlx.Entry": 2, "dlx.Result": 3,
		"encode.Options": 4, "encode.Summary": 4,
		"solve.Answer": 4, "solve.Event": 7, "solve.Options": 6,
		"verify.Fault": 3,
	}
	structs := publicStructs(t)
	for name, named := range structs {
		fields := fieldsOf(named)
		isClosed := slices.ContainsFunc(fields, func(field *types.Var) bool { return !field.Exported() })
		if want, isReleased := released[name]; isReleased && (isClosed || len(fields) != want) {
			t.Errorf("%s has %d fields, and was released with %d, all exported", name, len(fields), want)
		} else if !isReleased && !isClosed {
			t.Errorf("%s needs an unexported field, so that it can grow: %q: %d,", name, name, len(fields))
		}
	}
}
