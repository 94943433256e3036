package factor

import "fmt"

// Method is an algorithm for splitting a squarefree polynomial. All give the
// same factors for every input; they differ in time.
type Method int

const (
	// Auto is the fastest mix, and never exponential. It alone uses shortcuts
	// for cyclotomic factors and for polynomials in a power of the variable.
	Auto Method = iota
	// Zassenhaus tries subsets of the modular factors, of the degrees that
	// several primes allow. It is exponential in their number at worst.
	Zassenhaus
	// LLL82 is the algorithm of Lenstra, Lenstra and Lovász, which finds the
	// factor above one modular factor as a short vector.
	LLL82
	// Root finds the minimal polynomial of one approximate root at a time. See
	// [Options.RootIn].
	Root
	// VanHoeij finds the subsets by a knapsack lattice, a whole column at a time.
	VanHoeij
	// Belabas is [VanHoeij] with the digits of each column fed in slices.
	Belabas
	// Novocin is [Belabas], starting at low precision and passing over columns
	// that cannot make progress.
	Novocin
)

var methodNames = [...]string{"auto", "zassenhaus", "lll82", "root", "van-hoeij", "belabas", "novocin"}

// String returns the name of the method in lower case, such as "van-hoeij".
func (m Method) String() string {
	if m < 0 || int(m) >= len(methodNames) {
		return fmt.Sprintf("Method(%d)", int(m))
	}
	return methodNames[m]
}

// Field is where the method [Root] looks for a root.
type Field int

const (
	// Real takes a real root, or a complex one where there is none.
	Real Field = iota
	// Complex takes whichever root Newton's method finds in the plane.
	Complex
	// PAdic takes a root modulo a power of the least suitable prime.
	PAdic
)

var fieldNames = [...]string{"real", "complex", "p-adic"}

// String returns "real", "complex" or "p-adic".
func (f Field) String() string {
	if f < 0 || int(f) >= len(fieldNames) {
		return fmt.Sprintf("Field(%d)", int(f))
	}
	return fieldNames[f]
}

// Options adjusts factoring. A nil pointer or zero field means the default.
type Options struct {
	Method  Method // default Auto
	RootIn  Field  // for the method Root; default Real
	Threads int    // default: all cores

	// Explain, if set, receives a line for each step, one call at a time and in
	// an order that does not depend on Threads. The wording may change.
	Explain func(line string)
	// Variable is the name that Explain's lines use; default "x".
	Variable string
}

func (o *Options) check() error {
	if o.Method < Auto || o.Method > Novocin {
		return fmt.Errorf("%w: unknown %v", ErrOptions, o.Method)
	}
	if o.RootIn < Real || o.RootIn > PAdic {
		return fmt.Errorf("%w: unknown %v", ErrOptions, o.RootIn)
	}
	return nil
}
