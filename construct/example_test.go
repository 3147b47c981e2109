package construct_test

import (
	"context"
	"log"
	"os"

	"github.com/thetadesigns/gdesign/construct"
	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/solve"
)

func ExampleBuild() {
	graph, err := design.Theta(3, 4, 5)
	if err != nil {
		log.Fatal(err)
	}
	_, recipe, err := construct.Build(context.Background(), graph, 129, construct.General, solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := recipe.Explain(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// K129: Wilson's construction: inflate a 3-GDD of type 2^3 4^1 by 12 and add 9 common points
	//   fill blocks with K12,12,12: found by search, 36 blocks
	//   fill 3 groups with K33-K9: found by search, 41 blocks
	//   fill 1 group with K57: found by search, 133 blocks
}
