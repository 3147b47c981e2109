package instance

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/encoding/cnf"
	"github.com/thetadesigns/gdesign/internal/encoding/cover"
	"github.com/thetadesigns/gdesign/internal/files"
)

// A coverDecoder looks for the options of a printed solution in the instance,
// where the comment before each says what it stands for. Options that hold the
// same items can stand in for one another.
type coverDecoder struct {
	form    Form
	verdict cnf.Verdict
	wanted  map[string]bool // options not yet met, by their sorted fields
	note    string
	blocks  []design.Block
	edges   map[int]map[int]int // of the coloured form: points by block and vertex
}

var (
	solutionNumber = regexp.MustCompile(`^\d+:$`)
	optionRank     = regexp.MustCompile(`\s*\((\d+ of \d+|\?)\)$`)
	noSolution     = regexp.MustCompile(`^(Altogether 0 solutions|no solution$)`)
	knuthChatter   = regexp.MustCompile(`^(Altogether |\(\d+ options, |after \d+ mems|Profile:)`)
)

// newCoverDecoder reads the first solution that Knuth's programs, libexact or
// gdesign cover printed, with or without their standard error.
func newCoverDecoder(form Form, output io.Reader) (decoder, error) {
	d := &coverDecoder{form: form, wanted: map[string]bool{}, edges: map[int]map[int]int{}}
	done := false
	err := files.EachLine(output, func(line string) error {
		switch {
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

func (d *coverDecoder) claim() (cnf.Verdict, []design.Block, error) {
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
