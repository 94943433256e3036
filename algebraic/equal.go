package algebraic

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/polymod"
)

const (
	errorBits    = 100  // the least [Certainty.ErrorBits]
	maxPrimeBits = 4096 // a longer prime takes over ten seconds to find
)

// Verdict is the answer of [Field.Equal]. "Not equal" is always proved.
type Verdict struct {
	Equal bool
	Certainty
}

// Equal compares two expressions by their signatures. The time depends on the
// length of the exponents, not on the size of the values.
//
// With [Options.Prove], signatures that agree are followed by exact arithmetic. So
// they are if an exponent has over a thousand digits or so, since the error bound
// would need too long a prime. That gives [ErrTooLarge] at 80 million digits.
//
// A divisor that is 0 gives [ErrDivisionByZero], as surely as "equal" is given.
// If ctx ends first, the error is ctx.Err().
func (f *Field) Equal(ctx context.Context, x, y *Expr, opts *Options) (*Verdict, error) {
	o, err := opts.resolve()
	if err != nil {
		return nil, err
	}
	var v Verdict
	err = par.Run(ctx, o.Threads, func(t *par.Team) (err error) {
		v, err = f.orRationals().compare(t, x, y, o, errorBits)
		return err
	})
	if err != nil {
		return nil, err
	}
	return &v, nil
}

// compare is Equal with an error below 2^−goal.
func (f *Field) compare(t *par.Team, x, y *Expr, o Options, goal int) (Verdict, error) {
	p, err := compile(Sub(x, y), f.names)
	if err != nil {
		return Verdict{}, err
	}
	z := newZeroTest(t, f, p, o.Seed)
	if !o.Prove {
		if v, err := z.run(goal); !errors.Is(err, errNoBound) {
			return v, err
		}
	} else if z.sign(wordBits, 0); z.refuted() {
		return Verdict{Certainty: proved}, nil
	}
	difference, err := newExact(t, f, maxBits).value(p)
	switch {
	case errors.Is(err, ErrTooLarge) && o.Prove:
		err = fmt.Errorf("%w, so there is no proof, though a signature agrees", err)
	case errors.Is(err, ErrTooLarge):
		err = errNoBound
	}
	return Verdict{difference.isZero(), proved}, err
}

var errNoBound = fmt.Errorf("%w: a signature agrees, but with such exponents an error bound needs a prime of over %d bits",
	ErrTooLarge, maxPrimeBits)

// zeroTest decides which numerators of a program are zero: those of its divisors,
// and that of its value. One signature that is not zero proves a numerator nonzero.
//
// The error bound: a nonzero numerator of height h, in a field of degree d, has a
// norm of at most 2^(dh), and vanishes only at primes that divide the norm. Of b bits
// there are at most dh/(b−1) such, among more than 2^(b−2)/(b−1) in all (Rosser and
// Schoenfeld, "Approximate formulas for some functions of prime numbers",
// corollary 3). A signature draws at most k primes and uses one of them. So it errs
// with probability below k·d·h/2^(b−2), however rare the primes with a place are.
type zeroTest struct {
	team    *par.Team
	field   *Field
	program *program
	rng     *rand.Rand
	nonzero []bool // for each divisor, and last for the value
}

// newZeroTest seeds its primes from the input too, so that none can be made to suit them.
func newZeroTest(t *par.Team, f *Field, p *program, seed uint64) *zeroTest {
	key := p.digest(f.digest)
	binary.LittleEndian.PutUint64(key[:], binary.LittleEndian.Uint64(key[:])^seed)
	return &zeroTest{t, f, p, rand.New(rand.NewChaCha8(key)), make([]bool, len(p.divisors)+1)}
}

func (z *zeroTest) refuted() bool { return !slices.Contains(z.nonzero, false) }

// run takes signatures until the error is below 2^−goal, or gives errNoBound.
func (z *zeroTest) run(goal int) (Verdict, error) {
	if z.sign(wordBits, 0); z.refuted() {
		return Verdict{Certainty: proved}, nil
	}
	// The heights add up, since any one of the numerators may be misjudged.
	h, sum := heights{z.field}, one
	value := signature(z.team, z.field, z.program, h, func(num *big.Int) { sum = h.mul(sum, num) })
	normBits := h.mul(sum, value.num).BitLen() + bits.Len(uint(z.field.Degree()))

	sure := 0
	if gain := wordBits - 2 - normBits - bits.Len(uint(z.draws(wordBits))); gain >= goal/16 {
		for sure = gain; sure < goal && !z.refuted(); sure += gain {
			z.sign(wordBits, 0)
		}
	} else {
		// One long prime. Half of the error is its own, and half that it is composite.
		drawBits := bits.Len(uint(z.maxDraws()))
		length := goal + 1 + 2 + normBits + drawBits
		if length > maxPrimeBits {
			return Verdict{}, errNoBound
		}
		z.sign(length, goal+1+drawBits)
		sure = goal
	}
	switch i := slices.Index(z.nonzero, false); {
	case i < 0:
		return Verdict{Certainty: proved}, nil
	case i < len(z.program.divisors):
		return Verdict{}, divisionByZero(z.program.divisors[i])
	}
	return Verdict{true, Certainty{ErrorBits: sure}}, nil
}

// sign takes one signature at a prime of the given length. It uses a place if it
// soon finds one, and otherwise the whole order modulo the last prime drawn.
func (z *zeroTest) sign(length, doubtBits int) {
	for draws := z.draws(length); ; draws-- {
		p := randomPrime(z.team, z.rng, length, doubtBits)
		if draws == 1 {
			observe(z, newQuotient(z.team, z.field, p))
			return
		}
		if at := z.field.placeAbove(z.team, p, z.rng); at != nil {
			if length <= wordBits {
				observe(z, newWords(p, at.roots))
			} else {
				observe(z, at)
			}
			return
		}
	}
}

// observe notes which numerators are not zero in r.
func observe[T any](z *zeroTest, r ring[T]) {
	i := 0
	note := func(num T) {
		z.nonzero[i] = z.nonzero[i] || !r.isZero(num)
		i++
	}
	note(signature(z.team, z.field, z.program, r, note).num)
}

// maxDraws is so many that all but certainly one of the primes has a place.
func (z *zeroTest) maxDraws() int { return 16 * z.field.Degree() }

// draws returns how many primes a signature may draw. The search for a place may
// cost as much as doing without one, or a quarter of that if it may well fail.
// Costs are in processor cycles (BenchmarkSignature).
func (z *zeroTest) draws(length int) int {
	const call, wordPrime = 300, 60000
	r := polymod.NewRing(nil, new(big.Int).SetBit(one, length-1, 1))
	mul := func(l level) float64 { return 2*r.MulModCost(len(l.tail)) + call }
	levels, limbs := z.field.levels, float64(r.Width())
	whole := float64(z.program.products+len(z.program.steps)/4) * mul(levels[0])
	search := wordPrime * limbs * limbs * limbs
	if z.field.conductor == 0 {
		search += float64(length) * mul(levels[0])
	}
	for _, l := range levels[1:] {
		whole *= float64(len(l.tail)) * float64(len(l.tail))
		search += float64(length) * mul(l) / float64(l.width*len(levels[0].tail))
	}
	draws := whole / search
	if draws < float64(z.field.Degree()) {
		draws /= 4
	}
	return int(min(1+draws, float64(z.maxDraws())))
}
