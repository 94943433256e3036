//go:build !purego

package fmat

import "github.com/rooster-math/rooster/internal/isa"

// run computes the strip, through a copy of b in packed unless that is nil.
func (s *strip) run(level isa.Level, packed []float64) {
	if level == isa.Portable {
		s.runPortable()
		return
	}
	_, _, _ = s.c[(s.rows-1)*s.ldc+s.cols-1], s.a[(s.rows-1)*s.lda+s.depth-1], s.b[(s.depth-1)*s.ldb+s.cols-1]
	width := stripWidth(level)
	if s.cols < width {
		for j := 0; j < s.cols; j += width / 2 {
			cols := min(width/2, s.cols-j)
			if level == isa.AVX512 {
				narrowStripAVX512(&s.c[j], s.ldc, &s.a[0], s.lda, &s.b[j], s.ldb, s.rows, cols, s.depth, s.reach, s.sign)
			} else {
				narrowStripAVX2(&s.c[j], s.ldc, &s.a[0], s.lda, &s.b[j], s.ldb, s.rows, cols, s.depth, s.reach, s.sign)
			}
		}
		return
	}
	b, ldb := &s.b[0], s.ldb
	if packed != nil {
		b, ldb = &packed[:s.depth*width][0], width
		if level == isa.AVX512 {
			packStripAVX512(b, &s.b[0], s.ldb, s.depth)
		} else {
			packStripAVX2(b, &s.b[0], s.ldb, s.depth)
		}
	}
	if level == isa.AVX512 {
		wideStripAVX512(&s.c[0], s.ldc, &s.a[0], s.lda, b, ldb, s.rows, width, s.depth, s.reach, s.sign)
	} else {
		wideStripAVX2(&s.c[0], s.ldc, &s.a[0], s.lda, b, ldb, s.rows, width, s.depth, s.reach, s.sign)
	}
}

// shortVector is the length below which a call of a kernel costs more than it
// saves (BenchmarkLQ at rank 8).
const shortVector = 8

func dot(level isa.Level, x, y []float64) float64 {
	switch n := len(x); {
	case level == isa.Portable || n < shortVector:
		return dotPortable(x, y)
	case level == isa.AVX2:
		return dotAVX2(&x[0], &y[:n][0], n)
	default:
		return dotAVX512(&x[0], &y[:n][0], n)
	}
}

func addScaled(level isa.Level, z, x []float64, f float64) {
	switch n := len(z); {
	case level == isa.Portable || n < shortVector:
		addScaledPortable(z, x, f)
	case level == isa.AVX2:
		addScaledAVX2(&z[0], &x[:n][0], n, f)
	default:
		addScaledAVX512(&z[0], &x[:n][0], n, f)
	}
}

func scale(level isa.Level, z, x []float64, f float64) {
	switch n := len(z); {
	case level == isa.Portable || n < shortVector:
		scalePortable(z, x, f)
	case level == isa.AVX2:
		scaleAVX2(&z[0], &x[:n][0], n, f)
	default:
		scaleAVX512(&z[0], &x[:n][0], n, f)
	}
}

func maxAbs(level isa.Level, x []float64) float64 {
	switch n := len(x); {
	case level == isa.Portable || n < shortVector:
		return maxAbsPortable(x)
	case level == isa.AVX2:
		return maxAbsAVX2(&x[0], n)
	default:
		return maxAbsAVX512(&x[0], n)
	}
}

func times(level isa.Level, z, x, y []float64) {
	switch n := len(z); {
	case level == isa.Portable || n < shortVector:
		timesPortable(z, x, y)
	case level == isa.AVX2:
		timesAVX2(&z[0], &x[:n][0], &y[:n][0], n)
	default:
		timesAVX512(&z[0], &x[:n][0], &y[:n][0], n)
	}
}

func split(level isa.Level, whole, rest, x []float64, f float64) {
	switch n := len(whole); {
	case level == isa.Portable || n < shortVector:
		splitPortable(whole, rest, x, f)
	case level == isa.AVX2:
		splitAVX2(&whole[0], &rest[:n][0], &x[:n][0], n, f)
	default:
		splitAVX512(&whole[0], &rest[:n][0], &x[:n][0], n, f)
	}
}
