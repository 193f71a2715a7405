/* Full min-plus convolution, eight vectors of outputs at a time, on a signal that is padded beforehand. */
#include <math.h>
#include <string.h>

#include "peer.h"

#if LANES == 8
#include <immintrin.h>
#define MIN _mm512_min_pd
#elif LANES == 4
#include <immintrin.h>
#define MIN _mm256_min_pd
#elif defined(__SSE2__)
#include <emmintrin.h>
#define MIN _mm_min_pd
#else
#include <arm_neon.h>
#define MIN vminq_f64
#endif

typedef double vector __attribute__((vector_size(8 * LANES), aligned(8)));
static double *padded, *kernel, *out;
static long n, m;

static void job(void) {
  for (long i = 0; i < n + m - 1; i += 8 * LANES) {
    vector least[8];
    for (int r = 0; r < 8; r++) least[r] = (vector){0} + INFINITY;
    for (long j = 0; j < m; j++)
      for (int r = 0; r < 8; r++)
        least[r] = MIN(least[r], *(vector *)(padded + i + j + r * LANES) + kernel[m - 1 - j]);
    for (int r = 0; r < 8; r++) *(vector *)(out + i + r * LANES) = least[r];
  }
}

int main(int count, char **arguments) {
  double *signal = load("in0", &n);
  kernel = load("in1", &m);
  long room = n + 2 * m + 8 * LANES;
  padded = malloc(room * 8);
  out = malloc(room * 8);
  for (long i = 0; i < room; i++) padded[i] = INFINITY;
  memcpy(padded + m - 1, signal, n * 8);
  printf("%.6f\n", best(job, arguments[count - 1]));
  save(out, n + m - 1);
}
