/* What the C drivers share: matrices in fplll's format, and a clock. */

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>

static inline _Noreturn void fail(const char *why) {
  fprintf(stderr, "%s\n", why);
  exit(1);
}

static inline void use_all_cores(void) { flint_set_num_threads(sysconf(_SC_NPROCESSORS_ONLN)); }

static inline double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec + 1e-9 * t.tv_nsec;
}

/* Tells the harness a time to take in place of the whole process's. */
static inline void report_seconds(double seconds) { fprintf(stderr, "seconds %.9f\n", seconds); }

/* Reports the best time of a statement, repeated for a quarter of a second. */
#define REPORT_BEST(statement)                                     \
  do {                                                             \
    double best_ = 1e300, end_ = now() + 0.25, start_, stop_;      \
    do {                                                           \
      start_ = now();                                              \
      statement;                                                   \
      stop_ = now();                                               \
      best_ = FLINT_MIN(best_, stop_ - start_);                    \
    } while (stop_ < end_);                                        \
    report_seconds(best_);                                         \
  } while (0)

/* Returns the text of a file. It lives until the process ends. */
static inline char *read_file(const char *path) {
  FILE *f = fopen(path, "rb");
  if (!f || fseek(f, 0, SEEK_END)) fail("cannot open a file");
  size_t size = ftell(f);
  char *text = flint_calloc(size + 1, 1);
  rewind(f);
  if (fread(text, 1, size, f) != size) fail("cannot read a file");
  fclose(f);
  return text;
}

/* Skips white space and returns the character after it. */
static inline char peek(char **text) {
  while (isspace((unsigned char)**text)) ++*text;
  return **text;
}

static inline void expect(char **text, char c) {
  if (peek(text) != c) fail("malformed matrix");
  ++*text;
}

static inline void read_integer(fmpz_t z, char **text) {
  char *start = (peek(text), *text), *digits = start + (*start == '-'), *end = digits;
  while (isdigit((unsigned char)*end)) end++;
  if (end == digits) fail("malformed matrix");
  if (end - digits < FLINT_BITS / 4) {
    fmpz_set_si(z, strtol(start, NULL, 10));
  } else {
    char after = *end;
    *end = 0;
    fmpz_set_str(z, start, 10);
    *end = after;
  }
  *text = end;
}

/* Initialises m to the next matrix of the text, and moves past it. */
static inline void read_matrix(fmpz_mat_t m, char **text) {
  slong rows = 0, cols = 0, depth = 1;
  expect(text, '[');
  for (const char *c = *text; *c && depth > 0; c++) {
    depth += (*c == '[') - (*c == ']');
    rows += *c == '[';
    cols += rows == 1 && isdigit((unsigned char)c[0]) && !isdigit((unsigned char)c[1]);
  }
  fmpz_mat_init(m, rows, cols);
  for (slong i = 0; i < rows; i++) {
    expect(text, '[');
    for (slong j = 0; j < cols; j++) read_integer(fmpz_mat_entry(m, i, j), text);
    expect(text, ']');
  }
  expect(text, ']');
}

/* Prints m on one line. */
static inline void print_matrix(const fmpz_mat_t m) {
  putchar('[');
  for (slong i = 0; i < fmpz_mat_nrows(m); i++) {
    fputs(i ? " [" : "[", stdout);
    for (slong j = 0; j < fmpz_mat_ncols(m); j++) {
      if (j) putchar(' ');
      fmpz_print(fmpz_mat_entry(m, i, j));
    }
    putchar(']');
  }
  puts("]");
}
