// Package recordfile scans files of records into plain numbers and names. Each
// format has a file of its own, and a line in [Reader.scan].
package recordfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"

	"github.com/thetadesigns/gdesign/design/internal/blocklist"
	"github.com/thetadesigns/gdesign/design/internal/scan"
)

// A Record is a record as its file states it. No notation in it has been read.
type Record struct {
	Line                 int
	Graph, Host          scan.Field
	Edges, HostEdges     [][]int // labels; nil if the record has none
	Vertices, HostPoints int
	Parts                [][]int
	PartsLine            int
	Group                *Group
	Families             []Family // nil if the record holds no design
	Blocks               *blocklist.Reader
	Marks                []scan.Field // subscripts on blocks, which may name the graph

	Status, Solver, Scope, Reason string
	Seed                          uint64
	Exists                        *bool
}

// A Group is a Notation, or else a list of Generators.
type Group struct {
	Notation   scan.Field
	Generators []string
}

// A Family is a group with its base blocks.
type Family struct {
	Group  Group
	Blocks *blocklist.Store
}

// A Reader scans records.
type Reader struct {
	Origin scan.Origin
	// HostSize gives the number of edges of a record's host, if it can be read.
	HostSize func(Record) (int, bool)
}

// Records yields the records in r. The sequence goes on after a record that is
// well formed but wrong, and ends after any other error.
func (rd Reader) Records(r io.Reader) iter.Seq2[Record, error] {
	return func(yield func(Record, error) bool) {
		src := scan.NewSource(r)
		count := 0
		title, err := skipTitle(src)
		if err == nil {
			err = rd.scan(src, func(rec Record, err error) bool {
				count++
				return yield(rec, err)
			})
		}
		switch {
		case err != nil && !errors.Is(err, io.EOF):
			yield(Record{}, scan.AtLine(src.Line, err))
		case count == 0 && title != "":
			yield(Record{}, fmt.Errorf("line 1: no records: %q is neither JSON nor a graph line", title))
		case count == 0 && err != nil:
			yield(Record{}, errors.New("no records: the input is empty"))
		}
	}
}

// scan tells the format by how it starts, and reads it. It returns io.EOF at the
// end of the input, and nil if yield stops it.
func (rd Reader) scan(src *scan.Source, yield func(Record, error) bool) error {
	if src.StartsWith("{") || src.StartsWith("[") {
		return rd.readJSON(src, yield)
	}
	return rd.readText(src, yield)
}

// notATitle matches what may be a damaged record, and so must not be passed over.
var notATitle = regexp.MustCompile(`^[\[{$]|^\(\s*\d|"\s*:`)

// skipTitle passes a first line that is prose, and returns its beginning.
func skipTitle(s *scan.Source) (title string, err error) {
	if _, err := s.NextContent(); err != nil {
		return "", err
	}
	head := s.Peek(4096)
	if end := bytes.IndexAny(head, "\r\n"); end >= 0 {
		head = head[:end]
	}
	if notATitle.Match(head) || isTextHeader(head) {
		return "", nil
	}
	line, err := s.ReadLine()
	if err != nil {
		return "", err
	}
	title = scan.Brief(string(line))
	_, err = s.NextContent()
	return title, err
}
