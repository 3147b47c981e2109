package scan

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// MaxNumber bounds numbers in notation so that a product of two fits an int64.
const MaxNumber = 1<<31 - 1

// Number reads a whole number.
func Number(s string) (int, error) {
	v, err := strconv.ParseUint(s, 10, 31)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return 0, fmt.Errorf("the number %s is over the limit of %d", Brief(s), MaxNumber)
	case s == "":
		return 0, errors.New("a number is missing")
	case err != nil:
		return 0, fmt.Errorf("%q is not a whole number", Brief(s))
	}
	return int(v), nil
}

// Numbers reads a list of at most limit numbers.
func Numbers(s, separator string, limit int) ([]int, error) {
	var list []int
	for field := range strings.SplitSeq(s, separator) {
		if len(list) == limit {
			return nil, fmt.Errorf("%q has more than %d numbers", Brief(s), limit)
		}
		v, err := Number(field)
		if err != nil {
			return nil, err
		}
		list = append(list, v)
	}
	return list, nil
}

// plainWord returns the plain spelling of a LaTeX command or a mathematical sign.
func plainWord(word string) string {
	switch word {
	case `\theta`, "θ", "ϑ":
		return "theta"
	case `\infty`, "∞":
		return "inf"
	case `\times`, "×":
		return "x"
	case `\mapsto`, `\to`, `\rightarrow`, "↦", "→":
		return "->"
	case `\setminus`, "−", "–", "∖":
		return "-"
	case `\cup`, "∪":
		return "+"
	case `\vee`, `\lor`, "∨", `\nabla`, "∇":
		return "v"
	case `\square`, `\box`, "□", "☐", "◻":
		return "x"
	case `\otimes`:
		return "⊗"
	case `\langle`, "⟨":
		return "<"
	case `\rangle`, "⟩":
		return ">"
	case `\pmod`, `\bmod`, `\mod`:
		return "mod"
	case "ℤ":
		return "z"
	case `\mathbb`, `\mathrm`, `\mathbf`, `\left`, `\right`, `\,`, `\;`, `\ `, "$", "_", "{", "}", "~":
		return " "
	}
	return word
}

// Tidy reduces a notation as people type it to lower-case ASCII with no
// spaces. A gap between two numbers becomes a comma, so that they never merge.
func Tidy(s string) string {
	var out []byte
	gap := false
	for rest := strings.ToLower(s); rest != ""; {
		word := FirstWord(rest)
		rest = rest[len(word):]
		word = plainWord(word)
		if strings.TrimSpace(word) == "" {
			gap = true
			continue
		}
		if r := []rune(word)[0]; '₀' <= r && r <= '₉' {
			word = string(r - '₀' + '0')
		}
		if gap && len(out) > 0 && endsPoint(out) && (IsDigit(word[0]) || word == "inf") {
			out = append(out, ',')
		}
		out = append(out, word...)
		gap = false
	}
	return string(out)
}

func endsPoint(s []byte) bool {
	return IsDigit(s[len(s)-1]) || len(s) >= 3 && string(s[len(s)-3:]) == "inf"
}

// FirstWord returns the LaTeX command, the word "inf" or the character that s starts with.
func FirstWord(s string) string {
	if strings.HasPrefix(s, "inf") {
		return "inf"
	}
	for i, r := range s {
		switch {
		case i == 0:
		case s[0] != '\\':
			return s[:i]
		case r > unicode.MaxASCII || !unicode.IsLetter(r):
			return s[:max(i, 2)]
		}
	}
	return s
}

// IsDigit reports whether c is an ASCII digit.
func IsDigit(c byte) bool { return '0' <= c && c <= '9' }

// IsDigits reports whether a text is one or more ASCII digits.
func IsDigits(s string) bool {
	for i := range len(s) {
		if !IsDigit(s[i]) {
			return false
		}
	}
	return s != ""
}

// Brief shortens text that goes into a message.
func Brief(s string) string {
	const most = 60
	if len(s) <= most {
		return s
	}
	return strings.ToValidUTF8(s[:most], "") + "..."
}

// LeadingNumber reads the digits that text starts with, saturating at MaxNumber.
func LeadingNumber[Text ~string | ~[]byte](text Text) (value, length int) {
	for length < len(text) && IsDigit(text[length]) {
		value = int(min(10*int64(value)+int64(text[length]-'0'), MaxNumber))
		length++
	}
	return value, length
}

// CompareNames orders names as text, but with v2 before v10.
func CompareNames(a, b string) int {
	stemA := strings.TrimRight(a, "0123456789")
	stemB := strings.TrimRight(b, "0123456789")
	return cmp.Or(strings.Compare(stemA, stemB), len(a)-len(b), strings.Compare(a, b))
}

// Printable writes each control character, and each byte that is not UTF-8, as Go would escape it.
func Printable(s string) string {
	if utf8.ValidString(s) && !strings.ContainsFunc(s, IsControl) {
		return s
	}
	var b strings.Builder
	for s != "" {
		c, n := utf8.DecodeRuneInString(s)
		if text := s[:n]; IsControl(c) || c == utf8.RuneError && n == 1 {
			b.WriteString(strings.Trim(strconv.QuoteToASCII(text), `"`))
		} else {
			b.WriteString(text)
		}
		s = s[n:]
	}
	return b.String()
}

// IsControl reports whether a character steers a terminal or a reader, or ends a line.
func IsControl(c rune) bool {
	return unicode.IsControl(c) || c > unicode.MaxLatin1 && unicode.In(c, unicode.Zl, unicode.Zp, unicode.Bidi_Control)
}
