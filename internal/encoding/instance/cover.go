package instance

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/encoding/cnf"
	"github.com/thetadesigns/gdesign/internal/encoding/cover"
	"github.com/thetadesigns/gdesign/internal/files"
	"github.com/thetadesigns/gdesign/internal/orbit"
)

// A coverDecoder looks for the options of a printed solution in the instance,
// where the comment before each says what it stands for. Options that hold the
// same items can stand in for one another.
type coverDecoder struct {
	Header
	seen     cover.Size
	reported *cover.Size // by the solver, without the entries
	verdict  cnf.Verdict
	wanted   map[string]bool // options not yet met, by their sorted fields
	note     string
	coloured bool
	blocks   []design.Block
	edges    map[int]map[int]int // of the coloured form: points by block and vertex
}

var (
	solutionNumber = regexp.MustCompile(`^\d+:$`)
	optionRank     = regexp.MustCompile(`\s*\((\d+ of \d+|\?)\)$`)
	noSolution     = regexp.MustCompile(`^(Altogether 0 solutions|no solution$)`)
	knuthSize      = regexp.MustCompile(`^\((\d{1,9}) options, (\d{1,9})\+(\d{1,9}) items, `)
	knuthChatter   = regexp.MustCompile(`^(Altogether |\(\d+ options, |after \d+ mems|Profile:)`)
)

// newCoverDecoder reads the first solution that Knuth's programs, libexact or
// gdesign cover printed, with or without their standard error.
func newCoverDecoder(h Header, output io.Reader) (decoder, error) {
	d := &coverDecoder{Header: h, wanted: map[string]bool{}, edges: map[int]map[int]int{}}
	done, form, stopped := false, h.Form, false
	err := files.EachLine(output, func(line string) error {
		switch m := knuthSize.FindStringSubmatch(line); {
		case m != nil:
			var sizes [3]int
			for i := range sizes {
				sizes[i], _ = strconv.Atoi(m[i+1]) // nine digits at most
			}
			d.reported = &cover.Size{Options: sizes[0], Items: sizes[1] + sizes[2]}
		case strings.HasPrefix(line, "TIMEOUT!"):
			stopped = true
		case noSolution.MatchString(line), form == Libexact && line == "0":
			d.verdict = cnf.Unsatisfiable
		case done, knuthChatter.MatchString(line):
		case solutionNumber.MatchString(line):
			done = len(d.wanted) > 0
		case form == Libexact:
			for column := range strings.FieldsSeq(line) {
				d.wanted[optionKey("c "+column)] = true
			}
			done = true
		default:
			d.wanted[optionKey(optionRank.ReplaceAllString(line, ""))] = true
		}
		return nil
	})
	switch {
	case err != nil:
	case len(d.wanted) > 0 && d.verdict == cnf.Unsatisfiable:
		err = errors.New("it says that there is no solution and gives one too")
	case len(d.wanted) > 0:
		d.verdict = cnf.Satisfiable
	case stopped:
		d.verdict = cnf.Undecided
	case d.verdict == cnf.Silent:
		err = errors.New("it holds no solution and no count of 0; Knuth's programs need m1 and count on standard error, and libexact counts with -c")
	}
	if err != nil {
		return nil, outputError{err}
	}
	return d, nil
}

func optionKey(line string) string {
	return strings.Join(slices.Sorted(strings.FieldsSeq(line)), " ")
}

func (d *coverDecoder) comment(text string) { d.note = text }

func (d *coverDecoder) line(text string) error {
	d.count(text)
	note := d.note
	if d.note = ""; note == "" || len(d.wanted) == 0 {
		return nil
	}
	key := optionKey(text)
	if !d.wanted[key] {
		return nil
	}
	delete(d.wanted, key)
	kind, rest, _ := strings.Cut(note, " ")
	var numbers []int
	for field := range strings.FieldsSeq(rest) {
		n, err := strconv.Atoi(field)
		if err != nil {
			kind = ""
		}
		numbers = append(numbers, n)
	}
	switch {
	case kind == cover.BlockNote:
		d.blocks = append(d.blocks, numbers)
	case kind == cover.EdgeNote && len(numbers) == 5:
		if d.edges[numbers[0]] == nil {
			d.edges[numbers[0]] = map[int]int{}
		}
		d.edges[numbers[0]][numbers[1]], d.edges[numbers[0]][numbers[3]] = numbers[2], numbers[4]
	default:
		return fmt.Errorf("the comment %.40q does not say what its option stands for", note)
	}
	return nil
}

// count adds a line of the instance to the size that is seen.
func (d *coverDecoder) count(text string) {
	fields := strings.Fields(text)
	switch {
	case d.Form == DLX && d.seen.Items == 0:
		d.seen.Items, d.coloured = len(fields)-strings.Count(text, "|"), strings.Contains(text, "|")
	case d.Form == DLX:
		d.seen.Options, d.seen.Entries = d.seen.Options+1, d.seen.Entries+len(fields)
	case fields[0] == "r":
		d.seen.Items++
	case fields[0] == "c":
		d.seen.Options++
	case len(fields) == 3:
		d.seen.Entries++
	}
}

// checkSize makes sure that the solver had the whole instance, and this one.
func (d *coverDecoder) checkSize(ctx context.Context) error {
	if r := d.reported; r != nil && (r.Items != d.seen.Items || r.Options != d.seen.Options) {
		return outputError{fmt.Errorf("it is of another instance, or of one that was cut short: it read %d options and %d items, and this one has %d and %d",
			r.Options, r.Items, d.seen.Options, d.seen.Items)}
	}
	want := d.Size
	if want == nil && d.Complete && d.verdict == cnf.Unsatisfiable && !d.coloured { // the orbits of copies are the same in any release
		m, err := orbit.New(ctx, d.Problem, *d.Problem.Group)
		if err != nil {
			return err
		}
		orbits, err := cover.List(ctx, m, math.MaxInt64)
		if err != nil {
			return err
		}
		want = new(orbits.Size())
	}
	if want != nil && *want != d.seen {
		return fmt.Errorf("the instance is cut short or changed: it has %d of its %d options, and %d of its %d entries",
			d.seen.Options, want.Options, d.seen.Entries, want.Entries)
	}
	return nil
}

func (d *coverDecoder) claim(ctx context.Context) (cnf.Verdict, []design.Block, error) {
	if err := d.checkSize(ctx); err != nil {
		return 0, nil, err
	}
	if len(d.wanted) > 0 {
		return 0, nil, outputError{fmt.Errorf("it is of another instance: this one has no option %.60q", slices.Min(slices.Collect(maps.Keys(d.wanted))))}
	}
	for _, b := range slices.Sorted(maps.Keys(d.edges)) {
		var block design.Block
		for _, v := range slices.Sorted(maps.Keys(d.edges[b])) {
			block = append(block, d.edges[b][v])
		}
		d.blocks = append(d.blocks, block)
	}
	return d.verdict, d.blocks, nil
}
