package design

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// A source is input as people save it, decoded to UTF-8, with a line counter.
type source struct {
	in      *bufio.Reader
	line    int  // of the next byte, from 1
	afterCR bool // the last byte was a carriage return, so a line feed is no new line
	buf     []byte
}

func newSource(r io.Reader) *source {
	const bufferSize = 64 << 10
	in := bufio.NewReaderSize(r, bufferSize)
	head, _ := in.Peek(2) // an error comes back with the next read
	order := unicode.LittleEndian
	switch {
	case len(head) < 2:
		return &source{in: in, line: 1}
	case head[0] == 0 && head[1] != 0:
		order = unicode.BigEndian
	case head[0] != 0 && head[1] == 0, string(head) == "\xff\xfe", string(head) == "\xfe\xff":
	default:
		return &source{in: in, line: 1}
	}
	decoded := transform.NewReader(in, unicode.UTF16(order, unicode.UseBOM).NewDecoder())
	return &source{in: bufio.NewReaderSize(decoded, bufferSize), line: 1}
}

const byteOrderMark = "\ufeff"

// window returns the buffered bytes, at least one unless there is an error.
func (s *source) window() ([]byte, error) {
	if _, err := s.in.Peek(1); err != nil {
		return nil, err
	}
	return s.in.Peek(s.in.Buffered())
}

// consume drops bytes that window returned and that hold no line break.
func (s *source) consume(n int) {
	_, _ = s.in.Discard(n) // cannot fail: the bytes are buffered
	s.afterCR = s.afterCR && n == 0
}

func (s *source) readByte() (byte, error) {
	c, err := s.in.ReadByte()
	if c == '\r' || c == '\n' && !s.afterCR {
		s.line++
	}
	s.afterCR = c == '\r'
	return c, err
}

// skipSpace passes blanks, line breaks and byte-order marks, which joined files
// have more than one of, and returns the byte after them, unread.
func (s *source) skipSpace() (byte, error) {
	for range maxLine {
		head, err := s.in.Peek(1)
		if err != nil {
			return 0, err
		}
		c := head[0]
		if c == byteOrderMark[0] && s.startsWith(byteOrderMark) {
			s.consume(len(byteOrderMark))
			continue
		}
		if !isSpace(c) {
			return c, nil
		}
		_, _ = s.readByte() // cannot fail: the byte is buffered
	}
	return 0, lineTooLong()
}

func (s *source) startsWith(prefix string) bool {
	head, _ := s.in.Peek(len(prefix))
	return string(head) == prefix
}

// readLine returns the rest of the line, valid until the next call, and leaves
// the line break unread.
func (s *source) readLine() ([]byte, error) {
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
		if len(s.buf)+len(chunk) > maxLine {
			return nil, lineTooLong()
		}
		if len(s.buf)+len(chunk) > cap(s.buf) {
			s.buf = slices.Grow(s.buf, len(s.buf)+len(chunk)) // append grows too slowly for a long line
		}
		s.buf = append(s.buf, chunk...)
		s.consume(len(chunk))
		if endsWithLF || endsWithCR {
			return s.buf, nil
		}
	}
}

// nextContent passes space and comment lines, and returns the byte after them, unread.
func (s *source) nextContent() (byte, error) {
	for {
		c, err := s.skipSpace()
		if err != nil || !s.atComment(c) {
			return c, err
		}
		if _, err := s.readLine(); err != nil {
			return 0, err
		}
	}
}

// atComment reports whether the line that starts with c is a comment, or the fence of a Markdown block.
func (s *source) atComment(c byte) bool {
	return c == '#' || c == '%' || c == '/' && s.startsWith("//") || c == '`' && s.startsWith("```") && s.isFence()
}

// isFence tells a fence from the start of a line of graph6, which is longer.
func (s *source) isFence() bool {
	head, _ := s.in.Peek(16) // it is short only at the end of the input
	return len(head) < 16 || bytes.ContainsAny(head, "\r\n")
}

// withoutComment cuts a trailing comment and blanks off a line.
func withoutComment(line []byte) []byte {
	for _, mark := range []string{"#", "%", "//"} {
		line, _, _ = bytes.Cut(line, []byte(mark))
	}
	return bytes.TrimSpace(line)
}

func isSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\n' || c == '\r' }

func lineTooLong() error { return fmt.Errorf("the line is over the limit of %d MiB", maxLine>>20) }

// A lineError places an error in its file.
type lineError struct {
	line int
	err  error
}

func (e lineError) Error() string { return fmt.Sprintf("line %d: %v", e.line, e.err) }
func (e lineError) Unwrap() error { return e.err }

// atLine places err at a line, unless it is nil or has its place already.
func atLine(line int, err error) error {
	if _, placed := errors.AsType[lineError](err); placed || err == nil {
		return err
	}
	return lineError{line, err}
}
