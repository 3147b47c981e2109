package blocklist

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/thetadesigns/gdesign/internal/scan"
)

// This file has what stands round the blocks on a line: labels, moduli and markup.

// The words of labels. Other names are not passed over, since what follows them may be no blocks.
const (
	roundWords = `round|rd\.?|week|(?:match ?)?day|session|(?:parallel )?class|(?:1-)?factor`
	dayWords   = `(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?`
	// groupWords name a block of a round.
	groupWords = `group|table|board|court|match|game|flight|room|heat`
	blockWords = `(?:base |parallel |1-)?blocks?|triples?|lines?|row|design|\\mathcal\s*\{?\w\}?|[bcdfprt]`
	// counter is what tells one round or group from the next.
	counter = `(?:[\s\x{a0}_{#]*\d+\}?|\s+#?(?:[a-z]|[ivx]+|one|two|three|four|five|six|seven|eight|nine|ten))`
	colon   = `\$?\s*(?::=|:|=)`
)

var (
	// roundLabel matches "Week 1:", or "Round A" as a heading. Its first or second group is the label.
	roundLabel = scan.Pattern(`^(?i:[*_$]*((?:` + roundWords + `|` + dayWords + `)` + counter + `?)\**` + colon +
		`(?:\*\*)?|` +
		`[*_=\s-]*((?:` + roundWords + `)` + counter + `)(?:[*_=,;\s-]*$|\s*([(\[{])))`)
	// otherLabel matches R's names of rows, columns and list entries, a line number, or a name such as "blocks :=".
	otherLabel = scan.Pattern(`^(?:(?:\[,\d+\]\s*)+$|\[\[\d+\]\]$|\[\d+,\]\s|(?:\[\d+\]|\d+[.):])\s+([\d(\[{])|` +
		`(?i:(?:[-*•]\s+)?\$?(?:(?:` + groupWords + `)` + counter + `|(?:` + blockWords + `)[\s\x{a0}_{#]*\d*\}?)` +
		colon + `))`)
	roundName = scan.Pattern(`^(?i:(?:` + roundWords + `|` + dayWords + `)(?:` + counter +
		`|[ _](?:no\.?|number|#))?)$`)
	groupName  = scan.Pattern(`^(?i:(?:` + groupWords + `)(?:` + counter + `|[ _](?:no\.?|number|#))?)$`)
	groupStart = scan.Pattern(`^(?i:group` + counter + `\s*(?:[:,;\t|]|$))`)
)

// IsGroupLabel reports whether a line starts as "Group 2:" does, and so holds a block and not a permutation group.
func IsGroupLabel(line string) bool { return groupStart().MatchString(line) }

// cutLabels takes the labels off the start of a line. If one names a round, it returns that.
func cutLabels(line string) (rest, round string, isLabelled bool) {
	rest = strings.TrimSpace(line)
	if rest == "" || rest[0] == '(' || scan.IsDigit(rest[0]) && !strings.ContainsAny(rest, ".):") { // the common cases
		return line, "", false
	}
	if m := roundLabel().FindStringSubmatch(rest); m != nil {
		round = strings.ToLower(m[1] + m[2])
		rest = strings.TrimSpace(rest[len(m[0])-len(m[3]):])
		isLabelled = true
	}
	if m := otherLabel().FindStringSubmatch(rest); m != nil {
		rest = rest[len(m[0])-len(m[1]):]
		isLabelled = true
	}
	if !isLabelled {
		return line, "", false
	}
	return rest, round, true
}

const chainPoint = `(?:[\pL\pM\pN_∞]+|"(?:[^"]|"")+")`

var (
	dashChain  = scan.Pattern(chainPoint + `(?:(?:--?|–| --? | – )` + chainPoint + `)+`)
	dashes     = scan.Pattern(`(` + chainPoint + `)(?:--?|–| --? | – )`)
	versus     = scan.Pattern(`\s+(?:v|(?i:vs|versus))\.?\s+`)
	versusPair = scan.Pattern(`(` + chainPoint + `)\s+(?i:v|vs|versus)\.?\s+(` + chainPoint + `)|\b(\d+)vs?(\d+)\b`)
)

// withChainsInBrackets rewrites "0-1-3" as "(0,1,3)" and, among matches, "1 v 6" as "(1,6)".
func withChainsInBrackets(text string, ofMatches bool) string {
	if ofMatches && strings.ContainsAny(text, "vV") {
		text = replaceUnquoted(text, versusPair().FindAllStringIndex, func(pair string) string {
			return versusPair().ReplaceAllString(pair, "($1$3,$2$4)")
		})
	}
	if !strings.ContainsAny(text, "-–") || strings.Contains(text, `\`) {
		return text
	}
	return replaceUnquoted(text, dashChain().FindAllStringIndex, func(chain string) string {
		return "(" + dashes().ReplaceAllString(chain, "$1,") + ")"
	})
}

// replaceUnquoted replaces what a search finds. It hides the text in quotes from the search, since that is a name.
func replaceUnquoted(text string, find func(string, int) [][]int, replace func(string) string) string {
	var out strings.Builder
	from := 0
	for _, at := range find(scan.BlankQuoted(text), -1) {
		out.WriteString(text[from:at[0]])
		out.WriteString(replace(text[at[0]:at[1]]))
		from = at[1]
	}
	return out.String() + text[from:]
}

var (
	modForm = scan.Pattern(`^(?i:\(\s*(?:\\?b?mod(?:ulo)?)[\s~]*(\d+|\([\d,\s–-]+\))\s*\)|` +
		`\\?[pb]?mod(?:ulo)?[\s~]*(\d+|\{\d+\}|\([\d,\s–-]+\)))`)
	modInLine = scan.Pattern(`(?i:[\d\s(]mod(?:ulo)?[\s~]*[\d({])`)
)

// leadingMod reads "(mod 7)", "mod (3,3)" or "mod (7,-)" as the notation of a group.
func leadingMod(text string) (group string, length int) {
	if len(text) < len("mod7") || text[0] == '(' && scan.IsDigit(text[1]) {
		return "", 0
	}
	m := modForm().FindStringSubmatch(text)
	if m == nil {
		return "", 0
	}
	moduli := strings.FieldsFunc(m[1]+m[2], func(c rune) bool { return c < '0' || c > '9' })
	if len(moduli) == 1 {
		return "x+1 mod " + moduli[0], len(m[0])
	}
	return "Z" + strings.Join(moduli, "xZ"), len(m[0])
}

// subscriptLength returns the length of the _{...} or _G that text starts with, or 0 if it is not closed.
func subscriptLength(text string) int {
	depth := 0
	for end := 1; end < len(text); end++ {
		switch text[end] {
		case '{':
			depth++
		case '}':
			depth--
		}
		rest := text[end+1:]
		isAtEnd := rest == "" || strings.IndexByte(" ,$(]", rest[0]) >= 0 || strings.HasPrefix(rest, `\}`)
		if depth == 0 && (text[end] == '}' || isAtEnd) {
			return end + 1
		}
	}
	return 0
}

var fillerForm = scan.Pattern(`^(?:(and)\b|((?:np\.)?array|frozenset|[Ss]et|list)\s*[(\[{])`)

// filler returns the length of a word that says nothing of the points.
func filler(text string) int {
	if m := fillerForm().FindStringSubmatch(text); m != nil {
		return len(m[1]) + len(m[2])
	}
	return 0
}

var layoutCommand = scan.Pattern(
	`^\\([\\,;:! ]|left|right|big[lr]?|q?quad|par|item|hfill|noindent|newline|\w*(skip|gap|split|break))$`)

// markup returns the length of the blank or the LaTeX layout that text starts
// with. Any other command might stand for points, and so is not passed over.
func markup(text string) int {
	if c, length := utf8.DecodeRuneInString(text); unicode.IsSpace(c) || strings.ContainsRune(`$~&@"'`, c) {
		return length
	}
	if text[0] != '\\' || len(text) == 1 {
		return 0
	}
	if text[1] == '{' || text[1] == '}' {
		return 1
	}
	const longest = 64
	command := scan.FirstWord(text[:min(len(text), longest)])
	if layoutCommand().MatchString(command) {
		return len(command)
	}
	return 0
}

var notWords = scan.Pattern(
	`\\\pL+|\b(?i:inf|infty|infinity|mod|modulo|array|frozenset|set|list|and|vs?)\b|^\w+\s*:?=\s*[\[{(]`)

// hasWords reports whether a line has letters that are no label, infinity, modulus or markup.
func hasWords(line string) bool {
	if !strings.ContainsFunc(line, unicode.IsLetter) {
		return false
	}
	rest, _, _ := cutLabels(line)
	return strings.ContainsFunc(notWords().ReplaceAllString(strings.TrimSpace(rest), ""), unicode.IsLetter)
}
