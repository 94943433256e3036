package format

import (
	"errors"
	"math"
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/zx"
)

// ErrTooLarge reports well-formed input, such as 9^9^9^9, that is beyond a limit:
// a degree of [MaxDegree], 100,000 nested brackets (10,000 in a number), or 128 MiB
// of coefficients.
var ErrTooLarge = errors.New("too large")

// MaxDegree is the largest degree that [ParsePolynomial] accepts.
const MaxDegree = 1 << 22

// A few characters can denote more than any memory holds, so sizes are estimated
// before anything is computed.
const (
	maxDepth       = 100_000           // of nesting, which bounds the stack
	maxNumberDepth = 10_000            // where each level takes several KiB of it
	maxLooseTerms  = MaxDegree / 4 * 5 // of a sum, before like terms are collected
	maxValueWords  = 1 << 24           // of any one value: 128 MiB
	termWords      = 8                 // what a term costs beside its digits
)

// overLimit is the cause of an [ErrTooLarge].
type overLimit string

func (e overLimit) Error() string { return string(e) }

const (
	errDegreeLimit = overLimit("the degree is above the limit of 4194304")
	errSizeLimit   = overLimit("expanding this needs more than the limit of 128 MiB")
	errWorkLimit   = overLimit("the expression is too costly to expand; multiply it out first")
)

var bigZero, bigOne = new(big.Int), big.NewInt(1)

// expander does the arithmetic of one text within the limits.
type expander struct {
	team   *par.Team
	budget float64 // words of work that are left
	leaves []leaf  // unused ones
}

// quickBudget is the work that is tried for a text of the given length without a
// forecast: about a tenth of a second (BenchmarkExpand), and what reading it takes.
func quickBudget(length int) float64 { return 1<<19 + 8*float64(length) }

// fullBudget is the most work that a text of the given length may ask for.
func fullBudget(length int) float64 { return 1<<26 + 32*float64(length) }

// spend accounts for the work of computing so many words.
func (e *expander) spend(words float64) error {
	e.team.Check()
	if e.budget -= words; e.budget < 0 {
		return errWorkLimit
	}
	return nil
}

// charge accounts for a value with the given number of terms and bits in each.
func (e *expander) charge(terms, termBits float64) error {
	if terms*termBits/64 > maxValueWords {
		return errSizeLimit
	}
	return e.spend(terms * (termBits/64 + termWords))
}

// gcdCost is the work of a gcd of numbers with so many bits: a division, and then
// up to 40 products (BenchmarkExpand).
func gcdCost(a, b float64) float64 { return (max(a, b) + min(a, b)*min(40, min(a, b)/4096)) / 64 }

// negated returns −x in constant time, sharing its memory.
func negated(x *big.Int) *big.Int {
	z := new(big.Int).SetBits(x.Bits())
	if x.Sign() > 0 {
		z.Neg(z)
	}
	return z
}

// magnitude returns |k|, or a number beyond every limit that is still far from
// overflow.
func magnitude(k *big.Int) float64 {
	if k.BitLen() > 62 {
		return 1 << 62
	}
	return math.Abs(float64(k.Int64()))
}

// times returns x·y, which may be x or y itself. The caller charges for it.
func (e *expander) times(x, y *big.Int) *big.Int {
	switch {
	case x == bigOne || y.Sign() == 0:
		return y
	case y == bigOne || x.Sign() == 0:
		return x
	}
	return bigint.Mul(e.team, new(big.Int), x, y)
}

// quo returns x/y, where y divides x.
func (e *expander) quo(x, y *big.Int) *big.Int {
	q, _ := bigint.QuoRem(e.team, x, y)
	return q
}

// gcd returns the greatest common divisor of x and y.
func (e *expander) gcd(x, y *big.Int) (*big.Int, error) {
	if err := e.spend(termWords + gcdCost(float64(x.BitLen()), float64(y.BitLen()))); err != nil {
		return nil, err
	}
	return bigint.GCD(e.team, x, y), nil
}

// lcm returns the least common multiple of x, y > 0.
func (e *expander) lcm(x, y *big.Int) (*big.Int, error) {
	switch {
	case x == bigOne:
		return y, nil
	case y == bigOne || x == y || x.Cmp(y) == 0:
		return x, nil
	}
	g, err := e.gcd(x, y)
	if err != nil {
		return nil, err
	}
	return e.times(x, e.quo(y, g)), nil
}

// powInt returns x^|k|.
func (e *expander) powInt(x, k *big.Int) (*big.Int, error) {
	if x.CmpAbs(bigOne) <= 0 && k.Sign() != 0 {
		return zx.PowInt(e.team, x, 2-int(k.Bit(0))), nil
	}
	n := magnitude(k)
	if n == 0 {
		return bigOne, nil
	}
	if err := e.charge(1, n*log2(x)); err != nil {
		return nil, err
	}
	twos := x.TrailingZeroBits()
	power := zx.PowInt(e.team, new(big.Int).Rsh(x, twos), int(n))
	return power.Lsh(power, twos*uint(n)), nil
}

// powerOfTen returns 10^k as a fraction.
func (e *expander) powerOfTen(k *big.Int) (num, den *big.Int, err error) {
	power, err := e.powInt(big.NewInt(10), k)
	if k.Sign() < 0 {
		return bigOne, power, err
	}
	return power, bigOne, err
}

// log2 returns log₂|x| for x ≠ 0.
func log2(x *big.Int) float64 {
	shift := max(0, x.BitLen()-60)
	top := new(big.Int).Rsh(new(big.Int).SetBits(x.Bits()), uint(shift))
	return float64(shift) + math.Log2(float64(top.Int64()))
}

// power returns a^k for k ≥ 1 by repeated squaring.
func power[V any](a V, k *big.Int, mul func(a, b V) (V, error)) (result V, err error) {
	result = a
	for i := k.BitLen() - 2; i >= 0 && err == nil; i-- {
		if result, err = mul(result, result); err == nil && k.Bit(i) == 1 {
			result, err = mul(result, a)
		}
	}
	return result, err
}
