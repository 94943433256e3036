package roots

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/zx"
)

// gaussian is the number re + im·i. Its methods return new values.
type gaussian struct{ re, im *big.Int }

func (z gaussian) mul(t *par.Team, w gaussian) gaussian {
	re, im := bigint.Mul(t, new(big.Int), z.re, w.re), bigint.Mul(t, new(big.Int), z.re, w.im)
	return gaussian{re.Sub(re, bigint.Mul(t, new(big.Int), z.im, w.im)), im.Add(im, bigint.Mul(t, new(big.Int), z.im, w.re))}
}

func (z gaussian) sub(w gaussian) gaussian {
	return gaussian{new(big.Int).Sub(z.re, w.re), new(big.Int).Sub(z.im, w.im)}
}

// quo returns z/w, each part within 1.
func (z gaussian) quo(t *par.Team, w gaussian) gaussian {
	z, norm := z.mul(t, gaussian{w.re, new(big.Int).Neg(w.im)}), w.norm(t)
	re, _ := bigint.QuoRem(t, z.re, norm)
	im, _ := bigint.QuoRem(t, z.im, norm)
	return gaussian{re, im}
}

// shift returns z·2^k, each part rounded down.
func (z gaussian) shift(k int) gaussian {
	return gaussian{shift(z.re, k), shift(z.im, k)}
}

func (z gaussian) norm(t *par.Team) *big.Int {
	n := bigint.Mul(t, new(big.Int), z.re, z.re)
	return n.Add(n, bigint.Mul(t, new(big.Int), z.im, z.im))
}

// bits returns b with |z| < 2^(b+1/2), and 2^(b-1) ≤ |z| unless z = 0.
func (z gaussian) bits() int { return max(z.re.BitLen(), z.im.BitLen()) }

// value returns f(z/2^scale)·2^(deg f·max(scale, 0)) exactly.
func (z gaussian) value(t *par.Team, f zx.Poly, scale int) gaussian {
	if scale < 0 {
		z, scale = z.shift(-scale), 0
	}
	sum := gaussian{new(big.Int), new(big.Int)}
	var term big.Int
	for i := f.Degree(); i >= 0; i-- {
		t.Check()
		sum = sum.mul(t, z)
		sum.re.Add(sum.re, term.Lsh(f[i], uint(scale*(f.Degree()-i))))
	}
	return sum
}
