package design_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/thetadesigns/gdesign/design"
)

func ExampleReadRecords() {
	const fano = "graph K3\nhost K7\ngroup x+1\n(0,1,3)\n"
	for rec, err := range design.ReadRecords(strings.NewReader(fano)) {
		if err == nil {
			err = rec.Write(os.Stdout, design.JSON)
		}
		if err != nil {
			log.Fatal(err)
		}
	}
	// Output:
	// {"format":1,"graph":"K3","edges":[[0,1],[0,2],[1,2]],"host":"K7","families":[{"generators":["(0,1,2,3,4,5,6)"],"blocks":[[0,1,3]]}]}
}

func ExampleParseGroup() {
	host, err := design.ParseHost("K3,3")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(design.ParseGroup("Z3", host))
	fmt.Println(design.ParseGroup("x+1", host))
	// Output:
	// (0,1,2)(3,4,5) <nil>
	// <nil> group "x+1": generator 1 does not preserve K3,3: it takes the edge 2-3 to the non-edge 3-4
}
