package lattice_test

import (
	"testing"

	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

func BenchmarkSmall(b *testing.B) {
	s := gen.New(1)
	for name, draw := range map[string]func(n, bits int) *intmat.Matrix{"uniform": s.Uniform, "knapsack": s.Knapsack} {
		var bases [256]*intmat.Matrix
		for i := range bases {
			bases[i] = draw(8, 30)
		}
		b.Run(name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				if _, err := lattice.Reduce(background, bases[i%len(bases)], nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
