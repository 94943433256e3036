package normalform

import (
	"math/big"
	"math/rand/v2"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/linear"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
)

// hermite returns the nonzero rows of the Hermite form, and the proved profile.
// It works in the columns of the pivots, which determine the others.
func hermite(t *par.Team, a *intmat.Matrix) (*intmat.Matrix, linear.Profile) {
	for p := range linear.Profiles(t, a) {
		block := linear.Pick(a, p.Rows, p.Cols)
		system := linear.NewSystem(t, linear.Transpose(block))
		rest, d, proved := otherColumns(t, a, p, system)
		if !proved {
			continue
		}
		h, exponent := nonsingular(t, block, system)
		h = withRows(t, h, linear.Pick(a, linear.Others(a.Rows(), p.Rows), p.Cols), exponent)
		if h.Cols() == a.Cols() {
			return h, p
		}
		rest = linear.Mul(t, h, rest)
		linear.DivideAll(t, rest, d)
		full, others := intmat.New(h.Rows(), a.Cols()), linear.Others(a.Cols(), p.Cols)
		place(full, h, linear.Indices(h.Rows()), p.Cols)
		place(full, rest, linear.Indices(h.Rows()), others)
		return full, p
	}
	panic("normalform: the exact rank profile was refuted")
}

// place moves the entries of part to the listed rows and columns of m.
func place(m, part *intmat.Matrix, rows, cols []int) {
	for i, row := range rows {
		for j, col := range cols {
			*m.At(row, col) = *part.At(i, j)
		}
	}
}

// otherColumns returns x and d such that the columns of a outside the profile are
// those inside it times x/d. It reports whether they are, each depending only on
// earlier ones, which proves the profile. The system is its transposed block.
func otherColumns(t *par.Team, a *intmat.Matrix, p linear.Profile, system linear.System) (x *intmat.Matrix, d *big.Int, proved bool) {
	rows, cols := linear.Others(a.Rows(), p.Rows), linear.Others(a.Cols(), p.Cols)
	x, d = system.Solve(linear.Transpose(linear.Pick(a, p.Rows, cols)))
	x = linear.Transpose(x)
	for i, pivot := range p.Cols {
		for j := 0; j < len(cols) && cols[j] < pivot; j++ {
			if x.At(i, j).Sign() != 0 {
				return nil, nil, false
			}
		}
	}
	product := linear.Mul(t, linear.Pick(a, rows, p.Cols), x)
	var want big.Int
	for i, row := range rows {
		for j, col := range cols {
			if t.Check(); bigint.Mul(t, &want, d, a.At(row, col)).Cmp(product.At(i, j)) != 0 {
				return nil, nil, false
			}
		}
	}
	return x, d, true
}

// nonsingular returns the Hermite form of a, and a number whose multiples of the
// unit vectors all lie in the lattice. The system is a's transpose.
//
// The lattice of h always contains that of a, so they are equal once their volumes
// are. If a·x is integral, so is v·x for every lattice vector v: a random such x
// cuts h down by about the largest invariant, and for most matrices little is left.
// Where many invariants remain, they are found together by modular elimination.
func nonsingular(t *par.Team, a *intmat.Matrix, system linear.System) (h *intmat.Matrix, exponent *big.Int) {
	n := a.Rows()
	h, exponent = intmat.Identity(n), big.NewInt(1)
	random := rand.New(rand.NewPCG(1, 1))
	var largest *big.Int // a guess at the largest invariant that is left
	project := func(count int) {
		b := linear.View(count, n, func(int, int) *big.Int { return big.NewInt(random.Int64N(1 << 20)) })
		x, d := system.Solve(b)
		for i := range count {
			h, largest = intersect(t, h, x.Row(i), d)
		}
		exponent = linear.LCM(t, exponent, d)
	}
	project(1)
	total := system.Volume(largest)
	index := func() *big.Int { return linear.Quo(t, new(big.Int), total, volume(t, h)) }
	left := index()
	for !linear.IsOne(left) {
		bits := bigint.GCD(t, left, largest).BitLen()
		if bits <= wordBits || left.BitLen()/bits > n/projectionShare {
			break
		}
		project(left.BitLen() / bits)
		left = index()
	}
	for modulus := largest; !linear.IsOne(left); left = index() {
		// Any factor of the index gains something, and the index itself everything.
		if modulus = bigint.GCD(t, left, modulus); left.BitLen() <= wordBits || linear.IsOne(modulus) {
			modulus = left
		}
		h = compose(t, hermiteModulo(t, linear.SolveIntegral(t, h, a), modulus), h)
		exponent, modulus = linear.Times(t, exponent, modulus), linear.Times(t, modulus, modulus)
	}
	return h, bigint.GCD(t, exponent, total)
}

// projectionShare says how few the long invariants must be, as a share of the
// rank, to be found one by one (BenchmarkHermite, few-long and many-long).
const projectionShare = 6

// withRows returns the Hermite form of h's lattice joined by more rows. That
// lattice must contain the unit vectors times the exponent.
func withRows(t *par.Team, h, more *intmat.Matrix, exponent *big.Int) *intmat.Matrix {
	core := coreOf(h)
	if more.Rows() == 0 || len(core) == 0 {
		return h
	}
	// The rows with pivot 1 clear their columns.
	units, all := linear.Others(h.Rows(), core), linear.Indices(more.Rows())
	rest := linear.Mul(t, linear.Pick(more, all, units), linear.Pick(h, units, core))
	for i := range all {
		for k, j := range core {
			rest.At(i, k).Sub(more.At(i, j), rest.At(i, k))
		}
	}
	place(h, hermiteModulo(t, linear.Stack(linear.Pick(h, core, core), rest), exponent), core, core)
	reduceAbovePivots(t, h)
	return h
}
