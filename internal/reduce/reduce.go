// Package reduce is the LLL reducer for any generating set.
//
// Floats propose unimodular transforms and exact products apply them, so the
// lattice is never in doubt; package certify decides when it is reduced. There
// are three rungs, each starting where the one before gave up:
//
//  1. lift.go: float64, however long the entries are, by lowering a damping;
//  2. precise.go: Gram–Schmidt data in fixed point of rising precision;
//  3. integers.go: integer arithmetic alone, which always ends.
package reduce

import (
	"github.com/rooster-math/rooster/internal/certify"
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/par"
)

// Options says what [Reduce] is to do.
type Options struct {
	Goal      certify.Goal
	Transform bool // keep the transform and the kernel
	Unproved  bool // trust approximate Gram–Schmidt data, and size-reduce only where that is cheap
	Integers  bool // use the last rung alone
	// Progress, unless nil, hears of each stage, with the fraction done or −1.
	Progress func(stage string, fraction float64)
}

// Result is a reduced basis. If they were asked for, Transform times the input
// is that basis, Kernel times the input is zero, and together their rows form a
// unimodular matrix.
type Result struct {
	Form              gso.Form
	Transform, Kernel dyadic.Matrix
}

// Reduce returns a basis of the lattice that f generates, proved reduced unless
// the options waive that. Its only error is an [exact.IndefiniteError].
func Reduce(t *par.Team, f gso.Form, o Options) (Result, error) {
	r := reducer{Options: o, generators: newGenerators(t, f, o.Transform)}
	if err := r.run(); err != nil {
		return Result{}, err
	}
	return r.result(), nil
}

type reducer struct {
	Options
	generators
	size sizeState // in which lifting ended
}

func (r *reducer) report(stage string, fraction float64) {
	if r.Progress != nil {
		r.Progress(stage, fraction)
	}
}

// aim returns the δ that floats work towards. It lies a fraction of the way from
// the goal to 1, which leaves the certificate a margin.
func (r *reducer) aim(fraction float64) float64 {
	delta, _ := r.Goal.Floats()
	return min(delta+(1-delta)*fraction, 1-fraction/4096)
}

func (r *reducer) run() error {
	if r.Integers {
		return r.byIntegers()
	}
	outcome := lifting
	if !r.Unproved && r.shortcut() {
		return nil
	}
	if !r.form.Gram {
		outcome = r.byLifting()
	}
	r.dropZeros()
	done := outcome == finished && (r.form.Len() <= 2 || r.Unproved || r.proveLifted())
	if !done && !r.byPrecision(outcome == stuck) {
		if err := r.byIntegers(); err != nil {
			return err
		}
	}
	if r.form.Len() <= 2 {
		return r.byGauss()
	}
	return nil
}

// shortcut reports whether a small basis could be reduced directly, or another was
// easily proved to be reduced already, and so stays as it is.
func (r *reducer) shortcut() bool {
	if r.directly() {
		return r.accepted()
	}
	if r.form.Len() < 3 || r.form.Len() > r.form.M.Cols() {
		return false
	}
	violation, decided := certify.Search(r.team, r.form, r.Goal, true)
	return decided && violation == nil
}

// accepted reports whether the basis is proved reduced.
func (r *reducer) accepted() bool { return r.violation() == nil }

func (r *reducer) violation() *certify.Violation {
	r.report("certifying", -1)
	return certify.Check(r.team, r.form, r.Goal)
}
