package algebraic

import (
	"errors"
	"fmt"
)

// Errors that the functions of this package wrap.
var (
	ErrDivisionByZero   = errors.New("division by zero")
	ErrUnknownGenerator = errors.New("unknown generator")
	ErrDefinition       = errors.New("cannot define a generator")
	ErrTooLarge         = errors.New("too large")
	ErrOptions          = errors.New("invalid options")
)

// Method is a way to simplify. All give the same polynomial.
type Method int

const (
	// Auto is [Exact] while the values stay short. Otherwise it first tries to
	// lift, which is faster if the result is short.
	Auto Method = iota
	// SmallRoot reads the coefficients off one signature, as digits in the base
	// that the generator is mapped to.
	SmallRoot
	// LLL finds the coefficients and the denominator from one signature, as a
	// short lattice vector.
	LLL
	// Exact computes with polynomials modulo the defining ones.
	Exact
)

var methodNames = [...]string{"auto", "small-root", "lll", "exact"}

// String returns the name of the method in lower case, such as "small-root".
func (m Method) String() string {
	if m < Auto || m > Exact {
		return fmt.Sprintf("Method(%d)", int(m))
	}
	return methodNames[m]
}

// Options adjusts the functions of this package. A nil pointer or zero field
// means the default.
type Options struct {
	Method  Method // for [Field.Simplify]; default Auto
	Prove   bool   // give a proved answer or none
	Seed    uint64 // chooses the primes, together with a hash of the input
	Threads int    // at most this many; default all cores
}

func (o *Options) resolve() (Options, error) {
	switch {
	case o == nil:
		return Options{}, nil
	case o.Method < Auto || o.Method > Exact:
		return *o, fmt.Errorf("%w: there is no %v", ErrOptions, o.Method)
	}
	return *o, nil
}

// Certainty says how sure an answer is.
type Certainty struct {
	Proved bool
	// ErrorBits is at least 100 unless Proved. Whatever the input, random primes
	// give such an answer wrongly with probability below 2^−ErrorBits. The bound
	// assumes only that the primes are as good as random. ChaCha8 draws them, keyed
	// by [Options.Seed] and the SHA-256 hash of the input.
	ErrorBits int
}

var proved = Certainty{Proved: true}
