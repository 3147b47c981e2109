package solve_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/solve"
)

func ExampleRun() {
	graph, errGraph := design.Theta(5, 5, 6)
	host, errHost := design.Complete(32)
	if err := errors.Join(errGraph, errHost); err != nil {
		log.Fatal(err)
	}
	result, err := solve.Run(context.Background(), solve.Auto(), design.Problem{Graph: graph, Host: host},
		solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, "with the group", result.Families[0].Group)
	// Output: found with the group trivial
}

func ExampleCount() {
	graph, errGraph := design.ParseGraph("K3")
	host, errHost := design.ParseHost("K9")
	if err := errors.Join(errGraph, errHost); err != nil {
		log.Fatal(err)
	}
	fmt.Println(solve.Count(context.Background(), design.Problem{Graph: graph, Host: host}, solve.Options{}))
	// Output: 840 <nil>
}
