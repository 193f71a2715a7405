/* From 44.1 to 48 kHz by libsoxr at its high quality, in floats, on one thread. */
#include <soxr.h>

#include "peer.h"

static float *in, *out;
static long n, m;

static void job(void) {
  soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, 0);
  if (soxr_oneshot(44100, 48000, 1, in, n, NULL, out, m, NULL, NULL, &quality, NULL)) exit(1);
}

int main(int count, char **arguments) {
  double *values = load("in0", &n);
  m = (n * 160 + 146) / 147;
  in = malloc(4 * n), out = calloc(m, 4);
  for (long i = 0; i < n; i++) in[i] = values[i];
  printf("%.6f\n", best(job, arguments[count - 1]));
  values = malloc(8 * m);
  for (long i = 0; i < m; i++) values[i] = out[i];
  save(values, m);
}
