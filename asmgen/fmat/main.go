// Command fmat generates the kernels of internal/fmat, where their portable
// twins state what each one computes.
package main

//go:generate go run . -pkg fmat -out ../../internal/fmat/kernels_amd64.s -stubs ../../internal/fmat/kernels_amd64.go

import "github.com/rooster-math/rooster/asmgen/simd"

func main() {
	simd.Generate(wideStrip, narrowStrip, packStrip, dot, addScaled, scaleBy, times, split, maxAbs)
}
