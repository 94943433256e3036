// Package isa names the instruction sets that Rooster has kernels for and
// reports which of them this CPU runs.
//
// The purego build tag leaves only [Portable]. At run time,
// GODEBUG=cpu.avx512f=off or cpu.avx2=off switches a set off.
package isa

// Level is an instruction set. Each level implies the ones before it.
type Level int

// The levels, slowest first.
const (
	Portable Level = iota // plain Go
	AVX2                  // AVX2, FMA and BMI2
	AVX512                // AVX-512 F, DQ and VL
)

func (l Level) String() string {
	return [...]string{"portable", "avx2", "avx512"}[l]
}

// Best returns the fastest level that this CPU and build can run.
func Best() Level { return best }

// Available returns every level that this CPU and build can run.
func Available() []Level {
	return []Level{Portable, AVX2, AVX512}[:best+1]
}
