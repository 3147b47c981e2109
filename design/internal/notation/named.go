package notation

import (
	"strings"

	"github.com/thetadesigns/gdesign/internal/scan"
)

// named returns the graph that a common name stands for.
func named(name string, limit scan.Bounds) (Graph, error) {
	text := firstName(name)
	extended := false
	if text == "" {
		text = extendedName(name)
		extended = true
	}
	if text == "" {
		return Graph{}, ErrUnknown
	}
	g, err := ParseGraph(text, 0, limit)
	g.Name = name
	g.Extended = extended
	return g, err
}

// withinName reports whether the letter at t[i] belongs to a name, and so is no operator.
func withinName(t string, i int) bool { return i >= 2 && strings.HasPrefix(t[i-2:], "hexa") }

// firstName gives the notation for a name that version 1 of the text form has.
func firstName(name string) string {
	return map[string]string{
		"triangle":    "K3",
		"square":      "C4",
		"pentagon":    "C5",
		"hexagon":     "C6",
		"tetrahedron": "K4",
		"octahedron":  "K2,2,2",
		"cube":        "Q3",
		"claw":        "K1,3",
		"diamond":     "K4-e",
		"paw":         "0-1,0-2,1-2,0-3",
		"bull":        "0-1,0-2,1-2,0-3,1-4",
		"bowtie":      "0-1,0-2,1-2,0-3,0-4,3-4",
		"butterfly":   "bowtie",
		"house":       "theta(1,2,3)",
		"prism":       "0-1,1-2,0-2,3-4,4-5,3-5,0-3,1-4,2-5",
		"petersen":    "0-1,1-2,2-3,3-4,0-4,0-5,1-6,2-7,3-8,4-9,5-7,6-8,7-9,5-8,6-9",
		"heawood": "0-1,1-2,2-3,3-4,4-5,5-6,6-7,7-8,8-9,9-10,10-11,11-12,12-13,0-13," +
			"0-5,2-7,4-9,6-11,8-13,1-10,3-12",
	}[name]
}

func extendedName(name string) string {
	return map[string]string{
		"hexahedron": "Q3",
		"kite":       "0-1,0-2,1-2,2-3", // as in kite systems: a triangle with a pendant edge
		"icosahedron": "0-1,0-2,0-3,0-4,0-5,1-2,2-3,3-4,4-5,1-5,1-6,1-7,2-7,2-8,3-8,3-9,4-9,4-10,5-10,5-6," +
			"6-7,7-8,8-9,9-10,6-10,6-11,7-11,8-11,9-11,10-11",
		"dodecahedron": "0-1,1-2,2-3,3-4,4-5,5-6,6-7,7-8,8-9,0-9,0-10,1-11,2-12,3-13,4-14,5-15,6-16,7-17,8-18,9-19," +
			"10-12,11-13,12-14,13-15,14-16,15-17,16-18,17-19,10-18,11-19",
		"shrikhande": "0-1,0-4,0-5,1-2,1-5,1-6,2-3,2-6,2-7,0-3,3-7,3-4,4-5,4-8,4-9,5-6,5-9,5-10,6-7,6-10," +
			"6-11,4-7,7-11,7-8,8-9,8-12,8-13,9-10,9-13,9-14,10-11,10-14,10-15,8-11,11-15,11-12,12-13,0-12,1-12,13-14," +
			"1-13,2-13,14-15,2-14,3-14,12-15,3-15,0-15",
		"tietze": "0-1,1-2,2-3,3-4,4-5,5-6,6-7,7-8,0-8,1-5,4-8,2-7,0-9,3-10,6-11,9-10,10-11,9-11",
	}[name]
}
