package relation

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/relate"
)

// guard is the number of bits below the unit of a lattice. They make rounding
// small beside the weights.
const guard = 8

// embedding is a lattice in which the relations among some numbers are short.
type embedding struct {
	relate.Lattice
	weights []int
	errors  []float64 // of each number's entries in the columns
}

// embed reduces l as measured by the given weights and by the numbers times 2^scale.
func embed(l relate.Lattice, numbers []ball, parts int, weights []int, scale int) embedding {
	n := len(numbers)
	e := embedding{weights: make([]int, n), errors: make([]float64, n)}
	re, im := make([]*big.Int, n), make([]*big.Int, n)
	for i, x := range numbers {
		x = x.at(-scale - guard)
		re[i], im[i] = x.re, x.im
		e.weights[i], e.errors[i] = weights[i]+guard, x.err-float64(x.exp)
	}
	e.Lattice = l.Measured(e.weights, [][]*big.Int{re, im}[:parts]...).Reduced()
	return e
}

// stretch bounds how much longer than m the lattice vector of a true relation m is,
// if it involves only the listed numbers. See [relate.Lattice.Measured].
func (e embedding) stretch(involved []int) float64 {
	weight, errors := 0, nothing
	for _, i := range involved {
		weight, errors = max(weight, e.weights[i]), logHypot(errors, e.errors[i])+logSlack
	}
	return logHypot(float64(weight), errors) + logSlack
}

// growth is the ratio of one precision to the one before. A smaller one overshoots
// less, and pays more often for starting and ending a reduction (BenchmarkDense).
const growth = 1.5

// nextPrecision returns the precision to try in the given rank after done bits. The
// steps are counted back from full, so that the last is not a short one.
func nextPrecision(done, full, rank int) int {
	bits := full
	for {
		lower := int(float64(bits) / growth)
		if lower <= max(done, 8*rank+48) {
			return bits
		}
		bits = lower
	}
}

func indices(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}
