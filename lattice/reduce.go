package lattice

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/rooster-math/rooster/internal/certify"
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/limit"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/reduce"
	"github.com/rooster-math/rooster/internal/segment"
	"github.com/rooster-math/rooster/intmat"
)

// Method is an algorithm for [Reduce].
type Method int

const (
	// Auto lets floats propose the steps, and certifies the result.
	Auto Method = iota
	// Exact is the all-integer algorithm. It is far slower, and always gives η = 1/2.
	Exact
)

// Progress says what a long computation is doing.
type Progress struct {
	Stage    string  // a word or two for people; the words may change
	Fraction float64 // an estimate in [0, 1), or negative if there is none
}

// Options adjusts [Reduce]. A nil pointer or zero field means the default.
type Options struct {
	Delta *big.Rat // in (1/4, 1); default 99/100
	Eta   *big.Rat // in [1/2, √Delta); default 51/100, or 1/2 if that is out of range

	Gram      bool // the matrix is a positive semidefinite Gram matrix
	Transform bool // also return Transform and Kernel
	Method    Method

	// RHF, if above 1, replaces Delta and Eta by a heuristic goal: a profile whose
	// [Profile.Drop] is at most 2·log₂ RHF per vector. The result is not certified,
	// and at high rank or across large gaps not fully size-reduced.
	RHF float64

	Threads int // at most this many; default all cores

	// Progress is called often, from one goroutine at a time. It must return quickly.
	Progress func(Progress)
}

// Result is a reduced basis.
type Result struct {
	// Basis has Rank rows. Under [Options.Gram] it is their Gram matrix.
	Basis *intmat.Matrix
	Rank  int

	// Certified means that Basis is proved (δ, η)-reduced. It is false only under
	// [Options.RHF]; that Basis generates the input's lattice is always proved.
	Certified bool
	// GoalMet is false if [Options.RHF] asked for more than LLL could reach, or if
	// [BKZ] ran out of tours or time while they still improved the basis.
	GoalMet bool

	// Transform·input is the basis, and the rows of Kernel are a reduced basis of
	// the relations x·input = 0. Stacked, the two are unimodular. Both are nil
	// unless [Options.Transform] is set.
	Transform, Kernel *intmat.Matrix
}

// Reduce returns an LLL-reduced basis of the lattice that the rows of b generate.
// They may be dependent or zero, and there may be none. In rank 2, [Auto] gives a
// Gauss-reduced basis, whose vectors are as short as possible.
func Reduce(ctx context.Context, b *intmat.Matrix, opts *Options) (*Result, error) {
	if opts == nil {
		opts = new(Options)
	}
	settings, err := opts.settings()
	if err != nil {
		return nil, err
	}
	if err := limit.Rows(b, "a transform or the exact method"); err != nil && (opts.Transform || opts.Method == Exact) {
		return nil, err
	}
	f, err := formOf(b, opts.Gram)
	if err != nil {
		return nil, err
	}
	result := &Result{Certified: opts.RHF == 0, GoalMet: true}
	err = par.Run(ctx, opts.Threads, func(t *par.Team) (err error) {
		var r reduce.Result
		// Only a Gram matrix is needed again, and a basis may be large.
		input := f
		if !f.Gram {
			f = gso.Form{}
		}
		if opts.RHF == 0 {
			r, err = reduce.Reduce(t, input, settings)
		} else {
			r, result.GoalMet, err = reduceToSlope(t, input, settings, 2*math.Log2(opts.RHF))
		}
		if err != nil {
			return explainIndefinite(t, f, err)
		}
		result.Basis, result.Rank = toMatrixOn(t, r.Form.M), r.Form.Len()
		if opts.Transform {
			result.Transform = toMatrixOn(t, r.Transform)
			result.Kernel, err = reducedKernel(t, r.Kernel, settings)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return result, nil
}

func (o *Options) settings() (reduce.Options, error) {
	goal, err := goalOf(o.Delta, o.Eta)
	switch {
	case err != nil:
	case o.Method != Auto && o.Method != Exact:
		err = fmt.Errorf("%w: there is no method %d", ErrParameter, o.Method)
	case o.RHF != 0 && (!(o.RHF > 1) || math.IsInf(o.RHF, 0)):
		err = fmt.Errorf("%w: the root Hermite factor is %g, but must be a number above 1", ErrParameter, o.RHF)
	}
	settings := reduce.Options{Goal: goal, Transform: o.Transform, Integers: o.Method == Exact}
	if report := o.Progress; report != nil {
		settings.Progress = func(stage string, fraction float64) { report(Progress{stage, fraction}) }
	}
	return settings, err
}

func reducedKernel(t *par.Team, kernel dyadic.Matrix, settings reduce.Options) (*intmat.Matrix, error) {
	if kernel.Rows() == 0 {
		return toMatrix(kernel), nil
	}
	settings.Transform = false
	r, err := reduce.Reduce(t, gso.Form{M: kernel}, settings)
	return toMatrix(r.Form.M), err
}

// reduceToSlope reduces with rising δ until the profile drops by at most slope
// per vector, and reports whether it came to that.
func reduceToSlope(t *par.Team, f gso.Form, settings reduce.Options, slope float64) (total reduce.Result, met bool, err error) {
	const strongest = 0.999
	settings.Unproved = true
	for delta := min(segment.DeltaFor(slope), strongest); ; delta = min(1-(1-delta)/3, strongest) {
		settings.Goal = certify.NewGoal(new(big.Rat).SetFloat64(delta), defaultGoal().Eta)
		r, err := reduce.Reduce(t, f, settings)
		if err != nil {
			return r, false, err
		}
		if settings.Transform && total.Transform.Cols() > 0 {
			r.Transform, r.Kernel = dyadic.Mul(t, r.Transform, total.Transform), dyadic.Stack(total.Kernel, dyadic.Mul(t, r.Kernel, total.Transform))
		}
		total, f = r, r.Form
		// The proof of the profile is also the proof that no relation was missed.
		maxPrecision := certify.Unlimited
		if settings.Unproved {
			maxPrecision = 1024 + 8*f.Len()
		}
		p, independent := certify.ProfileOf(t, f, 0.01, maxPrecision)
		if !independent {
			settings.Unproved = false
			continue
		}
		if met = (&Profile{Log2Norms: p.Log2Norms}).Drop() <= slope*float64(f.Len()); met || delta == strongest {
			return total, met, nil
		}
	}
}
