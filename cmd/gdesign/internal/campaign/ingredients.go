package campaign

import (
	"context"
	"fmt"

	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/batch"
	"github.com/thetadesigns/gdesign/construct"
	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/solve"
)

// ingredientsRoute proves a spectrum from triple systems, as the paper on theta graphs does.
// The designs that this needs are known in advance, so each is a job, and shards can share one graph.
type ingredientsRoute struct {
	targets []Target
	batch   *batch.Batch[design.Record]
	starts  []int // the first job of each target, and then the number of jobs
}

func (s Spectra) ingredientsCommand() string {
	return fmt.Sprintf("spectrum %s --seed %d", s.Name, s.Options.Seed)
}

func (s Spectra) byIngredients() (route, error) {
	r := &ingredientsRoute{targets: s.Targets, starts: []int{0}}
	var problems []design.Problem
	outputs := []string{tableFile}
	for _, target := range s.Targets {
		hosts, err := construct.Ingredients(target.Graphs[0]) // they depend only on what a target's graphs share
		if err != nil {
			return nil, err
		}
		for _, g := range target.Graphs {
			for _, h := range hosts {
				problems = append(problems, design.Problem{Graph: g, Host: h})
			}
		}
		r.starts = append(r.starts, len(problems))
		outputs = append(outputs, target.File)
	}
	r.batch = Solve(problems, solve.Auto(), s.Options, s.Settings)
	r.batch.Identity.Command = s.ingredientsCommand()
	r.batch.Outputs = outputs
	solveOne := r.batch.Do
	r.batch.Do = func(ctx context.Context, job int) (design.Record, error) {
		rec, err := solveOne(ctx, job)
		rec.GroupName = "" // a certificate holds only what can be checked
		return rec, err
	}
	return r, nil
}

func (r *ingredientsRoute) run(ctx context.Context) (left int, err error) {
	if err := r.batch.Run(ctx); err != nil {
		return 0, err
	}
	return r.batch.Missing()
}

func (r *ingredientsRoute) write(target int) error {
	return Gather(r.batch, r.targets[target].File, r.starts[target], r.starts[target+1])
}
