/* OpenBLAS as a peer: openblas FILE multiplies the file's two matrices in
 * doubles. Their entries must be small enough for the product to be exact. */

#include "common.h"

#include <cblas.h>

static double *to_doubles(const fmpz_mat_t m) {
  slong rows = fmpz_mat_nrows(m), cols = fmpz_mat_ncols(m);
  double *x = aligned_alloc(64, (rows * cols * sizeof *x + 63) / 64 * 64);
  if (!x) fail("out of memory");
  for (slong i = 0; i < rows * cols; i++) x[i] = fmpz_get_d(fmpz_mat_entry(m, i / cols, i % cols));
  return x;
}

int main(int argc, char **argv) {
  if (argc != 2) fail("usage: openblas FILE");
  if (!strcmp(argv[1], "--version")) {
    char version[32] = "";
    sscanf(openblas_get_config(), "OpenBLAS %31s", version);
    printf("%s (%s kernels)\n", version, openblas_get_corename());
    return 0;
  }
  char *text = read_file(argv[1]);
  fmpz_mat_t a, b, c;
  read_matrix(a, &text);
  read_matrix(b, &text);
  slong m = fmpz_mat_nrows(a), k = fmpz_mat_ncols(a), n = fmpz_mat_ncols(b);
  fmpz_mat_init(c, m, n);
  double *x = to_doubles(a), *y = to_doubles(b), *z = to_doubles(c);
  REPORT_BEST(cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, m, n, k, 1, x, k, y, n, 0, z, n));
  for (slong i = 0; i < m * n; i++) fmpz_set_d(fmpz_mat_entry(c, i / n, i % n), z[i]);
  print_matrix(c);
  return 0;
}
