package lattice

import (
	"errors"
	"math/big"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/enum"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/reduce"
	"github.com/rooster-math/rooster/intmat"
)

// The ways in which a search can fail, for [errors.Is].
var (
	ErrNoVector = errors.New("the lattice has no nonzero vector")
	// ErrTooWide means that the coordinates to try span too many integers for any
	// machine to finish.
	ErrTooWide = enum.ErrTooWide
)

// SearchOptions adjusts the searches for short and close vectors. A nil pointer
// or zero field means the default.
type SearchOptions struct {
	// Gram says that the matrix is a positive semidefinite Gram matrix. Vectors and
	// targets are then coordinates in its basis.
	Gram    bool
	Threads int // at most this many; default all cores

	// Progress is called often, from one goroutine at a time. It must return quickly.
	Progress func(Progress)
	// Forecast is called before each stage that can take long, on the caller's goroutine.
	Forecast func(Forecast)
}

// Forecast is a heuristic prediction of a search's cost. It is good to a small
// factor for random lattices, and can be far off for others.
type Forecast struct {
	Nodes   float64 // of the enumeration tree
	Seconds float64 // on a current processor, with the threads that are in use
}

// nodesPerSecond is the speed of one thread on the svp-50 benchmark.
const nodesPerSecond = 1e8

func forecaster(t *par.Team, report func(Forecast)) func(nodes float64) {
	if report == nil {
		return nil
	}
	return func(nodes float64) { report(Forecast{nodes, nodes / nodesPerSecond / float64(t.Threads())}) }
}

func reporter(report func(Progress)) func(stage string, fraction float64) {
	return func(stage string, fraction float64) {
		if report != nil {
			report(Progress{stage, fraction})
		}
	}
}

// Vector is a vector of a lattice.
type Vector struct {
	// Entries is Coordinates times the input, or under [SearchOptions.Gram] a copy
	// of Coordinates.
	Entries []*big.Int
	// Coordinates has an entry for each input row. If those are dependent, it is
	// one choice among many.
	Coordinates []*big.Int
	Norm        *big.Int // the squared length
}

// search is a lattice on its way from the caller's rows to an enumeration.
type search struct {
	team  *par.Team
	opts  SearchOptions
	input gso.Form
	basis reduce.Result
	// entries and coordinates take coordinates in the basis to a [Vector]'s.
	entries, coordinates *combiner
}

// newSearch checks and LLL-reduces the input.
func newSearch(t *par.Team, b *intmat.Matrix, opts *SearchOptions) (s *search, err error) {
	s = &search{team: t}
	if opts != nil {
		s.opts = *opts
	}
	if s.input, err = formOf(b, s.opts.Gram); err != nil {
		return nil, err
	}
	s.basis, err = reduce.Reduce(t, s.input, reduce.Options{Goal: defaultGoal(), Transform: true, Progress: reporter(s.opts.Progress)})
	return s, explainIndefinite(t, s.input, err)
}

func (o *SearchOptions) threads() int {
	if o == nil {
		return 0
	}
	return o.Threads
}

// problem fixes the basis, and returns the enumeration of f: that basis, or a
// multiple of it followed by a target.
func (s *search) problem(f gso.Form) *enum.Lattice {
	s.coordinates = newCombiner(s.basis.Transform, s.input.Len())
	if s.entries = s.coordinates; !s.input.Gram {
		s.entries = newCombiner(s.basis.Form.M, s.input.M.Cols())
	}
	report := reporter(s.opts.Progress)
	report("searching", -1)
	l := enum.New(s.team, f, f.Len() > s.basis.Form.Len())
	l.Forecast = forecaster(s.team, s.opts.Forecast)
	l.Progress = func(fraction float64) { report("searching", fraction) }
	return l
}

// vector returns the one of ±p whose first nonzero entry is positive.
func (s *search) vector(p enum.Point) *Vector {
	sign := s.entries.sign(p)
	return &Vector{s.entries.combine(p, sign), s.coordinates.combine(p, sign), new(big.Int).Set(p.Norm)}
}

// combiner forms integer combinations of the rows of a matrix.
type combiner struct {
	m     *intmat.Matrix
	words [][]int64 // the columns of m, if its entries are small
}

// smallBits bounds the factors and the number of terms of a sum in an int64.
const smallBits = 24

func newCombiner(m dyadic.Matrix, cols int) *combiner {
	if m.Rows() == 0 {
		m = dyadic.Zero(0, cols)
	}
	c := &combiner{m: toMatrix(m)}
	if m.MaxTop() <= smallBits && m.Rows() < 1<<(62-2*smallBits) {
		c.words = make([][]int64, cols)
		for j := range c.words {
			for i := range m.Rows() {
				c.words[j] = append(c.words[j], c.m.At(i, j).Int64())
			}
		}
	}
	return c
}

// entry sets z to entry j of sign·p.
func (c *combiner) entry(z *big.Int, p enum.Point, sign, j int) *big.Int {
	if c.words != nil && p.Origin == nil {
		sum, spread, column := int64(0), uint64(0), c.words[j][:len(p.X)]
		for i, x := range p.X {
			sum, spread = sum+x*column[i], spread|uint64(x+1<<smallBits)
		}
		if spread < 2<<smallBits {
			return z.SetInt64(int64(sign) * sum)
		}
	}
	var factor, term big.Int
	z.SetInt64(0)
	for i, x := range p.X {
		if factor.SetInt64(x); p.Origin != nil {
			factor.Add(&factor, p.Origin[i])
		}
		z.Add(z, term.Mul(&factor, c.m.At(i, j)))
	}
	if sign < 0 {
		z.Neg(z)
	}
	return z
}

// combine returns sign·p.
func (c *combiner) combine(p enum.Point, sign int) []*big.Int {
	n := c.m.Cols()
	list, values, words := make([]*big.Int, n), make([]big.Int, n), make([]big.Word, n)
	for j := range list {
		list[j] = c.entry(values[j].SetBits(words[j:j:j+1]), p, sign, j)
	}
	return list
}

// sign returns that of the first nonzero entry of p.
func (c *combiner) sign(p enum.Point) int {
	var z big.Int
	for j := range c.m.Cols() {
		if sign := c.entry(&z, p, 1, j).Sign(); sign != 0 {
			return sign
		}
	}
	return 0
}

// before reports whether signA·a precedes signB·b lexicographically.
func (c *combiner) before(a enum.Point, signA int, b enum.Point, signB int) bool {
	var x, y big.Int
	for j := range c.m.Cols() {
		if sign := c.entry(&x, a, signA, j).Cmp(c.entry(&y, b, signB, j)); sign != 0 {
			return sign < 0
		}
	}
	return false
}
