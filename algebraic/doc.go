// Package algebraic compares and simplifies expressions in algebraic numbers.
//
// A [Field] is a tower of generators, each a root of a polynomial that is proved
// irreducible over those before it. Which root does not matter, since an identity
// that holds for one holds for all. Nothing here speaks of sign or order.
//
// The signature of an expression is its value modulo a prime (Gonnet,
// "Determining equivalence of expressions in random polynomial time"; Smedley).
// It stays small however large the true value is. [Field.Equal] compares
// signatures, and [Field.Simplify] can lift one to the exact value.
//
// "Not equal" is always proved. Every other answer is proved, or else wrong with
// a stated probability of at most 2⁻¹⁰⁰: see [Certainty].
package algebraic
