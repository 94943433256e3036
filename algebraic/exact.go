package algebraic

import (
	"cmp"
	"fmt"
	"math"
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/prime"
)

// maxBits limits the total length of an exact value. It is 80 million digits.
const maxBits = 1 << 28

// element is an element of a field in lowest terms, with den > 0.
type element struct {
	num integral
	den *big.Int
}

func (x element) isZero() bool { return len(x.num) == 0 }

func (x element) measure() (longest, total int64) {
	longest, total = measure(x.num)
	return max(longest, int64(x.den.BitLen())), total + int64(x.den.BitLen())
}

// exact is arithmetic in a field. It refuses values of more than limit bits.
type exact struct {
	*order
	limit int64
}

func newExact(t *par.Team, f *Field, limit int64) *exact { return &exact{newOrder(t, f), limit} }

// refuse reports a value of about 2^log2Bits bits.
func (a *exact) refuse(log2Bits float64) error {
	return fmt.Errorf("%w: exact arithmetic would meet a value of some 10^%.0f digits, and stops at %d million",
		ErrTooLarge, math.Log10(2)*log2Bits+math.Log10(math.Log10(2)), int(float64(a.limit)*math.Log10(2)/1e6))
}

// checked returns x, and an error if it is too long.
func (a *exact) checked(x element) (element, error) {
	if _, total := x.measure(); total > a.limit {
		return x, a.refuse(math.Log2(float64(total)))
	}
	return x, nil
}

// lowest returns num/den. Every prime that cancels must divide suspect.
func (a *exact) lowest(num integral, den, suspect *big.Int) element {
	g := a.content(num, suspect)
	if !isOne(g) && suspect != den {
		g = a.content(num, den)
	}
	if isOne(g) {
		return element{num, den}
	}
	return element{a.divide(num, g), quo(a.team, den, g)}
}

func (a *exact) integer(n *big.Int) element { return element{constant(n), one} }

func (a *exact) generator(level int) element {
	l := a.field.levels[level]
	return a.lowest(l.root, l.scale, l.scale)
}

func (a *exact) neg(x element) element { return element{a.order.neg(x.num), x.den} }

func (a *exact) add(x, y element) (element, error) {
	if x.den.Cmp(y.den) == 0 {
		return a.checked(a.lowest(a.order.add(x.num, y.num), x.den, x.den))
	}
	g := bigint.GCD(a.team, x.den, y.den)
	forX, forY := quo(a.team, y.den, g), quo(a.team, x.den, g)
	if err := cmp.Or(a.affords(x.num, constant(forX)), a.affords(y.num, constant(forY))); err != nil {
		return x, err
	}
	num := a.order.add(a.scale(x.num, forX), a.scale(y.num, forY))
	return a.checked(a.lowest(num, times(a.team, x.den, forX), g))
}

func (a *exact) mul(x, y element) (element, error) { return a.product(x, y, nil) }

// product returns x·y. The suspect is as for lowest, or nil if none is known.
func (a *exact) product(x, y element, suspect *big.Int) (element, error) {
	if err := a.affords(x.num, y.num); err != nil {
		return x, err
	}
	den := times(a.team, x.den, y.den)
	if suspect == nil {
		suspect = den
	}
	return a.checked(a.lowest(a.order.mul(x.num, y.num), den, suspect))
}

// affords refuses a product that would be far too long, before it takes the memory.
func (a *exact) affords(x, y integral) error {
	longestX, _ := measure(x)
	longestY, _ := measure(y)
	terms := min(int64(a.field.Degree()), countTerms(x)*countTerms(y))
	if bits := terms * (longestX + longestY); bits > 4*a.limit {
		return a.refuse(math.Log2(float64(bits)))
	}
	return nil
}

func countTerms(x integral) (n int64) {
	for _, a := range x {
		n += int64(a.Terms())
	}
	return n
}

// pow refuses early. The powers of a root of unity repeat. Those of any other
// x ≠ 0 grow in proportion to the exponent, so one that is much longer than x and
// the defining polynomials foretells the length of the last.
func (a *exact) pow(x element, n *big.Int) (element, error) {
	longest, _ := x.measure()
	steady := 8*(longest+a.field.longest) + 256
	if n.IsInt64() || x.isZero() {
		if y, err := a.powWatched(x, n, steady); err == nil {
			return y, nil
		}
	}
	if period := a.period(x); period != nil {
		n, steady = new(big.Int).Mod(n, period), math.MaxInt64
	}
	return a.powWatched(x, n, steady)
}

// powWatched forecasts from each power with a coefficient of over steady bits.
func (a *exact) powWatched(x element, n *big.Int, steady int64) (y element, err error) {
	if n.Sign() == 0 {
		return a.integer(one), nil
	}
	y = x
	for i := n.BitLen() - 2; i >= 0 && err == nil && !y.isZero(); i-- {
		if longest, total := y.measure(); longest > steady {
			if final := math.Log2(float64(total)) + float64(i+1); final > math.Log2(float64(a.limit)) {
				return y, a.refuse(final)
			}
		}
		if y, err = a.product(y, y, x.den); err == nil && n.Bit(i) == 1 {
			y, err = a.product(y, x, x.den)
		}
	}
	return y, err
}

// period returns some m > 0 with x^m = 1, or nil if x is no root of unity.
//
// In a field of degree d, the order of a root of unity is made of prime powers q
// for which φ(q) divides d. Their product is tried modulo a prime first.
func (a *exact) period(x element) *big.Int {
	d, m := a.field.Degree(), big.NewInt(1)
	for p := 2; p <= d+1; p++ {
		if d%(p-1) == 0 && prime.Is(uint64(p)) {
			for phi := p - 1; d%phi == 0; phi *= p {
				m.Mul(m, big.NewInt(int64(p)))
			}
		}
	}
	r := newQuotient(a.team, a.field, big.NewInt(1<<61-1))
	if !r.isZero(r.add(r.pow(r.reduce(x.num), m), r.neg(r.pow(r.integer(x.den), m)))) {
		return nil
	}
	y, err := a.powWatched(x, m, math.MaxInt64)
	if err != nil || !isOne(y.den) || a.field.levelOf(y.num) >= 0 || !isOne(constantOf(y.num)) {
		return nil
	}
	return m
}
