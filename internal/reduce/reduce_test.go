package reduce

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/rooster-math/rooster/internal/certify"
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/intmat"
)

// Package lattice tests whole reductions. These tests reach the paths that only
// ranks too high for a test would take.

func newReducer(b *intmat.Matrix) *reducer {
	f := gso.Form{M: dyadic.FromInts(b.Rows(), b.Cols(), b.At)}
	return &reducer{Options: Options{Goal: certify.NewGoal(big.NewRat(99, 100), big.NewRat(51, 100))}, generators: newGenerators(nil, f, true)}
}

func log2Volume(f gso.Form) (sum float64) {
	p, _ := certify.ProfileOf(nil, f, 1e-3, certify.Unlimited)
	for _, x := range p.Log2Norms {
		sum += x
	}
	return sum
}

func TestSegmentsAloneReduce(t *testing.T) {
	s := gen.New(1)
	for _, b := range []*intmat.Matrix{s.Knapsack(3, 200), s.Knapsack(13, 300), s.QAry(24, 12, s.Prime(70))} {
		r := newReducer(b)
		input := r.form
		if !r.byPrecision(true) || certify.Check(nil, r.form, r.Goal) != nil {
			t.Errorf("rank %d is not reduced", b.Rows())
		}
		if !dyadic.Sub(nil, dyadic.Mul(nil, r.transform, input.M), r.form.M).IsZero() || math.Abs(log2Volume(input)-log2Volume(r.form)) > 0.5 {
			t.Errorf("rank %d: the lattice has changed", b.Rows())
		}
	}
}

func TestWhitenedStepsReduce(t *testing.T) {
	s := gen.New(2)
	r := newReducer(s.QAry(30, 15, s.Prime(100)))
	d := newDamped(nil, r.form.Scales(), r.aim(aimMargin))
	d.onStep = func() { d.condition = whitenFrom + 1 }
	r.apply(d.lift(r.form.M, 1000).value(), nil)
	if v := certify.Check(nil, r.form, r.Goal); d.state != finished || v != nil {
		t.Errorf("state %d, violation %+v", d.state, v)
	}
}

// A rising profile without a clean gap has no window that holds it all.
func TestLiftingFinishesOnEveryGrading(t *testing.T) {
	s := gen.New(3)
	for _, rise := range []int{1, 3, 7, 15, 30, 45, 60, 200} {
		b, mix := s.Uniform(24, 8), s.Uniform(24, 3)
		for i := range 24 {
			for j := range 24 {
				b.At(i, j).Lsh(b.At(i, j), uint(rise*j))
				if j >= i {
					mix.At(i, j).SetInt64(int64(max(0, 1+i-j)))
				}
			}
		}
		for _, m := range []*intmat.Matrix{b, b.Transpose()} {
			r := newReducer(m)
			u := newReducer(mix).form.M
			r.apply(dyadic.Mul(nil, u, u.Transpose()), nil)
			if r.byLifting() != finished {
				t.Errorf("%d bits a row: stuck", rise)
			}
			rounds := 0
			r.Progress = func(string, float64) { rounds++ }
			if !r.byPrecision(false) || rounds != 2 {
				t.Errorf("%d bits a row: %d stages, where one size reduction and its proof should do", rise, rounds)
			}
		}
	}
}

// The first rows' weights have a long common divisor, which only some later ones share.
func TestLiftingFinishesOnWeightsWithCommonFactors(t *testing.T) {
	s := gen.New(4)
	b, divisor := s.Knapsack(48, 60), s.Modulus(1200)
	for i := range b.Rows() {
		if weight := b.At(i, 0); weight.Mul(weight, divisor).Sign() != 0 && i > 6 && i%2 == 0 {
			weight.Add(weight, s.Modulus(1150))
		}
	}
	if newReducer(b).byLifting() != finished {
		t.Error("stuck")
	}
}

// With this seed, a step that let its transform grow past 2^26 lengthened the rows.
func TestHighRankStaysOnTheFirstRung(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	r := newReducer(gen.New(2).QAry(512, 256, big.NewInt(968665207)))
	r.track = false
	r.sortByLength()
	if r.liftAll() != finished || !r.sizeReduced || !r.accepted() {
		t.Error("one lift did not reduce the basis")
	}
}

func TestReducingAcrossAGapKeepsFormAndTransformInStep(t *testing.T) {
	const n, k = 40, 3
	s := gen.New(5)
	b := s.Uniform(n, 20)
	for i := k; i < n; i++ {
		for j := range n {
			b.At(i, j).Add(b.At(i, j), new(big.Int).Lsh(b.At(i%k, j), uint(500+i)))
		}
	}
	for _, gram := range []bool{false, true} {
		r := newReducer(b)
		if gram {
			r.form = gso.Form{M: dyadic.Gram(nil, r.form.M), Gram: true}
		}
		input := r.form
		if !r.reduceAcross(k, input.Scales(), startDepth(k)) || slices.Max(r.form.Scales()) > 30 {
			t.Errorf("Gram %v: the scales are %v", gram, r.form.Scales())
		}
		if !dyadic.Sub(nil, input.Transform(nil, r.transform, nil).M, r.form.M).IsZero() {
			t.Errorf("Gram %v: the transform does not give the vectors", gram)
		}
	}
}
