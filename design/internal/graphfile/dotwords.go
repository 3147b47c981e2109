package graphfile

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/thetadesigns/gdesign/internal/scan"
)

// Limits on DOT, which gonum parses whole, at some 400 bytes a word.
const (
	mostDOTWords = 2_500_000
	deepestDOT   = 32
)

// plainDOT rewrites DOT for gonum's parser, which keeps the spellings of one name apart and lacks
// lists of nodes. Each name is quoted in one way, and "a,b" becomes "{a b}". Comments, ports and
// attributes go, and the lines stay where they are.
func plainDOT(text string) (string, error) {
	p := dotWords{line: 1}
	for text != "" {
		word, name, isName := nextDOTWord(text)
		if word == "" {
			return "", scan.AtLine(p.line, fmt.Errorf("bad DOT: %q is not closed", scan.Brief(text)))
		}
		if err := cmp.Or(p.checkWord(word, isName), p.take(word, name, isName)); err != nil {
			return "", scan.AtLine(p.line, err)
		}
		breaks := strings.Count(word, "\n")
		p.line += breaks
		p.breaks += breaks
		p.lastWord = word
		text = text[len(word):]
	}
	p.flush()
	if p.inAttributes || p.sign != "" {
		return "", scan.AtLine(p.line, errors.New("bad DOT: the file is cut short"))
	}
	return p.out.String() + "\n", nil
}

type dotWords struct {
	out          strings.Builder
	line, breaks int
	words, depth int
	inAttributes bool
	list         []string // of names with commas between, not yet written
	sign         string   // the comma, colon or plus that waits for a name
	inPort       bool     // the last name was a port
	lastWord     string
	keyword      string // the last one, if no name has come since
}

// dotName matches a name with no quotes as Graphviz has it. It cuts any other, such as v1.1 or 2a, in two.
var dotName = scan.Pattern(`^(?:-?(?:\.\d+|\d+(?:\.\d*)?)|[^\d.-][^.]*)$`)

// checkWord refuses a word that Graphviz would not read as its writer meant it.
func (p *dotWords) checkWord(word string, isName bool) error {
	const advice = "bad DOT: %q must be in quotes"
	isMark := word[0] == '#' || word[0] == '%'
	followsWord := strings.TrimSpace(p.lastWord) != "" && !strings.ContainsAny(p.lastWord, ";{}]")
	switch {
	case isMark && (followsWord || p.inAttributes && strings.Contains(word, "]")):
		return fmt.Errorf(advice, scan.Brief(p.lastWord+strings.Fields(word)[0]))
	case isName && !p.inAttributes && word[0] != '"' && word[0] != '<' && !dotName().MatchString(word):
		return fmt.Errorf(advice, scan.Brief(word))
	}
	return nil
}

func (p *dotWords) take(word, name string, isName bool) error {
	switch {
	case !isName && (strings.TrimSpace(word) == "" || isDOTComment(word)):
	case p.inAttributes:
		p.inAttributes = word != "]"
	case isName:
		p.takeName(name)
	case p.sign != "":
		return fmt.Errorf("bad DOT: a name must follow %q", p.sign)
	case p.list != nil && (word == "," || word == ":" || word == "+"):
		p.sign = word
	default:
		p.takeOther(word)
	}
	if p.words > mostDOTWords || p.depth > deepestDOT {
		return fmt.Errorf("the DOT graph is over the limit of %d names and subgraphs, or of %d braces deep",
			mostDOTWords, deepestDOT)
	}
	return nil
}

func (p *dotWords) takeName(name string) {
	switch p.sign {
	case "+":
		if !p.inPort {
			p.list[len(p.list)-1] += name
		}
	case ":":
		p.inPort = true
	case "":
		p.flush()
		fallthrough
	default:
		p.list = append(p.list, name)
		p.words++
		p.inPort = false
	}
	p.sign = ""
	p.keyword = ""
}

// takeOther takes a keyword or a sign.
func (p *dotWords) takeOther(word string) {
	p.flush()
	switch word {
	case "[":
		p.inAttributes = true
		// Only a keyword needs its brackets, and the parser allows none after a list of nodes.
		word = ""
		if p.keyword != "" {
			word = "[]"
		}
	case "{":
		p.depth++
		p.words++
	case "}":
		p.depth--
	}
	p.keyword = ""
	if len(word) > len("--") {
		p.keyword = word
	}
	p.out.WriteString(word + " ")
}

func (p *dotWords) flush() {
	for i, name := range p.list {
		p.list[i] = `"` + url.PathEscape(name) + `" `
	}
	if text := strings.Join(p.list, ""); len(p.list) > 1 {
		p.out.WriteString("{" + text + "}")
	} else {
		p.out.WriteString(text)
	}
	p.out.WriteString(strings.Repeat("\n", p.breaks))
	p.list = nil
	p.breaks = 0
}

func isDOTComment(text string) bool {
	return text[0] == '#' || text[0] == '%' || strings.HasPrefix(text, "//") || strings.HasPrefix(text, "/*")
}

// nextDOTWord returns the word that a text starts with, or "" if it is not closed, and the name that it spells.
func nextDOTWord(text string) (word, name string, isName bool) {
	switch c := text[0]; {
	case strings.HasPrefix(text, "/*"):
		if end := strings.Index(text[2:], "*/"); end >= 0 {
			word = text[:end+4]
		}
		return word, "", false
	case isDOTComment(text):
		word, _, _ = strings.Cut(text, "\n")
		return word, "", false
	case strings.HasPrefix(text, "--"), strings.HasPrefix(text, "->"):
		return text[:2], "", false
	case c == '"', c == '<':
		word = quotedDOT(text)
		if word == "" {
			return "", "", false
		}
		return word, strings.NewReplacer(`\"`, `"`, "\\\n", "").Replace(word[1 : len(word)-1]), true
	}
	end := len(text) - len(strings.TrimLeftFunc(strings.TrimPrefix(text, "-"), func(c rune) bool {
		return c >= 0x80 || c == '_' || c == '.' || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
	}))
	word = text[:cmp.Or(end, 1)]
	switch strings.ToLower(word) {
	case "strict", "graph", "digraph", "subgraph", "node", "edge":
		return word, "", false
	}
	return word, word, end > 0 && word != "-"
}

// quotedDOT returns the string in quotes or angle brackets that a text starts with, or "".
func quotedDOT(text string) string {
	for i, depth := 1, 1; i < len(text); i++ {
		switch c := text[i]; {
		case text[0] == '"' && c == '\\':
			i++
		case text[0] == '"' && c == '"', text[0] == '<' && c == '>':
			depth--
			if depth == 0 {
				return text[:i+1]
			}
		case text[0] == '<' && c == '<':
			depth++
		}
	}
	return ""
}
