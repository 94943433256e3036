package certify

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/exact"
	"github.com/rooster-math/rooster/internal/gso"
)

// skewed returns a rotated triangular basis with modest μ, and with lengths that
// wander by up to step bits at a time. That reaches every degree of conditioning.
func skewed(rng *rand.Rand, n, step int) dyadic.Matrix {
	l, rotation := make([]*big.Int, n*n), make([]*big.Int, n*n)
	for j, bits := 0, n*step; j < n; j, bits = j+1, bits+rng.IntN(2*step+1)-step {
		for i := range n {
			x := new(big.Int)
			if i > j {
				x.SetInt64(rng.Int64N(1<<40) - 1<<39)
			} else if i == j {
				x.SetInt64(1<<40 + rng.Int64N(1<<30))
			}
			l[i*n+j] = x.Lsh(x, uint(bits))
		}
	}
	// A reflection, times the squared length of its vector, is an integer matrix.
	v, norm := rng.Perm(n+1), 0
	for _, x := range v[:n] {
		norm += x * x
	}
	for k := range rotation {
		rotation[k] = big.NewInt(int64(-2 * v[k/n] * v[k%n]))
		if k/n == k%n {
			rotation[k].Add(rotation[k], big.NewInt(int64(norm)))
		}
	}
	from := func(entries []*big.Int) dyadic.Matrix {
		return dyadic.FromInts(n, n, func(i, j int) *big.Int { return entries[i*n+j] })
	}
	return dyadic.Mul(nil, from(l), from(rotation))
}

func TestIntervalsHoldTheTruthOnEveryRung(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	narrow, wide := 0, 0
	holds := func(x interval, truth float64) bool {
		if x.radius < 1e-9 {
			narrow++
		} else if x.radius < 1 {
			wide++
		}
		return !(math.Abs(x.mid-truth) > x.radius)
	}
	trials := 300
	if testing.Short() {
		trials = 90
	}
	for trial := range trials {
		n := 2 + rng.IntN(9)
		f := gso.Form{M: skewed(rng, n, 1+rng.IntN(1<<rng.IntN(8)))}
		if trial%2 == 0 {
			f = gso.Form{M: dyadic.Gram(nil, f.M), Gram: true}
		}
		truth, l := exact.NewGramSchmidt(nil, n, f.Products(nil)), newLadder(nil, f, 40+rng.IntN(13))
		for range 7 {
			e := l.next()
			for i := 1; i < n; i++ {
				mu, prefix := interval{}, 0.0
				for j := range i {
					if mu, prefix = e.coefficient(i, j, prefix); !holds(mu, truth.RoughMu(i, j)) {
						t.Fatalf("trial %d, %d bits: μ[%d][%d] is %g, not in %+v", trial, l.precision, i, j, truth.RoughMu(i, j), mu)
					}
				}
				if met := truth.RoughDelta(i); met < 2 && !holds(e.lovasz(i, mu), met) {
					t.Fatalf("trial %d, %d bits: pair %d meets %g, not %+v", trial, l.precision, i, met, e.lovasz(i, mu))
				}
			}
		}
	}
	if 3*narrow < 10*trials || 3*wide < 10*trials {
		t.Errorf("only %d narrow and %d wide intervals were tried", narrow, wide)
	}
}

// A rough X lets the second order show, and a low precision the truncations.
func TestTheSecondOrderHoldsTheTruth(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	gained, nearest := 0, 0.0
	for trial := range 400 {
		n := 2 + rng.IntN(9)
		f := gso.Form{M: skewed(rng, n, 1+rng.IntN(30))}
		truth, l := exact.NewGramSchmidt(nil, n, f.Products(nil)), newLadder(nil, f, 64)
		if l.next(); !l.canWhiten() || l.next() == nil {
			continue
		}
		l.x.absorb(4 + rng.IntN(20))
		coarse := 8 + rng.IntN(100)
		e := l.exactEvidence(coarse, coarse+rng.IntN(2)*rng.IntN(60))
		for i := 1; i < n && e != nil; i++ {
			mu, prefix := interval{}, 0.0
			for j := range i {
				mu, prefix = e.coefficient(i, j, prefix)
				if nearest = max(nearest, math.Abs(mu.mid-truth.RoughMu(i, j))/mu.radius); nearest > 1 {
					t.Fatalf("trial %d: μ[%d][%d] is %g, not in %+v", trial, i, j, truth.RoughMu(i, j), mu)
				}
				if e.holds(j) && e.leak[j] < e.rho[j]/64 {
					gained++
				}
			}
		}
	}
	if gained < 1000 || nearest < 0.1 {
		t.Errorf("%d intervals gained, and no error was above %g of a radius", gained, nearest)
	}
}

// wandering returns a rotated triangular basis whose entries fit a word, and the
// triangle, from which μ and the lengths can be read off.
func wandering(rng *rand.Rand, n, cols int) (dyadic.Matrix, [][]int64) {
	l := make([][]int64, n)
	for i := range l {
		l[i] = make([]int64, cols)
		l[i][i] = (1<<20 + rng.Int64N(1<<20)) << (8 - 8*i/n + i%5*rng.IntN(2))
		for j := range i {
			l[i][j] = rng.Int64N(l[j][j]) - l[j][j]/2
		}
	}
	v, norm := make([]int64, cols), int64(0)
	for j := range v {
		v[j] = rng.Int64N(9) - 4
		norm += v[j] * v[j]
	}
	dots := make([]int64, n)
	for i, row := range l {
		for j, x := range row {
			dots[i] += x * v[j]
		}
	}
	return dyadic.FromInts(n, cols, func(i, j int) *big.Int { return big.NewInt(norm*l[i][j] - 2*dots[i]*v[j]) }), l
}

// At this size the basis is packed, and the exact products come in several blocks.
func TestIntervalsHoldTheTruthInBlocks(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs a rank above 300")
	}
	const n = 320
	for lo, hi := range dyadic.Blocks(n, n) {
		if hi-lo == n {
			t.Fatal("there is only one block")
		}
	}
	b, triangle := wandering(rand.New(rand.NewPCG(3, 4)), n, n+5)
	quotient := func(i, j int) float64 { return float64(triangle[i][j]) / float64(triangle[j][j]) }
	l := newLadder(nil, gso.Form{M: b}, 160)
	defer l.release()
	for _, rung := range []struct {
		precision int
		widest    float64
	}{{floatsOnce, math.Inf(1)}, {floatsTwice, 1e-6}, {exactProducts, 1e-5}, {narrowProducts, 1e-10}, {160, 1e-10}} {
		e, widest := l.next(), 0.0
		if e == nil || l.precision != rung.precision {
			t.Fatalf("rung %d is missing", rung.precision)
		}
		check := func(what string, i, j int, x interval, truth float64) {
			if widest = max(widest, x.radius); math.Abs(x.mid-truth) > x.radius {
				t.Fatalf("rung %d: %s at %d, %d is %g, not in %+v", rung.precision, what, i, j, truth, x)
			}
		}
		for i := 1; i < n; i++ {
			mu, prefix := interval{}, 0.0
			for j := range i {
				mu, prefix = e.coefficient(i, j, prefix)
				check("μ", i, j, mu, quotient(i, j))
			}
			ratio := float64(triangle[i][i]) / float64(triangle[i-1][i-1])
			if met := ratio*ratio + math.Pow(quotient(i, i-1), 2); met < 2 {
				check("δ", i, i-1, e.lovasz(i, mu), met)
			}
		}
		if !(widest <= rung.widest) {
			t.Errorf("rung %d: an interval has the radius %g", rung.precision, widest)
		}
	}
}
