package design

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
)

// ReadRecords yields the records in r, which holds JSON (an object a line,
// indented objects, or an array of them) or the text form. It takes UTF-8 and
// UTF-16, any line ending, blank lines, comments and a title line.
//
// An error names its line. The sequence goes on after a record that is well
// formed but wrong, and ends after any other error. Input with no record is an error.
func ReadRecords(r io.Reader) iter.Seq2[Record, error] { return Notation{}.ReadRecords(r) }

// ReadRecords is like the function [ReadRecords].
func (nt Notation) ReadRecords(r io.Reader) iter.Seq2[Record, error] {
	return func(yield func(Record, error) bool) {
		src := newSource(r)
		count := 0
		counted := func(rec Record, err error) bool {
			count++
			return yield(rec, err)
		}
		title, err := src.skipTitle()
		switch {
		case err != nil:
		case src.startsWith("{") || src.startsWith("["):
			err = nt.readJSON(src, counted)
		default:
			err = nt.readText(src, counted)
		}
		switch {
		case err != nil && !errors.Is(err, io.EOF):
			yield(Record{}, atLine(src.line, err))
		case count == 0 && title != "":
			yield(Record{}, fmt.Errorf("line 1: no records: %q is neither JSON nor a graph line", title))
		case count == 0 && err != nil:
			yield(Record{}, errors.New("no records: the input is empty"))
		}
	}
}

// notATitle matches what may be a damaged record, and so must not be passed over.
var notATitle = regexp.MustCompile(`^[\[{$]|^\(\s*\d|"\s*:`)

// skipTitle passes a first line that is prose, and returns its beginning.
func (s *source) skipTitle() (title string, err error) {
	if _, err := s.nextContent(); err != nil {
		return "", err
	}
	head, _ := s.in.Peek(4096) // an error comes back with the next read
	if end := bytes.IndexAny(head, "\r\n"); end >= 0 {
		head = head[:end]
	}
	if notATitle.Match(head) || isTextHeader(head) {
		return "", nil
	}
	line, err := s.readLine()
	if err != nil {
		return "", err
	}
	title = brief(string(line))
	_, err = s.nextContent()
	return title, err
}
