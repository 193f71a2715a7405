/* Uniformly partitioned overlap-save on FFTW, in floats, with measured plans. in2 holds the length of a block. */
#include <fftw3.h>
#include <string.h>
#include <xmmintrin.h>

#include "peer.h"

static double *x, *out;
static long n, block, parts, bins;
/* A spectrum is its real parts and then its imaginary parts, each padded to whole vectors. */
static float *samples, *result, *taps, *ring, *sum;
static fftwf_complex *spectrum;
static fftwf_plan forth, back;

static void transform(float *to) {
  fftwf_execute(forth);
  for (long i = 0; i <= block; i++) to[i] = spectrum[i][0], to[bins + i] = spectrum[i][1];
}

static void add_product(float *restrict to, const float *restrict a, const float *restrict b, long count) {
  for (long i = 0; i < count; i++) {
    to[i] += a[i] * b[i] - a[count + i] * b[count + i];
    to[count + i] += a[i] * b[count + i] + a[count + i] * b[i];
  }
}

static void job(void) {
  memset(ring, 0, 8 * bins * parts);
  memset(samples, 0, 8 * block);
  for (long at = 0, newest = 0; at < n; at += block, newest = (newest + parts - 1) % parts) {
    for (long i = 0; i < block; i++) samples[i] = samples[block + i], samples[block + i] = x[at + i];
    transform(ring + 2 * bins * newest);
    memset(sum, 0, 8 * bins);
    for (long part = 0, age = newest; part < parts; part++, age = age + 1 == parts ? 0 : age + 1)
      add_product(sum, ring + 2 * bins * age, taps + 2 * bins * part, bins);
    for (long i = 0; i <= block; i++) spectrum[i][0] = sum[i], spectrum[i][1] = sum[bins + i];
    fftwf_execute(back);
    for (long i = 0; i < block; i++) out[at + i] = result[block + i];
  }
}

static float *floats(long count) { return memset(aligned_alloc(64, 4 * count), 0, 4 * count); }

int main(int count, char **arguments) {
  /* Subnormal numbers count as zero, as in any audio program. */
  _mm_setcsr(_mm_getcsr() | 0x8040);
  long m;
  block = *load("in2", &m);
  double *k = load("in1", &m);
  x = load("in0", &n);
  out = malloc(8 * n);
  parts = (m + block - 1) / block, bins = block + 16;
  samples = floats(2 * block), result = floats(2 * block), sum = floats(2 * bins);
  taps = floats(2 * bins * parts), ring = floats(2 * bins * parts);
  spectrum = fftwf_alloc_complex(block + 1);
  forth = fftwf_plan_dft_r2c_1d(2 * block, samples, spectrum, FFTW_MEASURE);
  back = fftwf_plan_dft_c2r_1d(2 * block, spectrum, result, FFTW_MEASURE);
  for (long part = 0; part < parts; part++) {
    for (long i = 0; i < 2 * block; i++) samples[i] = i < block && part * block + i < m ? k[part * block + i] / (2 * block) : 0;
    transform(taps + 2 * bins * part);
  }
  printf("%.6f\n", best(job, arguments[count - 1]));
  save(out, n);
}
