package dlx

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/thetadesigns/gdesign/internal/testkit"
)

func TestLayoutsGiveTheirCounts(t *testing.T) {
	for text, want := range map[string]uint64{
		"[[1, 0, 0], [0, 1, 1],\n [1, 1, 0], [0, 0, 1]]": 2,
		"[0, 1, 1]\n[0, 1, 1]":                           0,
		"011\n011":                                       0,
		"[[1 1 0 0\n  1 0]\n [0 0 1 1\n  0 1]]":          1,
		"[[1,0],[0,1],[1,1]]":                            2,
		"[1 0; 0 1; 1 1]":                                2,
		"1 0 0; 0 1 1":                                   1,
		"1.000000e+00 0.000000e+00\n0.000000e+00 1.000000e+00": 1,
		"x,y,z\n1,0,0\n0,1,1":                                               1,
		"0,1,2\n1,0,0\n0,1,1":                                               1,
		"name,x,y\nleft,1,0\nright,0,1":                                     1,
		" [,1] [,2]\n[1,] 1 0\n[2,] 0 1":                                    1,
		"m = {\n {1, 0}, // one\n {0, 1}, // two\n};":                       1,
		"np.array([[1, 0], [0, 1]], dtype=int8)":                            1,
		" 1 . .\n . 1 1":                                                    1,
		"# libexact\nr 7\nr 8 2\nc 1\nc 2\nc 3\ne 7 1\ne 8 1\ne 8 2\ne 8 3": 2,
		// Comments, and names that only look like one.
		"u v # two items\nu # left\nv\nu v": 2,
		"# u v w\nu v\nu\nv":                1,
		"#title\nu v\n% old: u\nu v":        1,
		"//u v\n//u\nv":                     1,
		"#1 #2 u\n#1 u\n#2":                 1,
		"u #1 #2\nu #2":                     0,
		"// note\n#1 u\n#1\nu # alone":      1,
		"(0,0) (0,1)\n(0,0)\n(0,1)":         1,
		"| \"options\":0\nu v":              0,
	} {
		p, err := Read(strings.NewReader(text))
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got, _ := p.Count(t.Context(), Config{}); got.Count != want {
			t.Errorf("%q has %d solutions, not %d", text, want, got.Count)
		}
	}
}

func TestWhatCouldBeMisreadIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"[[1,2],[3],[1,3]]":               "list of sets",
		"{1,2}\n{3}":                      "list of sets",
		"u v w":                           "no option",
		"u # v\nu #\nv":                   "may be an item",
		"u #note\nu":                      "or start a comment",
		"[[1 0 ... 0 1]\n [0 1 ... 1 0]]": "left out",
		"[1, 0, 0,\n 0, 1, 1]":            "flat list",
		"[1 0\n 0; 0 1\n 1]":              "breaks a line",
		"[[1,0],[0,1]":                    "no closing",
		"[1,0] 0 1":                       "two ways",
		"1,0;0,0\n0,0;1,0":                "semicolons",
		"1,,0\n0,1,1":                     "missing",
		"0110 1001\n1111 0000":            "several digits",
		"x,y,z\nNaN,0,1\n0,1,1":           "not in the line of items",
		"r 1\nc 1\ne 2 1":                 "not been declared",
		"x,y\n1,0,0\n0,1,1,1":             "entries",
	} {
		if _, err := Read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got the error %v, want one with %q", text, err, want)
		}
	}
}

func TestRandomMatricesReadBack(t *testing.T) {
	read, all := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		width := rapid.IntRange(3, 12).Draw(t, "width")
		ones := rapid.SliceOfN(rapid.SliceOfN(rapid.Bool(), width, width), 2, 8).Draw(t, "matrix")
		text := testkit.PrintMatrix(t, ones)
		p, err := Read(strings.NewReader(text))
		all++
		if err != nil {
			t.Log(text, err)
			return
		}
		var got []string
		for option := range p.Options() {
			got = append(got, "["+p.OptionText(option)+"]")
		}
		read++
		if fmt.Sprint(got) != strings.NewReplacer("true", "1", "false", "0").Replace(fmt.Sprint(ones)) {
			t.Fatalf("%s\nis read as %v", text, got)
		}
	})
	if 100*read < 95*all {
		t.Errorf("only %d of %d matrices are read", read, all)
	}
}
