package recordfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/thetadesigns/gdesign/design/internal/blocklist"
	"github.com/thetadesigns/gdesign/design/internal/notation"
	"github.com/thetadesigns/gdesign/design/internal/scan"
)

// A keyword starts each line of the text form that is not blocks.
type keyword string

const (
	keyGraph  keyword = "graph"
	keyHost   keyword = "host"
	keyParts  keyword = "parts"
	keyGroup  keyword = "group"
	keyStatus keyword = "status"
	keySolver keyword = "solver"
	keySeed   keyword = "seed"
	keyScope  keyword = "scope"
	keyReason keyword = "reason"
)

// cutKeyword splits a line such as "host K16" or "Host: K16".
func cutKeyword(line []byte) (key keyword, value string, ok bool) {
	end := 0
	for end < len(line) && 'a' <= line[end]|0x20 && line[end]|0x20 <= 'z' {
		end++
	}
	if end == 0 {
		return "", "", false
	}
	switch key = keyword(bytes.ToLower(line[:end])); key {
	case keyGraph, keyHost, keyParts, keyGroup, keyStatus, keySolver, keySeed, keyScope, keyReason:
		return key, strings.TrimSpace(strings.TrimLeft(string(line[end:]), " \t:=")), true
	}
	return "", "", false
}

var prose = regexp.MustCompile(`^\pL{2,}(?:[,:]? |$)`)

// isTextHeader tells the first line of a record from a title, which may start
// with a keyword too, as in "Graph designs of order 16".
func isTextHeader(line []byte) bool {
	key, value, ok := cutKeyword(scan.WithoutComment(line))
	isProse := prose.MatchString(value)
	if ok && isProse && (key == keyGraph || key == keyHost) {
		_, err := notation.ParseGraph(value, 0, scan.PatternBounds())
		return err == nil
	}
	return ok && (!isProse || value == "trivial")
}

// A textRecord is one record of the text form being read.
type textRecord struct {
	line   int
	fields map[keyword]scan.Field
	groups []scan.Field // one for each family
	tuples blocklist.Tuples
}

func (rd Reader) newTextRecord(line int) *textRecord {
	t := &textRecord{line: line, fields: map[keyword]scan.Field{}}
	t.tuples.Blocks = blocklist.NewReader(rd.Origin, func() (int, bool) {
		var rec Record
		if t.fillHost(&rec) != nil {
			return 0, false
		}
		return rd.HostSize(rec)
	})
	return t
}

// readText yields the records of the text form. A record ends where its graph
// or its host is given again. It returns io.EOF at the end of the input, and
// nil if yield stops it.
func (rd Reader) readText(src *scan.Source, yield func(Record, error) bool) error {
	t := rd.newTextRecord(src.Line)
	for {
		if _, err := src.NextContent(); err != nil {
			if errors.Is(err, io.EOF) && !yield(t.record()) {
				return nil
			}
			return err
		}
		line, err := src.ReadLine()
		if err != nil {
			return err
		}
		key, value, isKeyword := cutKeyword(line)
		if _, again := t.fields[key]; again && (key == keyGraph || key == keyHost) {
			if !yield(t.record()) {
				return nil
			}
			t = rd.newTextRecord(src.Line)
		}
		if isKeyword {
			err = t.set(key, scan.Field{Text: value, Line: src.Line})
		} else {
			err = t.addBlocks(scan.WithoutComment(line), src.Line)
		}
		if err != nil {
			return err
		}
	}
}

func (t *textRecord) set(key keyword, f scan.Field) error {
	if err := t.tuples.Unclosed(); err != nil {
		return err
	}
	if key != keyReason {
		f.Text = string(scan.WithoutComment([]byte(f.Text)))
	}
	if key == keyGroup {
		if len(t.groups) > 0 && t.groups[0].Line == 0 {
			return errors.New("a group line must come before its blocks; start the blocks above with \"group trivial\"")
		}
		t.groups = append(t.groups, f)
		return t.tuples.Blocks.StartFamily()
	}
	if _, again := t.fields[key]; again {
		return fmt.Errorf("the record has a second %s line", key)
	}
	t.fields[key] = f
	return nil
}

func (t *textRecord) addBlocks(text []byte, line int) error {
	if len(t.groups) == 0 {
		t.groups = append(t.groups, scan.Field{Text: "trivial"})
		if err := t.tuples.Blocks.StartFamily(); err != nil {
			return err
		}
	}
	return t.tuples.Read(text, line)
}

func (t *textRecord) record() (Record, error) {
	rec := Record{
		Line: t.line, Graph: t.fields[keyGraph], Blocks: t.tuples.Blocks, Marks: t.tuples.Subscripts,
		Status: t.fields[keyStatus].Text, Solver: t.fields[keySolver].Text, Scope: t.fields[keyScope].Text, Reason: t.fields[keyReason].Text,
	}
	if err := t.tuples.Unclosed(); err != nil {
		return Record{}, err
	}
	if rec.Graph.Line == 0 {
		return Record{}, scan.AtLine(t.line, errors.New("the record has no graph line"))
	}
	if err := cmp.Or(t.fillHost(&rec), t.fillSeed(&rec), t.fillFamilies(&rec)); err != nil {
		return Record{}, scan.AtLine(t.line, err)
	}
	return rec, nil
}

func (t *textRecord) fillHost(rec *Record) error {
	if rec.Host = t.fields[keyHost]; rec.Host.Line == 0 {
		return errors.New("the record has no host line")
	}
	listed, hasParts := t.fields[keyParts]
	if rec.PartsLine = listed.Line; !hasParts {
		return nil
	}
	for text := range strings.SplitSeq(scan.Tidy(listed.Text), ";") {
		part, err := scan.Numbers(text, ",", scan.MaxOrder)
		if err = cmp.Or(err, scan.HostBounds().Check(len(rec.Parts), 0)); err != nil {
			return scan.AtLine(listed.Line, err)
		}
		rec.Parts = append(rec.Parts, part)
	}
	return nil
}

func (t *textRecord) fillSeed(rec *Record) (err error) {
	if f, ok := t.fields[keySeed]; ok {
		if rec.Seed, err = strconv.ParseUint(f.Text, 10, 64); err != nil {
			return scan.AtLine(f.Line, fmt.Errorf("the seed %q is not a whole number", scan.Brief(f.Text)))
		}
	}
	return nil
}

// fillFamilies pairs the groups with their blocks. A single group line is the problem's group too.
func (t *textRecord) fillFamilies(rec *Record) error {
	stores := t.tuples.Blocks.Stores
	hasBlocks := slices.ContainsFunc(stores, func(s *blocklist.Store) bool { return !s.IsEmpty() })
	families := []Family{}
	for i, f := range t.groups {
		switch {
		case !notation.IsAuto(f.Text):
			families = append(families, Family{Group{Notation: f}, stores[i]})
		case hasBlocks:
			return scan.AtLine(f.Line, errors.New("blocks need a definite group, not auto"))
		}
	}
	if len(t.groups) == 1 && t.groups[0].Line > 0 {
		rec.Group = &Group{Notation: t.groups[0]}
	}
	if hasBlocks || rec.Status == "" || rec.Status == "found" {
		rec.Families = families
	}
	return nil
}
