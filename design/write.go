package design

import (
	"fmt"
	"io"
	"strconv"
	"strings"
)

// A Format is a way of writing a record.
type Format string

// The formats. [ReadRecords] reads the first two.
const (
	Text  Format = "text"  // what a person copies from a paper
	JSON  Format = "json"  // one object on one line
	LaTeX Format = "latex" // a paragraph in the style of "Theta Graph Designs"
	GAP   Format = "gap"   // a GAP record appended to the list "designs", with points from 1
)

// ParseFormat returns the format with the given name.
func ParseFormat(name string) (Format, error) {
	switch f := Format(strings.ToLower(name)); f {
	case Text, JSON, LaTeX, GAP:
		return f, nil
	}
	return "", fmt.Errorf("unknown format %q: use text, json, latex or gap", name)
}

// Write writes the record, ending with a newline. Blocks are streamed.
func (r Record) Write(w io.Writer, f Format) error {
	out := &printer{w: w}
	switch f {
	case Text:
		r.writeText(out)
	case JSON:
		r.writeJSON(out)
	case LaTeX:
		r.writeLaTeX(out)
	case GAP:
		r.writeGAP(out)
	default:
		return fmt.Errorf("unknown format %q", f)
	}
	out.flush()
	return out.err
}

// A printer buffers output and remembers the first error.
type printer struct {
	w   io.Writer
	buf []byte
	err error
}

func (p *printer) print(texts ...string) {
	for _, s := range texts {
		p.buf = append(p.buf, s...)
	}
	if len(p.buf) > 64<<10 {
		p.flush()
	}
}

func (p *printer) flush() {
	if p.err == nil {
		_, p.err = p.w.Write(p.buf)
	}
	p.buf = p.buf[:0]
}

// blocks prints each block of f between open and end, with separator between blocks.
func (p *printer) blocks(f Family, open, end, separator string, firstPoint int) {
	before := ""
	for block := range f.Blocks {
		p.print(before, open)
		p.buf = appendJoined(p.buf, block, ",", firstPoint)
		p.print(end)
		if before = separator; p.err != nil {
			return
		}
	}
}

func oneLine(s string) string { return strings.Join(strings.Fields(s), " ") }

func joinLists[List ~[]int](lists []List, separator string, firstPoint int) string {
	texts := make([]string, len(lists))
	for i, list := range lists {
		texts[i] = join(list, ",", firstPoint)
	}
	return strings.Join(texts, separator)
}

// join writes out numbers, each increased by offset.
func join(list []int, separator string, offset int) string {
	return string(appendJoined(nil, list, separator, offset))
}

func appendJoined(out []byte, list []int, separator string, offset int) []byte {
	for i, v := range list {
		if i > 0 {
			out = append(out, separator...)
		}
		out = strconv.AppendInt(out, int64(v+offset), 10)
	}
	return out
}

// needsGroupName reports whether the name says more than the generators do at a
// glance. One generator or none is plain enough.
func (r Record) needsGroupName() bool {
	return r.GroupName != "" && (len(r.Families) > 1 || len(r.Families) == 1 && len(r.Families[0].Group) > 1)
}
