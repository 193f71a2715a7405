/* A product of polynomials modulo a word, by FLINT. Each number comes as two halves; in2 holds the modulus. */
#include <flint/nmod_poly.h>

#include "peer.h"

static nmod_poly_t a, b, product;

static unsigned long joined(const double *halves) { return (unsigned long)halves[0] << 31 | (unsigned long)halves[1]; }

static void read_poly(nmod_poly_t poly, const char *name, unsigned long modulus) {
  long count;
  double *values = load(name, &count);
  nmod_poly_init(poly, modulus);
  for (long i = 0; i < count / 2; i++) nmod_poly_set_coeff_ui(poly, i, joined(values + 2 * i));
}

static void job(void) { nmod_poly_mul(product, a, b); }

int main(int count, char **arguments) {
  long halves;
  unsigned long modulus = joined(load("in2", &halves));
  read_poly(a, "in0", modulus);
  read_poly(b, "in1", modulus);
  nmod_poly_init(product, modulus);
  printf("%.6f\n", best(job, arguments[count - 1]));
  double *out = malloc(product->length * 8);
  for (long i = 0; i < product->length; i++) out[i] = product->coeffs[i];
  save(out, product->length);
}
