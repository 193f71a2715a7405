/* A product of polynomials modulo 998244353, by FLINT. */
#include <flint/nmod_poly.h>

#include "peer.h"

static nmod_poly_t a, b, product;

static void read_poly(nmod_poly_t poly, const char *name) {
  long count;
  double *values = load(name, &count);
  nmod_poly_init(poly, 998244353);
  for (long i = 0; i < count; i++) nmod_poly_set_coeff_ui(poly, i, values[i]);
}

static void job(void) { nmod_poly_mul(product, a, b); }

int main(int count, char **arguments) {
  read_poly(a, "in0");
  read_poly(b, "in1");
  nmod_poly_init(product, 998244353);
  printf("%.6f\n", best(job, arguments[count - 1]));
  double *out = malloc(product->length * 8);
  for (long i = 0; i < product->length; i++) out[i] = product->coeffs[i];
  save(out, product->length);
}
