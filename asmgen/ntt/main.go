// Command ntt generates the kernels of internal/ntt, where their portable
// twins state what each one computes.
package main

//go:generate go run . -pkg ntt -out ../../internal/ntt/kernels_amd64.s

import "github.com/rooster-math/rooster/asmgen/simd"

func main() {
	simd.Generate(forward2, inverse2, forward4, inverse4, forwardLeaf, inverseLeaf,
		mul, mulAdd, add, combine, loadWords, storeWords, dot, split, gather, reduceWords)
}
