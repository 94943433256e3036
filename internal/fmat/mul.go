package fmat

import (
	"github.com/rooster-math/rooster/internal/isa"
	"github.com/rooster-math/rooster/internal/par"
)

// Mode says what [Mul] does with the product, and which zeros it may skip.
type Mode uint8

// One of Set, Add and Sub, joined by any of the others.
const (
	Set    Mode = 0      // c = a·b
	Add    Mode = 1 << 0 // c += a·b
	Sub    Mode = 1 << 1 // c −= a·b
	LowerA Mode = 1 << 2 // a holds zeros above its diagonal; if a is wide, the one that ends in its last entry
	LowerB Mode = 1 << 3 // b holds zeros above its diagonal
)

// Block sizes, set by BenchmarkMul: a strip of b stays in the first cache and
// a block of a in the second.
const (
	blockDepth = 256
	blockRows  = 96
	tileRows   = 6
	// packRows is the number of rows of a that repays copying a strip of b.
	packRows = 36
	// Grain is the number of multiply-adds that repays a thread: about 4 µs.
	Grain = 1 << 16
)

// Mul multiplies a by b into c, which overlaps neither. Each entry is a sum of
// fused multiply-adds, so it is exact if the entries are integers and the sum
// of the terms' magnitudes is at most 2^53.
func Mul(t *par.Team, c, a, b Matrix, mode Mode) {
	if a.Rows != c.Rows || a.Cols != b.Rows || b.Cols != c.Cols {
		panic("fmat: mismatched sizes in a product")
	}
	switch work := c.Rows * c.Cols * a.Cols; {
	case work == 0:
		if mode&(Add|Sub) == 0 {
			c.Clear()
		}
	case work < 2*Grain || t == nil:
		mulRows(isa.Best(), t, &c, &a, &b, mode, 0, c.Rows)
	default:
		mulParallel(t, c, a, b, mode)
	}
}

func mulParallel(t *par.Team, c, a, b Matrix, mode Mode) {
	if c.Cols > 4*c.Rows && mode&LowerB == 0 {
		t.Ranges(c.Cols, 16*(1+Grain/(16*c.Rows*a.Cols)), func(lo, hi int) {
			cPart, bPart := c.ColRange(lo, hi), b.ColRange(lo, hi)
			mulRows(isa.Best(), t, &cPart, &a, &bPart, mode, 0, c.Rows)
		})
		return
	}
	tiles := max(1+Grain/(tileRows*c.Cols*a.Cols), min(packRows, c.Rows/2)/tileRows)
	t.Ranges(c.Rows, tileRows*tiles, func(lo, hi int) {
		mulRows(isa.Best(), t, &c, &a, &b, mode, lo, hi)
	})
}

// mulRows computes rows [lo, hi) of a product.
func mulRows(level isa.Level, t *par.Team, c, a, b *Matrix, mode Mode, lo, hi int) {
	var scratch Scratch
	var packed []float64
	if level != isa.Portable && hi-lo >= packRows && a.Cols*b.Stride > 4096 {
		packed = scratch.Values(blockDepth * stripWidth(level))
		defer scratch.Release()
	}
	width := stripWidth(level)
	for k0 := 0; k0 < a.Cols; k0 += blockDepth {
		k1 := min(k0+blockDepth, a.Cols)
		sign := 1.0
		if mode&Sub != 0 {
			sign = -1
		} else if mode&Add == 0 && k0 == 0 {
			sign = 0
		}
		for i := lo; i < hi; i += blockRows {
			t.Check()
			rows := min(blockRows, hi-i)
			for j := 0; j < c.Cols; j += width {
				k := k0
				if mode&LowerB != 0 {
					k = min(max(k, j), k1-1)
				}
				s := strip{
					c: c.Data[i*c.Stride+j:], a: a.Data[i*a.Stride+k:], b: b.Data[k*b.Stride+j:],
					ldc: c.Stride, lda: a.Stride, ldb: b.Stride,
					rows: rows, cols: min(width, c.Cols-j), depth: k1 - k, reach: k1 - k, sign: sign,
				}
				if mode&LowerA != 0 {
					s.reach = i - k + max(0, a.Cols-a.Rows)
				}
				s.run(level, packed)
			}
		}
	}
}

// strip is the product of a rows×depth block of a and a depth×cols block of b.
// It replaces c if sign is 0, and else is added with that sign. Row i of a is
// zero from column reach+i+1 on.
type strip struct {
	c, a, b                  []float64
	ldc, lda, ldb            int
	rows, cols, depth, reach int
	sign                     float64
}

// stripWidth returns the most columns that a strip may have.
func stripWidth(level isa.Level) int {
	if level == isa.AVX512 {
		return 16
	}
	return 8
}
