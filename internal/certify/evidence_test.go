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
	for trial := range 300 {
		n := 2 + rng.IntN(9)
		f := gso.Form{M: skewed(rng, n, 1+rng.IntN(1<<rng.IntN(8)))}
		if trial%2 == 0 {
			f = gso.Form{M: dyadic.Gram(nil, f.M), Gram: true}
		}
		truth, l := exact.NewGramSchmidt(nil, n, f.Products(nil)), newLadder(nil, f, 40+rng.IntN(13))
		for range 6 {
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
	if narrow < 1000 || wide < 1000 {
		t.Errorf("only %d narrow and %d wide intervals were tried", narrow, wide)
	}
}
