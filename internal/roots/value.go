package roots

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/zx"
)

// value returns f(num/2^scale) as y/2^yScale, with a relative error below
// 2^-accuracy. So for accuracy ≥ 1 its sign is right, even if it is zero. The
// value is expected to be near 2^-small; a smaller one takes longer.
func value(t *par.Team, f zx.Poly, num *big.Int, scale, small, accuracy int) (y *big.Int, yScale int) {
	if scale < 0 {
		num, scale = shift(num, -scale), 0
	}
	n := f.Degree()
	// The bound of fixedValue, with ‖f‖₁ ≤ (n+1)·2^Bits.
	noise := f.Bits() + 2*bits.Len(uint(n+1)) + 2 + n*max(0, num.BitLen()-scale)
	exact := int64(n) * int64(scale)
	for p := noise + max(0, small) + accuracy + 64; ; p *= 2 {
		if int64(p) >= exact {
			return fixedValue(t, f, num, scale, int(exact)), int(exact)
		}
		if y = fixedValue(t, f, num, scale, p); y.BitLen() > noise+accuracy+1 {
			return y, p
		}
	}
}

// fixedValue returns 2^p·f(x) for x = num/2^scale, exactly if p ≥ n·scale, where
// n is the degree. It takes about 2√n long products (Paterson and Stockmeyer).
//
// Let B = max(1, |x|). Powers are rounded toward zero, so x^i is at most B^i
// in size and wrong by at most (2i−1)·B^i units. Each term of f therefore meets
// errors of at most 2n·|f_i|·B^n, and each of at most n further roundings grows
// to at most B^n. The sum is below 4n·‖f‖₁·B^n.
func fixedValue(t *par.Team, f zx.Poly, num *big.Int, scale, p int) *big.Int {
	n := f.Degree()
	k := max(1, min(n, int(math.Sqrt(float64(n)))+1))
	// powers[i] is x^i at the scale at(i), which spares products the trailing zeros.
	at := func(i int) int { return int(min(int64(p), int64(i)*int64(scale))) }
	powers := make([]*big.Int, k+1)
	powers[0], powers[1] = one, truncate(num, scale-at(1))
	var power func(i int) *big.Int
	power = func(i int) *big.Int {
		if powers[i] == nil {
			a, b := i/2, i-i/2
			powers[i] = truncate(bigint.Mul(t, new(big.Int), power(a), power(b)), at(a)+at(b)-at(i))
		}
		return powers[i]
	}
	sum, top := new(big.Int), n/k*k
	var term big.Int
	for base := top; base >= 0; base -= k {
		t.Check()
		// The sum is now that of the terms from base on, over x^base, at this scale.
		s := at(n - base)
		if base < top {
			sum = truncate(bigint.Mul(t, sum, sum, power(k)), at(n-base-k)+at(k)-s)
		}
		for i, c := range f[base:min(n+1, base+k)] {
			if c.Sign() != 0 {
				sum.Add(sum, term.Lsh(bigint.Mul(t, &term, c, power(i)), uint(s-at(i))))
			}
		}
	}
	return shift(sum, p-at(n))
}

// truncate returns x/2^k, rounded toward zero, for k ≥ 0. It may return x.
func truncate(x *big.Int, k int) *big.Int {
	if k == 0 {
		return x
	}
	z := new(big.Int).Rsh(new(big.Int).SetBits(x.Bits()), uint(k))
	if x.Sign() < 0 {
		z.Neg(z)
	}
	return z
}

// shift returns ⌊x·2^k⌋ as a new number.
func shift(x *big.Int, k int) *big.Int {
	if k < 0 {
		return new(big.Int).Rsh(x, uint(-k))
	}
	return new(big.Int).Lsh(x, uint(k))
}
