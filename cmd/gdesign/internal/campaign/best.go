package campaign

import (
	"context"
	"encoding/json"
	"math"
	"slices"

	"github.com/thetadesigns/gdesign/cmd/gdesign/internal/batch"
	"github.com/thetadesigns/gdesign/design"
	"github.com/thetadesigns/gdesign/internal/effort"
	"github.com/thetadesigns/gdesign/internal/supply"
)

// A search for the best packing or covering never loses its best: each better design goes to
// the folder when it is found, the better of two kept results stands, and a later run starts from that.

// MayImprove reports whether one of the problems asks for the best size.
func MayImprove(problems []design.Problem) bool {
	return slices.ContainsFunc(problems, func(p design.Problem) bool { return p.Host.Demand().IsOpen() })
}

// improveKept runs a job's search from the design that the folder has, and keeps each better one.
func improveKept(
	ctx context.Context,
	b *batch.Batch[design.Record],
	job int,
	search func(context.Context) (design.Record, error),
) (design.Record, error) {
	if b.Has(job) {
		kept, err := b.Result(job)
		if err != nil {
			return design.Record{}, err
		}
		ctx = supply.WithStart(ctx, kept.Families)
	}
	ctx, meter := effort.Watch(ctx)
	// If one cannot be kept, neither can the job's result, and that is then reported.
	meter.OnImprove = func(best design.Record) { _ = b.KeepSoFar(job, best) }
	return search(ctx)
}

// qualityOf ranks the results of one problem: a better design is greater, and so is one that is proved the best.
func qualityOf(line []byte) int64 {
	var result struct {
		Status  design.Status
		Kind    design.Kind
		Size    int64
		Optimal bool
	}
	if json.Unmarshal(line, &result) != nil || result.Status == design.Unknown {
		return math.MinInt64
	}
	quality := 2 * result.Size
	if result.Kind == design.Covering {
		quality = -quality
	}
	if result.Optimal {
		quality++
	}
	return quality
}
