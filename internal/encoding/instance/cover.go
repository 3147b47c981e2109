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

// A coverDecoder looks for the options of the printed solutions in the instance,
// where the comment before each says what it stands for. Options that hold the
// same items can stand in for one another.
type coverDecoder struct {
	Header
	seen     cover.Size
	reported *cover.Size // by the solver, without the entries
	verdict  cnf.Verdict
	// solutions has the options of each by their sorted fields, and notes what the instance says of those.
	solutions [][]string
	notes     map[string][]string
	note      string
	coloured  bool
}

var (
	solutionNumber = regexp.MustCompile(`^\d+:$`)
	optionRank     = regexp.MustCompile(`\s*\((\d+ of \d+|\?)\)$`)
	noSolution     = regexp.MustCompile(`^(Altogether 0 solutions|no solution$)`)
	knuthSize      = regexp.MustCompile(`^\((\d{1,9}) options, (\d{1,9})\+(\d{1,9}) items, `)
	knuthChatter   = regexp.MustCompile(`^(Altogether |\(\d+ options, |after \d+ mems|Profile:)`)
)

// newCoverDecoder reads the solutions that Knuth's programs, libexact or
// gdesign cover printed, with or without their standard error.
func newCoverDecoder(h Header, output io.Reader) (decoder, error) {
	d := &coverDecoder{Header: h, notes: map[string][]string{}}
	// the items of the solution so far
	form := h.Form
	stopped := false
	held := map[string]bool{}
	add := func(option string) {
		if len(held) == 0 {
			d.solutions = append(d.solutions, nil)
		}
		key := optionKey(option)
		last := len(d.solutions) - 1
		d.solutions[last] = append(d.solutions[last], key)
		d.notes[key] = nil
		for item := range strings.FieldsSeq(option) {
			held[item] = !strings.Contains(item, ":")
		}
	}
	err := files.EachLineOrBlank(output, func(line string) error {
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
		case line == "" && form != Libexact, knuthChatter.MatchString(line):
		case line == "", solutionNumber.MatchString(line):
			clear(held)
		case form == Libexact && line[0] == 'c':
			add(line)
		case form == Libexact:
			for column := range strings.FieldsSeq(line) {
				add("c " + column)
			}
			clear(held)
		default: // a solution covers every primary item, so the next option of any other meets it
			option := optionRank.ReplaceAllString(line, "")
			if slices.ContainsFunc(strings.Fields(option), func(item string) bool { return held[item] }) {
				clear(held)
			}
			add(option)
		}
		return nil
	})
	switch {
	case err != nil:
	case len(d.solutions) > 0 && d.verdict == cnf.Unsatisfiable:
		err = errors.New("it says that there is no solution and gives one too")
	case len(d.solutions) > 0:
		d.verdict = cnf.Satisfiable
	case stopped:
		d.verdict = cnf.Undecided
	case d.verdict == cnf.Silent:
		err = errors.New("it holds no solution and no count of 0; Knuth's programs need m1 and count on standard " +
			"error, and libexact counts with -c")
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
	if d.note != "" && len(d.notes) > 0 {
		key := optionKey(text)
		if notes, wanted := d.notes[key]; wanted {
			d.notes[key] = append(notes, d.note)
		}
	}
	d.note = ""
	return nil
}

// blocksOf returns the base blocks of a solution. One that is printed several times has
// equal options, and each time takes the next choice among them.
func (d *coverDecoder) blocksOf(solution []string, time int) (blocks []design.Block, err error) {
	edges := map[int]map[int]int{} // of the coloured form: points by block and vertex
	for _, key := range solution {
		notes := d.notes[key]
		if notes == nil {
			return nil, outputError{fmt.Errorf("it is of another instance: this one has no option %.60q", key)}
		}
		note := notes[time%len(notes)]
		time /= len(notes)
		kind, rest, _ := strings.Cut(note, " ")
		var numbers []int
		for field := range strings.FieldsSeq(rest) {
			n, err := strconv.Atoi(field)
			numbers = append(numbers, n)
			if err != nil {
				kind = ""
			}
		}
		switch {
		case kind == cover.BlockNote:
			blocks = append(blocks, numbers)
		case kind == cover.EdgeNote && len(numbers) == 5:
			if edges[numbers[0]] == nil {
				edges[numbers[0]] = map[int]int{}
			}
			edges[numbers[0]][numbers[1]], edges[numbers[0]][numbers[3]] = numbers[2], numbers[4]
		default:
			return nil, fmt.Errorf("the instance: the comment %.40q does not say what its option stands for", note)
		}
	}
	for _, b := range slices.Sorted(maps.Keys(edges)) {
		var block design.Block
		for _, v := range slices.Sorted(maps.Keys(edges[b])) {
			block = append(block, edges[b][v])
		}
		blocks = append(blocks, block)
	}
	return blocks, nil
}

// count adds a line of the instance to the size that is seen.
func (d *coverDecoder) count(text string) {
	fields := strings.Fields(text)
	switch {
	case d.Form == DLX && d.seen.Items == 0:
		d.seen.Items = len(fields) - strings.Count(text, "|")
		d.coloured = strings.Contains(text, "|")
	case d.Form == DLX:
		d.seen.Options++
		d.seen.Entries += len(fields)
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
		return outputError{fmt.Errorf("it is of another instance, or of one that was cut short: "+
			"it read %d options and %d items, and this one has %d and %d",
			r.Options, r.Items, d.seen.Options, d.seen.Items)}
	}
	want := d.Size
	if want == nil && d.Complete && d.verdict == cnf.Unsatisfiable && !d.coloured {
		// the orbits of copies are the same in any release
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

func (d *coverDecoder) claim(ctx context.Context) (Claim, error) {
	if err := d.checkSize(ctx); err != nil {
		return Claim{}, err
	}
	c := Claim{Header: d.Header, Verdict: d.verdict}
	times := map[string]int{}
	for _, solution := range d.solutions {
		slices.Sort(solution)
		key := strings.Join(solution, "\n")
		blocks, err := d.blocksOf(solution, times[key])
		if err != nil {
			return Claim{}, err
		}
		c.Designs = append(c.Designs, blocks)
		times[key]++
	}
	return c, nil
}
