// Package certify proves statements about Gram–Schmidt data: that a basis is
// LLL-reduced, or is not, and how long its orthogonal vectors are.
//
// # The bound
//
// Let G be a symmetric matrix and X any lower triangular matrix with a positive
// diagonal; we take an approximate inverse of G's Cholesky factor, but the proof
// does not care. Put W = G·Xᵀ and H = X·W, and let ε_j bound the Frobenius norm
// of the leading block of H − I that ends in row j. Suppose that ε_j ≤ 1/8, and
// look only at that block and at the columns up to j.
//
// H is positive definite and X is invertible, so G is positive definite. Let L
// be its Cholesky factor, continued to the later rows: L_jj² = B_j and
// L_ij = μ_ij·L_jj. Then K = X·L is the Cholesky factor of H.
//
// Claim: K = I + F with ‖F‖_F ≤ ε_j. Let E = H − I, and let K(t) be the factor of
// I + t·E. Differentiating gives K′ = K·Φ(K⁻¹·E·K⁻ᵀ), where Φ keeps the lower
// half of a symmetric matrix and halves its diagonal, and so divides the
// Frobenius norm by at least √2. As ‖K‖₂² ≤ 9/8 and ‖K⁻¹‖₂² ≤ 8/7, we get
// ‖K′‖_F ≤ 0.86·ε_j for t in [0, 1]. Integrate.
//
// Row j of F is smaller still. E = F + Fᵀ + F·Fᵀ, and up to the diagonal row j of
// F + Fᵀ is at least as long as that of F, while that of F·Fᵀ is at most ε_j times as
// long. So ‖F_j‖ ≤ ρ_j, the lesser of ε_j and 8/7 of the length of that row of E.
//
// Two consequences are all that we use.
//
//  1. L_jj·X_jj = K_jj lies within ρ_j of 1.
//  2. W = L·Kᵀ, so the first entries w of row i of W, up to column j, are K times
//     those of L, which we call l. Hence |W_ij − L_ij| ≤ ρ_j·‖l‖ ≤ ρ_j/(1 − ε_j)·‖w‖.
//
// We call the factor of ‖w‖/(1 − ε_j) the leak of column j. Where the profile falls, ‖w‖ is
// far above L_jj, and the leak must be smaller than any ρ that float64 factors reach.
//
// # The second order
//
// Let P be Φ of the computed E, whose row j errs by at most δ_j up to the diagonal. Then
// ‖P_j‖ ≤ ρ_j and ‖P‖_F ≤ ε_j. Now F = Φ(E) − Φ(F·Fᵀ), so (I − P)·K = I + (F − P) − P·F
// differs from I by at most 2ρ_j·ε_j + δ_j in row j. For W′ = W·(I − P)ᵀ = L·((I − P)·K)ᵀ,
// |W′_ij − L_ij| is therefore at most that times ‖l‖ ≤ ‖w‖/(1 − ε_j) ≤ ‖w′‖/(1 − ε_j)².
//
// Forming W′ in float64, from operands with a relative error of a few u, adds at most
// (j + 33)·u·ρ_j·‖w‖. Errors of τ in the entries of W become at most τ·(1 + √n).
//
// # Rounding
//
// All vectors are first scaled by powers of two to lengths of at most 1. Let
// κ_j be the sum of the magnitudes in row j of X. If each entry of the computed G
// errs by at most τ, then exact products give W_ij within τ·κ_j and H_ij within
// τ·κ_i·κ_j. A float64 dot product of n terms errs by at most n·u/(1 − n·u) times
// the sum of their magnitudes, u = 2^−53, in any order and with or without fused
// operations. So
// products in float64 only add 2n·u·max|G_ij| to τ, to first order.
//
// In fixed point, W comes from the factors A and Y of [gso.Quotients] and
// [gso.Weights], as W_ij·2^(e_i − e_j) = Σ_t A_it·Y_jt. Each factor is within τ of
// the truth, and truncation only shrinks A. So that sum errs by at most
// τ·(Σ_t |Y_jt| + n·max_t |A_it|), however much the scales e differ.
//
// A basis B of m columns allows better: C = X·B, H = C·Cᵀ and W = B·Cᵀ, which does
// not square the condition number. Take τ = (n + 2m + 7)·u. Converting B and
// multiplying move row j of C by at most (n + 3)·u·κ_j, so the first rows move by
// d ≤ τ·√Σκ_j² in the Frobenius norm. Where ε_j ≤ 1/8, the computed rows have a
// spectral norm below 1.1, hence H errs by at most 2.2d + d², plus 1.21·m·u ≤ τ
// in each entry for its own rounding. W_ij errs by (n + 3)·u·κ_j from C and by
// 1.1·(m + 2)·u from the product, and as κ_j ≥ ‖C_j‖ > 0.8 that is at most τ·κ_j.
//
// The same holds for X = X₂·X₁ with the sums κ of X₂ alone, if X₁·B is given as B
// was: in rows of length at most 1, each within 3u of the truth. An exact product
// gives that however large X₁ is.
//
// With exact products, let each row of C be truncated to within τ ≤ 2^−4 of X·B. Where
// ε_j ≤ 1/8 those rows are shorter than 1.1, so an entry of H errs by at most 3τ, whatever
// X is. So does one of W, if the vectors too are within τ.
//
// The bounds themselves are evaluated in float64, from nonnegative terms, with
// a relative error of a small multiple of n·u. Each is then multiplied by the
// constant safety, which also covers the terms of higher order and underflow.
// Every comparison is written so that NaN leaves its question open.
//
// # The ladder
//
// A question that the intervals leave open is asked again: with an X from two
// float64 factors; twice with exact products, as many factors as they need and the
// second order; then with an X in fixed point, at doubling precision. One that is open
// although the interval is narrow is a tie or nearly so, and integer arithmetic decides it.
package certify
