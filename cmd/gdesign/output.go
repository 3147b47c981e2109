package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/big"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/campaign"
	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/files"
	"github.com/thetadesigns/gdesign/verify"
)

func addOutputFlag(cmd *cobra.Command, path *string) {
	cmd.Flags().StringVarP(path, "output", "o", "", "write to `FILE`, compressed if it ends in .gz or .xz")
}

// toOutput gives fill standard output, or a file that appears only if fill succeeds.
func (a *app) toOutput(path string, fill func(io.Writer) error) error {
	if path == "" || path == "-" {
		return fill(a.stdout)
	}
	return files.Write(path, fill)
}

// resultFlags are those of a command that writes records.
type resultFlags struct {
	format, path string
	expand       bool
	numberFrom   int
}

func (f *resultFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.format, "format", string(design.Text),
		"write records as text, json, latex or gap, or every block as csv")
	cmd.Flags().IntVar(&f.numberFrom, "number-from", 0, "in text and csv, count points from `N`, which is 0 or 1")
	cmd.Flags().BoolVar(&f.expand, "expand", false, "write every block, not base blocks and a group")
	addOutputFlag(cmd, &f.path)
	choices(cmd, "format", "text", "json", "latex", "gap", "csv")
}

// A results writes records, and raises the exit code for each.
type results struct {
	*app
	ctx     context.Context
	out     io.Writer
	format  design.Format
	writing design.Notation
	expand  bool
	busy    sync.Mutex // while a record or the file is being finished
	isFile  bool
	written int
	unknown bool // some result is
	torn    bool // a record was begun and not finished
}

// withResults lets produce write records. A file is opened first, so that a bad
// name costs no search. If the run fails or is interrupted, an old file stays as
// it is, and any finished records go to a file beside it. If a result is unknown, old designs go to a file beside it.
func (a *app) withResults(ctx context.Context, f resultFlags, produce func(*results) error) error {
	format, err := design.ParseFormat(f.format)
	if err != nil {
		return err
	}
	switch {
	case f.numberFrom != 0 && f.numberFrom != 1:
		return fmt.Errorf("--number-from takes 0 or 1, not %d", f.numberFrom)
	case f.numberFrom == 1 && (format == design.JSON || format == design.LaTeX):
		return fmt.Errorf("--number-from 1 is for text and csv; %s always counts from 0", format)
	}
	r := &results{
		app:     a,
		ctx:     ctx,
		out:     a.stdout,
		format:  format,
		expand:  f.expand || format == design.CSV,
		writing: design.Notation{OneBased: f.numberFrom == 1},
	}
	if f.path == "" || f.path == "-" {
		return produce(r)
	}
	draft, err := files.Create(f.path)
	if err != nil {
		return err
	}
	defer draft.Discard()
	r.out = draft
	r.isFile = true
	savePartial := func() {
		if r.written > 0 && !r.torn {
			if name, err := draft.CommitPartial(); err != nil {
				a.fail(err)
			} else {
				a.note("gdesign: the %d finished results are in %s", r.written, name)
			}
		}
		draft.Discard()
	}
	a.rescue.Store(new(func() {
		r.busy.Lock() // for good
		savePartial()
	}))
	err = produce(r)
	r.busy.Lock()
	defer r.busy.Unlock()
	defer func() { r.written = 0 }() // nothing is left to rescue
	if err != nil || a.code == exitFailure || r.written == 0 {
		savePartial()
		return err
	}
	// An interrupted search for the best may have a worse design than the old file.
	if (r.unknown || ctx.Err() != nil) && mayHoldDesigns(f.path) {
		name, err := draft.KeepOld()
		if err != nil {
			return err
		}
		a.note("gdesign: the old %s is kept as %s", f.path, name)
	}
	return draft.Commit()
}

// mayHoldDesigns reports whether a plain file is there that holds more than unknown results.
func mayHoldDesigns(path string) (may bool) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return false
	}
	return open(path, func(r io.Reader) error {
		for rec, err := range design.ReadRecords(r) {
			may = err != nil || rec.Status != design.Unknown
			if may {
				break
			}
		}
		return nil
	}) != nil || may
}

// prepare writes a design out if that is wanted, as it always is for rounds in
// text. There a packing or a covering gets a last line too.
func (r *results) prepare(rec design.Record) (_ design.Record, footer string, err error) {
	d := rec.Host.Demand()
	isText := r.format == design.Text
	if rec.Families == nil || !r.expand && (!isText || d == design.Demand{}) {
		return rec, "", nil
	}
	whole, err := verify.Expand(r.ctx, rec.Design())
	if r.expand || d.InRounds {
		rec.Families = whole.Families
		rec.GroupName = ""
	}
	if first := 0; err == nil && isText && d.Kind != design.Decomposition {
		if r.writing.OneBased {
			first = 1
		}
		footer, err = leaveLine(r.ctx, whole, first)
	}
	return rec, footer, err
}

func (r *results) write(rec design.Record) error {
	r.raiseFor(rec.Status)
	rec, footer, err := r.prepare(rec)
	if err != nil {
		return err
	}
	if r.format == design.CSV && rec.Families == nil {
		r.note("%s: %s, so it has no rows", campaign.Describe(rec.Problem), rec.Status)
	}
	r.busy.Lock()
	defer r.busy.Unlock()
	// To tear a record would lose those before it in a file, so then it is written to its end.
	out := &interruptible{ctx: r.ctx, out: r.out, left: 1 << 20}
	if r.isFile && r.written > 0 {
		out.left = math.MaxInt
	}
	r.torn = true
	if r.written > 0 && r.format != design.JSON {
		if _, err := fmt.Fprintln(r.out); err != nil {
			return err
		}
	}
	if err := r.writing.Write(out, rec, r.format); err != nil {
		return err
	}
	if _, err := io.WriteString(r.out, footer); err != nil {
		return err
	}
	r.written++
	r.torn = false
	r.unknown = r.unknown || rec.Status == design.Unknown
	return nil
}

// interruptible lets Ctrl-C or a deadline stop a record, once it is so many bytes long.
type interruptible struct {
	ctx  context.Context
	out  io.Writer
	left int
}

func (w *interruptible) Write(p []byte) (int, error) {
	w.left -= len(p)
	if w.left < 0 && w.ctx.Err() != nil {
		return 0, w.ctx.Err()
	}
	return w.out.Write(p)
}

// writeOne writes a command's only result, and tells how it went.
func (r *results) writeOne(rec design.Record) error {
	elapsed := r.progress.Elapsed()
	if err := r.write(rec); err != nil {
		return err
	}
	words := []string{rec.Reason, rec.GroupName}
	if rec.Families != nil && rec.Host.Demand() != (design.Demand{}) {
		words = append([]string{sizeInWords(rec)}, words...)
	}
	reason := strings.Join(slices.DeleteFunc(words, func(s string) bool { return s == "" }), "; ")
	if reason != "" {
		reason = ": " + reason
	}
	r.note("%s (%s, %.3f s)%s", rec.Status, rec.Solver, elapsed.Seconds(), reason)
	return nil
}

// printCount prints a number of solutions. That there are none is an exit code too.
func (a *app) printCount(count *big.Int) error {
	if count.Sign() == 0 {
		a.raise(exitNone)
	}
	_, err := fmt.Fprintln(a.stdout, count)
	return err
}
