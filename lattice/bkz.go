package lattice

import (
	"context"
	"fmt"

	"github.com/rooster-math/rooster/internal/bkz"
	"github.com/rooster-math/rooster/internal/limit"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/reduce"
	"github.com/rooster-math/rooster/internal/resume"
	"github.com/rooster-math/rooster/intmat"
)

// BlockOptions adjusts [BKZ] and [HKZ]. A nil pointer or zero field means the default.
type BlockOptions struct {
	// Tours is the most tours that [BKZ] makes at the full block size. By default
	// they go on until five in a row fail to flatten the profile.
	Tours int
	// AutoAbort keeps that rule when Tours is set too.
	AutoAbort bool

	// These are as in [Options] and [SearchOptions].
	Gram      bool
	Transform bool
	Threads   int
	Progress  func(Progress)
	Forecast  func(Forecast)
}

// BKZ returns a basis of the lattice that the rows of b generate, reduced in blocks
// of the given size, at least 2. Its quality is heuristic, since blocks above 20
// are pruned; it is proved (0.99, 0.51)-reduced.
//
// If the context ends after the first LLL reduction, BKZ returns the basis that it
// has reached, with the same proof, together with ctx.Err().
func BKZ(ctx context.Context, b *intmat.Matrix, blockSize int, opts *BlockOptions) (*Result, error) {
	if opts == nil {
		opts = new(BlockOptions)
	}
	switch {
	case blockSize < 2:
		return nil, fmt.Errorf("%w: the block size is %d, but must be at least 2", ErrParameter, blockSize)
	case opts.Tours < 0:
		return nil, fmt.Errorf("%w: the number of tours is %d, but must not be negative", ErrParameter, opts.Tours)
	}
	settled := false
	result, err := strengthen(ctx, b, opts, func(t *par.Team, basis *bkz.Basis) error {
		settled = basis.Reduce(t, blockSize, opts.Tours, opts.AutoAbort)
		return nil
	})
	if result != nil {
		result.GoalMet = settled
	}
	return result, err
}

// HKZ returns a basis that is proved Hermite–Korkine–Zolotarev-reduced: each
// Gram–Schmidt vector is a shortest one of its projected lattice, and every |μ| is
// at most 1/2. If the context ends first it does as [BKZ] does, and that basis is
// proved only LLL-reduced.
func HKZ(ctx context.Context, b *intmat.Matrix, opts *BlockOptions) (*Result, error) {
	if opts == nil {
		opts = new(BlockOptions)
	}
	return strengthen(ctx, b, opts, func(t *par.Team, basis *bkz.Basis) error { return basis.HKZ(t) })
}

func strengthen(ctx context.Context, b *intmat.Matrix, opts *BlockOptions, improve func(*par.Team, *bkz.Basis) error) (*Result, error) {
	if err := limit.Rows(b, "the transform"); err != nil && opts.Transform {
		return nil, err
	}
	f, err := formOf(b, opts.Gram)
	if err != nil {
		return nil, err
	}
	r := &reduction{run: resume.From(ctx), input: f}
	r.settings = reduce.Options{Goal: defaultGoal(), Transform: opts.Transform, Progress: reporter(opts.Progress)}
	defer r.end()
	result, begun := &Result{Certified: true, GoalMet: true}, false
	stop := par.Run(ctx, opts.Threads, func(t *par.Team) (err error) {
		r.team = t
		if err = r.start(); err == nil && opts.Transform {
			result.Kernel, err = r.kernel()
		}
		if err != nil {
			return err
		}
		r.basis.Forecast, begun = forecaster(t, opts.Forecast), true
		return improve(t, r.basis)
	})
	if !begun || stop != nil && ctx.Err() == nil {
		return nil, stop
	}
	err = par.Run(context.WithoutCancel(ctx), opts.Threads, func(t *par.Team) error {
		r.team = t
		r.basis.Finish(t)
		result.Basis, result.Rank = toMatrix(r.basis.Form.M), r.rank()
		if opts.Transform {
			result.Transform = toMatrix(r.transform(&r.basis.Exact))
		}
		return stop
	})
	return result, err
}

// kernel returns a reduced basis of the relations among the input's rows.
func (r *reduction) kernel() (*intmat.Matrix, error) {
	if r.resumed {
		m, err := matrixOf(r.run.Kernel, r.input.Len()-r.rank(), r.input.Len())
		if err != nil {
			return nil, err
		}
		return toMatrix(m), nil
	}
	kernel, err := reducedKernel(r.team, r.first.Kernel, r.settings)
	if err == nil && r.run != nil {
		r.run.Kernel = rowsOf(kernel)
	}
	return kernel, err
}
