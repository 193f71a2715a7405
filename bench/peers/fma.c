/* Prints the milliseconds of a million fused multiply-adds on doubles that never leave their registers. */
#include "peer.h"

typedef double vector __attribute__((vector_size(8 * LANES)));
enum { SUMS = 12, STEPS = 1000000 };
static volatile vector kept[SUMS];

static void job(void) {
  vector sums[SUMS], factor = kept[0] + 0.5;
  for (int r = 0; r < SUMS; r++) sums[r] = kept[r];
  for (int step = 0; step < STEPS; step++)
    for (int r = 0; r < SUMS; r++) sums[r] = sums[r] * factor + factor;
  for (int r = 0; r < SUMS; r++) kept[r] = sums[r] * 0;
}

int main(int count, char **arguments) {
  printf("%.9f\n", best(job, arguments[count - 1]) * 1e6 / ((double)STEPS * SUMS * LANES));
}
