/* Prints the milliseconds of a million fused multiply-adds on doubles that never leave their registers. */
#include "peer.h"

typedef double vector __attribute__((vector_size(8 * LANES)));
enum { SUMS = 12, STEPS = 20000 };
static volatile vector kept[SUMS];

static void job(void) {
  vector sums[SUMS], factor = kept[0] + 0.5;
  for (int r = 0; r < SUMS; r++) sums[r] = kept[r];
  for (int step = 0; step < STEPS; step++)
    for (int r = 0; r < SUMS; r++) sums[r] = sums[r] * factor + factor;
  for (int r = 0; r < SUMS; r++) kept[r] = sums[r] * 0;
}

/* A limit is the quickest of many short runs. A mean would count the time that a neighbour takes from the core. */
int main(void) {
  double least = 1e300;
  for (double end = now() + 2000, start; (start = now()) < end;) {
    job();
    double took = now() - start;
    least = took < least ? took : least;
  }
  printf("%.9f\n", least * 1e6 / ((double)STEPS * SUMS * LANES));
}
