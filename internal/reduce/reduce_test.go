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
	"github.com/rooster-math/rooster/internal/linear"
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

// givesVectors reports whether the transform takes the input to the reducer's vectors.
func givesVectors(r *reducer, input gso.Form) bool {
	return dyadic.Sub(nil, dyadic.Mul(nil, r.transform, input.M), r.form.M).IsZero()
}

// keepsLattice is givesVectors for a transform of determinant ±1. The volume of a skew
// input would cost far more.
func keepsLattice(r *reducer, input gso.Form) bool {
	return givesVectors(r, input) && linear.IsOne(linear.NewSystem(nil, linear.FromDyadic(r.transform)).Volume(big.NewInt(1)))
}

func TestKeepsLatticeRefusesASublattice(t *testing.T) {
	r := newReducer(gen.New(1).Knapsack(3, 200))
	input := r.form
	if r.apply(dyadic.Powers([]int{0, 1, 0}), nil); keepsLattice(r, input) {
		t.Error("a doubled row passes")
	}
}

func TestSegmentsAloneReduce(t *testing.T) {
	s := gen.New(1)
	for _, b := range []*intmat.Matrix{s.Knapsack(3, 200), s.Knapsack(13, 300), s.QAry(24, 12, s.Prime(70))} {
		r := newReducer(b)
		input := r.form
		if !r.byPrecision(true) || certify.Check(nil, r.form, r.Goal) != nil {
			t.Errorf("rank %d is not reduced", b.Rows())
		}
		if !keepsLattice(r, input) {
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
	rises := []int{1, 3, 7, 15, 30, 45, 60, 200}
	if testing.Short() {
		rises = []int{1, 7, 30}
	}
	for _, rise := range rises {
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

func TestFewLongColumnsAreShortenedInStages(t *testing.T) {
	s := gen.New(6)
	const bits = 2400
	for name, c := range map[string]struct {
		rank, long, stages int
		weight             func(i int, w *big.Int)
	}{
		"one stage":    {32, 1, 1, nil},
		"two stages":   {70, 1, 2, nil},
		"two columns":  {48, 2, 1, nil},
		"zero weights": {70, 1, 2, func(i int, w *big.Int) { w.Mul(w, big.NewInt(int64(min(i%9, 1)))) }},
	} {
		b := s.Uniform(c.rank, 3)
		for i := range c.rank {
			for j := range c.long {
				if w := b.At(i, j).Set(s.Modulus(bits)); c.weight != nil {
					c.weight(i, w)
				}
			}
		}
		r := newReducer(b)
		input, ranks := r.form, r.stageRanks()
		if len(ranks) != c.stages {
			t.Fatalf("%s: ranks %v", name, ranks)
		}
		r.shortenFewColumns()
		// The weights' bits spread over the rows that have one, of the last stage.
		if got, most := r.form.M.MaxTop(), c.long*bits/(ranks[len(ranks)-1]-2)+16; got > most {
			t.Errorf("%s: %d bits are left, not %d", name, got, most)
		}
		if !keepsLattice(r, input) {
			t.Errorf("%s: the lattice has changed", name)
		}
	}
}

func TestPlantedShortVectorsNeedNoSecondRung(t *testing.T) {
	const n = 36
	s := gen.New(7)
	for _, c := range []struct{ short, gap int }{{1, 26}, {1, 45}, {4, 33}, {18, 40}, {18, 700}, {35, 90}} {
		b, long := s.Uniform(n, 4), s.Uniform(n, 4+c.gap)
		for i := c.short; i < n; i++ {
			for j := range n {
				b.At(i, j).Set(long.At(i, j))
			}
		}
		r := newReducer(b)
		input := r.form
		r.Progress = func(stage string, _ float64) {
			if stage == "refining" {
				t.Errorf("%+v: lifting did not suffice", c)
			}
		}
		if err := r.run(); err != nil || r.size.short != c.short || certify.Check(nil, r.form, r.Goal) != nil {
			t.Errorf("%+v: %+v, %v", c, r.size, err)
		}
		if !givesVectors(r, input) {
			t.Errorf("%+v: the transform does not give the vectors", c)
		}
	}
}

// Rows of all lengths up to that many bits, in no order.
func gradedRows(s *gen.Source, n, bits int) *intmat.Matrix {
	b := intmat.New(n, n)
	for i := range n {
		length := 10 + bits*(i*37%n)/n
		for _, x := range b.Row(i) {
			x.Sub(s.Bits(length), s.Bits(length))
		}
	}
	return b
}

// A window of the second would hold the whole rise, and the third takes several passes.
func TestModeratelyGradedRowsNeedNoSecondRung(t *testing.T) {
	for _, c := range []struct{ n, bits int }{{30, 45}, {200, 60}, {40, 180}} {
		if c.n > 100 && testing.Short() {
			continue
		}
		r := newReducer(gradedRows(gen.New(8), c.n, c.bits))
		input := r.form
		if r.byLifting() != finished || r.size.full || !r.proveLifted() || certify.Check(nil, r.form, r.Goal) != nil {
			t.Errorf("%+v: lifting and passes did not reduce the basis", c)
		}
		if !givesVectors(r, input) {
			t.Errorf("%+v: the transform does not give the vectors", c)
		}
	}
}

func TestAQuotientThatLiftingMissedIsMended(t *testing.T) {
	const n = 40
	r := newReducer(gen.New(9).Knapsack(n, 400))
	if r.byLifting() != finished || !r.size.full {
		t.Fatal("lifting did not finish")
	}
	want := r.form.M
	stray := dyadic.Assemble(n, want.Cols(), dyadic.Part{Row: n - 1, Matrix: want.RowRange(n-8, n-7)})
	if r.form.M = dyadic.Add(nil, want, stray); !r.proveLifted() || !dyadic.Sub(nil, r.form.M, want).IsZero() {
		t.Error("the last vector is not as it was")
	}
}

// The NTRU lattice has a short vector, and so has its dual.
func TestHighRankStaysOnTheFirstRung(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	for name, b := range map[string]*intmat.Matrix{
		"q-ary": gen.New(2).QAry(512, 256, big.NewInt(968665207)),
		"flat":  gen.New(1).QAry(520, 1, big.NewInt(779896)), // takes a second pass in a step
		"NTRU":  gen.New(1).NTRU(150, big.NewInt(1<<62+135)),
	} {
		r := newReducer(b)
		r.track = false
		volume := 0.0
		for i := range b.Rows() {
			volume += math.Log2(float64(b.At(i, i).Int64()))
		}
		if r.sortByLength(); r.liftAll() != finished || !r.completeSize() || !r.accepted() {
			t.Errorf("%s: one lift did not reduce the basis", name)
		}
		if math.Abs(log2Volume(r.form)-volume) > 0.6 {
			t.Errorf("%s: the lattice has changed", name)
		}
	}
}

func TestLargeTransformsAreAppliedInTurn(t *testing.T) {
	if testing.Short() {
		t.Skip("takes a second")
	}
	s := gen.New(5)
	b, _ := s.HiddenNumber(260, 4, s.Prime(384))
	r := newReducer(b)
	input := r.form
	if r.byLifting() != finished || !r.proveLifted() {
		t.Error("lifting did not reduce the basis")
	}
	if !givesVectors(r, input) {
		t.Error("the transform does not give the vectors")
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
