package testkit

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Queens returns the n queens problem in Knuth's format.
func Queens(n int) string {
	var b strings.Builder
	for i := range n {
		middleOut := n/2 + (i+1)/2*(1-2*(i%2))
		fmt.Fprintf(&b, "r%d c%[1]d ", middleOut)
	}
	b.WriteString("|")
	for i := range 2*n - 1 {
		fmt.Fprintf(&b, " a%d b%[1]d", i)
	}
	for r := range n {
		for c := range n {
			fmt.Fprintf(&b, "\nr%d c%d a%d b%d", r, c, r+c, n-1-r+c)
		}
	}
	return b.String() + "\n"
}

// Langford returns the problem of Langford pairs, mirror images included, in Knuth's format.
func Langford(n int) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, "d%d s%d s%d ", i+1, 2*i, 2*i+1)
	}
	for d := 1; d <= n; d++ {
		for s := 0; s+d+1 < 2*n; s++ {
			fmt.Fprintf(&b, "\nd%d s%d s%d", d, s, s+d+1)
		}
	}
	return b.String() + "\n"
}

// Pentominoes returns the problem of tiling a box with the twelve pentominoes,
// turned and flipped tilings included, in Knuth's format.
func Pentominoes(rows, columns int) string {
	pieces := strings.Fields(`F:.##/##./.#. I:##### L:####/#... N:##../.### P:###/##. T:###/.#./.#.
		U:#.#/### V:#../#../### W:#../##./.## X:.#./###/.#. Y:####/.#.. Z:##./.#./.##`)
	var items, options []string
	for _, piece := range pieces {
		items = append(items, piece[:1])
		for symmetry := range 8 {
			for place := range (rows + 8) * (columns + 8) {
				cells := placePiece(piece[2:], symmetry, place/(columns+8)-4, place%(columns+8)-4, rows, columns)
				if len(cells) == 5 {
					options = append(options, piece[:1]+" "+strings.Join(cells, " "))
				}
			}
		}
	}
	for cell := range rows * columns {
		items = append(items, fmt.Sprintf("%d.%d", cell/columns, cell%columns))
	}
	slices.Sort(options)
	return strings.Join(items, " ") + "\n" + strings.Join(slices.Compact(options), "\n") + "\n"
}

// placePiece names the cells of a turned and shifted piece that are in the box.
func placePiece(picture string, symmetry, down, right, rows, columns int) (cells []string) {
	for i, line := range strings.Split(picture, "/") {
		for j, mark := range line {
			r := i * (1 - symmetry&1*2)
			c := j * (1 - symmetry&2)
			if symmetry&4 != 0 {
				r, c = c, r
			}
			r, c = r+down, c+right
			if mark == '#' && r >= 0 && r < rows && c >= 0 && c < columns {
				cells = append(cells, fmt.Sprintf("%d.%d", r, c))
			}
		}
	}
	slices.Sort(cells)
	return cells
}

// RandomCover returns options of one size on random items, in Knuth's format. The
// first few are a solution. With colours, each also colours two of 20 secondary items.
func RandomCover(items, options, size, colours int) string {
	random := rand.New(rand.NewPCG(1, 1))
	var b strings.Builder
	for i := range items {
		fmt.Fprintf(&b, "i%d ", i)
	}
	for i := range 20 * min(colours, 1) {
		fmt.Fprintf(&b, "%ss%d ", strings.Repeat("| ", max(1-i, 0)), i)
	}
	planted := random.Perm(items)
	for range options {
		option := random.Perm(items)[:size]
		if len(planted) > 0 {
			option = planted[:min(size, len(planted))]
			planted = planted[min(size, len(planted)):]
		}
		b.WriteString("\n")
		for _, i := range option {
			fmt.Fprintf(&b, "i%d ", i)
		}
		for _, i := range random.Perm(20)[:2*min(colours, 1)] {
			fmt.Fprintf(&b, "s%d:%d ", i, random.IntN(colours))
		}
	}
	return b.String() + "\n"
}
