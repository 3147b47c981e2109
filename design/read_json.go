package design

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// readJSON yields the records of a sequence of objects and arrays of objects.
// It returns io.EOF at the end of the input, and nil if yield stops it.
func (nt Notation) readJSON(src *source, yield func(Record, error) bool) error {
	inArray := false
	for filler := 0; filler < maxLine; filler++ {
		c, err := src.nextContent()
		switch {
		case errors.Is(err, io.EOF) && inArray:
			return errors.New("the array of records has no closing ]")
		case err != nil:
			return err
		case c == '{':
			o := jsonObject{src: src, line: src.line}
			o.blocks = newBlockReader(nt, o.hostSize)
			if err := o.scan(); err != nil {
				return err
			}
			rec, err := o.record()
			if !yield(rec, atLine(o.line, err)) {
				return nil
			}
			filler = 0
		case c == '[' && !inArray, c == ']' && inArray:
			inArray = !inArray
			src.consume(1)
		case c == ',':
			src.consume(1)
		default:
			return fmt.Errorf("a JSON record starts with {, not %q", c)
		}
	}
	return lineTooLong()
}

// A jsonObject is one record being read. A design can have a hundred million
// points, too many for encoding/json, so scan takes each family's blocks out
// of the text and leaves their index in blocks.stores for it to decode.
type jsonObject struct {
	src    *source
	line   int
	text   []byte
	blocks *blockReader
}

// scan reads up to the brace that closes the object.
func (o *jsonObject) scan() error {
	var (
		depth             int
		inString, escaped bool
		start, end        int // of the last string
		inFamilies        bool
	)
	for len(o.text) < maxLine {
		c, err := o.src.readByte()
		if err != nil {
			return o.cutShort(err)
		}
		o.text = append(o.text, c)
		switch {
		case inString && (c == '\n' || c == '\r'):
			return atLine(o.src.line-1, errors.New("a JSON string has no closing quote"))
		case escaped:
			escaped = false
		case inString:
			inString, escaped, end = c != '"', c == '\\', len(o.text)-1
		case c == '"':
			inString, start = true, len(o.text)
		case c == '{' || c == '[':
			depth++
		case c == '}' || c == ']':
			if depth--; depth == 0 {
				return nil
			}
		case c == ':' && depth == 1:
			inFamilies = string(o.text[start:end]) == "families"
		case c == ':' && depth == 3 && inFamilies && string(o.text[start:end]) == "blocks":
			if err := o.takeBlocks(); err != nil {
				return o.cutShort(err)
			}
		}
	}
	return fmt.Errorf("the record's line is over the limit of %d MiB, not counting its blocks", maxLine>>20)
}

func (o *jsonObject) cutShort(err error) error {
	if errors.Is(err, io.EOF) {
		return atLine(o.line, errors.New("the JSON record is cut short"))
	}
	return err
}

// takeBlocks reads an array of arrays of points.
func (o *jsonObject) takeBlocks() error {
	if err := o.blocks.startFamily(); err != nil {
		return err
	}
	first := o.src.line
	err := o.array(func() error {
		if err := o.array(o.point); err != nil {
			return err
		}
		return o.blocks.endBlock()
	})
	o.text = strconv.AppendInt(o.text, int64(len(o.blocks.stores)), 10)
	o.text = append(o.text, bytes.Repeat([]byte{'\n'}, min(o.src.line-first, 1<<20))...)
	return err
}

// array reads a JSON array, calling element for each element.
func (o *jsonObject) array(element func() error) error {
	if _, err := o.punctuation('[', '['); err != nil {
		return err
	}
	if c, err := o.src.skipSpace(); err != nil {
		return err
	} else if c == ']' {
		o.src.consume(1)
		return nil
	}
	for {
		if err := element(); err != nil {
			return err
		}
		if c, err := o.punctuation(',', ']'); err != nil || c == ']' {
			return err
		}
	}
}

// punctuation reads one of two characters.
func (o *jsonObject) punctuation(a, b byte) (byte, error) {
	c, err := o.src.skipSpace()
	if err != nil {
		return 0, err
	}
	if c != a && c != b {
		return 0, fmt.Errorf(`"blocks" must be a list of lists of points, but has %q in place of %q`, c, b)
	}
	o.src.consume(1)
	return c, nil
}

func (o *jsonObject) point() error {
	if _, err := o.src.skipSpace(); err != nil {
		return err
	}
	const longest = 12
	head, _ := o.src.in.Peek(longest) // an error comes back with the next read
	label, length := leadingNumber(head)
	if length > 0 && bytes.HasPrefix(head[length:], []byte(".0")) { // as some programs write whole numbers
		length += len(".0")
	}
	if length == 0 || length == longest || length < len(head) && (head[length] == '.' || isDigit(head[length])) {
		word, _, _ := bytes.Cut(head, []byte(","))
		return fmt.Errorf("a point of a block must be a whole number from 0 to %d, not %s", maxOrder, bytes.TrimSpace(word))
	}
	o.src.consume(length)
	return o.blocks.addLabel(label)
}

// leadingNumber reads the digits that text starts with, saturating at maxNumber.
func leadingNumber(text []byte) (value, length int) {
	for length < len(text) && isDigit(text[length]) {
		value = min(10*value+int(text[length]-'0'), maxNumber)
		length++
	}
	return value, length
}

// hostSize reads the host from the part of the record before the current blocks.
func (o *jsonObject) hostSize() (int, bool) {
	var w wireRecord
	if json.Unmarshal(append(bytes.Clone(o.text), "0}]}"...), &w) != nil {
		return 0, false
	}
	h, err := w.host(o.blocks.Notation)
	return h.size, err == nil
}

func (o *jsonObject) record() (Record, error) {
	// The format comes first: a later one may give any key another type.
	var version struct{ Format *float64 }
	if err := json.Unmarshal(o.text, &version); err != nil {
		return Record{}, o.explain(err)
	}
	if v := version.Format; v != nil && *v != recordFormat {
		return Record{}, fmt.Errorf("record format %v is not supported: this release reads format %d", *v, recordFormat)
	}
	var w wireRecord
	if err := json.Unmarshal(o.text, &w); err != nil {
		return Record{}, o.explain(err)
	}
	rec, err := w.record(o.blocks)
	rec.Line = o.line
	return rec, err
}

// explain puts an error of encoding/json in the record's terms.
func (o *jsonObject) explain(err error) error {
	if e, ok := errors.AsType[*json.SyntaxError](err); ok {
		return atLine(o.line+bytes.Count(o.text[:e.Offset], []byte{'\n'}), fmt.Errorf("bad JSON: %w", err))
	}
	if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("the key %q cannot hold a JSON %s", strings.ToLower(e.Field), e.Value)
	}
	return err
}
