package linear

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
)

// lifting solves p-adically, by Dixon's method in floats. It stops as soon as the
// digits prove a solution, so small solutions are cheap.
type lifting struct {
	field
	team     *par.Team
	n        int
	digits   fmat.Matrix // A, from [field.expand]
	inverse  fmat.Matrix // modulo p
	growth   int         // multiplying by A adds at most this many bits
	hadamard int         // |det A| < 2^hadamard
}

// newLifting returns nil if it runs out of primes.
func newLifting(t *par.Team, a *intmat.Matrix, longest int) *lifting {
	n := a.Rows()
	s := &lifting{field: firstField, team: t, n: n, growth: longest + bits.Len(uint(n)), hadamard: hadamardBits(a)}
	for try := 0; try < primeTries && s.hadamard < supplyBits; s.field, try = s.next(), try+1 {
		s.digits = s.expand(t, a, digitsFor(longest))
		m := fmat.New(n, 2*n)
		m.ColRange(0, n).Set(s.digits.ColRange(0, n))
		m.ColRange(n, 2*n).SetIdentity()
		if e := s.eliminate(t, m, n); len(e.cols) == n {
			s.inverse = fmat.New(n, n)
			for k, j := range e.cols {
				copy(s.inverse.Row(j), m.Row(k)[n:])
			}
			return s
		}
	}
	return nil
}

// Volume finds det A/divisor modulo enough primes to pass Hadamard's bound.
func (s *lifting) Volume(divisor *big.Int) *big.Int {
	var fields []field
	for f, product := firstField, big.NewInt(1); product.BitLen()+divisor.BitLen() < s.hadamard+3; f = f.next() {
		if s.team.Check(); f.residue(divisor) != 0 {
			fields = append(fields, f)
			product.Mul(product, big.NewInt(int64(f)))
		}
	}
	residues := make([]int64, len(fields))
	s.team.For(len(fields), func(k int) {
		f := fields[k]
		residues[k] = s.determinantIn(f) * f.inverse(int64(f.residue(divisor)))
	})
	// Digits of least magnitude in the mixed radix give the value of least magnitude.
	quotient, product := new(big.Int), big.NewInt(1)
	var term big.Int
	for k, f := range fields {
		s.team.Check()
		if gap := int64(f.centre(residues[k] - int64(f.residue(quotient)))); gap != 0 {
			digit := f.centre(gap * f.inverse(int64(f.residue(product))))
			quotient.Add(quotient, term.Mul(product, big.NewInt(int64(digit))))
		}
		product.Mul(product, big.NewInt(int64(f)))
	}
	return Times(s.team, quotient.Abs(quotient), divisor)
}

func (s *lifting) determinantIn(f field) int64 {
	var scratch fmat.Scratch
	defer scratch.Release()
	n, count := s.n, s.digits.Cols/s.n
	powers, m := scratch.Matrix(1, count), scratch.Matrix(n, n)
	for k, power := 0, int64(1); k < count; k, power = k+1, power*int64(s.field)%int64(f) {
		powers.Data[k] = f.centre(power)
	}
	m.Clear()
	for i := range n {
		f.mul(s.team, m.RowRange(i, i+1), powers, fmat.Matrix{Rows: count, Cols: n, Stride: n, Data: s.digits.Row(i)}, fmat.Add)
	}
	return f.eliminate(s.team, m, n).determinant()
}

const (
	// batchRows is the number of equations lifted together: enough for fast products.
	batchRows = 24
	// doubtBits makes it unlikely that too few digits look like a fraction.
	doubtBits = 40
)

// Solve learns a denominator and a size from the first row. The others mostly
// share them, and then need half the digits.
func (s *lifting) Solve(b *intmat.Matrix) (*intmat.Matrix, *big.Int) {
	if b.Rows() > 2*s.n {
		inverse, d := s.Solve(intmat.Identity(s.n))
		return Mul(s.team, b, inverse), d
	}
	x, denominators := intmat.New(b.Rows(), s.n), make([]*big.Int, b.Rows())
	batch := func(lo, hi int, d *big.Int, size int) {
		var entries []*big.Int
		for i := lo; i < hi; i++ {
			entries = append(entries, x.Row(i)...)
		}
		d = s.solve(entries, RowRange(b, lo, hi), d, size)
		for i := lo; i < hi; i++ {
			denominators[i] = d
		}
	}
	if b.Rows() > 0 {
		batch(0, 1, big.NewInt(1), 0)
		size := MaxBits(RowRange(x, 0, 1))
		s.team.For((b.Rows()+batchRows-2)/batchRows, func(k int) {
			batch(1+k*batchRows, min(1+(k+1)*batchRows, b.Rows()), denominators[0], size)
		})
	}
	return x, commonDenominator(s.team, x, denominators)
}

// solve sets the numerators x, row by row, and returns their denominator, a
// multiple of d. They are expected to have the given size in bits.
func (s *lifting) solve(x []*big.Int, b *intmat.Matrix, d *big.Int, size int) *big.Int {
	longest := MaxBits(b)
	// The first digits of each row of work are the solution's; the others are what
	// remains of b.
	work, done := s.expand(s.team, b, digitsFor(longest)), 0
	enough := digitsFor(2*s.hadamard + longest + s.growth + 2*doubtBits)
	for goal := digitsFor(max(size+s.growth, d.BitLen()+longest) + 2*doubtBits); ; goal *= 2 {
		if done < enough && 3*goal > 2*enough {
			goal = enough
		}
		longer := fmat.New(work.Rows, max(work.Cols, (goal+1)*s.n+s.digits.Cols))
		longer.ColRange(0, work.Cols).Set(work)
		work = longer
		s.lift(work, done, goal)
		done = goal
		if d := s.reconstruct(x, work, done, d, longest); d != nil {
			return d
		}
	}
}

// lift finds digits [from, to) of the solution.
func (s *lifting) lift(work fmat.Matrix, from, to int) {
	var scratch fmat.Scratch
	defer scratch.Release()
	n, span := s.n, s.digits.Cols
	digit, quotients := scratch.Matrix(work.Rows, n), quotientsFor(&scratch, span)
	// carry leaves residues in the lowest digit, and less than 2^31 in the others.
	carry := func(at, length int) {
		for i := range work.Rows {
			row := work.Row(i)[at:]
			s.divide(quotients[:length], row[:length])
			fmat.AddScaled(row[n:n+length], quotients, 1)
		}
	}
	for at := from * n; at < to*n; at += n {
		s.team.Check()
		lowest := work.ColRange(at, at+n)
		carry(at, n)
		digit.Clear()
		s.mul(s.team, digit, lowest, s.inverse, fmat.Add)
		for lo := 0; lo < n; lo += depth {
			hi := min(lo+depth, n)
			fmat.Mul(s.team, work.ColRange(at, at+span), digit.ColRange(lo, hi), s.digits.RowRange(lo, hi), fmat.Sub)
			carry(at, span)
		}
		lowest.Set(digit)
	}
}

// reconstruct looks for numerators over a multiple of d that match the digits,
// and returns that multiple or nil. They satisfy X·A ≡ d·B modulo p^count, so
// they are the solution if both sides are less than half of that.
func (s *lifting) reconstruct(x []*big.Int, work fmat.Matrix, count int, d *big.Int, longest int) *big.Int {
	t, modulus, radix := s.team, s.power(s.team, count), s.radix(s.team, count)
	room, divisor := modulus.BitLen()-2, bigint.NewDivisor(t, modulus)
	var twice big.Int
	for k, z := range x {
		t.Check()
		radix.join(t, z, work.Row(k / s.n)[k%s.n:], s.n, count)
		if !IsOne(d) {
			if divisor.Mod(t, z, bigint.Mul(t, z, z, d)); twice.Lsh(z, 1).Cmp(modulus) > 0 {
				z.Sub(z, modulus)
			}
		}
		if z.BitLen()+s.growth+doubtBits <= room {
			continue
		}
		numerator, missing := bigint.Fraction(t, z, modulus)
		if missing.Sign() == 0 || numerator.BitLen()+missing.BitLen()+doubtBits > room {
			return nil
		}
		scale(t, x[:k], missing)
		z.Set(numerator)
		d = Times(t, d, missing)
	}
	if d.BitLen()+longest > room || slices.ContainsFunc(x, func(z *big.Int) bool { return z.BitLen()+s.growth > room }) {
		return nil
	}
	return d
}
