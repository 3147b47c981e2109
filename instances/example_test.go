package instances_test

import (
	"bytes"
	"fmt"

	"github.com/thetadesigns/gdesign/instances"
)

func ExampleRead() {
	text, err := instances.Read("paper")
	fmt.Println(bytes.Count(text, []byte("\n")), err)
	// Output: 665 <nil>
}
