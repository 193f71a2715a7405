/* What the C peers share: their files, and their clock. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#if defined(__AVX512F__)
#define LANES 8
#elif defined(__AVX__)
#define LANES 4
#else
#define LANES 2
#endif

static inline double *load(const char *name, long *count) {
  FILE *file = fopen(name, "rb");
  if (!file) exit(1);
  fseek(file, 0, SEEK_END);
  *count = ftell(file) / 8;
  rewind(file);
  double *values = malloc(*count * 8);
  if (fread(values, 8, *count, file) != (size_t)*count) exit(1);
  fclose(file);
  return values;
}

static inline void save(const double *values, long count) {
  FILE *file = fopen("out", "wb");
  if (!file || fwrite(values, 8, count, file) != (size_t)count || fclose(file)) exit(1);
}

static inline double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

/* Returns the mean milliseconds of a job in the best of five periods. */
static inline double best(void (*job)(void), const char *seconds) {
  double least = 1e300;
  for (int period = 0; period < 5; period++) {
    double start = now();
    int calls = 0;
    for (; now() - start < 200 * atof(seconds); calls++) job();
    double mean = (now() - start) / calls;
    least = mean < least ? mean : least;
  }
  return least;
}
