package design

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
	key, value, ok := cutKeyword(withoutComment(line))
	isProse := prose.MatchString(value)
	if ok && isProse && (key == keyGraph || key == keyHost) {
		_, err := ParseGraph(value)
		return err == nil
	}
	return ok && (!isProse || value == "trivial")
}

// A field is the value of a keyword, with its line.
type field struct {
	value string
	line  int
}

// A textRecord is one record of the text form being read.
type textRecord struct {
	line   int
	fields map[keyword]field
	groups []field // one for each family
	tuples tupleReader
}

func (nt Notation) newTextRecord(line int) *textRecord {
	t := &textRecord{line: line, fields: map[keyword]field{}}
	t.tuples.blocks = newBlockReader(nt, func() (int, bool) {
		h, err := t.host()
		return h.size, err == nil
	})
	return t
}

// readText yields the records of the text form. A record ends where its graph
// or its host is given again. It returns io.EOF at the end of the input, and
// nil if yield stops it.
func (nt Notation) readText(src *source, yield func(Record, error) bool) error {
	t := nt.newTextRecord(src.line)
	for {
		if _, err := src.nextContent(); err != nil {
			if errors.Is(err, io.EOF) && !yield(t.record()) {
				return nil
			}
			return err
		}
		line, err := src.readLine()
		if err != nil {
			return err
		}
		key, value, isKeyword := cutKeyword(line)
		if _, again := t.fields[key]; again && (key == keyGraph || key == keyHost) {
			if !yield(t.record()) {
				return nil
			}
			t = nt.newTextRecord(src.line)
		}
		if isKeyword {
			err = t.set(key, field{value, src.line})
		} else {
			err = t.addBlocks(withoutComment(line), src.line)
		}
		if err != nil {
			return err
		}
	}
}

func (t *textRecord) set(key keyword, f field) error {
	if err := t.tuples.unclosed(); err != nil {
		return err
	}
	if key != keyReason {
		f.value = string(withoutComment([]byte(f.value)))
	}
	if key == keyGroup {
		if len(t.groups) > 0 && t.groups[0].line == 0 {
			return errors.New("a group line must come before its blocks; start the blocks above with \"group trivial\"")
		}
		t.groups = append(t.groups, f)
		return t.tuples.blocks.startFamily()
	}
	if _, again := t.fields[key]; again {
		return fmt.Errorf("the record has a second %s line", key)
	}
	t.fields[key] = f
	return nil
}

func (t *textRecord) addBlocks(text []byte, line int) error {
	if len(t.groups) == 0 {
		t.groups = append(t.groups, field{value: "trivial"})
		if err := t.tuples.blocks.startFamily(); err != nil {
			return err
		}
	}
	return t.tuples.read(text, line)
}

func (t *textRecord) host() (Host, error) {
	nt := t.tuples.blocks.Notation
	name, named := t.fields[keyHost]
	listed, hasParts := t.fields[keyParts]
	if !named {
		return Host{}, atLine(t.line, errors.New("the record has no host line"))
	}
	if !hasParts {
		h, err := nt.ParseHost(name.value)
		return h, atLine(name.line, err)
	}
	var parts [][]int
	for text := range strings.SplitSeq(tidy(listed.value), ";") {
		part, err := numbers(text, ",", maxOrder)
		if err = cmp.Or(err, hostBounds().check(len(parts), 0)); err != nil {
			return Host{}, atLine(listed.line, err)
		}
		parts = append(parts, part)
	}
	h, err := nt.hostWithParts(name.value, parts)
	return h, atLine(listed.line, err)
}

func (t *textRecord) record() (Record, error) {
	rec := Record{
		Line: t.line, Status: Status(t.fields[keyStatus].value), Solver: t.fields[keySolver].value,
		Scope: Scope(t.fields[keyScope].value), Reason: t.fields[keyReason].value,
	}
	if err := cmp.Or(t.tuples.unclosed(), t.fillProblem(&rec), t.fillSeed(&rec), rec.checkOutcome()); err != nil {
		return Record{}, atLine(t.line, err)
	}
	if err := t.fillFamilies(&rec); err != nil {
		return Record{}, atLine(t.line, err)
	}
	return rec, nil
}

func (t *textRecord) fillProblem(rec *Record) (err error) {
	name, ok := t.fields[keyGraph]
	if !ok {
		return errors.New("the record has no graph line")
	}
	if rec.Graph, err = t.tuples.blocks.ParseGraph(name.value); err != nil {
		return atLine(name.line, err)
	}
	for _, sub := range t.tuples.subscripts {
		if g, err := ParseGraph(sub.value); err == nil && !g.Equal(rec.Graph) {
			return atLine(sub.line, fmt.Errorf("a block is marked %v, but the graph is %v", g, rec.Graph))
		}
	}
	rec.Host, err = t.host()
	return err
}

func (t *textRecord) fillSeed(rec *Record) (err error) {
	if f, ok := t.fields[keySeed]; ok {
		if rec.Seed, err = strconv.ParseUint(f.value, 10, 64); err != nil {
			return atLine(f.line, fmt.Errorf("the seed %q is not a whole number", brief(f.value)))
		}
	}
	return nil
}

// fillFamilies reads the groups. A single group line is the problem's group too.
func (t *textRecord) fillFamilies(rec *Record) error {
	blocks := t.tuples.blocks
	hasBlocks := slices.ContainsFunc(blocks.stores, func(s *blockStore) bool { return len(s.chunks) > 0 })
	families := []Family{}
	for i, f := range t.groups {
		group, err := blocks.ParseGroup(f.value, rec.Host)
		switch {
		case err != nil:
			return atLine(f.line, err)
		case group != nil:
			families = append(families, Family{*group, blocks.stores[i].blocks(rec.Host.order)})
		case hasBlocks:
			return atLine(f.line, errors.New("blocks need a definite group, not auto"))
		}
		if len(t.groups) == 1 && f.line > 0 {
			rec.Group = group
		}
	}
	if hasBlocks || rec.Status == "" || rec.Status == Found {
		rec.Families = families
	}
	return blocks.checkStart(blocks.least, blocks.greatest, rec.Host.order)
}
