package main

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"os"
	"time"

	"github.com/rooster-math/rooster/internal/bigint"
)

var readerTool = tool{name: "reader", goPackage: "./bench/internal/reader"}

func readingSuites() []suite {
	s := suite{
		name: "reading", title: "Reading a matrix",
		note: "A program only reads a square matrix from 10 or 100 MB of text. Short entries have 3 digits, medium ones 30 " +
			"and long ones 100,000. The bounds on memory are 12, 5 and 3 times the text, and 20 MB.",
		targets: []target{memoryWithin("its bound")},
	}
	for _, kind := range []struct {
		name           string
		digits, memory int
	}{{"short", 3, 12}, {"medium", 30, 5}, {"long", 100_000, 3}} {
		small, large := kind.name+"-10MB", kind.name+"-100MB"
		s.cases = append(s.cases, readingCase(small, 10*megabyte, kind.digits, kind.memory), readingCase(large, 100*megabyte, kind.digits, kind.memory))
		quick := takesUnder(3 * time.Second).on(large)
		quick.goal += " for " + large
		s.targets = append(s.targets, quick, growthAtMost("Ten times the "+kind.name+" entries take at most 15 times as long", 15, small, large))
	}
	return []suite{s}
}

// readingCase is about size bytes of entries that have the given digits. Rooster
// may use the given multiple of that.
func readingCase(name string, size, digits, memory int) workload {
	return workload{name, func(w *workspace) (*job, error) {
		n := int(math.Round(math.Sqrt(float64(size) / float64(digits+1))))
		least := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(digits-1)), nil)
		span, sum := new(big.Int).Mul(least, big.NewInt(9)), new(big.Int)
		text := append(make([]byte, 0, size+size/8), '[')
		for range n {
			text = append(text, '[')
			for range n {
				x := w.source.Below(span)
				sum.Add(sum, x.Add(x, least))
				text = append(bigint.Append(nil, text, x), ' ')
			}
			text = append(text, "]\n"...)
		}
		want := fmt.Sprintf("%d %d %x\n", n, n, sum)
		return &job{
			rooster:     command{tool: readerTool, args: []string{w.write(".txt", string(text)+"]\n")}},
			memoryBound: int64(memory*size + 20*megabyte),
			check: func(_ context.Context, output string) (string, error) {
				got, err := os.ReadFile(output)
				if err == nil && string(got) != want {
					err = &wrongError{"the sizes or the sum of the entries differ"}
				}
				return "the known sum", err
			},
		}, nil
	}}
}
