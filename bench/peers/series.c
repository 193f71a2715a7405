/* A function of a series, or a gcd, modulo 998244353 by FLINT. in0 says which. */
#include <flint/nmod_poly.h>

#include "peer.h"

static nmod_poly_t a, b, result;
static long n;
static int which;

static void read_poly(nmod_poly_t poly, const char *name) {
  double *values = load(name, &n);
  nmod_poly_init(poly, 998244353);
  for (long i = 0; i < n; i++) nmod_poly_set_coeff_ui(poly, i, values[i]);
}

static void job(void) {
  switch (which) {
    case 0: nmod_poly_inv_series(result, a, n); break;
    case 1: nmod_poly_log_series(result, a, n); break;
    case 2: nmod_poly_exp_series(result, a, n); break;
    case 3: nmod_poly_sqrt_series(result, a, n); break;
    case 4: nmod_poly_revert_series(result, a, n); break;
    default: nmod_poly_gcd(result, a, b);
  }
}

int main(int count, char **arguments) {
  which = *load("in0", &n);
  read_poly(a, "in1");
  read_poly(b, "in2");
  nmod_poly_init(result, 998244353);
  printf("%.6f\n", best(job, arguments[count - 1]));
  double *out = malloc(result->length * 8);
  for (long i = 0; i < result->length; i++) out[i] = result->coeffs[i];
  save(out, result->length);
}
