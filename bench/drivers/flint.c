/* FLINT as a peer: flint JOB FILE, for the jobs listed in main. */

#include "common.h"

#include <flint/fmpz_lll.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

static void reduce(fmpz_mat_t basis) {
  fmpz_lll_t parameters;
  fmpz_lll_context_init(parameters, 0.99, 0.51, Z_BASIS, APPROX);
  fmpz_lll(basis, NULL, parameters);
}

static void lll(char *text) {
  fmpz_mat_t basis;
  use_all_cores();
  read_matrix(basis, &text);
  reduce(basis);
  print_matrix(basis);
}

/* Reduces many bases in turn, and reports the time of the calls alone. */
static void lll_each(char *text) {
  fmpz_mat_struct *bases = NULL;
  slong count = 0;
  for (; peek(&text); count++) {
    if ((count & (count - 1)) == 0) bases = flint_realloc(bases, (2 * count + 1) * sizeof *bases);
    read_matrix(bases + count, &text);
  }
  double start = now();
  for (slong i = 0; i < count; i++) reduce(bases + i);
  report_seconds(now() - start);
  for (slong i = 0; i < count; i++) print_matrix(bases + i);
}

static void multiply(char *text) {
  fmpz_mat_t a, b, c;
  use_all_cores();
  read_matrix(a, &text);
  read_matrix(b, &text);
  fmpz_mat_init(c, fmpz_mat_nrows(a), fmpz_mat_ncols(b));
  REPORT_BEST(fmpz_mat_mul(c, a, b));
  print_matrix(c);
}

/* Prints the nonzero rows of the Hermite form. */
static void hermite(char *text) {
  fmpz_mat_t a, h, nonzero;
  use_all_cores();
  read_matrix(a, &text);
  fmpz_mat_init(h, fmpz_mat_nrows(a), fmpz_mat_ncols(a));
  fmpz_mat_hnf(h, a);
  slong rank = fmpz_mat_nrows(h);
  while (rank > 0 && fmpz_mat_is_zero_row(h, rank - 1)) rank--;
  fmpz_mat_window_init(nonzero, h, 0, 0, rank, fmpz_mat_ncols(h));
  print_matrix(nonzero);
}

/* Prints the diagonal of the Smith form. */
static void smith(char *text) {
  fmpz_mat_t a, s;
  use_all_cores();
  read_matrix(a, &text);
  fmpz_mat_init(s, fmpz_mat_nrows(a), fmpz_mat_ncols(a));
  fmpz_mat_snf(s, a);
  putchar('[');
  for (slong i = 0; i < FLINT_MIN(fmpz_mat_nrows(s), fmpz_mat_ncols(s)); i++) {
    if (i) putchar(' ');
    fmpz_print(fmpz_mat_entry(s, i, i));
  }
  puts("]");
}

/* Initialises f from a list of coefficients, the constant first. */
static void read_polynomial(fmpz_poly_t f, char *text) {
  fmpz_t c;
  fmpz_init(c);
  fmpz_poly_init(f);
  expect(&text, '[');
  for (slong i = 0; peek(&text) != ']'; i++) {
    read_integer(c, &text);
    fmpz_poly_set_coeff_fmpz(f, i, c);
  }
  fmpz_clear(c);
}

static void factor(char *text) {
  fmpz_poly_t f;
  fmpz_poly_factor_t factors;
  use_all_cores();
  read_polynomial(f, text);
  fmpz_poly_factor_init(factors);
  fmpz_poly_factor(factors, f);
  fmpz_poly_factor_print(factors);
}

static void factor_mod(char *text, ulong p) {
  fmpz_poly_t f;
  nmod_poly_t residue;
  nmod_poly_factor_t factors;
  use_all_cores();
  read_polynomial(f, text);
  nmod_poly_init(residue, p);
  fmpz_poly_get_nmod_poly(residue, f);
  nmod_poly_factor_init(factors);
  nmod_poly_factor(factors, residue);
  nmod_poly_factor_print(factors);
}

int main(int argc, char **argv) {
  const char *job = argc > 1 ? argv[1] : "";
  if (argc == 2 && !strcmp(job, "--version")) puts(flint_version);
  else if (argc == 3 && !strcmp(job, "lll")) lll(read_file(argv[2]));
  else if (argc == 3 && !strcmp(job, "lll-each")) lll_each(read_file(argv[2]));
  else if (argc == 3 && !strcmp(job, "multiply")) multiply(read_file(argv[2]));
  else if (argc == 3 && !strcmp(job, "hnf")) hermite(read_file(argv[2]));
  else if (argc == 3 && !strcmp(job, "snf")) smith(read_file(argv[2]));
  else if (argc == 3 && !strcmp(job, "factor")) factor(read_file(argv[2]));
  else if (argc == 4 && !strcmp(job, "factor")) factor_mod(read_file(argv[2]), strtoul(argv[3], NULL, 10));
  else fail("usage: flint lll|lll-each|multiply|hnf|snf FILE, or flint factor FILE [PRIME]");
  return 0;
}
