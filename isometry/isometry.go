// Package isometry finds the automorphism group of a lattice, and decides whether
// two lattices are isometric.
//
// A lattice is given by rows that generate it, which may be dependent, or by a
// positive definite Gram matrix. It may be skewed, and its entries and successive
// minima of any size. All matrices returned act on the caller's rows, and are
// checked exactly. Group orders and the answer "not isometric" are proved by an
// exhaustive search in integers.
//
// The method is that of Plesken and Souvignier. It lists short vectors, so its
// time is exponential in the rank.
//
// Every function leaves its arguments unchanged, is safe for concurrent use, and
// gives the same result for any number of threads. If the context ends first,
// the error is ctx.Err(). Bad input gives the errors of package lattice.
package isometry

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/rooster-math/rooster/internal/linear"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

var (
	// ErrLimit reports a valid lattice that is too large for the search.
	ErrLimit = errors.New("the search is too large")
	// ErrTooManyVectors is the [ErrLimit] that a larger [Options.MaxVectors] lifts.
	ErrTooManyVectors = fmt.Errorf("%w: it needs too many short vectors", ErrLimit)
)

// maxEntries bounds the entries of all generators together, to about 400 MB.
const maxEntries = 1 << 23

// Options adjusts a search. A nil pointer or zero field means the default.
type Options struct {
	// Gram says that each matrix is a Gram matrix. A singular one gives
	// [lattice.ErrDependent]; [lattice.Reduce] removes the dependence.
	Gram bool

	// MaxVectors is the most pairs ±v of short vectors to keep for a lattice. The
	// default, 2^25 divided by the rank or by 16 if that is larger, keeps memory
	// under about 1 GB.
	MaxVectors int

	Threads int // at most this many; default all cores

	// Progress is called often, from one goroutine at a time. It must return quickly.
	Progress func(lattice.Progress)
	// Forecast is called before each search for shortest vectors, on the caller's
	// goroutine. Nothing predicts the backtrack that follows.
	Forecast func(lattice.Forecast)
}

// Group is the automorphism group of a lattice.
type Group struct {
	// Order is the number of automorphisms, proved.
	Order *big.Int

	// Generators generate the group, and need not be the fewest that do. Each is a
	// unimodular g with g·G·gᵗ = G, where G is the Gram matrix of the caller's rows:
	// row i of g holds the coordinates of the image of row i. If the rows are
	// dependent, g fixes their relations, so the matrices still form a group of
	// this order.
	Generators []*intmat.Matrix
}

// InputError says which argument of [Find] an error concerns.
type InputError struct {
	Input int // 0 for a, 1 for b
	Err   error
}

func (e *InputError) Error() string {
	if e.Input == 0 {
		return "first lattice: " + e.Err.Error()
	}
	return "second lattice: " + e.Err.Error()
}

// Unwrap returns the cause.
func (e *InputError) Unwrap() error { return e.Err }

// Automorphisms returns the group of the lattice that the rows of b generate: the
// orthogonal maps of its linear span that take it onto itself.
func Automorphisms(ctx context.Context, b *intmat.Matrix, opts *Options) (*Group, error) {
	return run(ctx, opts, func(j *job) (*Group, error) { return j.automorphisms(b) })
}

// Find decides whether the rows of a and of b generate isometric lattices. If so,
// it returns an integer matrix t with t·A·tᵗ = B for their Gram matrices: the rows
// of t·a generate the first lattice, and have the scalar products of the rows of b.
// For independent rows, t is unimodular. The rows of a and b may differ in length.
//
// An error in one of the matrices is an [*InputError].
func Find(ctx context.Context, a, b *intmat.Matrix, opts *Options) (t *intmat.Matrix, isometric bool, err error) {
	t, err = run(ctx, opts, func(j *job) (*intmat.Matrix, error) { return j.find(a, b) })
	if errors.Is(err, errDiffers) {
		return nil, false, nil
	}
	return t, err == nil, err
}

func run[T any](ctx context.Context, opts *Options, f func(*job) (*T, error)) (result *T, err error) {
	j := &job{ctx: ctx}
	if opts != nil {
		j.Options = *opts
	}
	if j.MaxVectors < 0 {
		return nil, fmt.Errorf("%w: the limit on vectors is negative", lattice.ErrParameter)
	}
	err = par.Run(ctx, j.Threads, func(t *par.Team) (err error) {
		j.team = t
		result, err = f(j)
		return err
	})
	if err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	return result, nil
}

func (j *job) automorphisms(b *intmat.Matrix) (*Group, error) {
	in, err := j.read(b)
	if err != nil {
		return nil, err
	}
	m, n := in.gram.Rows(), in.reduced.Rows()
	if n == 0 {
		return &Group{Order: big.NewInt(1)}, nil
	}
	generators, order, err := j.group(in.reduced)
	if err != nil {
		return nil, err
	}
	if len(generators)*m*m > maxEntries {
		return nil, fmt.Errorf("%w: the group has order %v, but its %d generators of size %d×%d take too much memory", ErrLimit, order, len(generators), m, m)
	}
	j.report("checking", -1)
	back, one := j.coordinates(in), big.NewInt(1)
	j.team.For(len(generators), func(k int) {
		// I + back·(g − I)·transform is back·g·transform for independent rows.
		g := generators[k]
		for i := range n {
			g.At(i, i).Sub(g.At(i, i), one)
		}
		g = j.mul(back, g, in.transform)
		for i := range m {
			g.At(i, i).Add(g.At(i, i), one)
		}
		generators[k] = j.checked(g, in, in)
	})
	return &Group{Order: order, Generators: generators}, nil
}

func (j *job) find(a, b *intmat.Matrix) (*intmat.Matrix, error) {
	from, err := j.read(a)
	if err != nil {
		return nil, &InputError{0, err}
	}
	to, err := j.read(b)
	if err != nil {
		return nil, &InputError{1, err}
	}
	switch n := from.reduced.Rows(); {
	case n != to.reduced.Rows():
		return nil, errDiffers
	case n == 0:
		return intmat.New(to.gram.Rows(), from.gram.Rows()), nil
	}
	t := intmat.Identity(from.reduced.Rows())
	if !from.reduced.Equal(to.reduced) {
		if t, err = j.isometry(from.reduced, to.reduced); err != nil {
			return nil, err
		}
	}
	return j.checked(j.mul(j.coordinates(to), t, from.transform), from, to), nil
}

// input is a lattice as the caller gave it, and a reduced basis of it.
type input struct {
	gram, reduced *intmat.Matrix // the Gram matrices of both
	transform     *intmat.Matrix // the basis in terms of the caller's rows
}

func (j *job) read(b *intmat.Matrix) (*input, error) {
	if b == nil {
		b = new(intmat.Matrix)
	}
	if b.Rows() > maxRank && (!j.Gram || b.Rows() == b.Cols()) {
		return nil, fmt.Errorf("%w: there are %d rows, and at most %d fit; reduce them first if they are dependent", ErrLimit, b.Rows(), maxRank)
	}
	r, err := lattice.Reduce(j.ctx, b, &lattice.Options{Gram: j.Gram, Transform: true, Threads: j.Threads, Progress: j.Progress})
	if err != nil {
		return nil, err
	}
	in := &input{gram: b, reduced: r.Basis}
	if !j.Gram {
		in.gram, in.reduced = j.mul(b, linear.Transpose(b)), j.mul(r.Basis, linear.Transpose(r.Basis))
	} else if r.Rank < b.Rows() {
		return nil, fmt.Errorf("%w: the Gram matrix has %d rows but rank %d", lattice.ErrDependent, b.Rows(), r.Rank)
	}
	in.reduced, in.transform, err = j.prepare(in.reduced, r.Transform)
	return in, err
}

// coordinates returns the caller's rows in terms of the reduced basis. They come
// from their scalar products with it, which spares inverting a huge transform.
func (j *job) coordinates(in *input) *intmat.Matrix {
	return linear.SolveIntegral(j.team, in.reduced, j.mul(in.gram, linear.Transpose(in.transform)))
}

// checked returns t, once it is seen to take one Gram matrix to the other.
func (j *job) checked(t *intmat.Matrix, from, to *input) *intmat.Matrix {
	if !j.congruent(t, from.gram).Equal(to.gram) {
		panic("isometry: a result fails its check")
	}
	return t
}
