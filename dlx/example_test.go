package dlx_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/thetadesigns/gdesign/dlx"
)

func Example() {
	const (
		a = 0
		b = 1
		c = 2
		d = 3
	)
	p := dlx.New(4, 0)
	for _, option := range [][]int{{a, b}, {c, d}, {a, c}, {b}, {d}} {
		if err := p.Add(option...); err != nil {
			log.Fatal(err)
		}
	}
	for solution, err := range p.All(context.Background(), dlx.Config{}) {
		fmt.Println(solution, err)
	}
	// Output:
	// [0 1] <nil>
	// [2 3 4] <nil>
}

func ExampleRead() {
	p, err := dlx.Read(strings.NewReader("a b | x\na x:red\nb x:blue\nb x:red\n"))
	if err != nil {
		log.Fatal(err)
	}
	result, err := p.First(context.Background(), dlx.Config{})
	if err != nil {
		log.Fatal(err)
	}
	for _, option := range result.Solution {
		fmt.Println(p.OptionText(option))
	}
	// Output:
	// a x:red
	// b x:red
}
