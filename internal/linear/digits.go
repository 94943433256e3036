package linear

import (
	"math/big"
	"math/bits"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
)

// digitsFor returns a number of digits, of magnitude at most p/2, that holds any
// integer of that many bits. It is for the primes above 2^22.9.
func digitsFor(bits int) int { return (bits+1)*10/229 + 1 }

// residue returns x mod p.
func (f field) residue(x *big.Int) float64 {
	if x.IsInt64() {
		return f.centre(x.Int64())
	}
	var r uint
	for words, k := x.Bits(), len(x.Bits())-1; k >= 0; k-- {
		_, r = bits.Div(r, uint(words[k]), uint(f))
	}
	return f.centre(int64(x.Sign()) * int64(r))
}

// expand returns a in base p, with digits of magnitude at most p/2. Digit s of
// entry (i, j) is in row i and column s·a.Cols() + j.
func (f field) expand(t *par.Team, a *intmat.Matrix, digits int) fmat.Matrix {
	n, p := a.Cols(), int64(f)
	m := fmat.New(a.Rows(), digits*n)
	t.For(a.Rows(), func(i int) {
		var limbs []uint64
		row := m.Row(i)
		for j := range n {
			x := a.At(i, j)
			if x.BitLen() < primeBits-1 {
				row[j] = float64(x.Int64())
				continue
			}
			limbs = append(limbs[:0], bigint.Limbs(x)...)
			for at, rest := j, int64(0); len(limbs) > 0 || rest != 0; {
				t.Check()
				var pair uint64
				for k := len(limbs) - 1; k >= 0; k-- {
					limbs[k], pair = bits.Div64(pair, limbs[k], uint64(p*p))
				}
				if k := len(limbs) - 1; k >= 0 && limbs[k] == 0 {
					limbs = limbs[:k]
				}
				rest += int64(pair)
				for range 2 {
					quotient := (rest + p/2) / p
					if digit := rest - quotient*p; digit != 0 {
						row[at] = float64(int64(x.Sign()) * digit)
					}
					at, rest = at+n, quotient
				}
			}
		}
	})
	return m
}

// hornerDigits is the most digits that are joined word by word.
const hornerDigits = 128

// radix turns digits in base p into integers.
type radix struct {
	field
	powers []*big.Int // p^(hornerDigits·2^k)
}

func (f field) power(t *par.Team, e int) *big.Int {
	z, p := big.NewInt(1), big.NewInt(int64(f))
	for k := bits.Len(uint(e)) - 1; k >= 0; k-- {
		if bigint.Mul(t, z, z, z); e>>k&1 == 1 {
			z.Mul(z, p)
		}
	}
	return z
}

func (f field) radix(t *par.Team, digits int) radix {
	r := radix{field: f}
	for e := hornerDigits; e < digits; e *= 2 {
		r.powers = append(r.powers, f.power(t, e))
	}
	return r
}

// join sets z to the sum of digits[s·stride]·p^s over s < count.
func (r radix) join(t *par.Team, z *big.Int, digits []float64, stride, count int) *big.Int {
	if count > hornerDigits {
		k := bits.Len(uint(count-1)/hornerDigits) - 1
		half := hornerDigits << k
		high := r.join(t, new(big.Int), digits[half*stride:], stride, count-half)
		return z.Add(r.join(t, z, digits, stride, half), bigint.Mul(t, high, high, r.powers[k]))
	}
	for count > 0 && digits[(count-1)*stride] == 0 {
		count--
	}
	// Horner's rule on pairs of digits, in two's complement with a signed top.
	p := int64(r.field)
	limbs, top := make([]uint64, 0, count*primeBits/64+3), int64(0)
	for s := (count+1)&^1 - 2; s >= 0; s -= 2 {
		carry := int64(digits[s*stride])
		if s+1 < count {
			carry += p * int64(digits[(s+1)*stride])
		}
		for k, limb := range limbs {
			hi, lo := bits.Mul64(limb, uint64(p*p))
			lo, c := bits.Add64(lo, uint64(carry), 0)
			limbs[k], carry = lo, int64(hi+c)+carry>>63
		}
		if top = top*p*p + carry; top != 0 && top != -1 {
			limbs, top = append(limbs, uint64(top)), top>>63
		}
	}
	return bigint.ViewSigned(z, append(limbs, uint64(top)))
}
