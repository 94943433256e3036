package roots

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/zx"
)

// Disc is the set of complex numbers within 2^-Accuracy of (Re + Im·i)/2^Scale,
// with Scale ≥ 0.
type Disc struct {
	Re, Im          *big.Int
	Scale, Accuracy int
}

// Disc returns a disc that holds the root of v. Its accuracy is v.Scale, or
// the given one if v is exact.
func (v Interval) Disc(accuracy int) Disc {
	if !v.Exact {
		accuracy = v.Scale
	}
	scale := max(v.Scale, 0)
	return Disc{new(big.Int).Lsh(v.Num, uint(scale-v.Scale)), new(big.Int), scale, accuracy}
}

// Complex returns a disc of at least the given accuracy that holds a root of
// the squarefree, nonconstant f. If near is not nil the search starts at its
// centre, so that a disc can be refined.
//
// It descends on |f| along Newton's direction. That reaches a root from all
// starting points but those on finitely many curves, so it starts afresh, at
// another angle and with more patience, whenever it stalls.
func Complex(t *par.Team, f zx.Poly, accuracy int, near *Disc) Disc {
	const startScale = 16
	for attempt := 1; ; attempt++ {
		sin, cos := math.Sincos(float64(attempt))
		z := gaussian{big.NewInt(int64(cos * (1 << startScale))), big.NewInt(int64(sin * (1 << startScale)))}
		z, scale := z.shift(f.RootBits()), startScale
		if near != nil && attempt == 1 {
			z, scale = gaussian{near.Re, near.Im}, near.Scale
		}
		if d, ok := descend(t, f, z, scale, accuracy, attempt*(100+4*f.Degree()+f.Bits())); ok {
			return d
		}
	}
}

// descend takes up to the given number of damped Newton steps from z/2^scale.
func descend(t *par.Team, f zx.Poly, z gaussian, scale, accuracy, steps int) (Disc, bool) {
	const guard = 24 // bits of a step that are kept, at the least
	n, df := f.Degree(), f.Derivative()
	for range steps {
		y, slope := z.value(t, f, scale), z.value(t, df, scale)
		if y.bits() == 0 {
			return Disc{z.re, z.im, scale, accuracy}, true
		}
		if slope.bits() == 0 {
			break
		}
		// The step f/f′ is below 2^-small. As f′/f is the sum of 1/(z - root)
		// over the n roots, one of them is within n times the step.
		small := scale + slope.bits() - y.bits() - 2
		if proved := small - bits.Len(uint(n)); proved >= accuracy {
			return Disc{z.re, z.im, scale, proved}, true
		}
		// Close to a root a step doubles the number of correct digits.
		finer := max(0, min(max(small, 2*small), max(small, accuracy))+guard+bits.Len(uint(n)), scale)
		step := y.shift(finer-scale).quo(t, slope)
		size := y.shift(n * (finer - scale)).norm(t)
		z, scale = z.shift(finer-scale), finer
		next, ok := lineSearch(t, f, z, step, scale, size)
		if !ok {
			break
		}
		z = next
	}
	return Disc{}, false
}

// lineSearch returns z minus a multiple of step that makes the norm of f smaller
// than size.
//
// Longer steps cross the approach to a cluster of roots quickly. They are no
// whole multiples, which would land on its centre, where f′ may vanish.
func lineSearch(t *par.Team, f zx.Poly, z, step gaussian, scale int, size *big.Int) (gaussian, bool) {
	var best gaussian
	improves := func(k int) bool {
		w := z.sub(step.shift(k))
		if k > 0 {
			w = z.sub(step.shift(k).sub(step.shift(-1)))
		}
		s := w.value(t, f, scale).norm(t)
		if s.Cmp(size) >= 0 {
			return false
		}
		best, size = w, s
		return true
	}
	if improves(0) {
		for k := 1; 1<<k <= f.Degree() && improves(k); {
			k++
		}
		return best, true
	}
	for k := 1; k < step.bits(); k++ {
		if improves(-k) {
			return best, true
		}
	}
	return z, false
}

// PowerAccuracy returns the accuracy that a disc needs for [Disc.Powers], if
// its points are below 2^size in absolute value.
//
// For z and α in the disc, |z^i - α^i| ≤ i·2^(size·(i-1))·|z - α|, which this
// keeps below 2^-(scale+1).
func PowerAccuracy(size, m, scale int) int {
	return scale + 1 + max(size, 0)*m + bits.Len(uint(m))
}

// Powers returns integers within 1 of the real and imaginary parts of
// 2^scale·α^i, for 0 ≤ i ≤ m and every α in d. The disc must be as accurate as
// [PowerAccuracy] demands.
func (d Disc) Powers(t *par.Team, m, scale int) (re, im []*big.Int) {
	power := gaussian{one, new(big.Int)}
	for i := range m + 1 {
		t.Check()
		twice := power.shift(scale + 1 - i*d.Scale)
		nearest := gaussian{twice.re.Add(twice.re, one), twice.im.Add(twice.im, one)}.shift(-1)
		re, im = append(re, nearest.re), append(im, nearest.im)
		power = power.mul(t, gaussian{d.Re, d.Im})
	}
	return re, im
}

// Size returns b ≥ 0 such that every point of d is below 2^b in absolute value.
func (d Disc) Size() int {
	return max(0, gaussian{d.Re, d.Im}.bits()+1-d.Scale, -d.Accuracy) + 1
}

// String returns the centre of d to twelve digits.
func (d Disc) String() string {
	part := func(x *big.Int) *big.Float {
		z := new(big.Float).SetPrec(64).SetInt(x)
		return z.SetMantExp(z, -d.Scale)
	}
	if d.Im.BitLen() <= max(0, d.Scale-d.Accuracy) {
		return fmt.Sprintf("%.12g", part(d.Re))
	}
	return fmt.Sprintf("%.12g%+.12g*i", part(d.Re), part(d.Im))
}
