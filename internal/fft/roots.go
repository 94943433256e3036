package fft

import (
	"math"
	"math/big"
	"math/bits"
	"sync/atomic"
)

// knownRoots is the longest table so far. Every table is a prefix of the longer ones.
var knownRoots atomic.Pointer[[]complex128]

// roots returns the roots of the nodes below n, each within 2^−53 of the truth:
// they are products of at most log₂ n factors in double-double arithmetic,
// rounded once.
//
// Node 2^d + j has the angle π/2^(d+2) plus π/2^(k+1) for each bit k of j.
func roots(n int) []complex128 {
	if known := knownRoots.Load(); known != nil && len(*known) >= n {
		return *known
	}
	depth := bits.TrailingZeros(uint(n))
	unit := halvedAngles(depth + 1)
	table := make([]complex128, n)
	turns := append(make([]wideComplex, 0, n/2+1), wideComplex{re: wide{hi: 1}})
	for d := range depth {
		for _, turn := range turns[:1<<d/2] {
			turns = append(turns, turn.mul(unit[d-1]))
		}
		for j, turn := range turns {
			w := turn.mul(unit[d+1])
			table[1<<d+j] = complex(w.re.hi, w.im.hi)
		}
	}
	knownRoots.Store(&table)
	return table
}

// halvedAngles returns exp(iπ/2^(k+1)) for k < count.
func halvedAngles(count int) []wideComplex {
	const precision = 128
	cos, sin := new(big.Float).SetPrec(precision), big.NewFloat(1).SetPrec(precision)
	unit := make([]wideComplex, count)
	for k := range unit {
		unit[k] = wideComplex{toWide(cos), toWide(sin)}
		cos.Sqrt(cos.SetMantExp(cos.Add(cos, big.NewFloat(1)), -1))
		sin.SetMantExp(sin.Quo(sin, cos), -1)
	}
	return unit
}

// wide is hi + lo, where hi is that sum rounded to nearest.
type wide struct{ hi, lo float64 }

type wideComplex struct{ re, im wide }

func toWide(x *big.Float) wide {
	hi, _ := x.Float64()
	lo, _ := new(big.Float).Sub(x, big.NewFloat(hi)).Float64()
	return wide{hi, lo}
}

func (z wideComplex) mul(w wideComplex) wideComplex {
	return wideComplex{dot2(z.re, w.re, z.im, wide{-w.im.hi, -w.im.lo}), dot2(z.re, w.im, z.im, w.re)}
}

// dot2 returns a·b + c·d within 2^−100, for operands of magnitude at most 1.
// The conversions forbid the compiler to fuse a product into a sum.
func dot2(a, b, c, d wide) wide {
	p, q := float64(a.hi*b.hi), float64(c.hi*d.hi)
	s := twoSum(p, q)
	rest := math.FMA(a.hi, b.hi, -p) + math.FMA(c.hi, d.hi, -q) + a.hi*b.lo + a.lo*b.hi + c.hi*d.lo + c.lo*d.hi
	return twoSum(s.hi, s.lo+rest)
}

// twoSum returns a + b exactly.
func twoSum(a, b float64) wide {
	s := a + b
	v := s - a
	return wide{s, (a - (s - v)) + (b - v)}
}
