package fft

import "math"

// passPortable defines the kernels, which agree with it bit for bit. It runs
// one or two layers of butterflies on consecutive blocks of span·2^layers
// cells, the first of which is the given node.
func (p Plan) passPortable(inverse bool, layers int, cells []float64, span, node int) {
	if layers == 2 {
		if inverse {
			p.passPortable(true, 1, cells, span, 2*node)
		}
		p.passPortable(inverse, 1, cells, 2*span, node)
		if !inverse {
			p.passPortable(false, 1, cells, span, 2*node)
		}
		return
	}
	for ; len(cells) > 0; cells, node = cells[2*span*Cell:], node+1 {
		for i := range span {
			x, y := (*[Cell]float64)(cells[i*Cell:]), (*[Cell]float64)(cells[(span+i)*Cell:])
			if inverse {
				inverseButterfly(x, y, real(p.roots[node]), imag(p.roots[node]))
			} else {
				forwardButterfly(x, y, real(p.roots[node]), imag(p.roots[node]))
			}
		}
	}
}

// forwardButterfly sets x, y = x + w·y, x − w·y.
func forwardButterfly(x, y *[Cell]float64, wRe, wIm float64) {
	for re := range Lanes {
		im := re + Lanes
		tRe, tIm := math.FMA(-wIm, y[im], wRe*y[re]), math.FMA(wIm, y[re], wRe*y[im])
		x[re], x[im], y[re], y[im] = x[re]+tRe, x[im]+tIm, x[re]-tRe, x[im]-tIm
	}
}

// inverseButterfly sets x, y = x + y, conj(w)·(x − y).
func inverseButterfly(x, y *[Cell]float64, wRe, wIm float64) {
	for re := range Lanes {
		im := re + Lanes
		tRe, tIm := x[re]-y[re], x[im]-y[im]
		x[re], x[im] = x[re]+y[re], x[im]+y[im]
		y[re], y[im] = math.FMA(wIm, tIm, wRe*tRe), math.FMA(-wIm, tRe, wRe*tIm)
	}
}
