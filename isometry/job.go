package isometry

import (
	"context"

	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

// job is what all parts of one computation share.
type job struct {
	ctx  context.Context
	team *par.Team
	Options
	effort effort     // of the first attempt
	spare  [][]uint32 // colourings of released nodes
}

func (j *job) report(stage string, fraction float64) {
	if j.Progress != nil {
		j.Progress(lattice.Progress{Stage: stage, Fraction: fraction})
	}
}

// reduce returns an LLL-reduced form of m, with its transform and kernel.
func (j *job) reduce(m *intmat.Matrix, gram bool) (*lattice.Result, error) {
	return lattice.Reduce(j.ctx, m, &lattice.Options{Gram: gram, Transform: true, Threads: j.Threads})
}

// Above blockRank, BKZ prepares the listings. It at least halves the time for the
// group of a knapsack lattice of rank 46.
const (
	blockRank = 36
	blockSize = 20
)

// prepare readies an LLL-reduced Gram matrix for listing. It returns another such
// matrix, and the transform with that step added.
func (j *job) prepare(gram, transform *intmat.Matrix) (newGram, newTransform *intmat.Matrix, err error) {
	if gram.Rows() <= blockRank {
		return gram, transform, nil
	}
	r, err := lattice.BKZ(j.ctx, gram, blockSize, &lattice.BlockOptions{Gram: true, Transform: true, Tours: 4, Threads: j.Threads})
	if err != nil {
		return nil, nil, err
	}
	return r.Basis, j.mul(r.Transform, transform), nil
}
