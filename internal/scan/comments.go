package scan

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A comment starts with one of the marks #, % and //, and runs to the end of its line.

// IndexMark returns the place of a text's first mark, or -1.
func IndexMark(text string) int {
	at := strings.IndexAny(text, "#%")
	if slashes := strings.Index(text, "//"); slashes >= 0 && (at < 0 || slashes < at) {
		return slashes
	}
	return at
}

// longestFence tells the fence of a Markdown block from a line of graph6 that starts like one.
const longestFence = 15

// IsComment reports whether a whole line is a comment, a fence or blank.
func IsComment(line string) bool {
	line = strings.TrimSpace(line)
	return line == "" ||
		IndexMark(line[:min(len(line), 2)]) == 0 ||
		strings.HasPrefix(line, "```") && len(line) <= longestFence
}

// WithoutComment cuts a trailing comment and blanks off a line. A mark in quotes starts
// no comment, and neither does the # of a name such as C#.
func WithoutComment(line []byte) []byte {
	if !bytes.ContainsAny(line, "#%/") {
		return bytes.TrimSpace(line)
	}
	text := BlankQuoted(string(line))
	for from := 0; ; {
		at := IndexMark(text[from:])
		if at < 0 {
			return bytes.TrimSpace(line)
		}
		at += from
		if !endsName(text[:at], text[at:]) {
			return bytes.TrimSpace(line[:at])
		}
		from = at + 1
	}
}

// endsName reports whether the mark between two texts is a # that closes a word, as in C# or Team#1.
func endsName(before, rest string) bool {
	last, _ := utf8.DecodeLastRuneInString(before)
	next, _ := utf8.DecodeRuneInString(rest[1:])
	return rest[0] == '#' && unicode.IsLetter(last) && !unicode.IsLetter(next)
}

// BlankQuoted returns a line with the same length, in which each byte between quotes is an underscore.
// A quote opens only at the start of a word, so that an apostrophe or an inch sign does not.
func BlankQuoted(line string) string {
	if !strings.ContainsAny(line, `"'`) {
		return line
	}
	blanked := []byte(line)
	for i := 0; i < len(line); i++ {
		quote := line[i]
		startsWord := i == 0 || strings.IndexByte(" \t,;|([{=:\"", line[i-1]) >= 0
		if quote != '"' && quote != '\'' || !startsWord {
			continue
		}
		length := strings.IndexByte(line[i+1:], quote)
		if length < 0 {
			continue
		}
		copy(blanked[i+1:], strings.Repeat("_", length))
		i += length + 1
	}
	return string(blanked)
}

var failedCell = Pattern(`^(?:[^#%]*[,;\t])?"?(#(?:N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!))`)

// CheckCells refuses a row in which a spreadsheet's error stands where a comment could start.
func CheckCells(line []byte) error {
	if bytes.IndexByte(line, '#') < 0 {
		return nil
	}
	if m := failedCell().FindSubmatch(line); m != nil {
		return fmt.Errorf("the row holds the spreadsheet error %s in place of a value", m[1])
	}
	return nil
}
