package relation

import (
	"math"

	"github.com/rooster-math/rooster/internal/relate"
)

// This file decides whether the digits support a candidate. All amounts are in bits.

// margin returns how much must be to spare from an input of the given length. Short
// inputs could support nothing under the margin that long ones easily afford.
func margin(bits float64) float64 {
	return min(4*bitsPerDigit+max(bits, 0)/8, 8*bitsPerDigit)
}

// vectorCost returns log₂ of a bound on the number of pairs ±m of vectors that are
// as simple as the one whose entries have the given sizes. It is the lesser of two
// counts: of those with no larger entry, and of those with as many zeros and no
// larger product of the other entries.
func vectorCost(sizes []float64) float64 {
	height, product, terms := nothing, 0.0, 0
	for _, size := range sizes {
		if size != nothing {
			height, product, terms = max(height, size), product+size, terms+1
		}
	}
	n, free := len(sizes), float64(terms-1)
	dense := float64(n)*logAdd(height+1, 0) - 1
	// At most P·(ln P + s − 1)^(s−1)/(s−1)! lists of s positive integers have a product
	// up to P (Mardjanichvili). The factor n pays for the choice of s.
	places := logFactorial(n) - logFactorial(terms) - logFactorial(n-terms)
	lists := product + free*math.Log2(max(product*math.Ln2+free, 1)) - logFactorial(terms-1)
	return min(dense, math.Log2(float64(n))+places+free+lists)
}

// polynomialCost is vectorCost for the roots of polynomials that begin and end with
// a nonzero coefficient. Each has as many as its degree.
func polynomialCost(sizes []float64) float64 {
	height := nothing
	for _, size := range sizes {
		height = max(height, size)
	}
	degree := float64(len(sizes) - 1)
	dense := 2*height + 1 + (degree-1)*logAdd(height+1, 0)
	return math.Log2(degree) + min(dense, vectorCost(sizes))
}

// evidence weighs a candidate against the digits.
type evidence struct {
	parts   int     // 2 for complex numbers
	matched float64 // by each part
	cost    float64
}

func (e evidence) spare() float64 { return float64(e.parts)*e.matched - e.cost }

func (e evidence) spareDigits() int { return int(e.spare() / bitsPerDigit) }

// suffices reports whether one part alone supports the candidate.
func (e evidence) suffices() bool { return e.matched-e.cost >= margin(e.matched) }

// supports reports whether the digits support a candidate from the given row of l.
func (e evidence) supports(l relate.Lattice, row int) bool {
	needed := margin(float64(e.parts) * e.matched)
	return e.suffices() || e.spare() >= needed && row == 0 && isolation(l.Log2Norms()) >= needed
}

// isolation returns −log₂ of the number of vectors as short as the first that the
// volume of a lattice predicts. Where the profile jumps, the rows before the jump
// are a denser lattice, which predicts more.
func isolation(log2Norms []float64) float64 {
	const jump = 3 // more than lies between neighbours in a random reduced basis
	least, volume := unbounded, 0.0
	for k := 2; k <= len(log2Norms); k++ {
		volume += log2Norms[k-1] - log2Norms[0]
		if k == len(log2Norms) || log2Norms[k] > log2Norms[k-1]+jump {
			gamma, _ := math.Lgamma(float64(k)/2 + 1)
			unitBall := (float64(k)/2*math.Log(math.Pi) - gamma) / math.Ln2
			least = min(least, volume-unitBall+1)
		}
	}
	return least
}

// heldBack is how far short of the last digit a search for relations pauses.
//
// Numbers may share leading digits, as ζ(60), ζ(61), … do. Whole lattices of vectors
// match those, so many more fit by chance than random digits would let. But where one
// does, the pause shows simpler vectors that fit all but the digits held back. They
// refute every candidate that only those digits single out.
const heldBack = 8 * bitsPerDigit

// rivals holds the least cost of the near misses that contradict about the digits
// held back, or fewer. The zero value has seen none.
type rivals struct {
	seen bool
	cost float64
}

// note takes a vector that does not fit, with the evidence of the digits that it matches.
// It need not quite suffice, since the candidate that it refutes may barely do so.
func (r *rivals) note(e evidence) {
	if e.matched-e.cost >= margin(e.matched)-2*bitsPerDigit && (!r.seen || e.cost < r.cost) {
		*r = rivals{true, e.cost}
	}
}

func (r *rivals) refute(e evidence) bool { return r.seen && r.cost < e.cost }

// bestMiss keeps the simplest near miss, unless another is supported even without the
// digits that this one matches.
type bestMiss struct {
	best     *NearMiss // nil at first
	evidence evidence
}

func (b *bestMiss) offer(near *NearMiss, e evidence) {
	outweighs := func(x, simpler evidence) bool { return x.matched-simpler.matched-x.cost >= margin(0) }
	if old := b.evidence; b.best == nil || outweighs(e, old) || e.cost < old.cost && !outweighs(old, e) {
		*b = bestMiss{near, e}
	}
}
