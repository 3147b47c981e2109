// Package scan holds what every reader of a user's text shares: input as
// people save it (source.go), comments (comments.go), words and numbers (words.go), how points are
// counted (origin.go), nested lists (literal.go), warnings (notes.go), and
// the limits on input (limits.go).
package scan

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// A Source is input as people save it, decoded to UTF-8, with a line counter.
type Source struct {
	in      *bufio.Reader
	Line    int  // of the next byte, from 1
	afterCR bool // the last byte was a carriage return, so a line feed is no new line
	tabs    int  // that SkipSpace has passed on this line
	buf     []byte
}

// NewSource starts to read r.
func NewSource(r io.Reader) *Source {
	const bufferSize = 64 << 10
	in := bufio.NewReaderSize(&persistent{from: r}, bufferSize)
	head, _ := in.Peek(2) // an error comes back with the next read
	order := unicode.LittleEndian
	switch {
	case len(head) < 2:
		return &Source{in: in, Line: 1}
	case head[0] == 0 && head[1] != 0:
		order = unicode.BigEndian
	case head[0] != 0 && head[1] == 0, string(head) == "\xff\xfe", string(head) == "\xfe\xff":
	default:
		return &Source{in: in, Line: 1}
	}
	decoded := transform.NewReader(in, unicode.UTF16(order, unicode.UseBOM).NewDecoder())
	return &Source{in: bufio.NewReaderSize(decoded, bufferSize), Line: 1}
}

// A persistent reader repeats its first error. A bufio.Reader gives an error once, so
// a look ahead would swallow it, and damaged input would seem to have ended.
type persistent struct {
	from io.Reader
	err  error
}

func (r *persistent) Read(p []byte) (n int, err error) {
	if r.err == nil {
		n, r.err = r.from.Read(p)
	}
	return n, r.err
}

const byteOrderMark = "\ufeff"

// window returns the buffered bytes, at least one unless there is an error.
func (s *Source) window() ([]byte, error) {
	if _, err := s.in.Peek(1); err != nil {
		return nil, err
	}
	return s.in.Peek(s.in.Buffered())
}

// Consume drops bytes that window returned and that hold no line break.
func (s *Source) Consume(n int) {
	_, _ = s.in.Discard(n) // cannot fail: the bytes are buffered
	s.afterCR = s.afterCR && n == 0
}

// ReadByte returns the next byte.
func (s *Source) ReadByte() (byte, error) {
	c, err := s.in.ReadByte()
	if c == '\r' || c == '\n' && !s.afterCR {
		s.Line++
	}
	s.afterCR = c == '\r'
	return c, err
}

// SkipSpace passes blanks, line breaks and byte-order marks, which joined files
// have more than one of, and returns the byte after them, unread.
func (s *Source) SkipSpace() (byte, error) {
	for range MaxLine {
		head, err := s.in.Peek(1)
		if err != nil {
			return 0, err
		}
		c := head[0]
		if c == byteOrderMark[0] && s.StartsWith(byteOrderMark) {
			s.Consume(len(byteOrderMark))
			continue
		}
		if !isSpace(c) {
			return c, nil
		}
		if c == '\t' {
			s.tabs++
		} else if c != ' ' {
			s.tabs = 0
		}
		_, _ = s.ReadByte() // cannot fail: the byte is buffered
	}
	return 0, LineTooLong()
}

// Peek returns up to n bytes, unread. An error comes back with the next read.
func (s *Source) Peek(n int) []byte {
	head, _ := s.in.Peek(n)
	return head
}

// StartsWith reports whether the unread input starts with prefix.
func (s *Source) StartsWith(prefix string) bool {
	head, _ := s.in.Peek(len(prefix))
	return string(head) == prefix
}

// ReadLine returns the rest of the line, valid until the next call, and leaves
// the line break unread.
func (s *Source) ReadLine() ([]byte, error) {
	s.buf = s.buf[:0]
	for {
		chunk, err := s.window()
		if errors.Is(err, io.EOF) {
			return s.buf, nil
		} else if err != nil {
			return nil, err
		}
		chunk, _, endsWithLF := bytes.Cut(chunk, []byte("\n"))
		chunk, _, endsWithCR := bytes.Cut(chunk, []byte("\r"))
		if len(s.buf)+len(chunk) > MaxLine {
			return nil, LineTooLong()
		}
		if len(s.buf)+len(chunk) > cap(s.buf) {
			s.buf = slices.Grow(s.buf, len(s.buf)+len(chunk)) // append grows too slowly for a long line
		}
		s.buf = append(s.buf, chunk...)
		s.Consume(len(chunk))
		if endsWithLF || endsWithCR {
			return s.buf, nil
		}
	}
}

// NextLine returns the next line that is not blank. It keeps the tabs that the line starts
// with, since in a table they end empty cells.
func (s *Source) NextLine() (Field, error) {
	if _, err := s.SkipSpace(); err != nil {
		return Field{}, err
	}
	indent := strings.Repeat("\t", s.tabs)
	line, err := s.ReadLine()
	return Field{Text: indent + string(line), Line: s.Line}, err
}

// NextContent passes space and comment lines, and returns the byte after them, unread.
func (s *Source) NextContent() (byte, error) {
	for {
		c, err := s.SkipSpace()
		if err != nil || !s.AtComment(c) {
			return c, err
		}
		line, err := s.ReadLine()
		if err == nil {
			err = CheckCells(line)
		}
		if err != nil {
			return 0, err
		}
	}
}

// AtComment reports whether the line that starts with c is a comment, or the fence of a Markdown block.
func (s *Source) AtComment(c byte) bool {
	return c == '#' || c == '%' || c == '/' && s.StartsWith("//") || c == '`' && s.StartsWith("```") && s.isFence()
}

// isFence tells a fence from the start of a line of graph6, which is longer.
func (s *Source) isFence() bool {
	head, _ := s.in.Peek(longestFence + 1) // it is short only at the end of the input
	return len(head) <= longestFence || bytes.ContainsAny(head, "\r\n")
}

func isSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\n' || c == '\r' }

// LineTooLong returns the error for a line over MaxLine.
func LineTooLong() error { return fmt.Errorf("the line is over the limit of %d MiB", MaxLine>>20) }

// A lineError places an error in its file.
type lineError struct {
	line int
	err  error
}

func (e lineError) Error() string { return fmt.Sprintf("line %d: %v", e.line, e.err) }
func (e lineError) Unwrap() error { return e.err }

// AtLine places err at a line, unless it is nil or has its place already.
func AtLine(line int, err error) error {
	if _, placed := errors.AsType[lineError](err); placed || err == nil {
		return err
	}
	return lineError{line, err}
}

// A Field is a piece of text, with the line on which it starts.
type Field struct {
	Text string
	Line int
}
