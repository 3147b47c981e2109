package scan

import (
	"fmt"
	"log"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Notes tell the user what was read, and what may have been meant otherwise.
// Each thing is said once, however many lines it holds for.
type Notes struct {
	log  *log.Logger
	said map[string]bool
}

// NewNotes returns notes that go to a log, or nowhere if it is nil.
func NewNotes(to *log.Logger) *Notes { return &Notes{to, map[string]bool{}} }

// Tell says how the input was read. A line of 0 is none.
func (n *Notes) Tell(line int, text string) {
	if n.log == nil || n.said[text] {
		return
	}
	if len(n.said) < 10_000 {
		n.said[text] = true
	}
	if line > 0 {
		text = fmt.Sprintf("line %d: %s", line, text)
	}
	n.log.Print(Printable(text))
}

// Warn says that the input may have been meant otherwise.
func (n *Notes) Warn(line int, texts ...string) {
	for _, text := range texts {
		n.Tell(line, "warning: "+text)
	}
}

// Title warns that a line was passed over.
func (n *Notes) Title(title Field) {
	n.Warn(title.Line, fmt.Sprintf("%q is taken for a title and passed over", Brief(title.Text)))
}

var trailingData = Pattern(`(?:[:=]|\pL\s)\s*[(\[{]*\s*\d{1,3}(?:\s*[-,;\s]\s*\d{1,3})+\s*[)\]}]*[\s,;.]*$`)

// EndsInData reports whether a line of prose ends with a list of numbers, and so may be no title.
func EndsInData(line string) bool { return trailingData().MatchString(line) }

// LookAlikes returns a warning for each two names that differ only in case, accents' form or a final stop.
// The noun says what the names are of.
func LookAlikes(names []string, noun string) (warnings []string) {
	const shortest = 3 // a and A are often meant as two
	seen := map[string]string{}
	for _, name := range names {
		folded := strings.ToLower(strings.TrimRight(norm.NFKC.String(name), ". "))
		if other, ok := seen[folded]; ok && len(folded) >= shortest {
			warnings = append(warnings, fmt.Sprintf("%q and %q are read as two %s", Brief(other), Brief(name), noun))
		}
		seen[folded] = name
	}
	return warnings
}
