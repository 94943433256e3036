/* verify INPUT OUTPUT [RHF] confirms with FLINT alone that each matrix of OUTPUT
 * is a (0.99, 0.51)-reduced basis of the lattice that the rows of its partner in
 * INPUT generate. Status 0 is a proof; otherwise a message names the fault.
 *
 * With RHF, reducedness gives way to a bound on the profile's drop, which is
 * evaluated in floating point and so is not proved. */

#include "common.h"

#include <math.h>

#include <flint/arb.h>
#include <flint/arb_mat.h>
#include <flint/nmod_mat.h>
#include <flint/ulong_extras.h>

enum { DELTA = 99, ETA = 51, PERCENT = 100 };

static const char *const NOT_SIZE_REDUCED = "the basis is not size-reduced";
static const char *const NOT_LOVASZ = "the Lovasz condition fails";
static const char *const DEPENDENT = "the rows are dependent";

/* Same lattice */

static const ulong FIRST_PRIME = (UWORD(1) << 58) - 27;

static slong max_bits(const fmpz_mat_t m) { return FLINT_ABS(fmpz_mat_max_bits(m)); }

/* Lists as many independent columns as a has rows. Returns 0 if there are too
 * few modulo FIRST_PRIME, which can reject a right answer but never pass a wrong one. */
static int find_pivots(slong *pivots, const fmpz_mat_t a) {
  slong rows = fmpz_mat_nrows(a);
  nmod_mat_t echelon;
  nmod_mat_init(echelon, rows, fmpz_mat_ncols(a), FIRST_PRIME);
  fmpz_mat_get_nmod_mat(echelon, a);
  int full = nmod_mat_rref(echelon) == rows;
  for (slong i = 0, j = 0; full && i < rows; i++) {
    while (!nmod_mat_entry(echelon, i, j)) j++;
    pivots[i] = j;
  }
  nmod_mat_clear(echelon);
  return full;
}

/* Sets x, modulo its prime, to the solution of x a = b on the pivot columns.
 * Returns 0 if those are singular there. */
static int solve_modular(nmod_mat_t x, const fmpz_mat_t a, const fmpz_mat_t b, const slong *pivots) {
  slong n = fmpz_mat_nrows(a);
  ulong p = x->mod.n;
  nmod_mat_t at, bt;
  nmod_mat_init(at, n, n, p);
  nmod_mat_init(bt, n, n, p);
  for (slong i = 0; i < n; i++)
    for (slong j = 0; j < n; j++) {
      nmod_mat_entry(at, j, i) = fmpz_fdiv_ui(fmpz_mat_entry(a, i, pivots[j]), p);
      nmod_mat_entry(bt, j, i) = fmpz_fdiv_ui(fmpz_mat_entry(b, i, pivots[j]), p);
    }
  int solved = nmod_mat_solve(x, at, bt);
  nmod_mat_transpose(x, x);
  nmod_mat_clear(at);
  nmod_mat_clear(bt);
  return solved;
}

/* Looks for the integer matrix x, zero on entry, with x a = b. Residues propose
 * it once they stop changing, and the exact product decides. Cramer's rule and
 * Hadamard's inequality bound the search. */
static int solve_integer(fmpz_mat_t x, const fmpz_mat_t a, const fmpz_mat_t b) {
  slong n = fmpz_mat_nrows(a), *pivots = flint_malloc(n * sizeof *pivots);
  flint_bitcnt_t enough = n * (max_bits(a) + FLINT_BIT_COUNT(n)) + max_bits(b) + 4 * FLINT_BITS;
  int independent = find_pivots(pivots, a), found = 0, tried = 0;
  fmpz_t modulus;
  fmpz_mat_t next, product;
  fmpz_init_set_ui(modulus, 1);
  fmpz_mat_init(next, n, n);
  fmpz_mat_init(product, n, fmpz_mat_ncols(a));
  for (ulong p = FIRST_PRIME; independent && fmpz_bits(modulus) < enough; p = n_nextprime(p, 1)) {
    nmod_mat_t residue;
    nmod_mat_init(residue, n, n, p);
    if (solve_modular(residue, a, b, pivots)) {
      int first = fmpz_is_one(modulus);
      if (first) fmpz_mat_set_nmod_mat(next, residue);
      else fmpz_mat_CRT_ui(next, x, modulus, residue, 1);
      fmpz_mul_ui(modulus, modulus, p);
      int stable = !first && fmpz_mat_equal(next, x);
      fmpz_mat_swap(next, x);
      if (first || (stable && !tried)) {
        fmpz_mat_mul(product, x, a);
        found = fmpz_mat_equal(product, b);
      }
      tried = stable;
    }
    nmod_mat_clear(residue);
    if (found) break;
  }
  flint_free(pivots);
  fmpz_clear(modulus);
  fmpz_mat_clear(next);
  fmpz_mat_clear(product);
  return found;
}

/* The inverse of u has entries about as long as the input's. Finding it is the
 * cheaper test (copp-40) unless those are far longer than u's (knap-40x400000). */
static int is_unimodular(const fmpz_mat_t u, slong input_bits) {
  slong n = fmpz_mat_nrows(u);
  int unimodular;
  if (input_bits > 8 * max_bits(u)) {
    fmpz_t det;
    fmpz_init(det);
    fmpz_mat_det(det, u);
    unimodular = fmpz_is_pm1(det);
    fmpz_clear(det);
  } else {
    fmpz_mat_t inverse, identity;
    fmpz_mat_init(inverse, n, n);
    fmpz_mat_init(identity, n, n);
    fmpz_mat_one(identity);
    unimodular = solve_integer(inverse, u, identity);
    fmpz_mat_clear(inverse);
    fmpz_mat_clear(identity);
  }
  return unimodular;
}

/* Replaces a by the nonzero rows of its Hermite form. */
static void to_basis(fmpz_mat_t a) {
  slong rank = 0, cols = fmpz_mat_ncols(a);
  fmpz_mat_t hermite, top;
  fmpz_mat_init(hermite, fmpz_mat_nrows(a), cols);
  fmpz_mat_hnf(hermite, a);
  while (rank < fmpz_mat_nrows(a) && !fmpz_mat_is_zero_row(hermite, rank)) rank++;
  fmpz_mat_window_init(top, hermite, 0, 0, rank, cols);
  fmpz_mat_clear(a);
  fmpz_mat_init_set(a, top);
  fmpz_mat_window_clear(top);
  fmpz_mat_clear(hermite);
}

static void require_same_lattice(fmpz_mat_t input, const fmpz_mat_t basis) {
  slong n = fmpz_mat_nrows(basis);
  if (fmpz_mat_nrows(input) != n) to_basis(input);
  if (fmpz_mat_nrows(input) != n) fail("the rank differs");
  if (n == 0) return;
  if (fmpz_mat_ncols(input) != fmpz_mat_ncols(basis)) fail("the dimension differs");
  fmpz_mat_t u;
  fmpz_mat_init(u, n, n);
  if (!solve_integer(u, input, basis)) fail("a row lies outside the lattice");
  if (!is_unimodular(u, max_bits(input))) fail("the rows span only a sublattice");
  fmpz_mat_clear(u);
}

/* Reducedness */

/* Puts the Gram-Schmidt coefficients below the diagonal of gs and the squared
 * norms on it: enclosures if rigorous, else approximations. Returns 0 at the
 * first norm that is not surely positive. */
static int orthogonalise(arb_mat_t gs, const fmpz_mat_t gram, slong prec, int rigorous) {
  slong n = fmpz_mat_nrows(gram);
  arb_ptr r = _arb_vec_init(n); /* r[j] = mu_ij B_j */
  arb_t entry;
  arb_init(entry);
  int positive = 1;
  for (slong i = 0; i < n && positive; i++) {
    for (slong j = 0; j <= i; j++) {
      arb_set_fmpz(entry, fmpz_mat_entry(gram, i, j));
      (rigorous ? arb_dot : arb_approx_dot)(r + j, entry, 1, r, 1, arb_mat_entry(gs, j, 0), 1, j, prec);
      if (j < i) arb_div(arb_mat_entry(gs, i, j), r + j, arb_mat_entry(gs, j, j), prec);
    }
    arb_set(arb_mat_entry(gs, i, i), r + i);
    positive = arb_is_positive(r + i);
  }
  arb_clear(entry);
  _arb_vec_clear(r, n);
  return positive;
}

/* Returns whether the margin is surely not negative, and fails if it surely is. */
static int holds(const arb_t margin, const char *fault) {
  if (arb_is_negative(margin)) fail(fault);
  return arb_is_nonnegative(margin);
}

/* Returns 1 if balls prove reducedness, and 0 if they are too wide to tell. */
static int reduced_by_balls(const fmpz_mat_t gram, slong prec) {
  slong n = fmpz_mat_nrows(gram);
  arb_mat_t gs;
  arb_t margin;
  arb_mat_init(gs, n, n);
  arb_init(margin);
  int decided = orthogonalise(gs, gram, prec, 1);
  for (slong i = 1; i < n && decided; i++) {
    for (slong j = 0; j < i; j++) {
      arb_abs(margin, arb_mat_entry(gs, i, j));
      arb_mul_si(margin, margin, -PERCENT, prec);
      arb_add_si(margin, margin, ETA, prec);
      decided &= holds(margin, NOT_SIZE_REDUCED);
    }
    arb_div(margin, arb_mat_entry(gs, i, i), arb_mat_entry(gs, i - 1, i - 1), prec);
    arb_addmul(margin, arb_mat_entry(gs, i, i - 1), arb_mat_entry(gs, i, i - 1), prec);
    arb_mul_si(margin, margin, PERCENT, prec);
    arb_sub_si(margin, margin, DELTA, prec);
    decided &= holds(margin, NOT_LOVASZ);
  }
  arb_clear(margin);
  arb_mat_clear(gs);
  return decided;
}

/* Decides by fraction-free elimination, in place, which also settles ties. */
static void require_reduced_exactly(fmpz_mat_t gram) {
#define G(i, j) fmpz_mat_entry(gram, i, j)
  slong n = fmpz_mat_nrows(gram);
  fmpz_t previous, x, y;
  fmpz_init_set_ui(previous, 1);
  fmpz_init(x);
  fmpz_init(y);
  for (slong k = 0; k < n; k++) {
    if (fmpz_is_zero(G(k, k))) fail(DEPENDENT);
    if (k + 1 < n) { /* G(k+1, k+1) is what the pivot would be after an exchange */
      fmpz_mul_ui(x, G(k + 1, k + 1), PERCENT);
      fmpz_mul_ui(y, G(k, k), DELTA);
      if (fmpz_cmp(x, y) < 0) fail(NOT_LOVASZ);
    }
    for (slong i = k + 1; i < n; i++) {
      fmpz_mul_ui(x, G(i, k), PERCENT);
      fmpz_mul_ui(y, G(k, k), ETA);
      if (fmpz_cmpabs(x, y) > 0) fail(NOT_SIZE_REDUCED);
      for (slong j = k + 1; j <= i; j++) {
        fmpz_fmms(x, G(k, k), G(i, j), G(i, k), G(j, k));
        fmpz_divexact(G(i, j), x, previous);
      }
    }
    fmpz_set(previous, G(k, k));
  }
  fmpz_clear(previous);
  fmpz_clear(x);
  fmpz_clear(y);
#undef G
}

/* Balls lose a few bits a row, and are worth trying until they are as long as
 * the exact minors. */
static void require_reduced(fmpz_mat_t gram) {
  slong n = fmpz_mat_nrows(gram);
  for (slong prec = 64 + 3 * n; prec < n * max_bits(gram); prec *= 2)
    if (reduced_by_balls(gram, prec)) return;
  require_reduced_exactly(gram);
}

static int ascending(const void *a, const void *b) {
  double x = *(const double *)a, y = *(const double *)b;
  return (x > y) - (x < y);
}

/* The drop is the length of the union of the intervals over which the profile,
 * the base 2 logarithms of the Gram-Schmidt lengths, falls. */
static void require_small_drop(const fmpz_mat_t gram, double rhf) {
  slong n = fmpz_mat_nrows(gram), falls = 0;
  arb_mat_t gs;
  arb_t log;
  arb_mat_init(gs, n, n);
  arb_init(log);
  if (!orthogonalise(gs, gram, 256 + 2 * max_bits(gram), 0)) fail("the basis is too ill-conditioned for its profile");
  double (*fall)[2] = flint_malloc((n + 1) * sizeof *fall), last = -INFINITY;
  for (slong i = 0; i < n; i++) {
    arb_log_base_ui(log, arb_mat_entry(gs, i, i), 4, 64);
    double height = arf_get_d(arb_midref(log), ARF_RND_NEAR);
    if (height < last) fall[falls][0] = height, fall[falls++][1] = last;
    last = height;
  }
  qsort(fall, falls, sizeof *fall, ascending);
  double drop = 0, covered = -INFINITY;
  for (slong i = 0; i < falls; i++) {
    drop += fmax(0, fall[i][1] - fmax(covered, fall[i][0]));
    covered = fmax(covered, fall[i][1]);
  }
  if (drop > 2 * log2(rhf) * n) {
    fprintf(stderr, "the profile drops by %.2f bits, more than %.2f\n", drop, 2 * log2(rhf) * n);
    exit(1);
  }
  flint_free(fall);
  arb_clear(log);
  arb_mat_clear(gs);
}

int main(int argc, char **argv) {
  if (argc != 3 && argc != 4) fail("usage: verify INPUT OUTPUT [RHF]");
  char *inputs = read_file(argv[1]), *outputs = read_file(argv[2]);
  use_all_cores();
  do {
    fmpz_mat_t input, basis, transpose, gram;
    read_matrix(input, &inputs);
    read_matrix(basis, &outputs);
    slong n = fmpz_mat_nrows(basis);
    fmpz_mat_init(transpose, fmpz_mat_ncols(basis), n);
    fmpz_mat_init(gram, n, n);
    fmpz_mat_transpose(transpose, basis);
    fmpz_mat_mul(gram, basis, transpose);
    if (argc == 4) require_small_drop(gram, atof(argv[3]));
    else require_reduced(gram);
    require_same_lattice(input, basis);
    fmpz_mat_clear(input);
    fmpz_mat_clear(basis);
    fmpz_mat_clear(transpose);
    fmpz_mat_clear(gram);
  } while (peek(&inputs));
  if (peek(&outputs)) fail("text follows the last basis");
  return 0;
}
