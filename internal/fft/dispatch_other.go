//go:build !amd64 || purego

package fft

func (p Plan) pass(inverse bool, layers int, cells []float64, span, node int) {
	p.passPortable(inverse, layers, cells, span, node)
}
