package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/campaign"
	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/instances"
	"github.com/thetadesigns/gdesign/internal/files"
)

const notationHelp = `
GRAPH  theta(1,2,7) or theta:1,2,7; K4; K3,3; C6; 2K3+C4; petersen; an edge list
       0-1,1-2,2-0; g6:Bw; @FILE with an edge list, or graph6 or sparse6 lines
HOST   K20 or 20; K5,5,5,15 or K5^3,15; K48-K16; any GRAPH
group  auto; trivial; Z5; Z5xZ5; x+4; "x+5 mod 15"; "(0,1,2)(3,4,5);(0,3)(1,4)(2,5)"`

// arguments checks that a command got between least and most arguments.
func arguments(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return usageError(cmd, args)
		}
		return nil
	}
}

func usageError(cmd *cobra.Command, args []string) error {
	return fmt.Errorf("usage: %s; got the arguments %q", cmd.UseLine(), args)
}

// choices makes the shell complete a flag's values.
func choices(cmd *cobra.Command, flag string, values ...string) {
	// It fails only for a flag that is missing or has its choices already.
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}

// A timeout is a flag that takes a duration, or a bare number of seconds.
type timeout time.Duration

func (t *timeout) add(cmd *cobra.Command, of string) {
	cmd.Flags().Var(t, "timeout", "time limit"+of+", such as 30s or 2h; 0 for none")
}

func (t *timeout) Set(s string) error {
	if _, err := strconv.ParseFloat(s, 64); err == nil {
		s += "s"
	}
	d, err := time.ParseDuration(s)
	if err != nil || d < 0 {
		return errors.New("it must be a time such as 30s, 5m or 2h")
	}
	*t = timeout(d)
	return nil
}

func (t *timeout) String() string { return time.Duration(*t).String() }
func (*timeout) Type() string     { return "time" }

func (t *timeout) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	return campaign.Limit(ctx, time.Duration(*t))
}

func displayName(name string) string {
	if name == "-" {
		return "standard input"
	}
	return name
}

// open gives a file's plain content to read; "-" is standard input.
func open(name string, read func(io.Reader) error) error {
	file := os.Stdin
	if name != "-" {
		var err error
		if file, err = os.Open(name); err != nil {
			return err
		}
		defer func() { _ = file.Close() }() // it was only read
	}
	in, err := files.Plain(file)
	if err != nil {
		return fmt.Errorf("%s: %w", displayName(name), err)
	}
	return read(in)
}

// parseFile is open for a reader whose errors are all about the file.
func parseFile[T any](name string, parse func(io.Reader) (T, error)) (value T, err error) {
	err = open(name, func(r io.Reader) error {
		if value, err = parse(r); err != nil {
			return fmt.Errorf("%s: %w", displayName(name), err)
		}
		return nil
	})
	return value, err
}

// records yields the records of a file or, if there is no such file, of the
// built-in suite of that name.
func (a *app) records(name string) iter.Seq2[design.Record, error] {
	return func(yield func(design.Record, error) bool) {
		read := func(r io.Reader) error {
			for rec, err := range a.notation.ReadRecords(r) {
				if err != nil {
					err = fmt.Errorf("%s: %w", displayName(name), err)
				}
				if !yield(rec, err) {
					break
				}
			}
			return nil
		}
		var err error
		if info, statErr := os.Stat(name); (statErr != nil || info.IsDir()) && slices.Contains(instances.Names(), name) {
			var text []byte
			if text, err = instances.Read(name); err == nil {
				err = read(bytes.NewReader(text))
			}
		} else if err = open(name, read); errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(name, `./\`) {
			err = fmt.Errorf("%w; the built-in suites are %s", err, strings.Join(instances.Names(), ", "))
		}
		if err != nil {
			yield(design.Record{}, err)
		}
	}
}

// suite returns the good problem records of a file, and reports the others. If
// --group is given, it replaces the records' groups.
func (a *app) suite(cmd *cobra.Command, name string) (good []design.Record) {
	for rec, err := range a.records(name) {
		if flag := cmd.Flags().Lookup("group"); err == nil && flag != nil && flag.Changed {
			rec.Exists = nil
			if rec.Group, err = a.notation.ParseGroup(flag.Value.String(), rec.Host); err != nil {
				err = atRecord(name, rec, err)
			}
		}
		if err != nil {
			a.fail(err)
			continue
		}
		rec.Families = nil
		good = append(good, rec)
	}
	return good
}

func atRecord(name string, rec design.Record, err error) error {
	return fmt.Errorf("%s: line %d: %w", displayName(name), rec.Line, err)
}

// graphs reads a GRAPH argument, which as a file may hold many.
func (a *app) graphs(arg string) ([]design.Graph, error) {
	if name, ok := strings.CutPrefix(arg, "@"); ok {
		return parseFile(name, a.notation.ReadGraphs)
	}
	g, err := a.notation.ParseGraph(arg)
	return []design.Graph{g}, err
}

func (a *app) graph(arg string) (design.Graph, error) {
	graphs, err := a.graphs(arg)
	if err != nil {
		return design.Graph{}, err
	}
	if len(graphs) > 1 {
		return design.Graph{}, fmt.Errorf("%s holds %d graphs, and this command takes one", arg, len(graphs))
	}
	return graphs[0], nil
}

// setting reads a HOST argument and a group, as a problem with no graph yet.
func (a *app) setting(host, group string) (p design.Problem, err error) {
	if name, ok := strings.CutPrefix(host, "@"); ok {
		p.Host, err = parseFile(name, a.notation.ReadHost)
	} else {
		p.Host, err = a.notation.ParseHost(host)
	}
	if err == nil {
		p.Group, err = a.notation.ParseGroup(group, p.Host)
	}
	return p, err
}

// problems reads the arguments GRAPH HOST.
func (a *app) problems(args []string, group string) ([]design.Problem, error) {
	graphs, err := a.graphs(args[0])
	if err != nil {
		return nil, err
	}
	p, err := a.setting(args[1], group)
	problems := make([]design.Problem, len(graphs))
	for i, g := range graphs {
		problems[i], problems[i].Graph = p, g
	}
	return problems, err
}
