package quadratic

import (
	"slices"

	"github.com/rooster-math/rooster/internal/prime"
)

// karyPrime returns the p = π·π̄ for which a step makes a multiple of π or π̄, or 0
// if the k-ary method is not offered in the ring.
//
// Small ones are best. A larger or a further one saves steps, but
// uses up a round's residues sooner, and costs time (BenchmarkKAryPrimes).
func karyPrime(d int64) int64 {
	switch d {
	case -1, -7:
		return 2
	case -2, -3, -11:
		return 3
	case -19, -43, -67, -163:
		return (1 - d) / 4 // the norm of w
	}
	return 0
}

// word is an element a + b·w with coordinates in machine words.
type word[T int64 | float64] struct{ a, b T }

func times[T int64 | float64](r *Ring, x, y word[T]) word[T] {
	bb := x.b * y.b
	return word[T]{x.a*y.a + T(r.n)*bb, x.a*y.b + x.b*y.a + T(r.t)*bb}
}

// combine returns k·x + l·y.
func combine[T int64 | float64](r *Ring, k T, x, l, y word[T]) word[T] {
	y = times(r, l, y)
	return word[T]{k*x.a + y.a, k*x.b + y.b}
}

func floats(x word[int64]) word[float64] { return word[float64]{float64(x.a), float64(x.b)} }

// smallPrime is a prime element π that the k-ary method strips.
type smallPrime struct {
	element word[int64]
	p       int64 // the rational prime that π divides
	inert   bool  // π = p
	root    int64 // unless inert, w ≡ root mod π
	// 1/π = cofactor/divisor, where divisor = ±p.
	cofactor word[int64]
	divisor  int64
	inverse  word[float64]
	// pairs is nil unless p is a modulus. For x ≡ i and y ≡ j, pairs[i][j] lists
	// combinations k·x + l·y that π divides.
	pairs [][][]pair
}

// pair has k ≤ √p, so only small primes divide k. l is an integer times a unit.
type pair struct {
	k int64
	l word[int64]
}

// residue returns x mod π in [0, p), for π that is not inert.
func (s *smallPrime) residue(x word[int64]) int64 {
	z := (x.a + x.b*s.root) % s.p
	return z + z>>63&s.p
}

func (s *smallPrime) divides(x word[int64]) bool {
	if s.inert {
		return x.a%s.p == 0 && x.b%s.p == 0
	}
	return s.residue(x) == 0
}

// maxSmallPrimes is more than any table has.
const maxSmallPrimes = 16

// depths holds an exponent for each small prime.
type depths [maxSmallPrimes]int8

// karyTable is what the k-ary method knows about a ring.
type karyTable struct {
	*Ring
	primes []smallPrime // first those over the moduli
	// modulus is a product of powers of the rational primes, at most maxModulus.
	// depth says how often each small prime divides it.
	modulus int64
	depth   depths
}

// newKaryTable needs a ring with unique factorisation, and as moduli rising primes
// below 49 that are not inert. Steps choose among the primes over all of them.
func newKaryTable(r *Ring, moduli ...int64) *karyTable {
	t := &karyTable{Ring: r, modulus: 1}
	rational := slices.Clone(moduli)
	for p := int64(2); p*p <= moduli[len(moduli)-1]; p++ {
		if prime.Is(uint64(p)) && !slices.Contains(moduli, p) {
			rational = append(rational, p)
		}
	}
	for i, p := range rational {
		for _, s := range r.primesOver(p) {
			if i < len(moduli) {
				s.pairs = r.pairsFor(&s)
			}
			t.primes = append(t.primes, s)
		}
	}
	// Primes that only turn up by chance get a few bits each, and moduli the rest.
	for _, p := range rational[len(moduli):] {
		for power := int64(1); power < 16; power *= p {
			t.deepen(p)
		}
	}
	for i := 0; t.modulus*moduli[i] <= maxModulus; i = (i + 1) % len(moduli) {
		t.deepen(moduli[i])
	}
	return t
}

// deepen multiplies the modulus by p.
func (t *karyTable) deepen(p int64) {
	t.modulus *= p
	for i, s := range t.primes {
		if s.p == p {
			if t.depth[i]++; t.discriminant()%p == 0 { // p is π² times a unit
				t.depth[i]++
			}
		}
	}
}

// primesOver returns the prime factors of p, each once.
func (r *Ring) primesOver(p int64) (primes []smallPrime) {
	for root := range p {
		if (root*root-r.t*root-r.n)%p != 0 {
			continue
		}
		// π generates the ideal (p, w − root).
		c := arithmetic{Ring: r}
		g, _ := c.generator(c.hermite(element(p, 0), element(-root, 1), element(p, 0).A))
		s := smallPrime{element: word[int64]{g.A.Int64(), g.B.Int64()}, p: p, root: root, divisor: c.norm(g).Int64()}
		s.cofactor = word[int64]{s.element.a + r.t*s.element.b, -s.element.b}
		primes = append(primes, s)
	}
	if primes == nil {
		primes = []smallPrime{{element: word[int64]{p, 0}, p: p, inert: true, cofactor: word[int64]{1, 0}, divisor: p}}
	}
	for i, s := range primes {
		primes[i].inverse = word[float64]{float64(s.cofactor.a) / float64(s.divisor), float64(s.cofactor.b) / float64(s.divisor)}
	}
	return primes
}

// pairsFor lists the pairs with k, |l| ≤ √p, of which every residue has one, and
// those with k = 1 and |l| < p/2, which are best when x is much the larger.
// Roots of unity multiply l, so that associates always cancel.
func (r *Ring) pairsFor(s *smallPrime) [][][]pair {
	units := []word[int64]{{1, 0}} // up to sign
	switch r.d {
	case -1:
		units = append(units, word[int64]{0, 1})
	case -3:
		units = append(units, word[int64]{0, 1}, word[int64]{-1, 1})
	}
	byRatio := make([][]pair, s.p)
	for ratio := range s.p {
		for k := int64(1); k*k < s.p; k++ {
			for l := -s.p / 2; l <= s.p/2; l++ {
				for _, unit := range units {
					c := pair{k, word[int64]{l * unit.a, l * unit.b}}
					if (k == 1 || l*l < s.p) && s.divides(word[int64]{k*ratio + c.l.a, c.l.b}) {
						byRatio[ratio] = append(byRatio[ratio], c)
					}
				}
			}
		}
	}
	pairs := make([][][]pair, s.p)
	for i := range pairs {
		pairs[i] = make([][]pair, s.p)
	}
	for ratio := range s.p {
		for j := range s.p {
			pairs[ratio*j%s.p][j] = byRatio[ratio]
		}
	}
	return pairs
}
