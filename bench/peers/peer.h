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

static int ascending(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Returns the median milliseconds of a job, run for some seconds. */
static inline double median(void (*job)(void), const char *seconds) {
  static double times[10000];
  int runs = 0;
  for (double end = now() + 1000 * atof(seconds); runs < 3 || (now() < end && runs < 10000); runs++) {
    double start = now();
    job();
    times[runs] = now() - start;
  }
  qsort(times, runs, sizeof *times, ascending);
  return times[runs / 2];
}
