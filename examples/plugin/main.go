// Command plugin shows a solver that lives outside gdesign's packages. It tries
// random labellings of one base block under the cyclic group, which is enough
// for the order 2e+1 of a small graph with e edges.
package main

import (
	"context"
	"errors"
	"log"
	"math/rand/v2"
	"os"

	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/solve"
)

type shuffler struct{}

func (shuffler) Name() string { return "shuffler" }

func (shuffler) Search(ctx context.Context, p design.Problem, opts solve.Options) (solve.Answer, error) {
	n := p.Host.Order()
	if p.Group != nil || !p.Host.IsComplete() || n != 2*p.Graph.Size()+1 {
		return solve.Answer{Status: design.Unknown, Reason: "the shuffler takes only K(2e+1), with no group given"}, nil
	}
	cyclic, err := design.Abelian(p.Host, n)
	if err != nil {
		return solve.Answer{}, err
	}
	random := rand.New(rand.NewPCG(opts.Seed, 0))
	for ctx.Err() == nil {
		block := random.Perm(n)[:p.Graph.Order()]
		differences := map[int]bool{}
		for _, e := range p.Graph.Edges() {
			d := (block[e[0]] - block[e[1]] + n) % n
			differences[min(d, n-d)] = true
		}
		if len(differences) == p.Graph.Size() {
			return solve.Answer{Status: design.Found, Families: []design.Family{design.NewFamily(cyclic, block)}}, nil
		}
	}
	return solve.Answer{}, ctx.Err()
}

func main() {
	graph, errGraph := design.Theta(2, 3, 4)
	host, errHost := design.Complete(19)
	if err := errors.Join(errGraph, errHost); err != nil {
		log.Fatal(err)
	}
	// Run tests the counting conditions first, and verifies what the solver returns.
	result, err := solve.Run(context.Background(), shuffler{}, design.Problem{Graph: graph, Host: host},
		solve.Options{})
	if err == nil {
		err = result.Write(os.Stdout, design.Text)
	}
	if err != nil {
		log.Fatal(err)
	}
}
