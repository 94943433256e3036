package algebraic

import (
	"fmt"
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/linear"
	"github.com/rooster-math/rooster/internal/zx"
)

// smallRoot lifts a signature at which a primitive element θ is mapped to s = 2^m.
//
// If f is the polynomial of θ, then s is a root of f modulo n = f(s). That is about
// s^d, so a polynomial in θ with coefficients well below s has a signature whose
// digits in base s are those coefficients. The modulus need not be prime.
type smallRoot struct {
	*exact
	program *program
	m       int

	theta integral  // nil if no change of basis is needed
	f     zx.Poly   // primitive
	roots []zx.Poly // each integral generator as a polynomial in θ, over den
	den   *big.Int
}

// maxTowerDegree limits the towers in which a primitive element is used.
const maxTowerDegree = 512

func newSmallRoot(a *exact, p *program) (*smallRoot, error) {
	field, d := a.field, a.field.Degree()
	l := &smallRoot{exact: a, program: p, m: 32, f: field.first, den: one}
	if d == 1 { // θ = 1 will do, and θ = 0 would not: no divisor 2 is a unit modulo s
		l.f = zx.FromInt64(-1, 1)
		for _, level := range field.levels {
			l.roots = append(l.roots, zx.Poly{constantOf(level.root)})
		}
		return l, nil
	}
	if len(field.levels) == 1 {
		l.roots = []zx.Poly{{zero, field.levels[0].scale}}
		return l, nil
	}
	if d > maxTowerDegree {
		return nil, fmt.Errorf("%w: a small root is for towers of degree up to %d", ErrTooLarge, maxTowerDegree)
	}
	l.theta, l.f = a.primitive()
	var powers, roots [][]*big.Int
	for x := constant(one); len(powers) < d; x = a.order.mul(x, l.theta) {
		powers = append(powers, field.flat(x))
	}
	for _, level := range field.levels {
		roots = append(roots, field.flat(level.root))
	}
	system := linear.NewSystem(a.team, linear.View(d, d, func(i, j int) *big.Int { return powers[i][j] }))
	solution, den := system.Solve(linear.View(len(roots), d, func(i, j int) *big.Int { return roots[i][j] }))
	for i := range roots {
		root := make(zx.Poly, d)
		for j := range root {
			root[j] = solution.At(i, j)
		}
		l.roots = append(l.roots, root)
	}
	l.den = den
	return l, nil
}

func (l *smallRoot) nextBits() int64 { return 2 * int64(l.m) * int64(l.f.Degree()) }

func (l *smallRoot) next() (*Polynomial, error) {
	l.m *= 2
	n := l.atRoot(l.f)
	r := l.where(n.Abs(n), l.den)
	if r == nil {
		return nil, nil
	}
	inverse := r.quo(one, r.integer(l.den))
	for _, root := range l.roots {
		r.roots = append(r.roots, r.mul(l.atRoot(root), inverse))
	}
	value := signature(l.team, l.field, l.program, r, nil)
	s := value.num
	if !value.whole {
		if r = l.where(r.n, value.den); r == nil {
			return nil, nil
		}
		s = r.quo(s, r.integer(value.den))
	}
	num, den := l.digits(r, s)
	if den == nil {
		return nil, nil
	}
	if l.theta != nil {
		num = l.unscaled(valueAt(l.order, num, l.theta))
	}
	return l.field.polynomial(l.team, l.field.names, num, den), nil
}

// atRoot returns f(s) for f ≠ 0.
func (l *smallRoot) atRoot(f zx.Poly) *big.Int {
	if len(f) == 1 {
		return copyOf(f[0])
	}
	half := len(f) / 2
	high := l.atRoot(f[half:])
	return high.Add(high.Lsh(high, uint(half*l.m)), l.atRoot(f[:half]))
}

// where returns the residues modulo the largest divisor of n where x is a unit, or
// nil if that is 1. Divisors mostly cost only a few small primes of n.
func (l *smallRoot) where(n, x *big.Int) *residues {
	if n.Sign() == 0 {
		return nil
	}
	for g := bigint.GCD(l.team, n, x); !isOne(g); g = bigint.GCD(l.team, n, times(l.team, g, g)) {
		n = quo(l.team, n, g)
	}
	if isOne(n) {
		return nil
	}
	return newResidues(l.team, n, nil)
}

// digits returns a short num and den with den·signature ≡ num(s), or a nil den.
//
// Since num(s) is far below n, den·signature/n is nearly an integer, so den shows
// in the leading bits. Any factor of den that divides num(s) is missed there, and
// shows later, in a digit that is a fraction modulo s.
func (l *smallRoot) digits(r *residues, signature *big.Int) (num zx.Poly, den *big.Int) {
	d := l.f.Degree()
	low := uint((d - 1) * l.m)
	if _, den = l.shortFraction(new(big.Int).Rsh(r.positive(signature), low), new(big.Int).Rsh(r.n, low)); den == nil {
		return nil, nil
	}
	rest := centred(r.positive(r.mul(signature, den)), r.n)
	s := new(big.Int).Lsh(one, uint(l.m))
	mask := new(big.Int).Sub(s, one)
	for range d {
		l.team.Check()
		digit, b := l.shortFraction(new(big.Int).And(rest, mask), s)
		if b == nil {
			return nil, nil
		}
		if !isOne(b) {
			rest, den = times(l.team, rest, b), times(l.team, den, b)
			for i := range num {
				num[i] = times(l.team, num[i], b)
			}
		}
		num, rest = append(num, digit), new(big.Int).Sub(rest, digit)
		rest.Rsh(rest, uint(l.m))
	}
	if rest.Sign() != 0 {
		return nil, nil
	}
	return num, den
}

// shortFraction returns a/b ≡ x mod m with |a|·b well below m, or a nil b. The
// margin grows with m, so that in the end no true fraction passes for an integer.
func (l *smallRoot) shortFraction(x, m *big.Int) (a, b *big.Int) {
	room := m.BitLen() - m.BitLen()/8 - 4
	if room <= 0 {
		return nil, nil
	}
	if a = centred(x, m); a.BitLen() < room {
		return a, one
	}
	if a, b = bigint.Fraction(l.team, x, m); b.Sign() == 0 || a.BitLen()+b.BitLen() >= room {
		return nil, nil
	}
	return a, b
}

// centred returns the residue of least size, for 0 ≤ x ≤ m.
func centred(x, m *big.Int) *big.Int {
	if below := new(big.Int).Sub(x, m); below.CmpAbs(x) < 0 {
		return below
	}
	return x
}
