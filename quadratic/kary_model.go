package quadratic

// A step needs only an element's residues and its leading digits. So a round of
// steps works on word-sized models, as in Lehmer's gcd, and the long numbers are
// touched once a round.

// Bounds that rule out overflow. A step starts from coordinates of at most 2^49 and
// has k + 2|l| < 2^6. As |w| and |π| are below 7 in every table, the coordinates
// then stay below 2^62, even when they are multiplied by π̄.
const (
	maxModulus    = 1 << 48
	maxCoordinate = 1 << 49
)

// model stands for the element low + u·X + v·Y, where the round started from
// modulus·X + x₀ and modulus·Y + y₀. Modulo a prime that divides u and v, the
// element is low. These words are exact; value only guides the choice of steps.
type model struct {
	low, u, v word[int64]
	depth     depths        // each small prime divides u and v at least this often
	value     word[float64] // about the element, over a power of two
}

// length returns a multiple of |x|² + |x̄|².
func (t *karyTable) length(x word[float64]) float64 {
	trace, delta := 2*x.a+float64(t.t)*x.b, float64(t.discriminant())
	return trace*trace + max(delta, -delta)*x.b*x.b
}

// strip divides m by small primes, and adds how often to counts. It reports whether
// none is left: if not, the residues have run out, or m is zero.
func (t *karyTable) strip(m *model, counts *[maxSmallPrimes]int) (clean bool) {
	clean = true
	for i := range t.primes {
		s := &t.primes[i]
		for ; m.depth[i] > 0 && s.divides(m.low); m.depth[i]-- {
			for _, x := range [...]*word[int64]{&m.low, &m.u, &m.v} {
				z := times(t.Ring, *x, s.cofactor)
				*x = word[int64]{z.a / s.divisor, z.b / s.divisor}
			}
			m.value = times(t.Ring, m.value, s.inverse)
			counts[i]++
		}
		clean = clean && m.depth[i] > 0
	}
	return clean
}

// step replaces x by the k·x + l·y that is shortest once its π is divided out.
// Both must be clean. Then k is coprime to y, so the gcd stays the same.
func (t *karyTable) step(x, y *model) {
	var best pair
	var least float64
	for i := range t.primes {
		s := &t.primes[i]
		if s.pairs == nil {
			break
		}
		a, b := times(t.Ring, x.value, s.inverse), times(t.Ring, y.value, s.inverse)
		for _, c := range s.pairs[s.residue(x.low)][s.residue(y.low)] {
			if length := t.length(combine(t.Ring, float64(c.k), a, floats(c.l), b)); best.k == 0 || length < least {
				best, least = c, length
			}
		}
	}
	x.low = combine(t.Ring, best.k, x.low, best.l, y.low)
	x.u = combine(t.Ring, best.k, x.u, best.l, y.u)
	x.v = combine(t.Ring, best.k, x.v, best.l, y.v)
	x.value = combine(t.Ring, float64(best.k), x.value, floats(best.l), y.value)
	for i := range t.primes {
		x.depth[i] = min(x.depth[i], y.depth[i])
	}
}

// fits reports whether another step is safe from overflow.
func (m *model) fits() bool {
	for _, x := range [...]word[int64]{m.low, m.u, m.v} {
		if max(x.a, -x.a, x.b, -x.b) > maxCoordinate {
			return false
		}
	}
	return true
}

// steps works on two clean models for as long as they last. Each step lowers the
// sum of the depths, so that is a bounded number. One of the two stays clean.
func (t *karyTable) steps(m *[2]model) {
	var counts [maxSmallPrimes]int
	for x, y := &m[0], &m[1]; x.fits() && y.fits(); {
		if t.length(x.value) < t.length(y.value) {
			x, y = y, x
		}
		if t.step(x, y); !t.strip(x, &counts) {
			return
		}
	}
}
