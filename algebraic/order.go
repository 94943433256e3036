package algebraic

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/zx"
)

// integral is an element of the order of a [Field], laid out as for [tower].
type integral = []zx.Poly

// Neither these nor any other stored integers are ever changed.
var zero, one = new(big.Int), big.NewInt(1)

func isOne(n *big.Int) bool { return n.IsInt64() && n.Int64() == 1 }

func times(t *par.Team, x, y *big.Int) *big.Int { return bigint.Mul(t, new(big.Int), x, y) }

func quo(t *par.Team, x, y *big.Int) *big.Int {
	q, _ := bigint.QuoRem(t, x, y)
	return q
}

func constant(n *big.Int) integral { return trim(integral{zx.Trim(zx.Poly{n})}) }

// constantOf returns the constant term of x.
func constantOf(x integral) *big.Int {
	if len(x) == 0 {
		return zero
	}
	return x[0].At(0)
}

// measure returns the bits of the longest coefficient of x and of all together.
func measure(x integral) (longest, total int64) {
	for _, a := range x {
		for _, c := range a {
			longest, total = max(longest, int64(c.BitLen())), total+int64(c.BitLen())
		}
	}
	return longest, total
}

// order is exact arithmetic in the order of a field. It is for one goroutine.
type order struct {
	tower[zx.Poly]
	field     *Field
	support   []int              // of the first polynomial, but for its leading term
	powerSums map[int][]integral // by level, once asked for
}

func newOrder(t *par.Team, f *Field) *order {
	o := &order{field: f, powerSums: map[int][]integral{}}
	o.tower = tower[zx.Poly]{team: t, addBase: zx.Add, negBase: zx.Poly.Neg, mulBase: o.mulModulo}
	for j, c := range f.monic[:f.monic.Degree()] {
		if c.Sign() != 0 {
			o.support = append(o.support, j)
		}
	}
	for _, l := range f.levels[1:] {
		o.stages = append(o.stages, stage[zx.Poly]{l.width, l.tail})
	}
	return o
}

func (o *order) integer(n *big.Int) integral         { return constant(n) }
func (o *order) root(level int) integral             { return o.field.levels[level].root }
func (o *order) pow(x integral, n *big.Int) integral { return power(o, x, n) }

// mulModulo returns a·b modulo the first polynomial.
func (o *order) mulModulo(a, b zx.Poly) zx.Poly {
	f, product := o.field.monic, zx.Mul(o.team, a, b)
	d := f.Degree()
	if len(product) <= d {
		return product
	}
	product = product.Clone()
	var term big.Int
	for k := len(product) - 1; k >= d; k-- {
		if product[k].Sign() == 0 {
			continue
		}
		o.team.Check()
		for _, j := range o.support {
			product[k-d+j].Sub(product[k-d+j], bigint.Mul(o.team, &term, product[k], f[j]))
		}
		*product[k] = big.Int{} // its memory is free
	}
	return zx.Trim(product[:d])
}

// scale returns n·x.
func (o *order) scale(x integral, n *big.Int) integral {
	if isOne(n) {
		return x
	}
	return each(x, func(a zx.Poly) zx.Poly { return zx.Scale(o.team, a, n) })
}

// divide returns x/n, where n divides every coefficient.
func (o *order) divide(x integral, n *big.Int) integral {
	if isOne(n) {
		return x
	}
	return each(x, func(a zx.Poly) zx.Poly {
		q, _ := zx.Divide(o.team, a, zx.Poly{n})
		return q
	})
}

// content returns the greatest common divisor of n > 0 and the coefficients of x.
func (o *order) content(x integral, n *big.Int) *big.Int {
	for _, a := range x {
		for _, c := range a {
			if isOne(n) {
				return n
			}
			n = bigint.GCD(o.team, n, c)
		}
	}
	return n
}

// trace returns the trace of x from the given level to the one below.
func (o *order) trace(x integral, level int) (sum integral) {
	sums, ok := o.powerSums[level]
	if !ok { // Newton's identities
		tail := o.field.levels[level].tail
		d := len(tail)
		sums = []integral{constant(big.NewInt(int64(d)))}
		for k := 1; k < d; k++ {
			s := o.scale(tail[d-k], big.NewInt(int64(k)))
			for j := 1; j < k; j++ {
				s = o.add(s, o.mul(tail[d-j], sums[k-j]))
			}
			sums = append(sums, o.neg(s))
		}
		o.powerSums[level] = sums
	}
	for k, c := range o.field.coefficients(x, level) {
		sum = o.add(sum, o.mul(c, sums[k]))
	}
	return sum
}

// characteristic returns the polynomial over Z whose roots are the conjugates of
// x, from the traces of its powers.
func (o *order) characteristic(x integral) zx.Poly {
	d := o.field.Degree()
	f, sums := zx.New(d+1), make([]*big.Int, d+1)
	f[d].SetInt64(1)
	for k, y := 1, constant(one); k <= d; k++ {
		y = o.mul(y, x)
		trace := y
		for level := len(o.field.levels) - 1; level >= 0; level-- {
			trace = o.trace(trace, level)
		}
		sums[k] = constantOf(trace)
		for j := range k {
			f[d-k].Sub(f[d-k], times(o.team, f[d-j], sums[k-j]))
		}
		f[d-k].Quo(f[d-k], big.NewInt(int64(k)))
	}
	return f
}

// primitive returns an element whose conjugates are distinct, and its
// characteristic polynomial. The defining polynomials must be squarefree.
//
// It tries the sums of (1 + w + … + w^i) times the i-th generator for w = 0, 1, ….
// Two conjugates differ by a nonzero polynomial in w, so only finitely many w fail.
func (o *order) primitive() (theta integral, f zx.Poly) {
	for w := int64(0); ; w++ {
		theta = nil
		weight := zero
		for _, l := range o.field.levels {
			weight = new(big.Int).Add(times(nil, weight, big.NewInt(w)), one)
			theta = o.add(theta, o.scale(l.root, weight))
		}
		if f = o.characteristic(theta); zx.GCDDegreeBound(o.team, f, f.Derivative()) == 0 {
			return theta, f
		}
	}
}
